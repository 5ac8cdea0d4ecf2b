//! Times a list of steps, going back where a later step delays an earlier one.

use super::batches::batch_length;
use super::builder::{Builder, Hold, Refusal};
use super::steps::started_slot;
use super::{MachineChoice, Step, steps_of};
use crate::shop::{Feature, Shop};

/// How often in a row a step may be refused while only its own job is timed again. Each refusal passes a break or
/// another job's use of a pool, so only a job that fits no week at all uses this up.
const REFUSALS_WITHIN_A_JOB: u32 = 5_000;
/// The same where other jobs are timed again too. If they move as well, the steps chase each other for ever.
const REFUSALS_ACROSS_JOBS: u32 = 2;
/// With breaks or pools in the way, a chase can still end after some more rounds.
const REFUSALS_ACROSS_JOBS_WITH_OBSTACLES: u32 = 12;
/// One run times other jobs' steps again at most so often on average, however the refusals are spread.
const RETIMINGS_A_STEP: usize = 60;

/// What timing a step has led to.
#[derive(Clone, Copy)]
struct Trace {
    /// The first position whose times depend on this step.
    reach: u32,
    /// Since it was last placed.
    refusals: u32,
}

/// A list of steps, and their times. A change keeps the times that it cannot affect, so a caller that changes only
/// the end of the list pays only for that.
#[derive(Clone)]
pub(crate) struct Decoder<'a> {
    builder: Builder<'a>,
    choice: MachineChoice,
    steps: Vec<Step>,
    traces: Vec<Trace>,
    /// For each placed operation, the position at which its batch begins.
    batch_begins: Vec<u32>,
    refusals_across_jobs: u32,
}

