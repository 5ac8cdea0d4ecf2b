//! A time by which some best schedule has ended, if the shop has a schedule at all. `models/full.md` has the arguments.

use super::hours;
use crate::shop::{Calendar, FOREVER, Feature, Features, Ticks, divide_up};
use crate::{Result, Shop};
use std::borrow::Cow;

/// Far beyond any model that can be built, with room to add to it.
const FARTHEST: Ticks = FOREVER / 8;
const DAYS_A_WEEK: Ticks = 7;

/// Under these, nothing is gained by starting an operation later than those before it allow.
const NEVER_WAITS_ON_PURPOSE: Features = Features::QUEUES.and(&[
    Feature::SameOrder,
    Feature::Blocking,
    Feature::CountedBuffers,
    Feature::Pools,
    Feature::Batches,
    Feature::Deadlines,
    Feature::PinnedStarts,
    Feature::StartedUnderRules,
]);

/// One way in which an operation may run.
struct Run<'a> {
    machine: usize,
    work: Ticks,
    calendar: Cow<'a, Calendar>,
}

struct Horizon<'a> {
    shop: &'a Shop,
    /// For each operation.
    runs: Vec<Vec<Run<'a>>>,
    /// For each stage.
    longest_changeovers: Vec<Ticks>,
}

pub(super) fn of(shop: &Shop) -> Result<Ticks> {
    let by_stage = shop.ops_by_stage();
    let runs = (0..shop.ops.len()).map(|op| runs_of(shop, op, &by_stage[shop.ops[op].stage])).collect::<Result<_>>()?;
    let longest_changeovers = shop.stages.iter().map(|stage| shop.longest_changeover(stage)).collect();
    let horizon = Horizon { shop, runs, longest_changeovers };
    let has_chain = shop.fits(NEVER_WAITS_ON_PURPOSE) && shop.has(Feature::TimeOff);
    let by_chain = if has_chain { horizon.longest_chain() } else { FARTHEST };
    Ok(horizon.without_idle_periods().min(by_chain) / shop.granule * shop.granule)
}

fn runs_of<'a>(shop: &'a Shop, op: usize, of_stage: &[usize]) -> Result<Vec<Run<'a>>> {
    let stage = shop.stage_of(op);
    let distinct = if stage.has_identical_machines() { 1 } else { usize::MAX };
    let mut runs = Vec::new();
    for pools in hours::pool_sets(shop, op, of_stage)? {
        runs.extend(shop.eligible(op).take(distinct).filter_map(|machine| {
            Some(Run {
                machine,
                work: shop.duration(op, machine)?,
                calendar: hours::calendar(shop, op, machine, &pools)?,
            })
        }));
    }
    Ok(runs)
}

