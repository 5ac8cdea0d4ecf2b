//! Writes a shop as a tidy shop file.

use crate::input::WEEKDAYS;
use crate::shop::clock::{DAY_SECONDS, date_text};
use crate::shop::spec::{ChangeoverSpec, Hours, JobSpec, MachineSpec, ShopSpec, StageSpec, Work};
use crate::shop::{Clock, Millionths, ONE, Ticks};
use crate::{Shop, Time};

/// Keys with their values as YAML.
type Fields = Vec<(&'static str, String)>;

impl Shop {
    /// The text of a shop file that reads back as this shop.
    pub fn to_yaml(&self) -> String {
        let spec = &*self.spec;
        let mut top: Fields = vec![("format", "1".into()), ("name", name(&spec.name))];
        top.extend(spec.clock.unit.map(|unit| ("unit", unit.to_string())));
        top.extend(spec.clock.start.map(|start| ("start", date_text(start))));
        top.extend((!self.objective.is_makespan()).then(|| ("objective", self.objective.to_string())));
        top.extend(hours(&spec.hours, spec.clock));
        top.push(("stages", block_list(spec.stages.iter().map(|each| stage(each, spec.clock)))));
        top.push(("jobs", block_list(spec.jobs.iter().map(|each| flow_map(job(each, spec))))));
        block_map(top) + "\n"
    }
}

fn stage(stage: &StageSpec, clock: Clock) -> String {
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
            let row =
                |row: &[(String, Ticks)]| flow_map(row.iter().map(|(to, time)| (name(to), Time(*time).to_string())));
            let rows = block_map(rows.iter().map(|(from, times)| (name(from), row(times))));
            fields.push(("changeover", indented(&format!("\n{rows}"))));
        }
        _ => {}
    }
    fields.extend(hours(&stage.hours, clock));
    let fits_a_line = fields.len() == 2 && !fields[1].1.contains('\n');
    if fits_a_line { flow_map(fields) } else { block_map(fields) }
}

fn machine(machine: &MachineSpec, clock: Clock) -> Fields {
    let mut fields = vec![("name", name(&machine.name))];
    fields.extend(factor("speed", machine.speed));
    fields.extend(machine.family.as_ref().map(|family| ("family", name(family))));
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
    fields
}

fn factor(key: &'static str, value: i64) -> Option<(&'static str, String)> {
    (value != ONE).then(|| (key, Millionths(value).to_string()))
}

/// A date where the shop has dates, and the date gives the same time back.
fn point(time: Ticks, clock: Clock) -> String {
    match clock.date_at(time).filter(|&date| clock.ticks_at(date) == Some(time)) {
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
    let clock = |seconds: i64| {
        let seconds = if seconds > DAY_SECONDS { seconds - DAY_SECONDS } else { seconds };
        let beyond_the_minute = if seconds % 60 > 0 { format!(":{:02}", seconds % 60) } else { String::new() };
        format!("{:02}:{:02}{beyond_the_minute}", seconds / 3600, seconds / 60 % 60)
    };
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

/// A name, in quotes unless every reader of YAML takes it for that text.
fn name(name: &str) -> String {
    const RETYPED: [&str; 7] = ["null", "true", "false", "yes", "no", "on", "off"];
    let plain = name.starts_with(char::is_alphabetic)
        && !name.ends_with(' ')
        && name.chars().all(|c| c.is_alphanumeric() || " -_./()".contains(c))
        && !RETYPED.iter().any(|word| word.eq_ignore_ascii_case(name));
    if plain {
        return name.to_owned();
    }
    let escaped = name.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}') => {
            format!("\\u{:04X}", u32::from(c))
        }
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// YAML looks only so far ahead for the colon of a key that no `?` announces.
fn pair(key: &str, value: &str, before_colon: &str) -> String {
    const LONGEST_KEY: usize = 1000;
    let space = if value.starts_with('\n') { "" } else { " " };
    if key.len() > LONGEST_KEY {
        format!("? {key}{before_colon}:{space}{value}")
    } else {
        format!("{key}:{space}{value}")
    }
}

fn flow_list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

fn flow_map<K: AsRef<str>>(pairs: impl IntoIterator<Item = (K, String)>) -> String {
    let pairs: Vec<_> = pairs.into_iter().map(|(key, value)| pair(key.as_ref(), &value, " ")).collect();
    format!("{{{}}}", pairs.join(", "))
}

fn block_map<K: AsRef<str>>(pairs: impl IntoIterator<Item = (K, String)>) -> String {
    pairs.into_iter().map(|(key, value)| pair(key.as_ref(), &value, "\n")).collect::<Vec<_>>().join("\n")
}

fn block_list(items: impl Iterator<Item = String>) -> String {
    let list: String = items.map(|item| format!("\n  - {}", indented(&indented(&item)))).collect();
    if list.is_empty() { "[]".into() } else { list }
}

fn indented(text: &str) -> String {
    text.replace('\n', "\n  ")
}
