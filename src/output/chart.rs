//! What a Gantt chart shows, for the SVG and the report to draw.

use super::palette::Palette;
use crate::analysis::explain::{Cause, Explanation, Part, Timeline};
use crate::shop::{Calendar, Shop, Span, Ticks, merged};

/// A shop with more machines shows only those that have work.
const IDLE_MACHINES_SHOWN_UP_TO: usize = 60;
/// More breaks than this, on a machine or on all, would be a grey blur in a huge file.
const BREAKS_A_MACHINE: usize = 5_000;
const BREAKS_IN_ALL: usize = 200_000;
/// A shop with more pools shows only the busiest.
const POOLS_SHOWN: usize = 60;

pub(super) struct Chart<'a> {
    pub timeline: &'a Timeline<'a>,
    pub palette: Palette<'a>,
    /// Never 0.
    pub horizon: Ticks,
    pub rows: Vec<Row>,
    pub pools: Vec<PoolRow>,
    /// For each operation, whether it is on the chain that sets the makespan.
    pub critical: Vec<bool>,
    /// What is left out, in sentences.
    pub remarks: Vec<String>,
}

pub(super) struct Row {
    pub machine: usize,
    pub breaks: Vec<Span>,
    /// The parts of the breaks that are downtime within its shifts.
    pub downs: Vec<Span>,
}

pub(super) struct PoolRow {
    pub pool: usize,
    /// Its name, and its size where that is more than 1.
    pub label: String,
    pub breaks: Vec<Span>,
}

impl<'a> Chart<'a> {
    pub fn new(explanation: &'a Explanation<'a>, chain: &[Part]) -> Self {
        let timeline = &explanation.timeline;
        let (shop, horizon) = (timeline.shop, timeline.schedule.makespan().0.max(1));
        let machines = timeline.machines_to_show(IDLE_MACHINES_SHOWN_UP_TO);
        let most = BREAKS_A_MACHINE.min(BREAKS_IN_ALL / machines.len().max(1));
        let breaks = |calendar: &Calendar| {
            Some(calendar.breaks(0, horizon).take(most + 1).collect::<Vec<_>>()).filter(|all| all.len() <= most)
        };
        let mut too_many_breaks = false;
        let rows = machines.iter().map(|&machine| {
            let breaks = breaks(&shop.machines[machine].calendar);
            too_many_breaks |= breaks.is_none();
            let downs = breaks.as_ref().map(|_| downtime(shop, machine, horizon)).unwrap_or_default();
            Row { machine, breaks: breaks.unwrap_or_default(), downs }
        });
        let rows = rows.collect();
        let pools = busiest_pools(explanation).into_iter().map(|pool| {
            let breaks = breaks(&shop.pools[pool].calendar);
            too_many_breaks |= breaks.is_none();
            let name = &shop.pools[pool].name;
            let label = match shop.pools[pool].size {
                1 => name.clone(),
                size => format!("{size} × {name}"),
            };
            PoolRow { pool, label, breaks: breaks.unwrap_or_default() }
        });
        let pools = pools.collect();
        let mut remarks = Vec::new();
        remarks.extend(
            (shop.pools.len() > POOLS_SHOWN).then(|| format!("Only the {POOLS_SHOWN} busiest pools are shown.")),
        );
        remarks.extend(too_many_breaks.then(|| "Time off is not drawn where there is too much of it.".to_owned()));
        remarks
            .extend((machines.len() < shop.machines.len()).then(|| "Machines with no work are left out.".to_owned()));
        let mut critical = vec![false; shop.ops.len()];
        for op in chain.iter().filter(|part| part.cause() == Cause::Work).filter_map(|part| part.reason.op) {
            timeline.turn_of(op).iter().for_each(|&member| critical[member] = true);
        }
        Self { timeline, palette: Palette::new(shop), horizon, rows, pools, critical, remarks }
    }

