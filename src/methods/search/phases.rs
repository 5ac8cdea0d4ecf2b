//! How a round's time is shared between simulations, the order of the jobs and single operations.

use super::budget::Phase;
use super::kernel::{ForJobs, ForOperations};
use crate::{Shop, Value};

/// In a shop of up to about so many operations, moving single ones pays most. Its share of the time falls with the
/// cube of the size from there, within the two limits.
const OPERATIONS_WORTH_MOVING: f64 = 80.0;
const LEAST_FOR_OPERATIONS: f64 = 0.03;
const MOST_FOR_OPERATIONS: f64 = 0.8;
/// In vector lanes it pays for longer: the share is this many operations over the shop's, within the two limits.
const OPERATIONS_WORTH_LANES: f64 = 250.0;
const LEAST_FOR_OPERATIONS_IN_LANES: f64 = 0.25;
const MOST_FOR_OPERATIONS_IN_LANES: f64 = 0.5;
const FOR_PATHS: f64 = 0.55;
/// Where neither phase has vectors.
const FOR_SCALAR_OPERATIONS: f64 = 0.5;
/// How long a move of single operations takes, in candidates of the kernel for the order: in vector lanes after a line
/// and after other shops, and without vectors after a kernel that has them.
const SLOWNESS_AFTER_PERMUTATIONS: f64 = 3.0;
const SLOWNESS_AFTER_QUEUES: f64 = 0.3;
const SLOWNESS_WITHOUT_VECTORS: f64 = 30.0;
/// The simulations' share of the rest.
const FOR_SIMULATIONS: f64 = 0.05;
/// One order of the jobs lags in full where its value is this many times that of a simulation.
const LAGGING: f64 = 1.3;
/// Where one order of so many jobs lags, it leaves machines idle, and single moves gain little too.
const MANY_JOBS: usize = 100;
const FOR_SIMULATIONS_IF_ORDER_LAGS: f64 = 0.93;
const FOR_OPERATIONS_IF_ORDER_LAGS: f64 = 0.1;

/// How far the best value from one order of the jobs is behind the best simulation, from 0 to 1.
pub(super) fn order_lag(ordered: Option<Value>, simulated: Option<Value>) -> f64 {
    let Some(simulated) = simulated.map(Value::as_f64) else { return 0.0 };
    let Some(ordered) = ordered.map(Value::as_f64) else { return 1.0 };
    let ratio = if ordered > 0.0 { ordered / simulated } else { 0.0 };
    ((ratio - 1.0) / (LAGGING - 1.0)).clamp(0.0, 1.0)
}

/// The phases for simulations, for the order of the jobs, and for single operations.
pub(super) fn of_round(shop: &Shop, for_jobs: &ForJobs, for_operations: &ForOperations, order_lag: f64) -> [Phase; 3] {
    let lag = if shop.jobs.len() >= MANY_JOBS { order_lag } else { 0.0 };
    let by_lag = |usual: f64, lagging: f64| usual + lag * (lagging - usual);
    let mut operations = of_operations(shop, for_jobs, for_operations);
    operations.share = by_lag(operations.share, operations.share.min(FOR_OPERATIONS_IF_ORDER_LAGS));
    let simulates = matches!(for_jobs, ForJobs::Queues(_) | ForJobs::Stages);
    let simulating = if simulates { by_lag(FOR_SIMULATIONS, FOR_SIMULATIONS_IF_ORDER_LAGS) } else { 0.0 };
    let rest = 1.0 - operations.share;
    [Phase::of(rest * simulating), Phase::of(rest * (1.0 - simulating)), operations]
}

fn of_operations(shop: &Shop, for_jobs: &ForJobs, for_operations: &ForOperations) -> Phase {
    let operations = shop.ops.len() as f64;
    let by_size = (OPERATIONS_WORTH_MOVING / operations).powi(3).clamp(LEAST_FOR_OPERATIONS, MOST_FOR_OPERATIONS);
    let in_lanes =
        (OPERATIONS_WORTH_LANES / operations).clamp(LEAST_FOR_OPERATIONS_IN_LANES, MOST_FOR_OPERATIONS_IN_LANES);
    match (for_jobs, for_operations) {
        (_, ForOperations::Needless) => Phase::of(0.0),
        (_, ForOperations::Paths(_)) => Phase::of(FOR_PATHS),
        (ForJobs::Stages | ForJobs::Lists, _) => Phase::of(FOR_SCALAR_OPERATIONS),
        (ForJobs::Permutations(_), ForOperations::Queues(_)) => {
            Phase { share: by_size.max(in_lanes), slowness: SLOWNESS_AFTER_PERMUTATIONS }
        }
        (_, ForOperations::Queues(_)) => Phase { share: by_size.max(in_lanes), slowness: SLOWNESS_AFTER_QUEUES },
        _ => Phase { share: by_size, slowness: SLOWNESS_WITHOUT_VECTORS },
    }
}
