//! An explanation as text and as JSON.

use super::figures::{percent, with_unit};
use super::text::{write_loads_and_late_jobs, write_unless_empty};
use super::{json, table};
use crate::analysis::explain::{Explanation, WhatIf};
use crate::shop::Value;
use crate::wording::quoted;
use crate::{Result, Shop};
use std::cmp::Reverse;
use std::io::{self, Write};

const PARTS_SHOWN: usize = 60;

/// An [`Explanation`] ready to be written: of the whole schedule, or of one job.
#[must_use]
pub struct Account<'a> {
    pub(super) explanation: &'a Explanation<'a>,
    pub(super) shop: &'a Shop,
    pub(super) job: Option<usize>,
    pub(super) what_if: Option<WhatIf>,
}

impl<'a> Account<'a> {
    /// The bottleneck and the chain that sets the makespan.
    pub fn new(explanation: &'a Explanation<'a>) -> Self {
        Self { explanation, shop: explanation.timeline.shop, job: None, what_if: None }
    }

    /// Adds what the named job waits for.
    pub fn with_job(self, name: &str) -> Result<Self> {
        Ok(Self { job: Some(self.explanation.job_named(name)?), ..self })
    }

    /// Adds what one more machine would gain.
    pub fn with_what_if(self, what_if: WhatIf) -> Self {
        Self { what_if: Some(what_if), ..self }
    }

    /// Writes it in plain words.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (explanation, chain) = (self.explanation, self.explanation.chain());
        writeln!(out, "{}", self.gain_text().unwrap_or_else(|| explanation.bottleneck_text(&chain)))?;
        write_loads_and_late_jobs(out, &explanation.timeline)?;
        writeln!(out, "\n{}", explanation.chain_text(&chain))?;
        if let Some(job) = self.job {
            let parts = explanation.timeline.history(job);
            writeln!(out, "\n{}", explanation.job_text(job, &parts))?;
            // Grouped, a job has at most two rows a stage and one for a predecessor: none is left out.
            write_unless_empty(out, &explanation.parts_table(&parts, PARTS_SHOWN.max(2 * self.shop.stages.len() + 1)))?;
        } else {
            write_unless_empty(out, &explanation.parts_table(&chain, PARTS_SHOWN))?;
        }
        self.what_if.iter().try_for_each(|what_if| self.write_gains(out, what_if))
    }

    /// The stage at which one more machine gains most. Without a gain, it is the busiest.
    pub(super) fn bottleneck(&self) -> Option<usize> {
        let by_gain = self.what_if.as_ref().and_then(|what_if| what_if.bottleneck(self.explanation.loads()));
        by_gain.or(self.explanation.bottleneck())
    }

    /// Names as the bottleneck what gains most, where anything gains.
    fn gain_text(&self) -> Option<String> {
        let (shop, what_if) = (self.shop, self.what_if.as_ref()?);
        let of_stage = what_if
            .bottleneck(self.explanation.loads())
            .map(|stage| (what_if.gains().nth(stage).flatten(), "stage", shop.stages[stage].name(), "machine there"));
        let of_pools = what_if.pool_gains().map(|(pool, gain)| (gain, "pool", shop.pools[pool].name(), "unit of it"));
        let (gain, kind, name, addition) = of_stage.into_iter().chain(of_pools).min_by_key(|it| Reverse(it.0))?;
        let (measure, unit) = self.measure(what_if);
        let gain = with_unit(gain.filter(|gain| gain.0 > 0)?, unit);
        Some(format!("The bottleneck is {kind} {}: one more {addition} gains most, {gain} of {measure}.", quoted(name)))
    }

    /// What the gains are measured in, and its unit.
    fn measure(&self, what_if: &WhatIf) -> (String, &'static str) {
        if what_if.measures_makespan() {
            ("makespan".to_owned(), self.shop.unit_name())
        } else {
            (self.shop.objective_label(), self.shop.objective_unit())
        }
    }

    fn write_gains(&self, out: &mut dyn Write, what_if: &WhatIf) -> io::Result<()> {
        let (shop, unchanged) = (self.shop, what_if.unchanged());
        let (objective, unit) = self.measure(what_if);
        let schedule = self.explanation.timeline.schedule;
        let mut given = schedule.value();
        if what_if.measures_makespan() {
            writeln!(out, "\nNo job needs to be late, so the gains are measured in the makespan.")?;
            given = schedule.makespan().into();
        }
        let [given, reached] = [given, unchanged].map(|value| with_unit(value, unit));
        if given == reached {
            writeln!(out, "\nWith no new machine, a short search does not improve the {objective} of {given}.")?;
        } else {
            writeln!(out, "\nWith no new machine, a short search takes the {objective} from {given} to {reached}.")?;
        }
        writeln!(out, "The same search with a copy of one stage's busiest machine:")?;
        let machines = shop.stages.iter().map(|stage| stage.name()).zip(what_if.gains());
        self.write_gain_table(out, "one more machine at", what_if, machines.collect())?;
        let units = what_if.pool_gains().map(|(pool, gain)| (shop.pools[pool].name(), gain));
        self.write_gain_table(out, "one more unit of pool", what_if, units.collect())?;
        let places = what_if.buffer_gains().map(|(stage, gain)| (shop.stages[stage].name(), gain));
        self.write_gain_table(out, "one more place after", what_if, places.collect())
    }

    fn write_gain_table(
        &self,
        out: &mut dyn Write,
        addition: &str,
        what_if: &WhatIf,
        gains: Vec<(&str, Option<Value>)>,
    ) -> io::Result<()> {
        if gains.is_empty() {
            return Ok(());
        }
        let (measure, unit) = self.measure(what_if);
        let unchanged = what_if.unchanged();
        let amount = |value| with_unit(value, unit);
        let rows = gains.into_iter().map(|(name, gain)| {
            let [value, gain, share] = match gain {
                None => ["not tried".to_owned(), String::new(), String::new()],
                Some(Value(0)) => [amount(unchanged), "none".to_owned(), String::new()],
                Some(gain) => {
                    [amount(Value(unchanged.0 - gain.0)), amount(gain), percent(gain.as_f64() / unchanged.as_f64())]
                }
            };
            [name.to_owned(), value, gain, share]
        });
        writeln!(out, "\n{}", table([addition, &measure, "gain", ""], rows, [1, 2, 3]))
    }

    /// Writes it for a program, with every part.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::write_document(out, self)
    }
}
