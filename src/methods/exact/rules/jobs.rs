//! The rules that concern one job, or a job and those that it comes after.

use crate::methods::exact::frame::Frame;
use crate::mip::Linear;

pub(super) fn add(frame: &mut Frame) {
    for &job in &frame.shop.precedence_order {
        let start = start_and_end(frame, job);
        after_its_predecessors(frame, job, start);
        stages_in_order(frame, job);
        longest_waits(frame, job);
        pinned_starts(frame, job);
        deadline(frame, job);
        within_the_makespan(frame, job);
    }
}

/// Records the job's end, and returns its start. A job with no operation is a point in time.
fn start_and_end(frame: &mut Frame, job: usize) -> Linear {
    let ops = frame.shop.jobs[job].ops.clone();
    if ops.is_empty() {
        let name = format!("S_{}", frame.job_label(job));
        let point = frame.time_variable(name, frame.shop.jobs[job].ready, frame.latest_job_ends[job]);
        frame.job_ends[job] = point.into();
        return point.into();
    }
    frame.job_ends[job] = frame.ends[ops.end - 1].clone();
    frame.starts[ops.start].into()
}

fn after_its_predecessors(frame: &mut Frame, job: usize, start: Linear) {
    for &before in &frame.shop.jobs[job].after {
        let name = format!("after_{}_{}", frame.job_label(before), frame.job_label(job));
        frame.model.require(name, start.clone().at_least(&frame.job_ends[before]));
    }
}

fn stages_in_order(frame: &mut Frame, job: usize) {
    for op in frame.shop.jobs[job].ops.clone().skip(1) {
        let arrival = frame.leave(op - 1).at + frame.steps(frame.shop.transport_after(op - 1));
        frame.model.require(format!("flow_{}", frame.op_label(op)), Linear::from(frame.starts[op]).at_least(arrival));
    }
}

fn longest_waits(frame: &mut Frame, job: usize) {
    let shop = frame.shop;
    for op in shop.jobs[job].ops.clone().skip(1) {
        if let Some(wait) = shop.stage_of(op - 1).max_wait {
            let limit = frame.ends[op - 1].clone() + frame.steps(shop.transport_after(op - 1) + wait);
            frame.model.require(format!("wait_{}", frame.op_label(op)), Linear::from(frame.starts[op]).at_most(limit));
        }
    }
}

/// A pinned machine needs no row: it is the only one that can run the operation.
fn pinned_starts(frame: &mut Frame, job: usize) {
    for op in frame.shop.jobs[job].ops.clone() {
        if let Some(start) = frame.shop.pin(op).start {
            let row = Linear::from(frame.starts[op]).equals(frame.steps(start));
            frame.model.require(format!("pin_{}", frame.op_label(op)), row);
        }
    }
}

/// A deadline beyond the job's window needs no row, and would only widen the model's range of numbers.
fn deadline(frame: &mut Frame, job: usize) {
    if let Some(deadline) = frame.shop.jobs[job].finish_by.filter(|&time| time <= frame.latest_job_ends[job]) {
        let row = frame.job_ends[job].clone().at_most(frame.steps(deadline));
        frame.model.require(format!("deadline_{}", frame.job_label(job)), row);
    }
}

fn within_the_makespan(frame: &mut Frame, job: usize) {
    let row = Linear::from(frame.makespan).at_least(&frame.job_ends[job]);
    frame.model.require(format!("last_{}", frame.job_label(job)), row);
}
