//! One agent's MIP, for a file.

use super::SUPPORTED;
use super::coalition::Coalition;
use super::model::AgentModel;
use super::request::Request;
use crate::mip::{Model, label};
use crate::wording::{quoted, suggestion};
use crate::{Error, Result, Shop};

/// The MIP with which `job` bids once the jobs before it in the file, and its predecessors, have their earliest fit.
/// Its optimum is the job's end in the shop's unit. With no `job`, the first that has an operation bids.
pub fn agent_model(shop: &Shop, job: Option<&str>) -> Result<Model> {
    if let Some(feature) = shop.features.beyond(SUPPORTED) {
        return Err(Error::input(format!("no agent has a model here: the shop has {}", feature.description()))
            .with_help("export the full model, which covers it"));
    }
    let mut coalition = Coalition::new(shop);
    let mut request = Request::default();
    for &job in &shop.precedence_order[..=position_of(shop, job)?] {
        if !request.fill(shop, &coalition.timetable, job) {
            let name = quoted(&shop.jobs[job].name);
            return Err(Error::input(format!(
                "job {name} cannot keep its pins and waiting limits after the jobs before it"
            ))
            .with_help("move it up in the file, or export the full model"));
        }
        coalition.add(job, &request.closed_form());
    }
    let job = label(request.job, &shop.jobs[request.job].name);
    let mut agent = AgentModel::new(shop, &request);
    agent.model.note(format!("The bid of job {job}: (8) to (12) of Babayan and He (2004)."));
    Ok(agent.in_the_shops_unit())
}

/// In the order of precedence.
fn position_of(shop: &Shop, job: Option<&str>) -> Result<usize> {
    let is_wanted =
        |&index: &usize| job.is_none_or(|name| shop.jobs[index].name == name) && !shop.jobs[index].ops.is_empty();
    shop.precedence_order.iter().position(is_wanted).ok_or_else(|| {
        let with_work = shop.jobs.iter().filter(|job| !job.ops.is_empty()).map(|job| job.name.as_str());
        match job {
            Some(name) => Error::input(format!("the shop has no job {} with an operation", quoted(name)))
                .with_help(suggestion(name, with_work)),
            None => Error::input("the shop has no operations, so no agent has a model").with_help("add a job"),
        }
    })
}
