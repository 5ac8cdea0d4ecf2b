//! Running what a study still lacks, on all cores.

use super::journal::Journal;
use super::plan::{Variant, draws_numbers};
use super::{Measurement, Results, Run, Study};
use crate::mip::worker::wait_for_abandoned_solves;
use crate::run::{Method, Quiet};
use crate::wording::quoted;
use crate::{CutShort, Error, ErrorKind, Observer, Outcome, Progress, Result, Shop, Status, solve_observed};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

impl Study {
    /// Runs all that the results file lacks, and tries failed runs again. A shop that fails is a result like any other.
    /// Once `observer` cancels, the runs under way are dropped and the results so far returned.
    pub fn run(&self, observer: &dyn Observer) -> Result<Results> {
        let header = self.header()?;
        let (mut journal, mut results) = match &self.file {
            Some(path) => Journal::open(path, header).map(|(journal, results)| (Some(journal), results))?,
            None => (None, Results { header, runs: BTreeMap::new() }),
        };
        self.require_same_files(&results)?;
        let is_done = |run| results.runs.get(&run).is_some_and(Run::is_answered);
        let to_do: Vec<usize> =
            (0..results.header.runs).filter(|&run| results.header.has_run(run) && !is_done(run)).collect();
        let total = results.runs.len() + results.missing();
        let (variants, next) = (self.variants(), AtomicUsize::new(0));
        let must_take_turns = |variant: &Variant| {
            variant.options.method == Method::Exact && !variant.options.backend.solves_side_by_side()
        };
        let threads = if variants.iter().any(must_take_turns) { 1 } else { self.options.thread_count() };
        std::thread::scope(|scope| {
            let (sender, finished) = mpsc::channel();
            for _ in 0..threads.min(to_do.len()) {
                let (sender, to_do, next, variants) = (sender.clone(), &to_do, &next, &variants);
                scope.spawn(move || {
                    while !observer.cancelled()
                        && let Some(&index) = to_do.get(next.fetch_add(1, Ordering::Relaxed))
                        && let Some(run) = self.run_one(index, variants, observer)
                        && sender.send(run).is_ok()
                    {}
                });
            }
            drop(sender);
            for (run, done) in finished.into_iter().zip(total - to_do.len() + 1..) {
                if let Some(journal) = journal.as_mut().filter(|_| results.runs.get(&run.run) != Some(&run)) {
                    journal.append(&run)?;
                }
                results.runs.insert(run.run, run);
                observer.progress(Progress::Steps { done, total });
            }
            Ok(results)
        })
    }

    fn require_same_files(&self, results: &Results) -> Result<()> {
        let mut digests = BTreeMap::new();
        for run in results.runs().filter(|run| run.is_answered()) {
            let shop = run.run / results.header.runs_a_shop;
            if *digests.entry(shop).or_insert_with(|| self.shops.digest(shop)) != run.digest {
                return Err(Error::input(format!("the shop {} has changed since it was run", quoted(&run.shop)))
                    .with_help("restore the shop, delete its lines from the results file, or name a new file"));
            }
        }
        Ok(())
    }

    /// `None` where the run was interrupted, as its value would not be the method's.
    fn run_one(&self, index: usize, variants: &[Variant], observer: &dyn Observer) -> Option<Run> {
        let (shop, Variant { name, options }) = (index / variants.len(), &variants[index % variants.len()]);
        let entry = self.shops.entry(shop);
        let mut run = Run {
            run: index,
            shop: entry.name,
            load: entry.load.to_owned(),
            cell: entry.cell,
            variant: name.clone(),
            seed: draws_numbers(options.method).then_some(options.seed),
            digest: self.shops.digest(shop),
            best_known: entry.best_known,
            result: None,
            error: None,
            no_schedule: None,
            disagreements: 0,
        };
        wait_for_abandoned_solves(|| observer.cancelled());
        let solved = entry.shop.and_then(|shop| {
            // A solver that panics on one shop must not take hours of other runs with it.
            let outcome = catch_unwind(AssertUnwindSafe(|| solve_observed(&shop, options, &Quiet(observer))));
            Ok((outcome.unwrap_or_else(|_| Err(Error::solver("the method crashed")))?, shop))
        });
        match solved {
            Ok((outcome, _)) if outcome.cut_short() == Some(CutShort::Interrupted) => return None,
            Ok((outcome, shop)) => {
                run.disagreements = outcome.stats().disagreements;
                run.result = Some(measure(&shop, &outcome));
            }
            Err(error) if error.kind() == ErrorKind::NoSchedule && observer.cancelled() => return None,
            Err(error) => {
                run.no_schedule = error.no_schedule().map(|finding| finding.status().to_owned());
                run.disagreements = u64::from(error.kind() == ErrorKind::Disagreement);
                run.error = Some(error.to_string());
            }
        }
        Some(run)
    }
}

fn measure(shop: &Shop, outcome: &Outcome) -> Measurement {
    Measurement {
        objective: shop.objective().to_string(),
        value: outcome.value().as_f64(),
        makespan: outcome.makespan().as_f64(),
        stage_bound: outcome.stage_bound().as_f64(),
        lower_bound: outcome.lower_bound().as_f64(),
        optimal: outcome.status() == Status::Optimal,
        cut_short: outcome.cut_short().is_some(),
        mip_solves: outcome.stats().mip_solves,
        validated: outcome.stats().validated,
        seconds: outcome.stats().seconds,
    }
}
