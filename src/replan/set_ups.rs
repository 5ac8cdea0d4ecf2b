//! What a machine is set up for, where that is not the last work which the plan shows on it: it may have run a job
//! that has left the book, or begun one that must start again.

use super::facts::Attempt;
use super::old_plan::{OldPlan, has_begun};
use super::past::Past;
use crate::Operation;
use crate::shop::{Shop, Ticks};
use std::collections::{BTreeMap, HashMap};

#[derive(Default)]
pub(super) struct SetUps<'a> {
    /// The name of the family, by machine.
    pub families: BTreeMap<usize, String>,
    /// The last work of machines, where its job has left the book and the plan does not give its family.
    pub unknown: Vec<&'a Operation>,
}

/// What has set a machine up.
enum Source<'s, 'a> {
    Shown,
    Family(&'s str),
    Unknown(&'a Operation),
}

pub(super) fn find<'a>(shop: &Shop, old: &OldPlan<'a>, past: &Past, abandoned: &[Attempt]) -> SetUps<'a> {
    let changing = shop.machines.iter().zip(0..).filter(|(machine, _)| !machine.changeover.is_none());
    let machines: HashMap<(&str, &str), usize> =
        changing.map(|(machine, index)| ((&*shop.stages[machine.stage].name, &*machine.name), index)).collect();
    let machine_of = |line: &Operation| machines.get(&(&*line.stage, &*line.machine)).copied();
    let lines = || old.lines.iter().flatten().chain(&old.removed).copied();
    let names_families = lines().any(|line| line.family.is_some() || line.fact.is_some());

    // Of two that set a machine up at the same time, the later in this list counts.
    let mut events: Vec<(usize, Ticks, Source)> = Vec::new();
    for &line in old.removed.iter().filter(|line| has_begun(line, past.now) && line.end > line.start) {
        let family = line.family.as_deref().or(names_families.then_some(&*line.job));
        events.extend(
            machine_of(line).map(|it| (it, line.start.0, family.map_or(Source::Unknown(line), Source::Family))),
        );
    }
    let started = past.started.iter().flatten().map(|started| started.slot).filter(|slot| slot.end > slot.start);
    events.extend(started.map(|slot| (slot.machine, slot.start, Source::Shown)));
    for line in lines() {
        let Some((machine, family)) = machine_of(line).zip(line.set_up_for.as_deref()) else { continue };
        let facts = lines().filter(|other| other.fact.is_some() && machine_of(other) == Some(machine));
        events.push((machine, facts.map(|fact| fact.start.0).max().unwrap_or(Ticks::MIN), Source::Family(family)));
    }
    for &Attempt { op, machine, start } in abandoned {
        let job = &shop.spec.jobs[shop.ops[op].job];
        events.push((machine, start, Source::Family(job.family.as_ref().unwrap_or(&job.name))));
    }
    events.sort_by_key(|&(machine, start, _)| (machine, start));

    let mut set_ups = SetUps::default();
    for (machine, _, source) in events.chunk_by(|a, b| a.0 == b.0).filter_map(<[_]>::last) {
        match *source {
            Source::Family(family) if !shop.machines[*machine].changeover.is_none() => {
                set_ups.families.insert(*machine, family.to_owned());
            }
            Source::Unknown(line) => set_ups.unknown.push(line),
            _ => {}
        }
    }
    set_ups
}
