//! What a shop may do, but what is more often a slip than meant.

use super::spec::{ChangeoverSpec, JobSpec, ShopSpec, StageSpec, VisitSpec};
use crate::wording::{closest, counted, listed, quoted};
use std::collections::{BTreeSet, HashMap};

/// How many names are held against each other for a likely misspelling.
const COMPARED: usize = 200;

pub(super) fn doubts(spec: &ShopSpec) -> Vec<String> {
    let mut doubts = Vec::new();
    if spec.objective.needs_due_dates() && !spec.jobs.is_empty() && spec.jobs.iter().all(|job| job.due.is_none()) {
        doubts
            .push(format!("the objective is {}, but no job has a due date: only the makespan counts", spec.objective));
    }
    doubts.extend(given_for_skipped_stages(spec));
    doubts.extend(given_for_the_last_stage(spec, "buffer", |stage| stage.buffer.is_some()));
    doubts.extend(given_for_the_last_stage(spec, "max_wait", |stage| stage.max_wait.is_some()));
    for (index, stage) in spec.stages.iter().enumerate() {
        doubts.extend(unlisted_families(spec, index, stage));
    }
    doubts.extend(machine_in_two_stages(spec));
    doubts
}

/// A job whose family is in no changeover table of a stage needs no changeover there, before it or after it.
fn unlisted_families(spec: &ShopSpec, index: usize, stage: &StageSpec) -> Vec<String> {
    let of_machines = stage.machines.iter().flat_map(|machine| &machine.changeover);
    let mut in_tables = BTreeSet::new();
    for changeover in of_machines.chain([&stage.changeover]) {
        if let ChangeoverSpec::Table(rows) = changeover {
            in_tables.extend(rows.iter().flat_map(|(from, row)| row.iter().map(|(to, _)| &**to).chain([&**from])));
        }
    }
    if in_tables.is_empty() {
        return Vec::new();
    }
    fn family(job: &JobSpec) -> &str {
        job.family.as_ref().unwrap_or(&job.name)
    }
    let visitors = || spec.jobs.iter().filter(|job| job.work_at(index).is_some());
    let at_start = stage.machines.iter().filter_map(|machine| machine.family.as_deref());
    let used: BTreeSet<&str> = visitors().map(family).chain(at_start).collect();
    let mut doubts = Vec::new();
    let mut misspelt = BTreeSet::new();
    for &unlisted in used.difference(&in_tables).take(COMPARED) {
        if let Some(alike) = closest(unlisted, in_tables.difference(&used).copied().take(COMPARED)) {
            misspelt.insert(unlisted);
            doubts.push(format!(
                "family {} has no changeovers at stage {}, whose table has the unused family {}: is one misspelt?",
                quoted(unlisted),
                quoted(&stage.name),
                quoted(alike)
            ));
        }
    }
    let unlisted = visitors().filter(|job| !in_tables.contains(family(job)) && !misspelt.contains(family(job)));
    let jobs = listed(unlisted.map(|job| format!("{} ({})", job.name, job.family.as_deref().unwrap_or("no family"))));
    if !jobs.is_empty() {
        doubts.push(format!(
            "the changeover table of stage {} lacks the families of these jobs, so none is planned before or after \
             them: {jobs}; list each family in the table, with 0 where it needs no changeover",
            quoted(&stage.name)
        ));
    }
    doubts
}

/// Machines of two stages are two machines, whatever their names. Stages that share a pool have said what they mean.
fn machine_in_two_stages(spec: &ShopSpec) -> Option<String> {
    let share_a_pool = |one: &StageSpec, other: &StageSpec| {
        one.needs.iter().any(|need| other.needs.iter().any(|own| own.pool == need.pool))
    };
    let mut first_stage = HashMap::new();
    let mut machines =
        spec.stages.iter().flat_map(|stage| stage.machines.iter().map(move |machine| (stage, &machine.name)));
    machines.find_map(|(stage, name)| {
        let first = *first_stage.entry(name).or_insert(stage);
        (!std::ptr::eq(first, stage) && !share_a_pool(first, stage)).then(|| {
            format!(
                "{} is a machine of both {} and {}, and may be planned at both at once; if it is one machine or person, \
                 list it under `pools` with a size of 1, and give both stages `needs` for it",
                quoted(name),
                quoted(&first.name),
                quoted(&stage.name)
            )
        })
    })
}

fn given_for_skipped_stages(spec: &ShopSpec) -> Option<String> {
    let key_of = |visit: &VisitSpec| match visit.setup {
        Some(1..) => Some("a `setup`"),
        _ => (!visit.needs.is_empty()).then_some("`needs`"),
    };
    let mut idle = spec.jobs.iter().flat_map(|job| {
        let skipped = job.visits.iter().filter(|visit| job.work_at(visit.stage).is_none());
        skipped.filter_map(move |visit| Some((job, visit.stage, key_of(visit)?)))
    });
    let (job, stage, key) = idle.next()?;
    let others = match idle.count() {
        0 => String::new(),
        count => format!(" (and so in {})", counted(count, "more case")),
    };
    Some(format!(
        "job {} has {key} at stage {}, which it skips{others}: that counts only once the job has a time there",
        quoted(&job.name),
        quoted(&spec.stages[stage].name)
    ))
}

/// A rule on the wait after a stage, taken for one on the wait before it. On every stage, it is only a habit.
fn given_for_the_last_stage(spec: &ShopSpec, key: &str, has_it: impl Fn(&StageSpec) -> bool) -> Option<String> {
    let last = spec.stages.last().filter(|last| has_it(last) && !spec.stages.iter().all(&has_it))?;
    Some(format!(
        "`{key}` does nothing at the last stage, {}: it is about the wait after a stage, so give it to the stage before",
        quoted(&last.name)
    ))
}