impl Horizon<'_> {
    /// The last time that the shop itself holds anything back until.
    fn last_given_time(&self) -> Ticks {
        let shop = self.shop;
        let of_jobs = shop.jobs.iter().map(|job| job.ready);
        let of_machines = shop.machines.iter().map(|machine| machine.initial.end);
        let of_pins = (0..shop.ops.len()).flat_map(|op| [shop.pin(op).start, shop.pin(op).leave]).flatten();
        of_jobs.chain(of_machines).chain(of_pins).fold(shop.now, Ticks::max)
    }

    /// A schedule in which nothing waits without need ends with a chain of operations, each held up by the one before.
    /// So it ends no later than the worst step, taken once for every operation.
    fn longest_chain(&self) -> Ticks {
        let shop = self.shop;
        let transport = shop.stages.iter().map(|stage| stage.transport).max().unwrap_or(0);
        let end = |op: usize, run: &Run, time: Ticks| {
            let changeover = self.longest_changeovers[shop.ops[op].stage];
            let set_up = shop.machines[run.machine].calendar.advance(time + transport, changeover);
            let first = shop.start_ranges_on(&run.calendar, op, run.machine, set_up).next();
            first.map_or(time, |starts| starts.earliest + starts.elapsed)
        };
        let all_runs = || self.runs.iter().enumerate().flat_map(|(op, runs)| runs.iter().map(move |run| (op, run)));
        let worst_step =
            |time: Ticks| all_runs().map(|(op, run)| end(op, run, time)).fold(time, Ticks::max).min(FARTHEST);
        self.runs.iter().fold(self.last_given_time(), |time, _| worst_step(time))
    }

    /// Where the shifts repeat and nothing is down, a whole period in which nothing happens can be cut out of any
    /// schedule, whatever its rules. What is left is no longer than all activities, with a period before each.
    fn without_idle_periods(&self) -> Ticks {
        let period = self.period();
        let busy =
            (0..self.runs.len()).fold(0, |sum: Ticks, op| (sum + self.longest_activity(op, period)).min(FARTHEST));
        // An operation that pauses for downtime can end late enough for a wait that nothing else would keep.
        let downtime_can_help =
            self.shop.stages.iter().any(|stage| stage.resumable && stage.has_time_off && stage.max_wait.is_some());
        let mut clear_from = self.last_given_time();
        loop {
            let next_stops = self.calendars().map(|calendar| calendar.off.next(clear_from));
            let (from, until) = next_stops.min().unwrap_or((FOREVER, FOREVER));
            if from == FOREVER || !downtime_can_help && from >= clear_from + busy {
                return (clear_from + busy).min(FARTHEST);
            }
            clear_from = until.min(FARTHEST);
            if clear_from == FARTHEST {
                return FARTHEST;
            }
        }
    }

    /// The operation, then its transport or the changeover after it, and the idle time before each.
    fn longest_activity(&self, op: usize, period: Ticks) -> Ticks {
        let shop = self.shop;
        let may_pause = shop.stage_of(op).resumable;
        let running = |run: &Run| if may_pause { longest_span(&run.calendar, run.work, period) } else { run.work };
        let changeover = self.longest_changeovers[shop.ops[op].stage];
        let changing = |run: &Run| longest_span(&shop.machines[run.machine].calendar, changeover, period);
        let longest = |span: &dyn Fn(&Run) -> Ticks| self.runs[op].iter().map(span).max().unwrap_or(0);
        let idle = if shop.can_block(op) { 2 * period } else { period };
        // A machine that is set up for a family has a changeover before its first operation too.
        let first_changeovers = self.runs[op].iter().any(|run| shop.machines[run.machine].initial.family.is_some());
        let changeovers = if first_changeovers || shop.now > 0 { 2 } else { 1 };
        idle + longest(&running) + changeovers * longest(&changing) + shop.transport_after(op)
    }

    /// A day where all shifts are the same every day, otherwise a week, and 0 without shifts.
    fn period(&self) -> Ticks {
        let period_of = |calendar: &Calendar| {
            let week = calendar.week.as_ref()?;
            let day = week.length / DAYS_A_WEEK;
            let comes_again = |&(from, until): &(Ticks, Ticks)| {
                let next = (from + day) % week.length;
                week.shifts.contains(&(next, next + until - from))
            };
            let is_daily = week.length % DAYS_A_WEEK == 0 && week.shifts.iter().all(comes_again);
            Some(if is_daily { day } else { week.length })
        };
        self.calendars().filter_map(period_of).max().unwrap_or(0)
    }

    /// The calendars of the machines and pools that some operation may use.
    fn calendars(&self) -> impl Iterator<Item = &Calendar> {
        let shop = self.shop;
        self.runs.iter().flatten().flat_map(|run| [&*run.calendar, &shop.machines[run.machine].calendar])
    }
}

/// The longest that `work` can take with its pauses between shifts.
fn longest_span(calendar: &Calendar, work: Ticks, period: Ticks) -> Ticks {
    let Some(week) = &calendar.week else { return work };
    let work_a_period = week.work / (week.length / period);
    (divide_up(work.into(), work_a_period.into()) * i128::from(period)).min(FARTHEST.into()) as Ticks
}
