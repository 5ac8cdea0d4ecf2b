//! A job order, and changes to it a batch at a time.

use super::line::{ByJob, Line};
use crate::random::Random;

/// The same on every processor, so that a seed gives the same schedule everywhere.
pub(super) const BATCH: usize = 32;
const BATCHES_IN_POOL: usize = 64;
/// Drawing a move costs as much as trying it, so each is used several times, on different orders.
const RENEWED_A_BATCH: usize = 4;
const LUCK_TABLE: usize = 2048;
const NEAR: usize = 10;
/// How many jobs can give way at once before a stage.
pub(super) const ASIDE: usize = 3;
const NO_STAGE: u32 = u32::MAX;

/// The order in which jobs enter the shop or its mirror image.
#[derive(Clone)]
pub(super) struct Entry {
    pub mirrored: bool,
    pub order: Vec<u32>,
    /// For each stage, how long a job gives way to those that arrive after it. Empty where none ever does.
    pub delays: Vec<ByJob>,
}

impl Entry {
    pub fn copy_from(&mut self, other: &Self) {
        self.mirrored = other.mirrored;
        self.order.copy_from_slice(&other.order);
        self.delays.iter_mut().zip(&other.delays).for_each(|(ours, theirs)| ours.copy_from(theirs));
    }
}

/// In each lane, the job at `from` goes to `to`: by changing places with the job there, or by pushing the rest along.
/// Or else a job gets another delay at a stage.
#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Batch {
    pub from: [u32; BATCH],
    pub to: [u32; BATCH],
    pub swaps: [u32; BATCH],
    pub stages: [u32; BATCH],
    pub jobs: [u32; BATCH],
    pub delays: [u32; BATCH],
}

impl Batch {
    pub fn apply(&self, lane: usize, Entry { order, delays, .. }: &mut Entry) {
        let (from, to) = (self.from[lane] as usize, self.to[lane] as usize);
        if let Some(delays) = delays.get_mut(self.stages[lane] as usize) {
            delays.set(self.jobs[lane] as usize, self.delays[lane]);
        } else if self.swaps[lane] == 1 {
            order.swap(from, to);
        } else if from < to {
            order[from..=to].rotate_left(1);
        } else {
            order[to..=from].rotate_right(1);
        }
    }

    fn draw_delay(&mut self, lane: usize, line: &Line, random: &mut Random) {
        let stages = line.giving_way();
        (self.from[lane], self.to[lane]) = (0, 0);
        (self.stages[lane], self.jobs[lane]) =
            ((stages.start + random.below(stages.len())) as u32, random.below(line.jobs) as u32);
        self.delays[lane] = (random.below(2) * random.below(line.longest_delay() as usize)) as u32;
    }

    fn draw_move(&mut self, lane: usize, jobs: usize, random: &mut Random) {
        self.stages[lane] = NO_STAGE;
        let kind = random.below(16);
        // However many jobs there are, the first and the last few decide how the shop fills and drains.
        let from = match kind {
            0 | 1 if jobs > 10 * NEAR => random.below(3 * NEAR),
            2 | 3 if jobs > 10 * NEAR => jobs - 1 - random.below(3 * NEAR),
            _ => random.below(jobs),
        };
        let reach = if random.below(5) < 2 { jobs } else { NEAR };
        let to = random.near(from, reach, jobs);
        (self.from[lane], self.to[lane], self.swaps[lane]) = (from as u32, to as u32, (kind % 2) as u32);
    }
}

pub(super) struct MovePool<'a> {
    line: &'a Line,
    with_delays: bool,
    batches: Vec<Batch>,
    served: usize,
    luck: Vec<f64>,
}

impl<'a> MovePool<'a> {
    pub fn new(line: &'a Line, with_delays: bool, random: &mut Random) -> Self {
        Self {
            line,
            with_delays: with_delays && !line.giving_way().is_empty(),
            batches: Vec::with_capacity(BATCHES_IN_POOL),
            served: 0,
            luck: (0..LUCK_TABLE).map(|_| random.exponential()).collect(),
        }
    }

    /// A batch, and for each lane how many temperatures its move may cost.
    #[inline]
    pub fn next(&mut self, random: &mut Random) -> (&Batch, &[f64]) {
        let (pass, index) = (self.served / BATCHES_IN_POOL, self.served % BATCHES_IN_POOL);
        self.served += 1;
        if pass == 0 {
            self.batches.push(Batch::default());
        }
        let renewed = if pass == 0 { BATCH } else { RENEWED_A_BATCH };
        for lane in 0..renewed {
            let lane = (pass * RENEWED_A_BATCH + lane) % BATCH;
            if self.with_delays && random.below(10) < 3 {
                self.batches[index].draw_delay(lane, self.line, random);
            } else {
                self.batches[index].draw_move(lane, self.line.jobs, random);
            }
        }
        (&self.batches[index], &self.luck[random.below(LUCK_TABLE - BATCH)..][..BATCH])
    }
}
