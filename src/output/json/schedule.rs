//! A schedule's operations and jobs, by name.

use super::rules::{PoolRecord, TermRecord};
use super::{Heading, Streamed, as_map};
use crate::output::rules::BatchNumbers;
use crate::shop::{Time, Unit};
use crate::{Breakdown, Fact, Objective, Operation, Reported, Schedule, Shop, State, Status, Value};
use serde::{Serialize, Serializer};

/// A schedule together with its shop, which has the names. [`check`](crate::check) reads what it serializes to.
///
/// ```
/// use flowshop::{NewJob, Options, Shop};
///
/// let shop = Shop::builder("Saw").stage("saw", 1).job(NewJob::new("A", [2])).build()?;
/// let outcome = flowshop::solve(&shop, &Options::default())?;
/// let json = serde_json::to_value(outcome.schedule().with_shop(&shop))?;
/// assert_eq!(json["operations"][0]["machine"], "saw-1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Timetable<'a> {
    pub(super) shop: &'a Shop,
    pub(super) schedule: &'a Schedule,
}

impl Schedule {
    /// The schedule in a form that is `Serialize`. `shop` must be the shop that was scheduled.
    pub fn with_shop<'a>(&'a self, shop: &'a Shop) -> Timetable<'a> {
        Timetable { shop: self.shop(shop), schedule: self }
    }
}

impl Serialize for Timetable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Document<'a, O, J> {
            #[serde(flatten)]
            heading: Heading<'a>,
            makespan: Time,
            objective: ObjectiveRecord,
            #[serde(flatten)]
            period: Period,
            operations: O,
            jobs: J,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            pools: Vec<PoolRecord<'a>>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            breakdowns: Vec<BreakdownRecord<'a>>,
        }
        let document = Document {
            heading: Heading::of(self.shop),
            makespan: self.schedule.makespan(),
            objective: self.objective(),
            period: self.period(),
            operations: self.operations(),
            jobs: self.jobs(),
            pools: self.pools(),
            breakdowns: self.breakdowns(),
        };
        document.serialize(serializer)
    }
}

/// The fields of an operation in a result, without the dates.
impl Serialize for Operation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        OperationRecord::of(self).serialize(serializer)
    }
}

/// How good a schedule is.
#[derive(Serialize)]
pub(super) struct Quality {
    status: Status,
    makespan: Time,
    objective: ObjectiveRecord,
    lower_bound: Value,
    gap: Option<f64>,
}

#[derive(Serialize)]
struct ObjectiveRecord {
    name: Objective,
    value: Value,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    terms: Vec<TermRecord>,
}

/// What the times of a schedule mean.
#[derive(Serialize)]
pub(super) struct Period {
    unit: Option<Unit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end_date: Option<String>,
}

#[derive(Serialize)]
pub(super) struct OperationRecord<'a> {
    job: &'a str,
    stage: &'a str,
    #[serde(flatten)]
    pub place: Place<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    batch: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pinned: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_map")]
    needs: Vec<(&'a str, u32)>,
    #[serde(flatten)]
    marks: Marks<'a>,
}

/// What a plan says of an operation beyond its place.
#[derive(Default, Serialize)]
struct Marks<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    fact: Option<State>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reported: Option<Reported>,
    #[serde(skip_serializing_if = "Option::is_none")]
    work: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pin_machine: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pin_start: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pin_start_date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    set_up_for: Option<&'a str>,
}

#[derive(Serialize)]
pub(super) struct BreakdownRecord<'a> {
    machine: &'a str,
    from: Time,
    until: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    from_date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    until_date: Option<String>,
}

/// Where and when an operation runs.
#[derive(Serialize)]
pub(super) struct Place<'a> {
    machine: &'a str,
    start: Time,
    end: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    leave: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end_date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    leave_date: Option<String>,
}

#[derive(Serialize)]
struct JobRecord<'a> {
    job: &'a str,
    end: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    end_date: Option<String>,
    flow_time: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    due: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tardiness: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    finish_by: Option<Time>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_map")]
    details: Vec<(&'a str, &'a str)>,
}

