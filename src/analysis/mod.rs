//! Questions about shops, schedules and methods.

pub mod explain;
pub mod gap;
pub mod generate;
pub mod study;
