//! What a shop may do, but what is more often a slip than meant.

use super::spec::{ChangeoverSpec, ShopSpec};
use crate::wording::{closest, quoted};
use std::collections::BTreeSet;

pub(super) fn doubts(spec: &ShopSpec) -> Vec<String> {
    const COMPARED: usize = 200;
    let mut doubts = Vec::new();
    if spec.objective.needs_due_dates() && !spec.jobs.is_empty() && spec.jobs.iter().all(|job| job.due.is_none()) {
        doubts
            .push(format!("the objective is {}, but no job has a due date: only the makespan counts", spec.objective));
    }
    for stage in &spec.stages {
        let ChangeoverSpec::Table(rows) = &stage.changeover else { continue };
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
