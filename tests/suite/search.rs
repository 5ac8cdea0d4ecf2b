//! The search: repeatable, never worse than its start, and honest about why it stopped.

use flowshop::agents::Placement;
use flowshop::generate::{Design, Kind};
use flowshop::{CutShort, Method, Observer, Options, Progress, Shop, Status, Value, solve, solve_observed};
use std::sync::Mutex;

fn search(iterations: u64) -> Options {
    Options::new(Method::Search).iterations(iterations).threads(2)
}

fn hard_shops() -> [Shop; 3] {
    [Kind::Plain, Kind::Real, Kind::Plant].map(|kind| Design::new(30, &[3; 6]).kind(kind).shop(3).unwrap())
}

#[test]
fn a_seed_and_a_thread_count_fix_the_schedule_with_or_without_vectors() {
    for shop in hard_shops() {
        let run = |options: Options| solve(&shop, &options).unwrap().schedule().clone();
        let first = run(search(10_000));
        assert_eq!(first, run(search(10_000)));
        assert_eq!(first, run(search(10_000).vectors(false)));
        assert_ne!(first, run(search(10_000).seed(1)));
    }
}

#[test]
fn it_improves_on_the_agents_and_never_loses_its_start() {
    for shop in hard_shops() {
        let good = solve(&shop, &search(30_000)).unwrap();
        assert!(good.value() < solve(&shop, &Options::default().placement(Placement::ClosedForm)).unwrap().value());
        let again = solve(&shop, &search(100).start_from(good.schedule().operations(&shop).collect())).unwrap();
        assert!(again.value() <= good.value());
    }
}

#[test]
fn a_start_that_breaks_a_rule_is_refused() {
    let error = solve(&hard_shops()[0], &search(1).start_from(Vec::new())).unwrap_err();
    assert!(error.message().contains("180 violations") && error.help().unwrap().contains("--now"), "{error}");
}

#[test]
fn it_stops_at_the_bound_with_the_same_schedule_every_time() {
    let shop = Design::new(40, &[3, 1, 3]).shop(1).unwrap();
    let [first, second] = [(); 2].map(|()| solve(&shop, &search(u64::MAX).threads(3)).unwrap());
    assert_eq!((first.status(), first.cut_short(), first.schedule()), (Status::Optimal, None, second.schedule()));
}

/// Cancels once it has seen a few values.
#[derive(Default)]
struct Impatient(Mutex<Vec<Value>>);

impl Observer for Impatient {
    fn progress(&self, progress: Progress) {
        if let Progress::Best { value, .. } = progress {
            self.0.lock().unwrap().push(value);
        }
    }

    fn cancelled(&self) -> bool {
        self.0.lock().unwrap().len() > 5
    }
}

#[test]
fn a_cancelled_search_delivers_the_best_that_it_showed() {
    for shop in hard_shops() {
        let observer = Impatient::default();
        let outcome = solve_observed(&shop, &search(u64::MAX), &observer).unwrap();
        assert_eq!(outcome.cut_short(), Some(CutShort::Interrupted));
        assert!(outcome.value() <= observer.0.into_inner().unwrap().into_iter().min().unwrap());
    }
}

#[test]
fn a_large_shop_starts_within_one_percent_of_its_bound() {
    let shop = Design::new(5000, &[3; 5]).shop(1).unwrap();
    assert!(solve(&shop, &search(0)).unwrap().gap().unwrap() < 0.01);
}

/// A run by the clock takes other paths than one that counts candidates. `solve` fails where the checker does.
#[test]
fn a_time_limit_gives_a_checked_schedule_of_every_kind_of_shop() {
    let line = Design::new(30, &[1; 6]).shop(3).unwrap().to_yaml();
    let with_rule =
        |rule: &str| Shop::from_yaml(&line.replacen("machines: 1", &format!("machines: 1, {rule}"), 5)).unwrap();
    let lines = ["buffer: 0", "buffer: 1", "max_wait: 0", "transport: 1"].map(with_rule);
    let one_stage = Design::new(30, &[3]).kind(Kind::Real).shop(3).unwrap();
    for shop in hard_shops().into_iter().chain(lines).chain([one_stage]) {
        let options = Options::new(Method::Search).time_limit(std::time::Duration::from_millis(300)).threads(2);
        assert_eq!(solve(&shop, &options).err().map(|error| error.to_string()), None);
    }
}