impl<'a> Decoder<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self::choosing(shop, MachineChoice::default())
    }

    pub fn choosing(shop: &'a Shop, choice: MachineChoice) -> Self {
        let has_obstacles = shop.has(Feature::TimeOff) || shop.has(Feature::Pools);
        Self {
            builder: Builder::new(shop),
            choice,
            steps: Vec::with_capacity(shop.ops.len()),
            traces: Vec::with_capacity(shop.ops.len()),
            batch_begins: vec![0; shop.ops.len()],
            refusals_across_jobs: if has_obstacles {
                REFUSALS_ACROSS_JOBS_WITH_OBSTACLES
            } else {
                REFUSALS_ACROSS_JOBS
            },
        }
    }

    /// The times of the steps, after a [`Self::run`] that succeeded.
    #[inline]
    pub fn timed(&self) -> &Builder<'a> {
        &self.builder
    }

    #[inline]
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Adds steps, which [`Self::run`] then times. Each must come after all that its operation waits for.
    #[inline]
    pub fn extend(&mut self, steps: impl IntoIterator<Item = Step>) {
        self.steps.extend(steps);
        let added = self.traces.len()..self.steps.len();
        self.traces.extend(added.map(|position| Trace { reach: position as u32, refusals: 0 }));
    }

    /// Adds the operations that `job` still has, each on its best machine, and times them. All steps before must be
    /// timed.
    #[inline]
    #[must_use]
    pub fn append_job(&mut self, job: usize) -> bool {
        self.extend(self.open_steps(job));
        self.run()
    }

    /// The steps that `job` still needs. Unless it has begun, it ranks behind all that have.
    #[inline]
    pub fn open_steps(&self, job: usize) -> impl Iterator<Item = Step> + Clone + use<> {
        let shop = self.builder.shop;
        let mut ops = shop.jobs[job].ops.clone();
        let mut rank = (shop.jobs.len() + self.steps.len()) as u32;
        while !ops.is_empty() && self.builder.is_placed(ops.start) {
            let batch = &self.steps[self.batch_begins[ops.start] as usize..];
            rank = batch.iter().find(|step| step.op == ops.start).map_or(rank, |step| step.rank);
            ops.start += 1;
        }
        ops.map(move |op| Step { rank, ..Step::of(op) })
    }

    /// When replanning under rules of the line: times the work that has started, as the first steps.
    #[must_use]
    pub fn begin_with_started_work(&mut self) -> bool {
        let shop = self.builder.shop;
        !shop.has(Feature::StartedUnderRules) || self.follow(&steps_of(shop, &|op| started_slot(shop, op)))
    }

    /// Keeps only the first `length` steps. Those that the others had delayed need a new [`Self::run`].
    #[inline]
    pub fn truncate(&mut self, length: usize) {
        self.rewind(length);
        self.steps.truncate(length);
        self.traces.truncate(length);
    }

    /// Times `steps` in place of the list that it had.
    #[must_use]
    pub fn follow(&mut self, steps: &[Step]) -> bool {
        let shared = self.steps.iter().zip(steps).take_while(|(ours, theirs)| ours == theirs).count();
        self.truncate(shared);
        self.extend(steps[shared..].iter().copied());
        self.run()
    }

    /// Times the steps that have no time yet. False where it finds no times that keep the rules, deadlines and pinned
    /// starts apart: those count in the overrun.
    #[must_use]
    pub fn run(&mut self) -> bool {
        self.reopen_last_batch();
        let mut retimings_left = RETIMINGS_A_STEP * self.steps.len();
        while self.builder.placed() < self.steps.len() {
            let position = self.builder.placed();
            let goes_on = match self.place_batch_at(position) {
                Ok(()) => true,
                Err(Refusal::Delay(op, hold)) => self.go_back(position, op, hold, &mut retimings_left),
                Err(Refusal::Impossible) => false,
            };
            if !goes_on {
                self.rewind(position);
                return false;
            }
        }
        true
    }

    /// A new step may belong to the batch that was timed last.
    #[inline]
    fn reopen_last_batch(&mut self) {
        while let Some(last) = self.builder.placed().checked_sub(1)
            && !self.builder.shop.pin(self.steps[last].op).has_started
            && self.steps.get(last + 1).is_some_and(|next| next.batch == self.steps[last].batch)
        {
            self.rewind(last);
        }
    }

    #[inline(always)]
    fn place_batch_at(&mut self, position: usize) -> Result<(), Refusal> {
        let first = &self.steps[position];
        if let Some(slot) = started_slot(self.builder.shop, first.op) {
            self.batch_begins[first.op] = position as u32;
            return self.builder.commit_started(first, slot);
        }
        let batch = &self.steps[position..][..batch_length(self.builder.shop, &self.steps[position..])];
        for trace in &mut self.traces[position + 1..position + batch.len()] {
            trace.reach = position as u32;
        }
        let slot = self.builder.best_slot(batch, self.choice).ok_or(Refusal::Impossible)?;
        for (index, step) in batch.iter().enumerate() {
            self.builder.try_commit(step, slot, index > 0)?;
            self.batch_begins[step.op] = position as u32;
        }
        self.traces[position].refusals = 0;
        Ok(())
    }

    /// Holds `op` back for the step at `position`, and takes back all from `op` on. False where it is time to give up.
    fn go_back(&mut self, position: usize, op: usize, hold: Hold, retimings_left: &mut usize) -> bool {
        let shop = self.builder.shop;
        let back = self.batch_begins[op] as usize;
        let batch = batch_length(shop, &self.steps[position..]);
        let is_within_a_job = batch == 1 && back + 1 == position && shop.op_before(self.steps[position].op) == Some(op);
        // Each job of a batch may need a delay of its own.
        let patience = if is_within_a_job { REFUSALS_WITHIN_A_JOB } else { self.refusals_across_jobs + batch as u32 };
        let retimings = if is_within_a_job { 0 } else { position - back };
        let trace = &mut self.traces[position];
        trace.reach = trace.reach.min(back as u32);
        trace.refusals += 1;
        if trace.refusals > patience || retimings > *retimings_left {
            return false;
        }
        *retimings_left -= retimings;
        let held = &mut self.builder.holds[op];
        *held =
            Hold { start: held.start.max(hold.start), end: held.end.max(hold.end), leave: held.leave.max(hold.leave) };
        self.builder.undo(back);
        true
    }

    /// Takes back the times from `position` on, and those before it that they had a part in.
    #[inline]
    fn rewind(&mut self, mut position: usize) {
        if !self.builder.holds.is_empty() {
            let mut next = self.steps.len();
            while next > position {
                next -= 1;
                position = position.min(self.traces[next].reach as usize);
                self.traces[next] = Trace { reach: next as u32, refusals: 0 };
                self.builder.holds[self.steps[next].op] = Hold::default();
            }
        }
        self.builder.undo(position);
    }
}
