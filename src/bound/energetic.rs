//! Energetic reasoning: suppose a makespan, narrow every operation's window, and look for a contradiction.

use super::batches::jobs_at_once;
use super::{RESTRICTIONS, Relaxation};
use crate::run::Watch;
use crate::shop::{Feature, Features, Shop, Span, Ticks};

/// A batch stage counts as more machines. An operation that takes longer than its shortest time holds its machine
/// for that time both from its start and until its end, so both edges of a window hold.
const SOUND_FOR: Features = RESTRICTIONS.and(&[Feature::Batches]);

/// Steps that every method's bound may take, and that the exact method may take on top.
const EFFORT: i64 = 5_000_000;
const EXACT_EFFORT: i64 = 1_000_000_000;
/// The reasoning is cubic in the jobs, and beyond this many it rarely adds to the other bounds.
const MOST_JOBS: usize = 20;
const MOST_JOBS_EXACT: usize = 60;
/// Where times have many digits, windows can go on shrinking each other by a granule a round. Stopping early is sound.
const MOST_ROUNDS: usize = 50;
/// Sums of overlaps are held in 32 bits.
const LONGEST_HORIZON: Ticks = 1 << 24;

/// Times in granules.
#[derive(Clone)]
struct Windows {
    earliest_start: Vec<i32>,
    latest_end: Vec<i32>,
}

struct Reasoner<'a> {
    shop: &'a Shop,
    relaxation: &'a Relaxation,
    times: Vec<i32>,
    /// The second operation starts at least so long after the first has ended.
    links: Vec<(usize, usize, i32)>,
    effort: i64,
    watch: Watch<'a>,
}

/// The supposed makespan is impossible.
struct Contradiction;

/// A bound of at least `bound`, raised for as long as a makespan of that value is refuted.
pub(super) fn raise(shop: &Shop, relaxation: &Relaxation, mut bound: Ticks) -> Ticks {
    if shop.jobs.len() > MOST_JOBS || bound / shop.granule > LONGEST_HORIZON / 4 || !shop.fits(SOUND_FOR) {
        return bound;
    }
    let mut reasoner = Reasoner::new(shop, relaxation, EFFORT, Watch::new(&(), None));
    for shave in [false, true] {
        let mut step = 1;
        while step > 0 {
            let supposed = bound + (step - 1) * shop.granule;
            if supposed / shop.granule < LONGEST_HORIZON && reasoner.suppose(supposed, shave).is_err() {
                bound = supposed + shop.granule;
                step *= 2;
            } else {
                step /= 4;
            }
        }
    }
    bound
}

/// Each operation's earliest start and latest end if all must end by `makespan`, or `None` where they cannot.
pub(crate) fn narrowed_windows(
    shop: &Shop,
    relaxation: &Relaxation,
    makespan: Ticks,
    watch: Watch,
) -> Option<Vec<Span>> {
    if shop.jobs.len() > MOST_JOBS_EXACT || makespan / shop.granule > LONGEST_HORIZON || !shop.fits(SOUND_FOR) {
        return Some(relaxation.windows(shop, makespan));
    }
    let windows = Reasoner::new(shop, relaxation, EXACT_EFFORT, watch).suppose(makespan, true).ok()?;
    let ticks = |&time: &i32| Ticks::from(time) * shop.granule;
    Some(windows.earliest_start.iter().map(ticks).zip(windows.latest_end.iter().map(ticks)).collect())
}

impl<'a> Reasoner<'a> {
    fn new(shop: &'a Shop, relaxation: &'a Relaxation, effort: i64, watch: Watch<'a>) -> Self {
        let granules = |time: Ticks| (time / shop.granule) as i32;
        let mut links = Vec::new();
        for job in shop.precedence_order.iter().map(|&job| &shop.jobs[job]).filter(|job| !job.ops.is_empty()) {
            let last_before = job.after.iter().filter_map(|&before| shop.jobs[before].ops.clone().next_back());
            links.extend(last_before.map(|op| (op, job.ops.start, 0)));
            links.extend((job.ops.start..job.ops.end - 1).map(|op| (op, op + 1, granules(shop.transport_after(op)))));
        }
        Self { shop, relaxation, times: shop.ops.iter().map(|op| granules(op.time)).collect(), links, effort, watch }
    }

    fn suppose(&mut self, makespan: Ticks, shave: bool) -> Result<Windows, Contradiction> {
        let Self { shop, relaxation, .. } = *self;
        let granules = |time: Ticks| (time / shop.granule) as i32;
        let mut windows = Windows {
            earliest_start: relaxation.heads.iter().map(|&head| granules(head)).collect(),
            latest_end: (0..shop.ops.len()).map(|op| granules(makespan - relaxation.full_tail(shop, op))).collect(),
        };
        self.propagate(&mut windows, vec![true; shop.stages.len()])?;
        for _ in 0..MOST_ROUNDS {
            if !shave || !self.shave(&mut windows)? {
                break;
            }
        }
        Ok(windows)
    }

