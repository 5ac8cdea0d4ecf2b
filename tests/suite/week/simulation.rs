//! Seeded weeks of overruns, early ends, breakdowns and rush orders, with 20 replannings in a row. Each plan goes
//! through a file, and is judged with a calendar of the test's own. Times are minutes from Monday 06:00.

use crate::support::test_factor;
use flowshop::explain::Explanation;
use flowshop::input::{ReadOptions, read_plan_from};
use flowshop::output::Report;
use flowshop::{Actual, Breakdown, Method, News, Operation, Options, Outcome, Plan, Shop, State, Time, solve};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use std::collections::HashMap;

const REPLANNINGS: usize = 20;
const DAY: i64 = 1440;
/// From 06:00 to 22:00 on each day.
const SHIFT: i64 = 960;
const CHANGEOVER: i64 = 20;
const MACHINES: [&str; 5] = ["Saw", "Laser", "Press", "Ada", "Bo"];
/// What each kind of week adds to the shop, and to its three stages.
const RULES: [[&str; 4]; 8] = [
    ["", "", "", ""],
    ["", "resumable: true,", "resumable: true,", "resumable: true,"],
    ["objective: total-flow-time", "transport: 10,", "resumable: true,", ""],
    ["pools: [{name: crew, size: 2}]", "needs: {crew: 1},", "needs: {crew: 1}, resumable: true,", "needs: {crew: 1},"],
    ["", "buffer: 1,", "buffer: 0,", "resumable: true,"],
    ["", "max_wait: 60,", "buffer: 2, transport: 5,", ""],
    ["objective: makespan", "", "batch: 3,", ""],
    ["same_order: true", "", "resumable: true,", ""],
];

struct Order {
    name: String,
    family: i64,
    times: [i64; 3],
    due: i64,
}