impl<'a> OperationRecord<'a> {
    pub fn of(operation: &'a Operation) -> Self {
        let place = Place::new(&operation.machine, operation.start, operation.end, operation.leave);
        let marks = Marks {
            family: operation.family.as_deref(),
            set_up_for: operation.set_up_for.as_deref(),
            ..Marks::new(operation.fact, operation.pin_machine.as_deref(), operation.pin_start)
        };
        Self {
            job: &operation.job,
            stage: &operation.stage,
            place,
            batch: None,
            pinned: None,
            needs: Vec::new(),
            marks,
        }
    }

    pub fn with_dates(mut self, shop: &Shop) -> Self {
        self.place.start_date = shop.date(self.place.start);
        self.place.end_date = shop.date(self.place.end);
        self.place.leave_date = self.place.leave.and_then(|leave| shop.date(leave));
        self.marks.pin_start_date = self.marks.pin_start.and_then(|start| shop.date(start));
        self
    }
}

impl<'a> Marks<'a> {
    fn new(fact: Option<Fact>, pin_machine: Option<&'a str>, pin_start: Option<Time>) -> Self {
        let pins = Self { pin_machine, pin_start, ..Self::default() };
        let Some(Fact { state, reported, work }) = fact else { return pins };
        Self { fact: Some(state), reported, work, ..pins }
    }
}

impl<'a> Place<'a> {
    fn new(machine: &'a str, start: Time, end: Time, leave: Option<Time>) -> Self {
        Self { machine, start, end, leave, start_date: None, end_date: None, leave_date: None }
    }
}

impl<'a> Timetable<'a> {
    pub(super) fn quality(self, status: Status, lower_bound: Value) -> Quality {
        Quality {
            status,
            makespan: self.schedule.makespan(),
            objective: self.objective(),
            lower_bound,
            gap: self.schedule.value().gap_to(lower_bound),
        }
    }

    fn objective(self) -> ObjectiveRecord {
        ObjectiveRecord { name: self.shop.objective(), value: self.schedule.value(), terms: self.terms() }
    }

    pub(super) fn period(self) -> Period {
        Period {
            unit: self.shop.unit(),
            start_date: self.shop.date(Time(0)),
            end_date: self.shop.date(self.schedule.makespan()),
        }
    }

    pub(super) fn operations(self) -> impl Serialize + 'a {
        Streamed(move || {
            let batches = BatchNumbers::new(self.shop, self.schedule);
            (0..self.shop.ops.len()).map(move |op| self.operation(op, batches.of(op)))
        })
    }

    fn operation(self, op: usize, batch: Option<u32>) -> OperationRecord<'a> {
        let shop = self.shop;
        let slot = self.schedule.slots[op];
        let leave = self.schedule.stated_leave(shop, op).map(Time);
        let pin = self.schedule.plan_pin(op);
        let pin_machine = pin.machine.map(|machine| &*shop.machines[machine].name);
        let record = OperationRecord {
            marks: Marks {
                family: self.schedule.stated_family(op),
                set_up_for: self.schedule.set_up_for(op),
                ..Marks::new(self.schedule.fact(op), pin_machine, pin.start.map(Time))
            },
            job: &shop.job_of(op).name,
            stage: &shop.stage_of(op).name,
            place: Place::new(&shop.machines[slot.machine].name, Time(slot.start), Time(slot.end), leave),
            batch,
            pinned: shop.pinned_part(op),
            needs: shop.needs(op).iter().map(|need| (shop.pools[need.pool].name(), need.units)).collect(),
        };
        record.with_dates(shop)
    }

    pub(super) fn breakdowns(self) -> Vec<BreakdownRecord<'a>> {
        let records = self.schedule.breakdowns().iter().map(|&Breakdown { ref machine, from, until }| {
            BreakdownRecord { machine, from, until, from_date: self.shop.date(from), until_date: self.shop.date(until) }
        });
        records.collect()
    }

    pub(super) fn jobs(self) -> impl Serialize + 'a {
        Streamed(move || (0..self.shop.jobs.len()).map(move |job| self.job(job)))
    }

    fn job(self, index: usize) -> JobRecord<'a> {
        let job = &self.shop.jobs[index];
        let end = self.schedule.job_ends[index];
        JobRecord {
            job: &job.name,
            end: Time(end),
            end_date: self.shop.date(Time(end)),
            flow_time: Time(end - job.release),
            due: job.due(),
            tardiness: job.due.map(|_| Time(job.tardiness(end))),
            finish_by: job.finish_by.map(Time),
            details: self.shop.details_of(index).collect(),
        }
    }
}
