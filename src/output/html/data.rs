//! What the report's script draws from. Times are in thousandths of the shop's unit.

use crate::analysis::explain::Timeline;
use crate::output::axis::CLOCK_STEPS;
use crate::output::chart::Chart;
use crate::output::palette::COLOURS;
use crate::shop::{Span, Ticks};
use crate::{Changes, State};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    horizon: Ticks,
    unit: &'a str,
    /// Time 0 in milliseconds since 1970, and the milliseconds of a thousandth of the unit.
    clock: Option<(i128, i64)>,
    clock_steps: &'a [i64],
    reads_seconds: bool,
    now: Option<Ticks>,
    colours: &'a [&'a str],
    jobs: Vec<Job<'a>>,
    rows: Vec<Row<'a>>,
    pools: Vec<Pool<'a>>,
}

/// Name, colour, family, due date, end, deadline and details.
type Job<'a> = (&'a str, usize, Option<&'a str>, Option<Ticks>, Ticks, Option<Ticks>, Vec<(&'a str, &'a str)>);

/// Job, start, end, work, wait, changeover, the changeover's begin and end, and 1 if it is critical.
type Operation = (usize, Ticks, Ticks, Ticks, Ticks, Ticks, Ticks, Ticks, u8);

#[derive(Serialize)]
struct Row<'a> {
    stage: &'a str,
    machine: &'a str,
    breaks: &'a [Span],
    downs: &'a [Span],
    ops: Vec<Operation>,
    /// By their place in `ops`, for the operations that have any.
    rules: BTreeMap<usize, Rules>,
}

/// What facts and the rules of the line add to an operation.
#[derive(Default, PartialEq, Serialize)]
struct Rules {
    #[serde(skip_serializing_if = "Option::is_none")]
    fact: Option<State>,
    #[serde(skip_serializing_if = "Option::is_none")]
    leave: Option<Ticks>,
    /// Its place in its batch, and how many jobs that has.
    #[serde(skip_serializing_if = "Option::is_none")]
    batch: Option<(usize, usize)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pinned: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    needs: Option<String>,
    /// In place of its row's.
    #[serde(skip_serializing_if = "Option::is_none")]
    breaks: Option<Vec<Span>>,
}

#[derive(Serialize)]
struct Pool<'a> {
    name: &'a str,
    size: u32,
    breaks: &'a [Span],
    /// From, until, and the units in use.
    taken: Vec<(Ticks, Ticks, i64)>,
}

fn rules_of(chart: &Chart, machine: usize) -> BTreeMap<usize, Rules> {
    let Timeline { shop, schedule, .. } = chart.timeline;
    let ops = chart.timeline.turns(machine).flat_map(|turn| {
        turn.iter().enumerate().map(|(lane, &op)| Rules {
            fact: schedule.fact(op).map(|fact| fact.state),
            leave: Some(schedule.leave(op)).filter(|&leave| leave > schedule.slots[op].end),
            batch: (turn.len() > 1).then_some((lane, turn.len())),
            pinned: shop.pinned_part(op),
            needs: shop.needs_text(op),
            breaks: chart.pauses_for_pools(op),
        })
    });
    ops.enumerate().filter(|(_, rules)| *rules != Rules::default()).collect()
}

/// JSON with no `<`, so that no name can end the element that holds it.
pub(super) fn for_script(chart: &Chart, changes: Option<&Changes>) -> serde_json::Result<String> {
    let (timeline, shop, schedule) = (chart.timeline, chart.timeline.shop, chart.timeline.schedule);
    let operation = |&op: &usize| {
        let (slot, changeover) = (schedule.slots[op], timeline.changeover(op));
        let (from, until) = if changeover > 0 { timeline.changeover_span(op) } else { (0, 0) };
        let wait = (slot.start - schedule.arrival(shop, op)).max(0);
        (
            shop.ops[op].job,
            slot.start,
            slot.end,
            timeline.work(op),
            wait,
            changeover,
            from,
            until,
            chart.critical[op].into(),
        )
    };
    let rows = chart.rows.iter().map(|row| {
        let machine = &shop.machines[row.machine];
        let ops = chart.ops(row).iter().map(operation).collect();
        Row {
            stage: &shop.stages[machine.stage].name,
            machine: &machine.name,
            breaks: &row.breaks,
            downs: &row.downs,
            ops,
            rules: rules_of(chart, row.machine),
        }
    });
    let pools = chart.pools.iter().map(|row| {
        let pool = &shop.pools[row.pool];
        let taken = timeline.pools[row.pool].spans().map(|((from, until), units)| (from, until, units)).collect();
        Pool { name: &pool.name, size: pool.size, breaks: &row.breaks, taken }
    });
    let jobs = shop.spec.jobs.iter().enumerate().map(|(index, job)| {
        let colour = chart.palette.of_job(index);
        let details = shop.details_of(index).collect();
        (&*job.name, colour, job.family.as_deref(), job.due, schedule.job_ends[index], job.finish_by, details)
    });
    let clock = shop.spec.clock;
    let start = clock.date_at(chart.horizon).and(clock.start);
    let millis = start.map(|start| start.duration_since(jiff::civil::date(1970, 1, 1).into()).as_millis());
    let data = Data {
        horizon: chart.horizon,
        unit: shop.unit_name(),
        clock: millis.zip(clock.unit.map(|unit| unit.seconds())),
        clock_steps: &CLOCK_STEPS,
        reads_seconds: shop.reads_seconds(),
        now: changes.map(|changes| changes.now.0),
        colours: &COLOURS,
        jobs: jobs.collect(),
        rows: rows.collect(),
        pools: pools.collect(),
    };
    Ok(serde_json::to_string(&data)?.replace('<', "\\u003c"))
}
