//! `stages`, with their machines and changeovers.

use super::{Reader, named, pools};
use crate::input::document::{Fields, Node};
use crate::input::machine_count;
use crate::input::values::{size, speed, truth, whole_number};
use crate::shop::spec::{ChangeoverSpec, MachineSpec, StageSpec, stage_name};
use crate::shop::{Directory, ONE};
use crate::wording::quoted;
use crate::{Error, Result, limits};

pub const STAGE_KEYS: &[&str] = &[
    "name",
    "machines",
    "transport",
    "resumable",
    "changeover",
    "setup",
    "buffer",
    "max_wait",
    "needs",
    "batch",
    "shifts",
    "holidays",
    "down",
];
pub const MACHINE_KEYS: &[&str] = &["name", "speed", "family", "changeover", "shifts", "holidays", "down"];

impl Reader {
    pub(super) fn stages(&mut self, list: Node, pools: &Directory) -> Result<Vec<StageSpec>> {
        let items = list.items("a list of stages")?;
        limits::STAGES.check(items.clone().count()).map_err(|error| error.at(list.origin))?;
        let mut stages: Vec<StageSpec> = Vec::new();
        for (index, node) in items.enumerate() {
            stages.push(named(
                node,
                "stage",
                || stage_name(index),
                |name, fields| self.stage(node, name, &fields, pools),
            )?);
            // Otherwise the jobs' times would be blamed.
            if stages[..index].iter().any(|earlier| earlier.name == stages[index].name) {
                return Err(Error::input(format!("the stage name {} is given twice", quoted(&stages[index].name)))
                    .with_help("give each stage a name of its own")
                    .at(node.origin));
            }
        }
        Ok(stages)
    }

    fn stage(&mut self, node: Node, name: &str, fields: &Fields, pools: &Directory) -> Result<StageSpec> {
        fields.allow_only(STAGE_KEYS)?;
        let machines = fields.get("machines").ok_or_else(|| {
            Error::input("`machines` is missing").with_help("give their number, or a list of names").at(node.origin)
        })?;
        let machines = if machines.is_list() {
            self.machines(machines, name)?
        } else {
            StageSpec::numbered(name, machines.parse(machine_count)?, machines.origin).machines
        };
        let needs = fields.get("needs").map(|node| pools::needs(node, pools)).transpose();
        Ok(StageSpec {
            origin: node.origin,
            name: name.to_owned(),
            machines,
            transport: fields.parse("transport", |text| self.scalars.duration(text.into()))?.unwrap_or(0),
            resumable: fields.parse("resumable", truth)?.unwrap_or(false),
            changeover: fields.get("changeover").map(|node| self.changeover(node)).transpose()?.unwrap_or_default(),
            setup: fields.parse("setup", |text| self.scalars.duration(text.into()))?.unwrap_or(0),
            buffer: fields.parse("buffer", |text| whole_number(text, "places", 0))?,
            max_wait: fields.parse("max_wait", |text| self.scalars.duration(text.into()))?,
            needs: needs.map_err(|error| error.about("`needs`"))?.unwrap_or_default(),
            batch: fields.parse("batch", |text| size(&mut self.scalars, text.into()))?,
            hours: self.hours(fields)?,
        })
    }

    fn machines(&mut self, list: Node, stage: &str) -> Result<Vec<MachineSpec>> {
        limits::MACHINES.check(list.one_or_more().count()).map_err(|error| error.at(list.origin))?;
        let machine = |(index, node): (usize, Node)| {
            if !node.is_map() {
                return Ok(MachineSpec::new(node.name()?.to_owned(), node.origin));
            }
            let unnamed = || format!("{stage}-{}", index + 1);
            named(node, "machine", unnamed, |name, fields| self.machine(node, name, &fields))
        };
        list.one_or_more().enumerate().map(machine).collect()
    }

    fn machine(&mut self, node: Node, name: &str, fields: &Fields) -> Result<MachineSpec> {
        fields.allow_only(MACHINE_KEYS)?;
        Ok(MachineSpec {
            origin: node.origin,
            name: name.to_owned(),
            speed: fields.parse("speed", |text| speed(&mut self.scalars, text.into()))?.unwrap_or(ONE),
            family: fields.name("family")?,
            changeover: fields.get("changeover").map(|node| self.changeover(node)).transpose()?,
            hours: self.hours(fields)?,
        })
    }

    fn changeover(&mut self, node: Node) -> Result<ChangeoverSpec> {
        const TABLE: &str = "a time, or times from family to family like {steel: {alu: 30}}";
        if !node.is_map() && !node.is_list() {
            return self.time(node).map(ChangeoverSpec::BetweenFamilies).map_err(|error| error.about("`changeover`"));
        }
        let mut rows = Vec::new();
        for (from, targets) in node.pairs(TABLE)? {
            let (from, mut row) = (from.name()?, Vec::new());
            for (to, time) in targets.pairs("the time to each family, like {alu: 30}")? {
                let to = to.name()?;
                let about =
                    |error: Error| error.about(format_args!("changeover from {} to {}", quoted(from), quoted(to)));
                row.push((to.to_owned(), self.time(time).map_err(about)?));
            }
            rows.push((from.to_owned(), row));
        }
        Ok(ChangeoverSpec::Table(rows))
    }
}
