//! The rows of the sheets that describe the plant.

use super::Row;
use super::cells::{date, day, factor, length, millionths, name, optional, point, yes};
use crate::Objective;
use crate::input::WEEKDAYS;
use crate::input::plant_layout::Key;
use crate::output::sheet::Cell;
use crate::shop::clock::DAY_SECONDS;
use crate::shop::spec::{ChangeoverSpec, Hours, MachineSpec, ShopSpec, StageSpec, Work};
use crate::shop::{Millionths, Need, ONE, Terms};

/// Whom rows are about: the names that lead them.
type Owner<'a> = Vec<(Key, &'a str)>;

fn row<'a>(owner: &Owner<'a>, cells: impl IntoIterator<Item = (Key, Cell<'a>)>) -> Row<'a> {
    owner.iter().map(|&(key, own)| (key, name(own))).chain(cells).collect()
}

fn of_machine<'a>(stage: &'a StageSpec, machine: &'a MachineSpec) -> Owner<'a> {
    vec![(Key::Stage, &stage.name), (Key::Machine, &machine.name)]
}

pub fn setting(key: Key, shop: &ShopSpec) -> Cell<'_> {
    match key {
        Key::Name => name(&shop.name),
        Key::Unit => optional(shop.clock.unit, |unit| Cell::Text(unit.name())),
        Key::Start => optional(shop.clock.start, date),
        Key::DueTime => optional(shop.due_time, Cell::TimeOfDay),
        Key::Objective if shop.objective_needs_saying() => Cell::Made(objective(&shop.objective)),
        Key::SameOrder => yes(shop.same_order),
        Key::Format => Cell::Number(1.0),
        _ => Cell::Empty,
    }
}

fn objective(terms: &Terms) -> String {
    if terms.name() != Objective::Weighted {
        return terms.name().to_string();
    }
    let terms: Vec<_> =
        terms.list().iter().map(|term| format!("{}={}", term.objective, Millionths(term.weight))).collect();
    terms.join(", ")
}

/// Whether their number says all that the sheet of machines would.
fn has_plain_machines(stage: &StageSpec) -> bool {
    stage.machines.iter().zip(1..).all(|(machine, number)| {
        let has_one_changeover =
            matches!(machine.changeover, Some(ChangeoverSpec::None | ChangeoverSpec::BetweenFamilies(_)));
        machine.name == format!("{}-{number}", stage.name)
            && machine.speed == ONE
            && machine.family.is_none()
            && !has_one_changeover
    })
}

pub fn stages(shop: &ShopSpec) -> Vec<Row<'_>> {
    let rows = shop.stages.iter().map(|stage| {
        let count = has_plain_machines(stage).then_some(stage.machines.len() as f64);
        let changeover = if let ChangeoverSpec::BetweenFamilies(time) = stage.changeover { Some(time) } else { None };
        vec![
            (Key::Stage, name(&stage.name)),
            (Key::Machines, optional(count, Cell::Number)),
            (Key::Setup, length(stage.setup)),
            (Key::Changeover, optional(changeover, Cell::time)),
            (Key::Transport, length(stage.transport)),
            (Key::Resumable, yes(stage.resumable)),
            (Key::Buffer, optional(stage.buffer.map(f64::from), Cell::Number)),
            (Key::MaxWait, optional(stage.max_wait, Cell::time)),
            (Key::Batch, optional(stage.batch, millionths)),
        ]
    });
    rows.collect()
}

pub fn machines(shop: &ShopSpec) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for stage in shop.stages.iter().filter(|stage| !has_plain_machines(stage)) {
        for machine in &stage.machines {
            let changeover = match machine.changeover {
                Some(ChangeoverSpec::None) => Cell::time(0),
                Some(ChangeoverSpec::BetweenFamilies(time)) => Cell::time(time),
                _ => Cell::Empty,
            };
            let family = optional(machine.family.as_deref(), name);
            let cells = [(Key::Speed, factor(machine.speed)), (Key::Family, family), (Key::Changeover, changeover)];
            rows.push(row(&of_machine(stage, machine), cells));
        }
    }
    rows
}

/// The hours of the plant, of each stage and its machines, and of each pool.
fn all_hours(shop: &ShopSpec) -> Vec<(Owner<'_>, &Hours)> {
    let mut all = vec![(Owner::new(), &shop.hours)];
    for stage in &shop.stages {
        all.push((vec![(Key::Stage, &stage.name)], &stage.hours));
        all.extend(stage.machines.iter().map(|machine| (of_machine(stage, machine), &machine.hours)));
    }
    all.extend(shop.pools.iter().map(|pool| (vec![(Key::Pool, &*pool.name)], &pool.hours)));
    all
}