    /// The rows of each stage.
    pub fn stages(&self) -> impl Iterator<Item = (usize, &[Row])> {
        let stage = |row: &Row| self.timeline.shop.machines[row.machine].stage;
        self.rows.chunk_by(move |a, b| stage(a) == stage(b)).map(move |rows| (stage(&rows[0]), rows))
    }

    pub fn ops(&self, row: &Row) -> &[usize] {
        &self.timeline.queues[row.machine]
    }

    /// The breaks in the turn of `op`, where a pool's time off adds to those of its machine.
    pub fn pauses_for_pools(&self, op: usize) -> Option<Vec<Span>> {
        let timeline = self.timeline;
        let slot = timeline.schedule.slots[op];
        let calendar = timeline.calendar(op);
        if timeline.work(op) == slot.end - slot.start || calendar.is(&timeline.shop.machines[slot.machine].calendar) {
            return None;
        }
        let breaks: Vec<Span> = calendar.breaks(slot.start, slot.end).take(BREAKS_A_MACHINE + 1).collect();
        Some(breaks).filter(|breaks| breaks.len() <= BREAKS_A_MACHINE)
    }

    pub fn has_time_off(&self) -> bool {
        self.rows.iter().any(|row| !row.breaks.is_empty()) || self.pools.iter().any(|row| !row.breaks.is_empty())
    }

    pub fn has_downtime(&self) -> bool {
        self.rows.iter().any(|row| !row.downs.is_empty())
    }

    pub fn has_blocking(&self) -> bool {
        let schedule = self.timeline.schedule;
        schedule.slots.iter().enumerate().any(|(op, slot)| schedule.leave(op) > slot.end)
    }

    pub fn has_batches(&self) -> bool {
        (0..self.critical.len()).any(|op| self.timeline.turn_of(op).len() > 1)
    }

    /// The due date that is marked on the row of `op`, the last operation of its job, and whether it is missed.
    pub fn due(&self, op: usize) -> Option<(Ticks, bool)> {
        let job = self.timeline.shop.job_of(op);
        job.due.filter(|_| op + 1 == job.ops.end).map(|due| (due, self.timeline.schedule.slots[op].end > due))
    }
}

fn downtime(shop: &Shop, machine: usize, horizon: Ticks) -> Vec<Span> {
    let stage = shop.machines[machine].stage;
    let of_stage = &shop.spec.stages[stage];
    let own = &of_stage.machines[machine - shop.stages[stage].machines.start];
    let stops = [&shop.spec.hours, &of_stage.hours, &own.hours].into_iter().flat_map(|hours| &hours.down);
    let shifts = shop.machines[machine].calendar.shifts_alone();
    let in_shifts = |(from, until): Span| {
        let stretches = shifts.stretches(from).take_while(move |stretch| stretch.0 < until);
        stretches.map(move |stretch| (stretch.0, stretch.1.min(until)))
    };
    let in_chart = merged(stops.map(|&(from, until)| (from.max(0), until.min(horizon))).collect());
    in_chart.into_iter().flat_map(in_shifts).take(BREAKS_A_MACHINE).collect()
}

/// In the order of the file.
fn busiest_pools(explanation: &Explanation) -> Vec<usize> {
    let loads = &explanation.pool_loads;
    let mut pools: Vec<usize> = (0..loads.len()).collect();
    pools.sort_by(|&a, &b| loads[b].share.total_cmp(&loads[a].share));
    pools.truncate(POOLS_SHOWN);
    pools.sort_unstable();
    pools
}

/// What is left of a span between the `breaks`.
pub(super) fn pieces(breaks: &[Span], (from, until): Span) -> Vec<Span> {
    // A chart begins at time 0.
    let mut from = from.max(0);
    let mut pieces = Vec::new();
    let later = &breaks[breaks.partition_point(|off| off.1 <= from)..];
    for off in later.iter().take_while(|off| off.0 < until) {
        pieces.push((from, off.0));
        from = off.1;
    }
    pieces.push((from, until));
    pieces.retain(|piece| piece.0 < piece.1);
    pieces
}
