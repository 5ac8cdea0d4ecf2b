//! Solvers that fail, lie, hang or take long: none of them costs the schedule, or holds up the run.

use flowshop::generate::Design;
use flowshop::mip::{Answer, Backend, Limits, Model, NamedBackend};
use flowshop::{CutShort, Error, Method, Observer, Options, Progress, Shop, Status, solve, solve_observed};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// A backend that answers as the closure says.
struct Scripted<F>(F);

impl<F: Fn(&Model, &Limits) -> flowshop::Result<Answer> + Send + Sync> Backend for Scripted<F> {
    fn name(&self) -> &str {
        "scripted"
    }

    fn solve(&self, model: &Model, limits: &Limits) -> flowshop::Result<Answer> {
        self.0(model, limits)
    }
}

#[derive(Clone, Default)]
struct Flag(Arc<AtomicBool>);

impl Flag {
    fn raise(&self) {
        self.0.store(true, SeqCst);
    }

    fn is_raised(&self) -> bool {
        self.0.load(SeqCst)
    }
}

impl Observer for Flag {
    fn cancelled(&self) -> bool {
        self.is_raised()
    }
}

fn wait_until(holds: impl Fn() -> bool) {
    while !holds() {
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// Its bounds stay below its optimum, so the exact method must ask the solver.
fn shop() -> Shop {
    let jobs = "[{times: [7, 3]}, {times: [2, 9], release: 1}, {times: [5, 5], release: 3}, {times: [1, 8]}]";
    Shop::from_yaml(&format!(
        "{{objective: total-flow-time, stages: [{{machines: 1}}, {{machines: 1}}], jobs: {jobs}}}"
    ))
    .unwrap()
}

/// One job, whose agent's model is large.
fn wide_shop() -> Shop {
    Shop::from_yaml("{stages: [{machines: 900}], jobs: [{times: [4]}]}").unwrap()
}

#[test]
fn a_solver_that_fails_costs_only_the_proof() {
    type Script = fn(&Model, &Limits) -> flowshop::Result<Answer>;
    let scripts: [(&str, Script); 4] = [
        ("out of licences", |_, _| Err(Error::solver("out of licences"))),
        ("crashed", |_, _| panic!("a scripted panic")),
        ("number of variables", |_, _| Ok(Answer::Optimal(Vec::new()))),
        ("breaks", |model, _| Ok(Answer::Optimal(vec![f64::NAN; model.variables().len()]))),
    ];
    let start = solve(&shop(), &Options::new(Method::Search).iterations(0)).unwrap();
    for (words, script) in scripts {
        let outcome = solve(&shop(), &Options::new(Method::Exact).iterations(0).backend(Scripted(script))).unwrap();
        assert_eq!((outcome.schedule(), outcome.status()), (start.schedule(), Status::Feasible), "{words}");
        assert_eq!(outcome.lower_bound(), start.lower_bound());
        assert!(outcome.notes()[0].contains("solver failed") && outcome.notes()[0].contains(words), "{outcome:?}");
    }
}

#[test]
fn a_solver_that_hangs_holds_up_neither_method() {
    for (shop, method) in [(shop(), Method::Exact), (wide_shop(), Method::Agents)] {
        let entered = Flag::default();
        let run_is_over = Flag::default();
        let was_told_to_stop = Flag::default();
        let flags = [&entered, &run_is_over, &was_told_to_stop].map(Flag::clone);
        let hanging = Scripted(move |_: &Model, limits: &Limits| {
            let [entered, run_is_over, was_told_to_stop] = &flags;
            entered.raise();
            wait_until(|| limits.is_cancelled());
            was_told_to_stop.raise();
            wait_until(|| run_is_over.is_raised());
            Ok(Answer::Infeasible)
        });
        let outcome = solve_observed(&shop, &Options::new(method).iterations(0).backend(hanging), &entered).unwrap();
        run_is_over.raise();
        assert_eq!(outcome.cut_short(), Some(CutShort::Interrupted), "{method}");
        wait_until(|| was_told_to_stop.is_raised());
    }
}

#[test]
fn the_time_limit_ends_an_agents_solve_and_the_closed_form_answers() {
    let endless = Scripted(|_: &Model, limits: &Limits| {
        std::thread::sleep(limits.time.expect("every solve has a limit"));
        Ok(Answer::Stopped { values: None, bound: None })
    });
    let options = Options::default().backend(endless).time_limit(Duration::from_millis(400));
    for (shop, makespan) in
        [(wide_shop(), 4.0), (Shop::from_yaml("{stages: [{machines: 1}], jobs: [{times: [3]}]}").unwrap(), 3.0)]
    {
        let outcome = solve(&shop, &options).unwrap();
        assert_eq!((outcome.makespan().as_f64(), outcome.cut_short()), (makespan, Some(CutShort::TimeLimit)));
        assert!(outcome.notes()[0].contains("closed form"), "{outcome:?}");
    }
}

#[test]
fn a_long_negotiation_is_forecast() {
    /// Cancels at the first forecast.
    struct Impatient(Mutex<Option<Duration>>);

    impl Observer for Impatient {
        fn progress(&self, progress: Progress) {
            if let Progress::Forecast { remaining } = progress {
                self.0.lock().unwrap().get_or_insert(remaining);
            }
        }

        fn cancelled(&self) -> bool {
            self.0.lock().unwrap().is_some()
        }
    }

    const EACH_SOLVE: Duration = Duration::from_millis(10);
    let slow = Scripted(|model: &Model, limits: &Limits| {
        std::thread::sleep(EACH_SOLVE);
        NamedBackend::default().solve(model, limits)
    });
    let observer = Impatient(Mutex::new(None));
    let shop = Design::new(400, &[2, 2]).shop(1).unwrap();
    solve_observed(&shop, &Options::default().backend(slow).threads(1), &observer).unwrap();
    // 400 jobs make 80,200 bids.
    assert!(observer.0.lock().unwrap().unwrap() > EACH_SOLVE * 79_000);
}
