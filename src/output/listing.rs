//! The schedule by machine, as text.

use super::Report;
use crate::analysis::explain::{Timeline, turns_of};
use crate::shop::Ticks;
use crate::wording::{counted, printable};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const OPERATIONS_LISTED: usize = 2000;
const BETWEEN: &str = "   ";

impl Report<'_> {
    /// One paragraph a machine, and where the shop has a start, one a machine and day.
    pub(super) fn write_listing(&self, out: &mut dyn Write, timeline: &Timeline) -> io::Result<()> {
        let (shop, slots) = (self.shop, &timeline.schedule.slots);
        if slots.len() > OPERATIONS_LISTED {
            let operations = counted(slots.len(), "operation");
            return writeln!(out, "\n{operations} are too many to list: write them as CSV, JSON or a workbook.");
        }
        let day = |time: Ticks| shop.shown_date(time).map(|date| date.date());
        let machines = timeline.machines_to_show(0);
        let (labels, indent) = self.label_column(machines.iter().map(|&machine| shop.machine_label(machine)));
        writeln!(out)?;
        for (machine, mut label) in machines.into_iter().zip(labels) {
            for ops in timeline.queues[machine].chunk_by(|&a, &b| day(slots[a].start) == day(slots[b].start)) {
                let today = day(slots[ops[0]].start);
                let moment = |time| match shop.moment_text(time) {
                    text if day(time) == today => text.rsplit(' ').next().unwrap_or_default().to_owned(),
                    text => text,
                };
                let entry = |turn: &[usize]| {
                    let slot = slots[turn[0]];
                    let freed = timeline.blocked_span(turn[0]).1;
                    let blocks =
                        if freed > slot.end { format!(" (blocks until {})", moment(freed)) } else { String::new() };
                    format!("{} {}–{}{blocks}", printable(&shop.turn_label(turn)), moment(slot.start), moment(slot.end))
                };
                let entries: Vec<_> = turns_of(timeline.schedule, ops).map(entry).collect();
                let heading = today.map_or(String::new(), |day| day.strftime("%a %Y-%m-%d  ").to_string());
                self.write_wrapped(out, &format!("{label} {heading}"), &entries)?;
                label = " ".repeat(indent);
            }
        }
        Ok(())
    }

    /// Writes `entries` behind `heading`, breaking lines only between them.
    pub(super) fn write_wrapped(&self, out: &mut dyn Write, heading: &str, entries: &[String]) -> io::Result<()> {
        let mut line = heading.to_owned();
        for (index, entry) in entries.iter().enumerate() {
            if index > 0 && line.width() + entry.width() > self.width {
                writeln!(out, "{}", line.trim_end())?;
                line = " ".repeat(heading.width());
            }
            line.extend([entry, BETWEEN]);
        }
        writeln!(out, "{}", line.trim_end())
    }
}
