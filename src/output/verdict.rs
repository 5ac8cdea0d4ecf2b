//! What the checker found.

use super::{figures, json, text};
use crate::analysis::explain::Timeline;
use crate::wording::{counted, printable};
use crate::{Proof, Shop, Value, Verdict};
use std::io::{self, Write};

/// A checked schedule, ready to be written: every violation, or how good it is.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Assessment<'a> {
    pub(super) shop: &'a Shop,
    pub(super) verdict: &'a Verdict,
    pub(super) lower_bound: Value,
}

impl<'a> Assessment<'a> {
    /// `verdict` must come from [`check`](crate::check) on `shop`, and `lower_bound` must bound its objective.
    pub fn new(shop: &'a Shop, verdict: &'a Verdict, lower_bound: Value) -> Self {
        Self { shop: verdict.as_ref().map_or(shop, |schedule| schedule.shop(shop)), verdict, lower_bound }
    }

    /// Writes it in plain words.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (shop, name) = (self.shop, printable(self.shop.name()));
        match self.verdict {
            Ok(schedule) => {
                writeln!(out, "The schedule is feasible for {name}: {}\n", shop.size_text())?;
                let quality = figures::quality(shop, schedule, self.lower_bound, self.proof());
                text::write_figures(out, figures::results(shop, schedule).into_iter().chain(quality))?;
                text::write_loads_and_late_jobs(out, &Timeline::new(shop, schedule))
            }
            Err(violations) => {
                writeln!(out, "The schedule is not feasible for {name}: {}\n", counted(violations.len(), "violation"))?;
                violations.iter().try_for_each(|violation| writeln!(out, "- {violation}"))
            }
        }
    }

    /// Writes it for a program.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::write_document(out, self)
    }

    pub(super) fn proof(&self) -> Option<Proof> {
        self.verdict.as_ref().is_ok_and(|schedule| schedule.value() == self.lower_bound).then_some(Proof::Bound)
    }
}
