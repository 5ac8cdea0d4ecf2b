//! The readable summary.

use super::figures::Figure;
use super::{Report, table, tables};
use crate::Shop;
use crate::analysis::explain::Timeline;
use crate::wording::printable;
use std::io::{self, Write};

const ROWS_SHOWN: usize = 20;

impl Report<'_> {
    /// Writes the key figures, the load of each stage, late jobs, a Gantt chart and the schedule by machine.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (shop, outcome) = (self.shop, self.outcome);
        writeln!(out, "{}: {}", printable(shop.name()), shop.size_text())?;
        self.hint.iter().try_for_each(|hint| writeln!(out, "hint: {hint}"))?;
        writeln!(out)?;
        write_figures(out, self.key_figures().into_iter().chain(self.run_figures()))?;
        for note in &outcome.notes {
            writeln!(out, "note: {}", printable(note))?;
        }
        let timeline = Timeline::new(shop, &outcome.schedule);
        write_loads_and_late_jobs(out, &timeline)?;
        if let Some(changes) = &outcome.changes {
            writeln!(out, "\n{}", tables::changes_text(shop, changes))?;
            self.stability_text(changes).iter().try_for_each(|text| writeln!(out, "{text}"))?;
            write_unless_empty(out, &tables::changes(shop, changes, ROWS_SHOWN, Shop::moment_text))?;
        }
        // Work from before the shop's start has no place in a chart.
        if shop.ops.is_empty() || outcome.makespan().0 == 0 {
            return Ok(());
        }
        self.write_text_chart(out, &timeline)?;
        self.write_listing(out, &timeline)
    }
}

pub(super) fn write_figures(out: &mut dyn Write, figures: impl Iterator<Item = Figure>) -> io::Result<()> {
    let rows = figures.map(|figure| [figure.label.clone(), figure.value(), figure.remark]);
    writeln!(out, "{}", table([""; 0], rows, [0; 0]))
}

pub(super) fn write_loads_and_late_jobs(out: &mut dyn Write, timeline: &Timeline) -> io::Result<()> {
    write_unless_empty(out, &tables::loads(timeline.shop, &timeline.loads()))?;
    write_unless_empty(out, &tables::pools(timeline.shop, &timeline.pool_loads(), ROWS_SHOWN))?;
    write_unless_empty(out, &tables::late_jobs(timeline.shop, timeline.schedule, ROWS_SHOWN))
}

pub(super) fn write_unless_empty(out: &mut dyn Write, table: &tables::Table) -> io::Result<()> {
    if table.rows.is_empty() { Ok(()) } else { writeln!(out, "\n{table}") }
}