pub fn shifts(shop: &ShopSpec) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for (owner, hours) in all_hours(shop) {
        let Some(week) = &hours.shifts else { continue };
        if week.is_empty() {
            rows.push(row(&owner, [(Key::Days, Cell::Text("daily"))]));
        }
        let of_day = |(weekday, midnight): (&'static str, i64)| {
            let begun = week.iter().filter(|shift| (midnight..midnight + DAY_SECONDS).contains(&shift.0));
            (&weekday[..3], begun.map(|(from, until)| (from - midnight, until - midnight)).collect::<Vec<_>>())
        };
        let days: Vec<_> = WEEKDAYS.into_iter().zip((0..).map(|day| day * DAY_SECONDS)).map(of_day).collect();
        for run in days.chunk_by(|day, next| day.1 == next.1) {
            let days =
                if let [first, .., last] = run { format!("{}-{}", first.0, last.0) } else { run[0].0.to_owned() };
            for &(from, until) in &run[0].1 {
                let until = if until > DAY_SECONDS { until - DAY_SECONDS } else { until };
                let times = [(Key::From, Cell::TimeOfDay(from)), (Key::Until, Cell::TimeOfDay(until))];
                rows.push(row(&owner, times.into_iter().chain([(Key::Days, Cell::Made(days.clone()))])));
            }
        }
    }
    rows
}

pub fn time_off(shop: &ShopSpec) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for (owner, hours) in all_hours(shop) {
        for run in hours.holidays.chunk_by(|day, next| day.tomorrow().ok() == Some(*next)) {
            rows.push(row(&owner, [(Key::From, day(run[0])), (Key::Until, optional(run[1..].last().copied(), day))]));
        }
        for &(from, until) in &hours.down {
            rows.push(row(&owner, [(Key::From, point(from, shop.clock)), (Key::Until, point(until, shop.clock))]));
        }
    }
    rows
}

pub fn changeovers(shop: &ShopSpec) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for stage in &shop.stages {
        let of_machines =
            stage.machines.iter().filter_map(|each| Some((of_machine(stage, each), each.changeover.as_ref()?)));
        for (owner, changeover) in
            [(vec![(Key::Stage, &*stage.name)], &stage.changeover)].into_iter().chain(of_machines)
        {
            let ChangeoverSpec::Table(table) = changeover else { continue };
            // A table with no pairs still replaces the stage's, and a family with none still counts as listed.
            rows.extend(table.is_empty().then(|| row(&owner, [])));
            for (from, times) in table {
                rows.extend(times.is_empty().then(|| row(&owner, [(Key::From, name(from))])));
                for (to, time) in times {
                    rows.push(row(
                        &owner,
                        [(Key::From, name(from)), (Key::To, name(to)), (Key::Time, Cell::time(*time))],
                    ));
                }
            }
        }
    }
    rows
}

pub fn pools(shop: &ShopSpec) -> Vec<Row<'_>> {
    shop.pools
        .iter()
        .map(|pool| vec![(Key::Pool, name(&pool.name)), (Key::Size, Cell::Number(pool.size.into()))])
        .collect()
}

pub fn needs(shop: &ShopSpec) -> Vec<Row<'_>> {
    let of_stages = shop.stages.iter().map(|stage| (vec![(Key::Stage, &*stage.name)], &stage.needs));
    let of_jobs = shop.jobs.iter().flat_map(|job| {
        let owner = |stage: usize| vec![(Key::Stage, &*shop.stages[stage].name), (Key::Job, &*job.name)];
        job.visits.iter().map(move |visit| (owner(visit.stage), &visit.needs))
    });
    let cells =
        |need: &Need| [(Key::Pool, name(&shop.pools[need.pool].name)), (Key::Units, Cell::Number(need.units.into()))];
    of_stages.chain(of_jobs).flat_map(|(owner, needs)| needs.iter().map(move |need| row(&owner, cells(need)))).collect()
}

pub fn machine_times(shop: &ShopSpec) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for job in &shop.jobs {
        for (stage, work) in &job.steps {
            let Work::Only(times) = work else { continue };
            let stage = &shop.stages[*stage];
            for &(machine, time) in times {
                let cells = [(Key::Job, name(&job.name)), (Key::Time, Cell::time(time))];
                rows.push(row(&of_machine(stage, &stage.machines[machine]), cells));
            }
        }
    }
    rows
}

pub fn pins(shop: &ShopSpec) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for job in &shop.jobs {
        for visit in job.visits.iter().filter(|visit| visit.is_pinned()) {
            let stage = &shop.stages[visit.stage];
            rows.push(vec![
                (Key::Job, name(&job.name)),
                (Key::Stage, name(&stage.name)),
                (Key::Machine, optional(visit.machine, |machine| name(&stage.machines[machine].name))),
                (Key::Start, optional(visit.start, |start| point(start, shop.clock))),
            ]);
        }
    }
    rows
}
