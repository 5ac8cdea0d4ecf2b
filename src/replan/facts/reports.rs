//! What has been reported of the operations, now or for an earlier plan, and whether it can all be true.

use crate::error::{Setting, message};
use crate::replan::old_plan::{Index, OldPlan};
use crate::shop::{FOREVER, Shop, Ticks};
use crate::wording::{quoted, suggestion};
use crate::{Actual, Error, Operation, Reported, Result, State, limits};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// An operation that is reported to have started.
#[derive(Clone, Copy)]
pub(super) struct Report<'a> {
    pub machine: usize,
    pub start: Ticks,
    pub end: End,
    /// When its job or its machine is reported to have gone on, and else [`FOREVER`].
    pub ends_by: Ticks,
    place: Option<&'a str>,
}

#[derive(Clone, Copy)]
pub(super) enum End {
    At(Ticks),
    /// An earlier plan took it to have ended then.
    Assumed(Ticks),
    /// After so much more work.
    After(Ticks),
    /// After `work` in all, or else its usual time. Only a new report says that it is running even now.
    Open {
        work: Option<Ticks>,
        is_new: bool,
    },
}

pub(super) struct Reports<'a> {
    shop: &'a Shop,
    now: Ticks,
    started: BTreeMap<usize, Report<'a>>,
    not_started: BTreeSet<usize>,
}

impl<'a> Reports<'a> {
    pub fn gather(shop: &'a Shop, old: &OldPlan, actuals: [&'a [Actual]; 2], now: Ticks) -> Result<Self> {
        let earlier = |op: usize| Some((op, Report::of_line(old.lines[op]?, old.slots[op]?.machine)?));
        let started = (0..shop.ops.len()).filter_map(earlier).collect();
        let mut reports = Self { shop, now, started, not_started: BTreeSet::new() };
        let index = Index::new(shop);
        let departed: HashSet<&str> = old.removed.iter().map(|line| &*line.job).collect();
        for list in actuals {
            let mut seen = HashSet::new();
            for actual in list {
                // A list of all that has happened still names the orders that have left the book.
                let is_over = actual.end.is_some_and(|end| end.0 <= 0) || departed.contains(&*actual.job);
                if is_over && !index.jobs.contains_key(&*actual.job) {
                    continue;
                }
                let added = operation_of(shop, &index, actual).and_then(|op| {
                    if !seen.insert(op) {
                        return Err(Error::input(format!("{} is reported twice", shop.describe(op)))
                            .with_help("give each operation one row"));
                    }
                    reports.add(op, actual, old).map_err(|error| error.about(shop.describe(op)))
                });
                added.map_err(|error| placed(error, actual.place.as_deref()))?;
            }
        }
        reports.started.iter().try_for_each(|(&op, report)| reports.check_times(op, report))?;
        reports.check_jobs()?;
        reports.check_machines()?;
        Ok(reports)
    }

    pub fn started(&self) -> impl Iterator<Item = (usize, &Report<'a>)> {
        self.started.iter().map(|(&op, report)| (op, report))
    }

    pub fn start_of(&self, op: usize) -> Option<Ticks> {
        self.started.get(&op).map(|report| report.start)
    }

    pub fn has(&self, op: usize) -> bool {
        self.started.contains_key(&op) || self.not_started.contains(&op)
    }

    fn add(&mut self, op: usize, actual: &'a Actual, old: &OldPlan) -> Result<()> {
        let earlier = self.started.remove(&op);
        self.not_started.remove(&op);
        let Some(start) = actual.start else {
            if actual.end.is_some() {
                return Err(Error::input("it has an end, but no start").with_help("give its start too"));
            }
            self.not_started.insert(op);
            return Ok(());
        };
        let end = match (actual.end, actual.remaining) {
            (_, Some(remaining)) if !(0..=limits::TOTAL_TICKS).contains(&remaining.0) => {
                return Err(Error::input(format!("{remaining} cannot remain")).with_help("give 0 or more, up to 10^12"));
            }
            (Some(_), Some(remaining)) if remaining.0 > 0 => {
                return Err(Error::input("it has ended, but work remains").with_help("clear one of the two"));
            }
            (Some(end), _) => End::At(end.0),
            (None, Some(remaining)) => End::After(remaining.0),
            (None, None) => match earlier.filter(|earlier| earlier.start == start.0).map(|earlier| earlier.end) {
                Some(End::Open { work, .. }) => End::Open { work, is_new: true },
                _ => End::Open { work: None, is_new: true },
            },
        };
        let machine = self.machine_of(op, actual, old)?;
        let report = Report { machine, start: start.0, end, ends_by: FOREVER, place: actual.place.as_deref() };
        self.started.insert(op, report);
        Ok(())
    }

    fn machine_of(&self, op: usize, actual: &Actual, old: &OldPlan) -> Result<usize> {
        let shop = self.shop;
        if let Some(name) = &actual.machine {
            return shop.machine_named(shop.ops[op].stage, name);
        }
        let mut eligible = shop.eligible(op);
        let only = eligible.next().filter(|_| eligible.next().is_none());
        old.slots[op].map(|slot| slot.machine).or(only).ok_or_else(|| {
            Error::input("the plan does not say which machine it is on").with_help("give its `machine` too")
        })
    }

    fn check_times(&self, op: usize, report: &Report) -> Result<()> {
        let moment = |time| self.shop.moment(time);
        let refused = |what: String| placed(Error::input(format!("{} {what}", self.shop.describe(op))), report.place);
        let (verb, last) = match report.end {
            End::At(end) if end < report.start => {
                let what = format!("ends at {}, before it starts at {}", moment(end), moment(report.start));
                return Err(refused(what).with_help("correct one of the two"));
            }
            End::At(end) => ("ended", end),
            _ => ("started", report.start),
        };
        if report.start < -limits::TOTAL_TICKS {
            return Err(placed(limits::too_much_time("the time before the shop's start is"), report.place));
        }
        if last > self.now {
            let what = format!("is reported to have {verb} at {}, but it is only {}", moment(last), moment(self.now));
            return Err(refused(what).with_help(message![
                "correct that time or ",
                Setting::Now,
                "; work that still runs has no end, and may have `remaining`"
            ]));
        }
        Ok(())
    }

    fn check_jobs(&mut self) -> Result<()> {
        let shop = self.shop;
        for op in self.started.keys().copied().collect::<Vec<_>>() {
            let mut earlier = (shop.job_of(op).ops.start..op).rev();
            let Some(before) = earlier.find(|&before| self.has(before)) else { continue };
            if self.not_started.contains(&before) {
                let later = self.started[&op];
                let cause = format!(
                    "{} started at {}, but {} has not started",
                    shop.describe(op),
                    shop.moment(later.start),
                    shop.describe(before)
                );
                return Err(placed(Error::input(cause).with_help("correct one of the two rows"), later.place));
            }
            self.put_before(before, op, "")?;
        }
        Ok(())
    }

    fn check_machines(&mut self) -> Result<()> {
        let takes_time = |report: &Report| !matches!(report.end, End::At(end) if end == report.start);
        let timed = self.started().filter(|(_, report)| takes_time(report));
        let mut turns: Vec<_> = timed.map(|(op, report)| (report.machine, report.start, op)).collect();
        turns.sort_unstable();
        let shop = self.shop;
        let one_batch = |a: &(usize, Ticks, usize), b: &(usize, Ticks, usize)| {
            (a.0, a.1) == (b.0, b.1) && shop.stage_of(a.2).batch.is_some()
        };
        let turns: Vec<_> = turns.chunk_by(one_batch).collect();
        for pair in turns.windows(2).filter(|pair| pair[0][0].0 == pair[1][0].0) {
            let (machine, _, next) = pair[1][0];
            let on_machine = format!(" on {}", quoted(&shop.machines[machine].name));
            pair[0].iter().try_for_each(|&(.., op)| self.put_before(op, next, &on_machine))?;
        }
        Ok(())
    }

    /// Notes that `op` had ended when `next` started, unless it is reported not to have.
    fn put_before(&mut self, op: usize, next: usize, on_machine: &str) -> Result<()> {
        let shop = self.shop;
        let later = self.started[&next];
        let Some(report) = self.started.get_mut(&op) else { return Ok(()) };
        let clash = match report.end {
            End::At(end) if end > later.start => format!("ran there until {}", shop.moment(end)),
            End::After(_) | End::Open { is_new: true, .. } => "is still running there".to_owned(),
            _ if report.start > later.start => format!("started there only at {}", shop.moment(report.start)),
            _ => {
                report.ends_by = report.ends_by.min(later.start);
                return Ok(());
            }
        };
        let cause = format!(
            "the facts contradict each other: {} started{on_machine} at {}, but {} {}",
            shop.describe(next),
            shop.moment(later.start),
            shop.describe(op),
            if on_machine.is_empty() { clash.replace(" there", "") } else { clash }
        );
        let help = "correct one of the two; a new row replaces what an earlier plan has recorded";
        Err(placed(Error::input(cause).with_help(help), later.place.or(report.place)))
    }
}

