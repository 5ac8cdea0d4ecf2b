//! Shops built in code, and read back in code.

use crate::support::project_file;
use flowshop::{Changeovers, Hours, NewJob, NewMachine, NewPool, NewStage, Objective, Shop, ShopBuilder};
use flowshop::{StageTime, Time, Unit, Weekday};

const MINUTES_A_DAY: u32 = 24 * 60;

/// What `tests/cases/every-key.yaml` says.
fn every_key() -> ShopBuilder {
    let week = Hours::new()
        .shift(Weekday::MONDAY_TO_FRIDAY, "06:00", "14:00")
        .shift(Weekday::MONDAY_TO_FRIDAY, "14:30", "22:00")
        .shift([Weekday::Saturday], "22:00", "06:00");
    let holidays = ["2027-01-06", "2027-02-01", "2027-02-02", "2027-02-03"];
    let old = NewMachine::new("Old").speed(0.5).family("alu").changeover(Changeovers::flat(40));
    let presses = [
        old.hours(Hours::new().holiday("2027-01-07")),
        NewMachine::new("New").changeover(Changeovers::table([("steel", "alu", 5)])),
        NewMachine::new("Spare").changeover(Changeovers::flat(0)),
    ];
    let press = NewStage::of_machines("press", presses).transport(2).changeover(Changeovers::flat(15));
    let weld = NewStage::new("weld", 3)
        .resumable(true)
        .changeover(Changeovers::table([("steel", "alu", 30), ("alu", "steel", 20)]))
        .max_wait(30)
        .needs("welders", 1)
        .hours(Hours::new().down(180, 210));
    let a = NewJob::new("A", [500, 2000, 1000].map(Time::from_thousandths))
        .family("steel")
        .release(30)
        .due(18 * 60)
        .fractional_weight(2.5)
        .quantity(100)
        .setup("press", 25)
        .needs("press", "die 7", 1)
        .needs("weld", "welders", 1)
        .pin_machine("weld", "weld-2")
        .pin_start("weld", 120)
        .size(2)
        .finish_by(MINUTES_A_DAY + 6 * 60)
        .detail("customer", "Acme")
        .detail("order", "007");
    let times_of_b = [StageTime::by_machine([("Old", 4), ("New", 3)]), StageTime::anywhere(0), StageTime::anywhere(5)];
    let b = NewJob::with_times("B", times_of_b)
        .after("A")
        .family("alu")
        .setup("press", 0)
        .pin_machine("press", "New")
        .pin_start("cure", 4 * MINUTES_A_DAY + 4 * 60);
    let mornings = Hours::new().shift(Weekday::MONDAY_TO_FRIDAY, "06:00", "14:00");
    Shop::builder("Every key")
        .unit(Unit::Minutes)
        .start("2027-01-04 06:00")
        .due_time("24:00")
        .term(Objective::TotalTardiness, 10)
        .term(Objective::ChangeoverTime, 0.5)
        .same_order(true)
        .hours(holidays.into_iter().fold(week, Hours::holiday).down(0, 10))
        .pool(NewPool::new("welders", 2).hours(mornings.down(60, 90)))
        .pool(NewPool::new("die 7", 1))
        .stage_with(press.setup(10).buffer(2))
        .stage_with(weld)
        .stage_with(NewStage::of_machines("cure", [NewMachine::new("Oven")]).batch(4.5))
        .job(a)
        .job(b)
}

/// The rows of a changeover table may come in any order.
fn lines_of(shop: &Shop) -> Vec<String> {
    let mut lines: Vec<String> = shop.to_yaml().lines().map(str::to_owned).collect();
    lines.sort();
    lines
}

#[test]
fn the_builder_says_every_key_of_the_shop_file() {
    let read = Shop::read(project_file("tests/cases/every-key.yaml")).unwrap();
    let built = every_key().build().unwrap();
    assert_eq!(lines_of(&built), lines_of(&read));
    assert_eq!(built.to_builder(), read.to_builder());
}

#[test]
fn every_key_can_be_read_back() {
    let read = Shop::read(project_file("tests/cases/every-key.yaml")).unwrap();
    let mut expected = every_key();
    expected.hours.shifts.as_mut().unwrap().sort_by_key(|shift| shift.day);
    assert_eq!(read.to_builder(), expected);
    assert_eq!(lines_of(&read.to_builder().build().unwrap()), lines_of(&read));
}

#[test]
fn dates_before_the_start_and_the_widest_numbers_come_back_as_they_were() {
    let yaml = "unit: h\nstart: 2027-01-04 06:00:30\nshifts: {sun: [\"23:00:30-23:00:30\"], mon: [\"00:00-24:00\"]}
stages: [{machines: [{name: M, speed: 0.000001, down: [[2027-01-01, 2027-01-05]]}], resumable: true}]
jobs: [{times: [0.001], due: 2027-01-02 12:00, weight: 999999999.999999}, {times: [0], weight: 0}]";
    let read = Shop::from_yaml(yaml).unwrap();
    assert_eq!(read.to_builder().build().unwrap().to_yaml(), read.to_yaml());
}

#[test]
fn what_a_file_may_not_say_is_refused_with_its_place() {
    const NEGATIVE: Time = Time::from_thousandths(-1);
    type Change = fn(&mut ShopBuilder);
    let cases: [(Change, &str); 18] = [
        (|shop| shop.unit = None, "a start, but no unit"),
        (|shop| shop.start = Some("2027-01-04 06:00+02:00".into()), "is not a date"),
        (|shop| shop.due_time = Some("25:00".into()), "is not a time of day"),
        (|shop| shop.objective = Objective::Makespan, "but there are weighted terms"),
        (|shop| shop.terms.clear(), "needs its terms"),
        (|shop| shop.terms[0].1 = -1.0, "total-tardiness: -1 is no weight"),
        (|shop| shop.hours.holidays[0] = "2027-02-30".into(), "\"2027-02-30\" is not a day"),
        (|shop| shop.hours = Hours::new().shift(Weekday::ALL, "24:00", "06:00"), "begins at 24:00"),
        (|shop| shop.pools[1].size = 0, "pool \"die 7\": 0 is not a number of units"),
        (|shop| shop.pools[0].name = "fitters".into(), "stage \"weld\": unknown pool \"welders\""),
        (|shop| shop.stages[1].hours = Hours::new().down(9, 8), "stage \"weld\": a stop ends before it begins"),
        (|shop| shop.stages[0].machines[0].speed = f64::NAN, "machine \"Old\": NaN is no speed"),
        (|shop| shop.stages[0].transport = NEGATIVE, "stage \"press\": a time is negative"),
        (|shop| shop.jobs[0].quantity = 1e-9, "job \"A\": 0.000000001 is no quantity"),
        (|shop| shop.jobs[0].due = Some(Time::from_thousandths(i64::MIN)), "job \"A\": a time is negative"),
        (|shop| shop.jobs[0].details[1].0 = "customer".into(), "\"customer\" is given twice"),
        (|shop| shop.stages[0].machines[1].name = "Newer".into(), "job \"B\": unknown machine \"New\""),
        (|shop| shop.stages[2].name = "bake".into(), "job \"B\": unknown stage \"cure\""),
    ];
    for (change, words) in cases {
        let mut shop = every_key();
        change(&mut shop);
        let error = shop.build().expect_err(words);
        assert!(error.message().contains(words) && error.help().is_some(), "{words}: {error}");
    }
}
