//! One round on several threads, with a result that does not depend on which thread is quicker.

use crate::run::Watch;
use crate::shop::Score;
use crate::{Progress, Schedule, Shop};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The clock is read after about so many operations have been tried on a machine,
const TRIALS_BETWEEN_LOOKS: u64 = 600_000;
/// and after so many candidates at the latest.
const CANDIDATES_BETWEEN_LOOKS: u64 = 2000;

pub(super) struct Race<'a> {
    start: &'a Schedule,
    goal: Score,
    watch: Watch<'a>,
    candidates_between_looks: u64,
    /// The fewest candidates with which any thread has reached the goal. The others run just as far.
    finish_line: AtomicU64,
    shown: Mutex<Score>,
}

/// One thread's count of candidates, and its best schedule.
pub(super) struct Runner<'a> {
    race: &'a Race<'a>,
    tried: u64,
    next_look: u64,
    halted: bool,
    best: Option<(Schedule, u64)>,
}

impl<'a> Race<'a> {
    pub fn new(shop: &Shop, start: &'a Schedule, goal: Score, watch: Watch<'a>) -> Self {
        let trials: usize = shop.ops.iter().map(|op| shop.stages[op.stage].machine_count()).sum();
        let candidates_between_looks = (TRIALS_BETWEEN_LOOKS / trials.max(1) as u64).min(CANDIDATES_BETWEEN_LOOKS);
        Self {
            start,
            goal,
            watch,
            candidates_between_looks,
            finish_line: AtomicU64::new(u64::MAX),
            shown: Mutex::new(start.score),
        }
    }

    /// Runs `work` on one thread for each of `states`. Returns the best schedule, if one beats the start, and how many
    /// candidates were tried in all.
    pub fn run<S: Send>(
        &'a self,
        states: &mut [S],
        work: impl Fn(usize, &mut S, &mut Runner) + Sync,
    ) -> (Option<Schedule>, u64) {
        let states: Vec<Mutex<&mut S>> = states.iter_mut().map(Mutex::new).collect();
        let run = |thread: usize| {
            let mut runner = Runner { race: self, tried: 0, next_look: 0, halted: false, best: None };
            work(thread, &mut states[thread].lock().expect("each state has one user"), &mut runner);
            runner
        };
        let runners: Vec<Runner> = std::thread::scope(|scope| {
            let spawn =
                |thread| std::thread::Builder::new().spawn_scoped(scope, move || run(thread)).map_err(|_| thread);
            let others: Vec<_> = (1..states.len()).map(spawn).collect();
            let first = run(0);
            let rest = others.into_iter().map(|other| match other {
                Ok(handle) => handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                // The system gave no thread: its share runs here.
                Err(thread) => run(thread),
            });
            [first].into_iter().chain(rest).collect()
        });
        let tried = runners.iter().map(|runner| runner.tried).sum();
        let best = runners
            .into_iter()
            .filter_map(|runner| runner.best)
            .min_by_key(|(schedule, tried)| (schedule.score, *tried));
        (best.map(|(schedule, _)| schedule), tried)
    }
}

impl<'a> Runner<'a> {
    pub fn start(&self) -> &'a Schedule {
        self.race.start
    }

    pub fn goal(&self) -> Score {
        self.race.goal
    }

    pub fn watch(&self) -> Watch<'a> {
        self.race.watch
    }

    /// Whether the objective is at its bound, so that only the makespan can still improve.
    pub fn only_ties_left(&self) -> bool {
        self.start().score.overrun == 0 && self.start().value() <= self.goal().value
    }

    /// Counts `candidates` that are about to be tried. False where the thread must stop.
    #[inline]
    pub fn proceed(&mut self, candidates: u64) -> bool {
        if self.tried >= self.next_look {
            self.next_look = self.tried + self.race.candidates_between_looks;
            self.halted |= self.race.watch.stopped() || self.tried > self.race.finish_line.load(Relaxed);
        }
        self.tried += if self.halted { 0 } else { candidates };
        !self.halted
    }

    pub fn tried(&self) -> u64 {
        self.tried
    }

    pub fn halted(&self) -> bool {
        self.halted
    }

    /// Tells the observer of a score, where no thread has had a better one.
    pub fn show(&self, score: Score) {
        if let Ok(mut shown) = self.race.shown.lock()
            && score < *shown
            && score.overrun == 0
        {
            *shown = score;
            self.race.watch.observer.progress(Progress::Best { value: score.value, bound: self.race.goal.value });
        }
    }

    pub fn offer(&mut self, schedule: &Schedule) {
        let to_beat = self.best.as_ref().map_or(self.race.start.score, |(best, _)| best.score);
        if schedule.score < to_beat {
            self.show(schedule.score);
            self.best = Some((schedule.clone(), self.tried));
        }
        if schedule.score <= self.race.goal {
            self.race.finish_line.fetch_min(self.tried, Relaxed);
            self.halted = true;
        }
    }
}
