//! What a job has by stage besides its times: `setup`, `needs` and `pin`.

use super::jobs::by_stage;
use super::{Reader, pools};
use crate::input::document::{Fields, Node};
use crate::shop::spec::{JobSpec, VisitSpec};
use crate::shop::{Directory, Plant};
use crate::wording::quoted;
use crate::{Error, Result};

pub const PIN_KEYS: &[&str] = &["machine", "start"];

impl Reader {
    pub(super) fn visits(&mut self, fields: &Fields, plant: &Plant, job: &mut JobSpec) -> Result<()> {
        for (stage, node) in given_by_stage(fields, "setup", plant, setups_by_stage)? {
            job.visit_mut(stage).setup = Some(self.time(node).map_err(about("setup", stage, plant))?);
        }
        for (stage, node) in given_by_stage(fields, "needs", plant, needs_by_stage)? {
            job.visit_mut(stage).needs = pools::needs(node, &plant.pools).map_err(about("needs", stage, plant))?;
        }
        for (stage, node) in given_by_stage(fields, "pin", plant, pins_by_stage)? {
            self.pin(node, &plant.machines[stage], job.visit_mut(stage)).map_err(about("pin", stage, plant))?;
        }
        Ok(())
    }

    fn pin(&mut self, node: Node, machines: &Directory, visit: &mut VisitSpec) -> Result<()> {
        const EXAMPLE: &str = "{machine: Saw, start: 120}";
        let fields = node.fields(&format!("a machine, a start or both, like {EXAMPLE}"))?;
        fields.allow_only(PIN_KEYS)?;
        if let Some(machine) = fields.get("machine") {
            visit.machine = Some(machines.number(machine.name()?).map_err(|error| error.at(machine.origin))?);
        }
        visit.start = fields.parse("start", |text| self.scalars.point(text.into()))?;
        if !visit.is_pinned() {
            return Err(Error::input("it has neither a `machine` nor a `start`")
                .with_help(format!("write it like {EXAMPLE}, or remove it"))
                .at(node.origin));
        }
        Ok(())
    }
}

type ByStage<'a> = Result<Vec<(usize, Node<'a>)>>;

/// The values under `key`, as `split` finds them, without those that are left empty.
fn given_by_stage<'a>(
    fields: &Fields<'a>,
    key: &str,
    plant: &Plant,
    split: fn(Node<'a>, &Plant) -> ByStage<'a>,
) -> ByStage<'a> {
    let Some(node) = fields.get(key) else { return Ok(Vec::new()) };
    let mut given = split(node, plant).map_err(|error| error.about(format_args!("`{key}`")))?;
    given.retain(|(_, value)| !value.is_null());
    Ok(given)
}

fn setups_by_stage<'a>(node: Node<'a>, plant: &Plant) -> ByStage<'a> {
    if !node.is_map() && !node.is_list() {
        return Err(not_by_stage(node, plant, "25"));
    }
    by_stage(node, &plant.stages, "0 is no setup, and null is the stage's")
}

fn needs_by_stage<'a>(node: Node<'a>, plant: &Plant) -> ByStage<'a> {
    stage_map(node, plant, "{die: 1}", |key| plant.pools.has(key))
}

fn pins_by_stage<'a>(node: Node<'a>, plant: &Plant) -> ByStage<'a> {
    stage_map(node, plant, "{start: 120}", |key| PIN_KEYS.contains(&key))
}

/// `belongs_within` knows the keys that show that the level of the stages was left out.
fn stage_map<'a>(node: Node<'a>, plant: &Plant, example: &str, belongs_within: impl Fn(&str) -> bool) -> ByStage<'a> {
    if !node.is_map() {
        return Err(not_by_stage(node, plant, example));
    }
    let numbered = node.pairs("values by stage")?.into_iter().map(|(key, value)| {
        let stage = key.parse(|name| match plant.stages.number(name) {
            Err(_) if belongs_within(name) => Err(not_by_stage(key, plant, example)),
            found => found,
        })?;
        Ok((stage, value))
    });
    numbered.collect()
}

fn not_by_stage(node: Node, plant: &Plant, example: &str) -> Error {
    Error::input("it names no stage")
        .with_help(format!("on a job, give it by stage, like {{{}: {example}}}", plant.stages.names[0]))
        .at(node.origin)
}

fn about(key: &str, stage: usize, plant: &Plant) -> impl FnOnce(Error) -> Error {
    move |error| error.about(format_args!("`{key}` at stage {}", quoted(plant.stages.names[stage])))
}
