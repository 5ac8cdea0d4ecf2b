//! Anneals the place and the machine of every operation, which reaches every schedule without needless waiting.

mod batch;
mod list;
mod moves;
mod timing;
mod walk;

pub(super) use walk::Walk;