impl Report<'_> {
    /// What had been reported when the plan of `line` was made.
    fn of_line(line: &Operation, machine: usize) -> Option<Self> {
        let fact = line.fact?;
        let end = match (fact.reported?, fact.state) {
            (Reported::StartAndEnd, _) => End::At(line.end.0),
            (Reported::Start, State::Done) => End::Assumed(line.end.0),
            (Reported::Start, State::Running) => End::Open { work: fact.work.map(|work| work.0), is_new: false },
        };
        Some(Self { machine, start: line.start.0, end, ends_by: FOREVER, place: None })
    }
}

fn operation_of(shop: &Shop, index: &Index, actual: &Actual) -> Result<usize> {
    let (job, stage) = (&*actual.job, &*actual.stage);
    if !index.jobs.contains_key(job) {
        return Err(Error::input(format!("neither the shop nor the plan has a job {}", quoted(job)))
            .with_help(suggestion(job, shop.jobs.iter().map(|job| &*job.name))));
    }
    index.op(job, stage).ok_or_else(|| {
        let visited = shop.jobs[index.jobs[job]].ops.clone().map(|op| &*shop.stage_of(op).name);
        Error::input(format!("job {} has no stage {}", quoted(job), quoted(stage)))
            .with_help(suggestion(stage, visited))
    })
}

fn placed(error: Error, place: Option<&str>) -> Error {
    place.into_iter().fold(error, Error::with_place)
}
