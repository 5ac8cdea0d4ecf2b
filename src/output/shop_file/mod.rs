//! Writes a shop as a tidy shop file.

mod yaml;

use crate::input::WEEKDAYS;
use crate::shop::clock::{DAY_SECONDS, date_text, time_of_day_text};
use crate::shop::spec::{ChangeoverSpec, Hours, JobSpec, MachineSpec, PoolSpec, ShopSpec, StageSpec, VisitSpec, Work};
use crate::shop::{Clock, Millionths, Need, ONE, Terms, Ticks};
use crate::{Objective, Shop, Time};
use yaml::{block_list, block_map, flow_list, flow_map, indented, name};

/// Keys with their values as YAML.
type Fields = Vec<(&'static str, String)>;

impl Shop {
    /// The text of a shop file that reads back as this shop.
    pub fn to_yaml(&self) -> String {
        let spec = &*self.spec;
        let mut top: Fields = vec![("format", "1".into()), ("name", name(&spec.name))];
        top.extend(spec.clock.unit.map(|unit| ("unit", unit.to_string())));
        top.extend(spec.clock.start.map(|start| ("start", date_text(start))));
        top.extend(spec.due_time.map(|seconds| ("due_time", format!("\"{}\"", time_of_day_text(seconds)))));
        top.extend(self.spec.objective_needs_saying().then(|| ("objective", objective(&self.objective))));
        top.extend(spec.same_order.then(|| ("same_order", "true".into())));
        top.extend(hours(&spec.hours, spec.clock));
        if !spec.pools.is_empty() {
            top.push(("pools", block_list(spec.pools.iter().map(|each| flow_map(pool(each, spec.clock))))));
        }
        top.push(("stages", block_list(spec.stages.iter().map(|each| stage(each, spec)))));
        top.push(("jobs", block_list(spec.jobs.iter().map(|each| flow_map(job(each, spec))))));
        block_map(top) + "\n"
    }
}

fn objective(terms: &Terms) -> String {
    if terms.name() != Objective::Weighted {
        return terms.name().to_string();
    }
    flow_map(terms.list().iter().map(|term| (term.objective.name(), Millionths(term.weight).to_string())))
}

fn pool(pool: &PoolSpec, clock: Clock) -> Fields {
    let mut fields = vec![("name", name(&pool.name)), ("size", pool.size.to_string())];
    fields.extend(hours(&pool.hours, clock));
    fields
}

fn needs(needs: &[Need], shop: &ShopSpec) -> Option<String> {
    let units = needs.iter().map(|need| (name(&shop.pools[need.pool].name), need.units.to_string()));
    (!needs.is_empty()).then(|| flow_map(units))
}

/// Each family of a changeover table, with its times to the others.
fn table_rows(rows: &[(String, Vec<(String, Ticks)>)]) -> impl Iterator<Item = (String, String)> {
    let row = |row: &[(String, Ticks)]| flow_map(row.iter().map(|(to, time)| (name(to), Time(*time).to_string())));
    rows.iter().map(move |(from, times)| (name(from), row(times)))
}

fn stage(stage: &StageSpec, shop: &ShopSpec) -> String {
    let clock = shop.clock;
    let machines: Vec<Fields> = stage.machines.iter().map(|each| machine(each, clock)).collect();
    let numbered = stage.machines.iter().zip(1..).all(|(machine, n)| machine.name == format!("{}-{n}", stage.name));
    let machines = match machines.iter().all(|fields| fields.len() == 1) {
        true if numbered => machines.len().to_string(),
        true => flow_list(stage.machines.iter().map(|machine| name(&machine.name))),
        false => block_list(machines.into_iter().map(flow_map)),
    };
    let mut fields = vec![("name", name(&stage.name)), ("machines", machines)];
    fields.extend((stage.transport > 0).then(|| ("transport", Time(stage.transport).to_string())));
    fields.extend(stage.resumable.then(|| ("resumable", "true".into())));
    match &stage.changeover {
        ChangeoverSpec::BetweenFamilies(time) => fields.push(("changeover", Time(*time).to_string())),
        ChangeoverSpec::Table(rows) if !rows.is_empty() => {
            let rows = block_map(table_rows(rows));
            fields.push(("changeover", indented(&format!("\n{rows}"))));
        }
        _ => {}
    }
    fields.extend((stage.setup > 0).then(|| ("setup", Time(stage.setup).to_string())));
    fields.extend(stage.buffer.map(|places| ("buffer", places.to_string())));
    fields.extend(stage.max_wait.map(|wait| ("max_wait", Time(wait).to_string())));
    fields.extend(needs(&stage.needs, shop).map(|needs| ("needs", needs)));
    fields.extend(stage.batch.map(|size| ("batch", Millionths(size).to_string())));
    fields.extend(hours(&stage.hours, clock));
    let fits_a_line = fields.len() == 2 && !fields[1].1.contains('\n');
    if fits_a_line { flow_map(fields) } else { block_map(fields) }
}

fn machine(machine: &MachineSpec, clock: Clock) -> Fields {
    let mut fields = vec![("name", name(&machine.name))];
    fields.extend(factor("speed", machine.speed));
    fields.extend(machine.family.as_ref().map(|family| ("family", name(family))));
    fields.extend(machine.changeover.as_ref().map(|own| match own {
        ChangeoverSpec::None => ("changeover", "0".into()),
        ChangeoverSpec::BetweenFamilies(time) => ("changeover", Time(*time).to_string()),
        ChangeoverSpec::Table(rows) => ("changeover", flow_map(table_rows(rows))),
    }));
    fields.extend(hours(&machine.hours, clock));
    fields
}

fn job(job: &JobSpec, shop: &ShopSpec) -> Fields {
    let work = |(stage, work): &(usize, Work)| match work {
        Work::Anywhere(time) => Time(*time).to_string(),
        Work::Only(times) => {
            let machines = &shop.stages[*stage].machines;
            flow_map(times.iter().map(|&(machine, time)| (name(&machines[machine].name), Time(time).to_string())))
        }
    };
    let times = if job.steps.len() == shop.stages.len() {
        flow_list(job.steps.iter().map(work))
    } else {
        flow_map(job.steps.iter().map(|step| (name(&shop.stages[step.0].name), work(step))))
    };
    let mut fields = vec![("name", name(&job.name)), ("times", times)];
    fields.extend((!job.after.is_empty()).then(|| ("after", flow_list(job.after.iter().map(|job| name(job))))));
    fields.extend(job.family.as_ref().map(|family| ("family", name(family))));
    fields.extend((job.release > 0).then(|| ("release", point(job.release, shop.clock))));
    fields.extend(job.due.map(|due| ("due", point(due, shop.clock))));
    fields.extend(factor("weight", job.weight));
    fields.extend(factor("quantity", job.quantity));
    let mut by_stage = |key, value: &dyn Fn(&VisitSpec) -> Option<String>| {
        let given = job.visits.iter().filter_map(|visit| Some((name(&shop.stages[visit.stage].name), value(visit)?)));
        let given: Vec<_> = given.collect();
        fields.extend((!given.is_empty()).then(|| (key, flow_map(given))));
    };
    by_stage("setup", &|visit| visit.setup.map(|setup| Time(setup).to_string()));
    by_stage("needs", &|visit| needs(&visit.needs, shop));
    by_stage("pin", &|visit| pin(visit, shop));
    fields.extend(factor("size", job.size));
    fields.extend(job.finish_by.map(|deadline| ("finish_by", point(deadline, shop.clock))));
    let mut details = job.details.iter().filter(|detail| !shop.passing_details.contains(&detail.0)).peekable();
    if details.peek().is_some() {
        fields.push(("details", flow_map(details.map(|(heading, text)| (name(heading), name(text))))));
    }
    fields
}

fn pin(visit: &VisitSpec, shop: &ShopSpec) -> Option<String> {
    let machine = visit.machine.map(|machine| ("machine", name(&shop.stages[visit.stage].machines[machine].name)));
    let start = visit.start.map(|start| ("start", point(start, shop.clock)));
    visit.is_pinned().then(|| flow_map(machine.into_iter().chain(start)))
}

fn factor(key: &'static str, value: i64) -> Option<(&'static str, String)> {
    (value != ONE).then(|| (key, Millionths(value).to_string()))
}

/// A date where the shop has dates, and the date gives the same time back.
fn point(time: Ticks, clock: Clock) -> String {
    match clock.exact_date(time) {
        Some(date) => format!("\"{}\"", date_text(date)),
        None => Time(time).to_string(),
    }
}

fn hours(hours: &Hours, clock: Clock) -> Fields {
    let mut fields: Fields = hours.shifts.iter().map(|week| ("shifts", shifts(week))).collect();
    if !hours.holidays.is_empty() {
        let runs = hours.holidays.chunk_by(|day, next| day.tomorrow().ok() == Some(*next)).map(|run| match run {
            [first, .., last] => format!("[{first}, {last}]"),
            _ => run[0].to_string(),
        });
        fields.push(("holidays", flow_list(runs)));
    }
    if !hours.down.is_empty() {
        let stops = hours.down.iter().map(|&(from, until)| flow_list([point(from, clock), point(until, clock)]));
        fields.push(("down", flow_list(stops)));
    }
    fields
}

fn shifts(week: &[(i64, i64)]) -> String {
    let clock = |seconds: i64| time_of_day_text(if seconds > DAY_SECONDS { seconds - DAY_SECONDS } else { seconds });
    let of_day = |(weekday, midnight): (&'static str, i64)| {
        let begun = week.iter().filter(|shift| (midnight..midnight + DAY_SECONDS).contains(&shift.0));
        let spans = begun.map(|(from, until)| format!("\"{}-{}\"", clock(from - midnight), clock(until - midnight)));
        (&weekday[..3], flow_list(spans))
    };
    let days: Vec<_> = WEEKDAYS.into_iter().zip((0..).map(|day| day * DAY_SECONDS)).map(of_day).collect();
    flow_map(days.chunk_by(|day, next| day.1 == next.1).filter(|run| run[0].1 != "[]").map(|run| match run {
        [first, .., last] => (format!("{}-{}", first.0, last.0), first.1.clone()),
        _ => (run[0].0.to_owned(), run[0].1.clone()),
    }))
}
