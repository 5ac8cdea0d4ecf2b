//! Decisions in, times out: the one schedule builder, with one file a rule of the line.
//!
//! A [`Builder`] puts one operation after another behind the work that its machine has, and can take them back.
//! Some rules let a later operation delay an earlier one. The builder then names the delay, and a [`Decoder`], which
//! follows a whole list of [`Step`]s, goes back and times them again. This is the serial generation scheme with
//! unscheduling, as in project scheduling with maximum time lags.
//!
//! A [`Timetable`] holds times still, and lists the [`Window`]s in which one more operation fits between them.

mod batches;
mod buffers;
mod builder;
mod choice;
mod decoder;
mod job_ends;
mod machine;
mod pools;
mod profile;
mod reorder;
mod same_order;
mod steps;
mod timetable;
mod waits;
mod windows;

pub(crate) use builder::Builder;
pub(crate) use choice::MachineChoice;
pub(crate) use decoder::Decoder;
pub(crate) use machine::{StartRange, first_run};
pub(crate) use profile::Profile;
pub(crate) use reorder::Reorder;
pub(crate) use steps::{Step, Unfit, steps_of};
pub(crate) use timetable::{Timetable, leave_of};
pub(crate) use windows::Window;