struct Week {
    random: ChaCha8Rng,
    rules: [&'static str; 4],
    orders: Vec<Order>,
    /// Of the shop, which moves on by whole days.
    start: i64,
    now: i64,
    breakdowns: Vec<(&'static str, i64, i64)>,
    /// The last plan, on the week's clock.
    plan: Vec<Line>,
    /// How often each thing has been seen, so that the test cannot pass by seeing nothing.
    seen: HashMap<&'static str, usize>,
}

#[derive(Clone, Debug, PartialEq)]
struct Line {
    job: String,
    stage: String,
    machine: String,
    start: i64,
    end: i64,
    state: Option<State>,
}

/// What is reported of one line of the plan.
enum Event {
    Overruns(i64),
    EndsAt(i64),
    StartsAt(i64),
    HasNotStarted,
}

impl Week {
    fn below(&mut self, count: i64) -> i64 {
        (self.random.next_u64() % count as u64) as i64
    }

    fn add_order(&mut self, lead_time: i64) {
        let name = format!("O{}", self.random.next_u32());
        let times = [(); 3].map(|()| 30 + 5 * self.below(30));
        let (family, due) = (self.below(3), self.now + 300 + self.below(lead_time));
        self.orders.push(Order { name, family, times, due });
    }

    fn shop(&self) -> Shop {
        let [of_shop, cut, form, weld] = self.rules;
        let date =
            |time: i64| format!("2027-01-{:02} {:02}:{:02}", 4 + (time + 360) / DAY, (time + 360) / 60 % 24, time % 60);
        let jobs = self.orders.iter().map(|Order { name, family, times, due }| {
            format!("  - {{name: {name}, family: f{family}, times: {times:?}, due: {}}}\n", date(*due))
        });
        let yaml = format!(
            "unit: min\nstart: {}\nshifts: {{daily: [06:00-22:00]}}\n{of_shop}\nstages:
  - {{name: cut, {cut} machines: [Saw, Laser], changeover: {CHANGEOVER}}}
  - {{name: form, {form} machines: [Press], changeover: {CHANGEOVER}}}
  - {{name: weld, {weld} machines: [Ada, Bo]}}\njobs:\n{}",
            date(self.start),
            jobs.collect::<String>()
        );
        Shop::from_yaml(&yaml).and_then(Shop::minding_due_dates).unwrap_or_else(|error| panic!("{error}\n{yaml}"))
    }

    fn time(&self, minutes: i64) -> Time {
        Time::from_thousandths(1000 * (minutes - self.start))
    }

    fn lines(&self, operations: &[Operation]) -> Vec<Line> {
        let minutes = |time: Time| time.thousandths() / 1000 + self.start;
        let line = |op: &Operation| Line {
            job: op.job.clone(),
            stage: op.stage.clone(),
            machine: op.machine.clone(),
            start: minutes(op.start),
            end: minutes(op.end),
            state: op.fact.map(|fact| fact.state),
        };
        operations.iter().map(line).collect()
    }

    fn is_down(&self, machine: &str, time: i64) -> bool {
        self.breakdowns.iter().any(|&(name, from, until)| name == machine && (from..until).contains(&time))
    }

    fn work(&self, machine: &str, from: i64, until: i64) -> i64 {
        (from..until).filter(|&time| time % DAY < SHIFT && !self.is_down(machine, time)).count() as i64
    }

    /// Something that has happened since `before` to an operation of the plan.
    fn draw_event(&mut self, before: i64) -> Option<(Line, Event)> {
        let now = self.now;
        let recent: Vec<Line> =
            self.plan.iter().filter(|line| line.start < now && line.end > before).cloned().collect();
        let line = recent.get(self.below(recent.len() as i64 + 1) as usize)?.clone();
        let from = line.start.max(before);
        let event = match self.below(4) {
            0 => Event::EndsAt(from + 1 + self.below(line.end.min(now) - from)),
            1 if line.state.is_none() => Event::HasNotStarted,
            2 if line.state.is_none() => Event::StartsAt(from + self.below(now - from)),
            _ => Event::Overruns(5 + self.below(90)),
        };
        Some((line, event))
    }

    fn draw_news(&mut self, before: i64, event: Option<&(Line, Event)>) -> News {
        let mut news = News::new().actuals(event.map(|(line, event)| match *event {
            Event::Overruns(left) => {
                Actual::running(&line.job, &line.stage, self.time(line.start)).needing(Time::from(left as u32))
            }
            Event::EndsAt(end) => Actual::done(&line.job, &line.stage, self.time(line.start), self.time(end)),
            Event::StartsAt(start) => Actual::running(&line.job, &line.stage, self.time(start)),
            Event::HasNotStarted => Actual::not_started(&line.job, &line.stage),
        }));
        let machine = MACHINES[self.below(5) as usize];
        let from = before.max(self.start) + self.below(self.now - before + 100);
        let until = from + 20 + self.below(200);
        if self.below(3) == 0 && (from..until).all(|time| !self.is_down(machine, time)) {
            self.breakdowns.push((machine, from, until));
            news = news.breakdown(Breakdown::new(machine, self.time(from), self.time(until)));
        }
        news
    }

    /// Orders come, and those that are done leave the book unless they are a machine's last work.
    fn change_the_book(&mut self) {
        if self.below(2) == 0 {
            self.add_order(600);
        }
        let is_superseded = |line: &Line| {
            let is_later = |other: &Line| other.machine == line.machine && other.start > line.start;
            line.state == Some(State::Done) && self.plan.iter().any(|it| it.state == Some(State::Done) && is_later(it))
        };
        let stays = |order: &Order| {
            let mut lines = self.plan.iter().filter(|line| line.job == order.name).peekable();
            lines.peek().is_none() || !lines.all(is_superseded)
        };
        self.orders = std::mem::take(&mut self.orders).into_iter().filter(stays).collect();
    }

    fn count(&mut self, what: &'static str) {
        *self.seen.entry(what).or_default() += 1;
    }

    fn judge_facts(&mut self, new: &[Line], event: Option<&(Line, Event)>) {
        let now_of = |old: &Line| new.iter().find(|line| (&line.job, &line.stage) == (&old.job, &old.stage));
        for old in self.plan.clone().iter().filter(|old| old.state.is_some()) {
            let Some(line) = now_of(old) else { continue };
            if old.state == Some(State::Done) {
                assert_eq!(line, old);
            } else if line.state.is_some() {
                assert_eq!((&line.machine, line.start), (&old.machine, old.start));
            } else {
                assert!(self.breakdowns.iter().any(|it| it.0 == old.machine && it.2 > old.start), "{old:?} is lost");
                self.count("starts again");
            }
        }
        let Some((old, event)) = event else { return };
        let line = now_of(old).unwrap();
        let is_hit = line.state.is_none() && self.breakdowns.iter().any(|it| it.0 == old.machine && it.2 > old.start);
        match *event {
            Event::EndsAt(end) => assert_eq!(*line, Line { end, state: Some(State::Done), ..old.clone() }),
            Event::HasNotStarted => assert_eq!(line.state, None),
            _ if is_hit => {}
            Event::StartsAt(start) => assert_eq!((line.start, line.state), (start, Some(State::Running))),
            Event::Overruns(left) => {
                assert_eq!((line.start, self.work(&line.machine, self.now, line.end)), (old.start, left));
                self.count("overrun");
            }
        }
    }

    /// `set_ups` has the machines that are set up for other work than their last in the plan.
    fn judge_the_future(&mut self, new: &[Line], set_ups: &[String]) {
        let family = |line: &Line| self.orders.iter().find(|order| order.name == line.job).map(|order| order.family);
        let mut changeovers = 0;
        for line in new.iter().filter(|line| line.state.is_none()) {
            assert!(line.start >= self.now && !self.is_down(&line.machine, line.start), "{line:?}");
            let earlier =
                new.iter().filter(|it| it.machine == line.machine && it.start < line.start && it.end > it.start);
            let Some(before) = earlier.max_by_key(|it| it.end) else { continue };
            assert!(before.end <= line.start, "{before:?} overlaps {line:?}");
            if line.stage == "weld" || family(before) == family(line) || set_ups.contains(&line.machine) {
                continue;
            }
            // Only the changeover for the old plan's next operation may be under way, and it ends no sooner for that.
            let next = self
                .plan
                .iter()
                .filter(|it| it.machine == line.machine && it.start >= self.now)
                .min_by_key(|it| it.start);
            let is_under_way = next.is_some_and(|next| family(next) == family(line) && next.start <= line.start);
            let from = if is_under_way && before.state.is_some() { before.end } else { before.end.max(self.now) };
            let was_down = self.breakdowns.iter().any(|it| it.0 == line.machine && it.2 > self.now);
            let had = self.work(&line.machine, if was_down { before.end } else { from }, line.start);
            assert!(had >= CHANGEOVER, "{before:?} to {line:?} at {}", self.now);
            changeovers += usize::from(before.state.is_some());
        }
        *self.seen.entry("changeover after a fact").or_default() += changeovers;
    }

    fn replan(&mut self, step: usize, file: &(&str, Vec<u8>)) -> (Shop, Outcome) {
        let before = self.now;
        self.now += 30 + self.below(240);
        if self.now % DAY >= SHIFT {
            self.now += DAY - SHIFT;
            self.start = if self.below(2) == 0 { self.now / DAY * DAY } else { self.start };
        }
        self.change_the_book();
        let event = self.draw_event(before);
        let news = self.draw_news(before, event.as_ref());
        let shop = self.shop();
        let plan = read(file, &shop);
        let freeze = Time::from(if step.is_multiple_of(4) { 120 } else { 0 });
        let options =
            search().calm(!step.is_multiple_of(5)).freeze(freeze).replan_with(plan, self.time(self.now), news);
        let outcome = solve(&shop, &options).unwrap_or_else(|error| panic!("{error}"));
        let operations = outcome.schedule().to_plan(&shop).operations;
        let new = self.lines(&operations);
        let set_ups: Vec<String> =
            operations.into_iter().filter(|op| op.set_up_for.is_some()).map(|op| op.machine).collect();
        self.judge_facts(&new, event.as_ref());
        self.judge_the_future(&new, &set_ups);
        self.plan = new;
        (shop, outcome)
    }
}

fn search() -> Options {
    Options::new(Method::Search).iterations(150).threads(1)
}

fn read((name, bytes): &(&str, Vec<u8>), shop: &Shop) -> Plan {
    read_plan_from(&bytes[..], name, shop, &ReadOptions::new()).unwrap_or_else(|error| panic!("{error}"))
}

fn written(step: usize, shop: &Shop, outcome: &Outcome) -> (&'static str, Vec<u8>) {
    let (report, mut bytes) = (Report::new(shop, outcome), Vec::new());
    let name = match step % 5 {
        0 => report.write_xlsx(&mut bytes).map(|()| "plan.xlsx"),
        1 | 2 => report.write_csv(&mut bytes).map(|()| "plan.csv"),
        _ => report.write_json(&mut bytes).map(|()| "plan.json"),
    };
    (name.unwrap(), bytes)
}

fn assert_passes_the_check(file: &(&str, Vec<u8>), shop: &Shop, outcome: &Outcome) {
    let checked = read(file, shop).check(shop).unwrap_or_else(|violations| panic!("{}", violations[0]));
    assert_eq!(checked.value(), outcome.value());
    assert!(flowshop::lower_bound_for(shop, &checked) <= checked.value());
    let chain = Explanation::new(shop, &checked).chain();
    assert_eq!(chain.iter().map(|part| part.length().thousandths()).sum::<i64>(), checked.makespan().thousandths());
    let report = Report::new(shop, outcome);
    for write in [Report::write_text, Report::write_digest, Report::write_svg] {
        write(&report, &mut std::io::sink()).unwrap();
    }
}

#[test]
fn no_fact_changes_and_nothing_is_planned_in_the_past() {
    let mut seen = HashMap::new();
    for seed in 0..2 * RULES.len() as u64 * u64::from(test_factor()) {
        let mut week = Week {
            random: ChaCha8Rng::seed_from_u64(seed),
            rules: RULES[seed as usize % RULES.len()],
            orders: Vec::new(),
            start: 0,
            now: 0,
            breakdowns: Vec::new(),
            plan: Vec::new(),
            seen,
        };
        (0..12).for_each(|_| week.add_order(2 * DAY));
        let shop = week.shop();
        let first = solve(&shop, &search()).unwrap();
        week.plan = week.lines(&first.schedule().to_plan(&shop).operations);
        let mut file = written(0, &shop, &first);
        for step in 1..=REPLANNINGS {
            eprintln!("seed {seed}, replanning {step}");
            let (shop, outcome) = week.replan(step, &file);
            file = written(step, &shop, &outcome);
            assert_passes_the_check(&file, &shop, &outcome);
        }
        seen = week.seen;
    }
    assert!(seen["starts again"] >= 5 && seen["overrun"] >= 50 && seen["changeover after a fact"] >= 100, "{seen:?}");
}
