//! Finds an order of the stages that every job keeps, or the jobs that keep none.

use crate::error::Origin;
use crate::wording::{listed, quoted};
use crate::{Error, Result};

/// The stages that a job visits, in its order and each once.
pub struct Route<'a> {
    pub job: &'a str,
    pub stages: Vec<(usize, Origin)>,
}

/// The stages by their numbers in `names`. Where no route decides, the lower number comes first.
pub fn common_order<'a>(names: &[&str], routes: impl Iterator<Item = &'a Route<'a>> + Clone) -> Result<Vec<usize>> {
    let count = names.len();
    // For each stage, the first route that comes to it straight from each other stage.
    let mut arrivals: Vec<Vec<Option<&Route>>> = vec![vec![None; count]; count];
    for route in routes.clone() {
        for pair in route.stages.windows(2) {
            arrivals[pair[1].0][pair[0].0].get_or_insert(route);
        }
    }
    let mut waiting: Vec<usize> = (0..count).collect();
    let mut order = Vec::with_capacity(count);
    let blocker =
        |stage: usize, waiting: &[usize]| waiting.iter().find_map(|&from| Some((from, arrivals[stage][from]?)));
    while let Some(free) = waiting.iter().position(|&stage| blocker(stage, &waiting).is_none()) {
        order.push(waiting.remove(free));
    }
    let Some(&stuck) = waiting.first() else { return Ok(order) };
    if let Some(error) = opposed_pair(names, routes) {
        return Err(error);
    }
    // Walking back from any stage that is left leads into a cycle.
    let back = |stage: usize| blocker(stage, &waiting);
    let start = (0..count).fold(stuck, |stage, _| back(stage).map_or(stage, |step| step.0));
    let mut steps = Vec::new();
    let mut to = start;
    while let Some((from, route)) = back(to).filter(|_| steps.is_empty() || to != start) {
        steps.push(format!("job {} goes from {} to {}", quoted(route.job), quoted(names[from]), quoted(names[to])));
        to = from;
    }
    steps.reverse();
    let origin = back(start).map_or(0, |(_, route)| route.stages[0].1);
    Err(no_flow_shop(format!("the routes run in a circle: {}", listed(steps)), origin))
}

/// The first two jobs that pass two stages in opposite orders.
fn opposed_pair<'a>(names: &[&str], routes: impl Iterator<Item = &'a Route<'a>>) -> Option<Error> {
    let mut first_to_pass: Vec<Vec<Option<&str>>> = vec![vec![None; names.len()]; names.len()];
    for route in routes {
        for (position, &(later, origin)) in route.stages.iter().enumerate() {
            for &(earlier, _) in &route.stages[..position] {
                if let Some(other) = first_to_pass[later][earlier] {
                    let (earlier, later) = (quoted(names[earlier]), quoted(names[later]));
                    let (other, job) = (quoted(other), quoted(route.job));
                    let cause =
                        format!("job {other} passes {later} before {earlier}, and job {job} the other way round");
                    return Some(no_flow_shop(cause, origin));
                }
                first_to_pass[earlier][later].get_or_insert(route.job);
            }
        }
    }
    None
}

/// Refuses the first route that goes against the order of `names`, which is that of `whose`.
pub fn check_kept<'a>(names: &[&str], mut routes: impl Iterator<Item = &'a Route<'a>>, whose: &str) -> Result<()> {
    routes.try_for_each(|route| match route.stages.windows(2).find(|pair| pair[0].0 > pair[1].0) {
        None => Ok(()),
        Some(pair) => {
            let (job, earlier, later) = (quoted(route.job), quoted(names[pair[0].0]), quoted(names[pair[1].0]));
            Err(Error::input(format!(
                "job {job} passes {earlier} before {later}, but {whose} has them the other way round"
            ))
            .with_help("correct the order of its operations, or that of the stages")
            .at(pair[1].1))
        }
    })
}

fn no_flow_shop(cause: String, origin: Origin) -> Error {
    Error::input(format!("this is not a flow shop: {cause}"))
        .with_help("every job must pass the stages in one order, each at most once; correct the steps, or plan such jobs apart")
        .at(origin)
}
