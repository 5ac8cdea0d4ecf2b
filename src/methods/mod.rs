//! The ways to schedule a shop.

pub(crate) mod agents;
pub(crate) mod baselines;
pub(crate) mod exact;
pub(crate) mod search;
