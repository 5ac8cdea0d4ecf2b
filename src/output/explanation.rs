//! An explanation as text and as JSON.

use super::figures::{percent, with_unit};
use super::text::{write_loads_and_late_jobs, write_unless_empty};
use super::{json, table};
use crate::analysis::explain::{Explanation, WhatIf};
use crate::shop::Value;
use crate::{Result, Shop};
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
        writeln!(out, "{}", explanation.bottleneck_text(&chain))?;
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

    fn write_gains(&self, out: &mut dyn Write, what_if: &WhatIf) -> io::Result<()> {
        let (shop, unchanged) = (self.shop, what_if.unchanged());
        let (objective, amount) = (shop.objective_label(), |value| with_unit(value, shop.objective_unit()));
        let (given, reached) = (amount(self.explanation.timeline.schedule.value()), amount(unchanged));
        if given == reached {
            writeln!(out, "\nWith no new machine, a short search does not improve the {objective} of {given}.")?;
        } else {
            writeln!(out, "\nWith no new machine, a short search takes the {objective} from {given} to {reached}.")?;
        }
        writeln!(out, "The same search with a copy of one stage's busiest machine:")?;
        let machines = shop.stages.iter().map(|stage| stage.name()).zip(what_if.gains());
        self.write_gain_table(out, "one more machine at", unchanged, machines.collect())?;
        let units = what_if.pool_gains().map(|(pool, gain)| (shop.pools[pool].name(), gain));
        self.write_gain_table(out, "one more unit of pool", unchanged, units.collect())?;
        let places = what_if.buffer_gains().map(|(stage, gain)| (shop.stages[stage].name(), gain));
        self.write_gain_table(out, "one more place after", unchanged, places.collect())
    }

    fn write_gain_table(
        &self,
        out: &mut dyn Write,
        addition: &str,
        unchanged: Value,
        gains: Vec<(&str, Option<Value>)>,
    ) -> io::Result<()> {
        if gains.is_empty() {
            return Ok(());
        }
        let amount = |value| with_unit(value, self.shop.objective_unit());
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
        writeln!(out, "\n{}", table([addition, &self.shop.objective_label(), "gain", ""], rows, [1, 2, 3]))
    }

    /// Writes it for a program, with every part.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::write_document(out, self)
    }
}