    /// Pins each operation to an edge of its window, and cuts the edge off where that is impossible.
    fn shave(&mut self, windows: &mut Windows) -> Result<bool, Contradiction> {
        let mut narrowed = false;
        for (op, at_start) in (0..self.times.len()).flat_map(|op| [(op, true), (op, false)]) {
            let mut changed = vec![false; self.shop.stages.len()];
            changed[self.shop.ops[op].stage] = true;
            let mut width = 1;
            while self.effort > 0 && !self.watch.stopped() {
                let time = self.times[op];
                let mut trial = windows.clone();
                if at_start {
                    trial.latest_end[op] = windows.latest_end[op].min(windows.earliest_start[op] + time + width - 1);
                } else {
                    trial.earliest_start[op] =
                        windows.earliest_start[op].max(windows.latest_end[op] - time - width + 1);
                }
                if self.propagate(&mut trial, changed.clone()).is_ok() {
                    break;
                }
                if at_start {
                    windows.earliest_start[op] += width
                } else {
                    windows.latest_end[op] -= width
                }
                self.propagate(windows, changed.clone())?;
                narrowed = true;
                width *= 2;
            }
        }
        Ok(narrowed)
    }

    fn propagate(&mut self, windows: &mut Windows, mut changed: Vec<bool>) -> Result<(), Contradiction> {
        for _ in 0..MOST_ROUNDS * changed.len() {
            self.follow_links(windows, &mut changed)?;
            let Some(stage) = changed.iter().position(|&changed| changed).filter(|_| self.effort > 0) else {
                return Ok(());
            };
            changed[stage] = self.weigh_intervals(windows, stage)?;
        }
        self.follow_links(windows, &mut changed)
    }

    fn follow_links(
        &mut self,
        Windows { earliest_start, latest_end }: &mut Windows,
        changed: &mut [bool],
    ) -> Result<(), Contradiction> {
        self.effort -= 4 * self.links.len() as i64;
        for &(first, second, lag) in &self.links {
            let arrival = earliest_start[first] + self.times[first] + lag;
            changed[self.shop.ops[second].stage] |= arrival > earliest_start[second];
            earliest_start[second] = earliest_start[second].max(arrival);
        }
        for &(first, second, lag) in self.links.iter().rev() {
            let deadline = latest_end[second] - self.times[second] - lag;
            changed[self.shop.ops[first].stage] |= deadline < latest_end[first];
            latest_end[first] = latest_end[first].min(deadline);
        }
        let fits = |op: usize| earliest_start[op] + self.times[op] <= latest_end[op];
        if (0..self.times.len()).all(fits) { Ok(()) } else { Err(Contradiction) }
    }

    /// Compares the work that must fall into an interval with the stage's capacity there. True where a window shrank.
    fn weigh_intervals(&mut self, windows: &mut Windows, stage: usize) -> Result<bool, Contradiction> {
        let ops = &self.relaxation.by_stage[stage];
        let machines = jobs_at_once(self.shop, stage).min(ops.len()) as i32;
        let of_ops = |all: &[i32]| ops.iter().map(|&op| all[op]).collect::<Vec<_>>();
        let (starts, ends, times) = (of_ops(&windows.earliest_start), of_ops(&windows.latest_end), of_ops(&self.times));
        let distinct = |mut points: Vec<i32>| {
            points.sort_unstable();
            points.dedup();
            points
        };
        let (froms, untils) = (distinct(starts.clone()), distinct(ends.clone()));
        let longest = times.iter().copied().max().unwrap_or(0);
        let mut shrank = false;
        for (from, until) in froms
            .iter()
            .flat_map(|&from| untils.iter().map(move |&until| (from, until)))
            .filter(|(from, until)| from < until)
        {
            self.effort -= ops.len() as i64;
            let least = |start: i32, end: i32, time: i32| {
                (until - from).min(time).min(start + time - from).min(until - end + time).max(0)
            };
            let work: i32 =
                starts.iter().zip(&ends).zip(&times).map(|((&start, &end), &time)| least(start, end, time)).sum();
            let slack = machines * (until - from) - work;
            if slack < 0 {
                return Err(Contradiction);
            }
            for (index, &op) in ops.iter().enumerate().take_while(|_| slack < longest) {
                let (start, end, time) = (starts[index], ends[index], times[index]);
                let room = slack + least(start, end, time);
                let overlap = |start: i32| until.min(start + time) - from.max(start);
                if overlap(start) > room && until - room > windows.earliest_start[op] {
                    windows.earliest_start[op] = until - room;
                    shrank = true;
                }
                if overlap(end - time) > room && from + room < windows.latest_end[op] {
                    windows.latest_end[op] = from + room;
                    shrank = true;
                }
            }
        }
        Ok(shrank)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_that_creep_do_not_use_up_the_effort() {
        let yaml = "stages: [{machines: 2}]
jobs: [{times: [62.323], release: 81.258}, {times: [65.06], release: 52.376}, {times: [5.966], release: 45.219},
       {times: [61.109], release: 63.626}, {times: [46.452], release: 83.742}, {times: [20.421], release: 78.143}]";
        let shop = Shop::from_yaml(yaml).unwrap();
        let relaxation = Relaxation::new(&shop);
        let mut reasoner = Reasoner::new(&shop, &relaxation, EXACT_EFFORT, Watch::new(&(), None));
        let _ = reasoner.suppose(191_607, true);
        assert!(EXACT_EFFORT - reasoner.effort < EFFORT, "{} steps are left", reasoner.effort);
    }
}
