//! What a shop may do, but what is more often a slip than meant.

use super::spec::{ChangeoverSpec, ShopSpec, StageSpec, VisitSpec};
use crate::wording::{closest, counted, quoted};
use std::collections::BTreeSet;

pub(super) fn doubts(spec: &ShopSpec) -> Vec<String> {
    const COMPARED: usize = 200;
    let mut doubts = Vec::new();
    if spec.objective.needs_due_dates() && !spec.jobs.is_empty() && spec.jobs.iter().all(|job| job.due.is_none()) {
        doubts
            .push(format!("the objective is {}, but no job has a due date: only the makespan counts", spec.objective));
    }
    doubts.extend(given_for_skipped_stages(spec));
    doubts.extend(given_for_the_last_stage(spec, "buffer", |stage| stage.buffer.is_some()));
    doubts.extend(given_for_the_last_stage(spec, "max_wait", |stage| stage.max_wait.is_some()));
    for stage in &spec.stages {
        let of_machines = stage.machines.iter().flat_map(|machine| &machine.changeover);
        let tables = of_machines.chain([&stage.changeover]).filter_map(|changeover| match changeover {
            ChangeoverSpec::Table(rows) => Some(rows),
            _ => None,
        });
        let rows: Vec<_> = tables.flatten().collect();
        if rows.is_empty() {
            continue;
        }
        let listed: BTreeSet<&str> =
            rows.iter().flat_map(|(from, row)| row.iter().map(|(to, _)| to.as_str()).chain([from.as_str()])).collect();
        let of_jobs = spec.jobs.iter().map(|job| job.family.as_ref().unwrap_or(&job.name));
        let used: BTreeSet<&str> =
            of_jobs.chain(stage.machines.iter().flat_map(|m| &m.family)).map(String::as_str).collect();
        for unlisted in used.difference(&listed).take(COMPARED) {
            if let Some(alike) = closest(unlisted, listed.difference(&used).copied().take(COMPARED)) {
                doubts.push(format!(
                    "family {} has no changeovers at stage {}, whose table has the unused family {}: is one misspelt?",
                    quoted(unlisted),
                    quoted(&stage.name),
                    quoted(alike)
                ));
            }
        }
    }
    doubts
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
