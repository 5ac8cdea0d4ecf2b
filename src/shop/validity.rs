//! What must hold of a description before anything is derived from it.

use super::Objective;
use super::spec::ShopSpec;
use crate::error::Origin;
use crate::wording::quoted;
use crate::{Error, Result, limits};
use std::collections::HashSet;

pub(super) fn check(spec: &ShopSpec) -> Result<()> {
    check_sizes(spec)?;
    check_names(spec)?;
    check_objective(spec)
}

fn check_objective(spec: &ShopSpec) -> Result<()> {
    if spec.objective.list().iter().any(|term| term.objective == Objective::Weighted) {
        return Err(Error::input("a weighted objective needs its terms").with_help("give each term with its weight"));
    }
    Ok(())
}

fn check_sizes(spec: &ShopSpec) -> Result<()> {
    limits::JOBS.check(spec.jobs.len())?;
    limits::STAGES.check(spec.stages.len())?;
    limits::POOLS.check(spec.pools.len())?;
    limits::OPERATIONS.check(spec.jobs.iter().map(|job| job.steps.len()).sum())?;
    if spec.stages.is_empty() {
        return Err(Error::input("the shop has no stages").with_help("list at least one under `stages`"));
    }
    for stage in &spec.stages {
        let about = |error: Error| error.about(format!("stage {}", quoted(&stage.name))).at(stage.origin);
        limits::MACHINES.check(stage.machines.len()).map_err(about)?;
        if stage.machines.is_empty() {
            return Err(about(Error::input("it has no machines").with_help("give it at least one, or remove it")));
        }
    }
    Ok(())
}

fn check_names(spec: &ShopSpec) -> Result<()> {
    distinct("stage", spec.stages.iter().map(|stage| (&stage.name, stage.origin)))?;
    for stage in &spec.stages {
        distinct("machine", stage.machines.iter().map(|machine| (&machine.name, machine.origin)))?;
    }
    distinct("pool", spec.pools.iter().map(|pool| (&pool.name, pool.origin)))?;
    distinct("job", spec.jobs.iter().map(|job| (&job.name, job.origin)))
}

fn distinct<'a>(noun: &str, names: impl Iterator<Item = (&'a String, Origin)>) -> Result<()> {
    let mut seen = HashSet::new();
    for (name, origin) in names {
        if name.trim().is_empty() {
            return Err(Error::input(format!("a {noun} has an empty name")).with_help("give it a name").at(origin));
        }
        if !seen.insert(name) {
            return Err(Error::input(format!("the {noun} name {} is given twice", quoted(name)))
                .with_help(format!("give each {noun} a name of its own"))
                .at(origin));
        }
    }
    Ok(())
}
