//! The Gantt chart in a terminal.

use super::palette::{Palette, TERMINAL_COLOURS};
use super::rules::PIN_MARK;
use super::{Report, axis};
use crate::analysis::explain::Timeline;
use crate::shop::{Calendar, Feature, Ticks};
use crate::wording::{counted, printable};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const MACHINES_SHOWN: usize = 60;
const POOLS_SHOWN: usize = 20;
const COLUMNS_A_MARK: usize = 12;

/// What a machine does in the middle of a column.
#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Idle,
    Off,
    Changeover,
    Blocked,
    /// On the turn that begins with this operation.
    Work(usize),
}

impl Report<'_> {
    pub(super) fn write_text_chart(&self, out: &mut dyn Write, timeline: &Timeline) -> io::Result<()> {
        let shop = self.shop;
        let machines = timeline.machines_to_show(MACHINES_SHOWN);
        let shown = &machines[..machines.len().min(MACHINES_SHOWN)];
        let pools = &shop.pools[..shop.pools.len().min(POOLS_SHOWN)];
        let names = shown.iter().map(|&machine| shop.machine_label(machine));
        let (labels, indent) = self.label_column(names.chain(pools.iter().map(|pool| pool.name.clone())));
        let columns = self.width - indent - 2;
        let palette = Palette::new(shop);
        let mut key = [
            (Cell::Changeover, "~ changeover", false),
            (Cell::Off, ": time off", false),
            (Cell::Blocked, "> blocked", false),
        ];
        writeln!(out)?;
        for (&machine, label) in shown.iter().zip(&labels) {
            let cells = cells(timeline, machine, columns);
            let runs = cells.chunk_by(|a, b| a == b).map(|run| match run[0] {
                Cell::Idle => " ".repeat(run.len()),
                Cell::Off => ":".repeat(run.len()),
                Cell::Changeover => "~".repeat(run.len()),
                Cell::Blocked => ">".repeat(run.len()),
                Cell::Work(op) => self.bar(&palette, timeline.turn_of(op), run.len()),
            });
            writeln!(out, "{label}|{}|", runs.collect::<String>())?;
            for (cell, _, seen) in &mut key {
                *seen |= cells.contains(cell);
            }
        }
        for (pool, label) in labels[shown.len()..].iter().enumerate() {
            writeln!(out, "{label}|{}|", units_in_use(timeline, pool, columns))?;
        }
        writeln!(out, "{:indent$} {}", "", self.axis_line(columns))?;
        let mut remarks: Vec<String> = key.iter().filter(|entry| entry.2).map(|entry| entry.1.to_owned()).collect();
        remarks.extend(shop.has(Feature::Batches).then(|| "A+B one batch".to_owned()));
        remarks.extend(shop.has_pins().then(|| format!("{PIN_MARK}A pinned")));
        remarks.extend((!pools.is_empty()).then(|| "1 2 3 units of a pool in use".to_owned()));
        for (hidden, noun) in [(shop.machines.len() - shown.len(), "machine"), (shop.pools.len() - pools.len(), "pool")]
        {
            remarks.extend((hidden > 0).then(|| format!("{} not shown", counted(hidden, noun))));
        }
        if remarks.is_empty() { Ok(()) } else { self.write_wrapped(out, &" ".repeat(indent + 1), &remarks) }
    }

    /// The labels of rows, all of the same width, and that width.
    pub(super) fn label_column(&self, names: impl Iterator<Item = String>) -> (Vec<String>, usize) {
        let labels: Vec<_> = names.map(|name| shortened(&name, self.width / 4)).collect();
        let width = 1 + labels.iter().map(|label| label.width()).max().unwrap_or(0);
        (labels.iter().map(|label| padded(label, width, " ")).collect(), width)
    }

    fn bar(&self, palette: &Palette, turn: &[usize], columns: usize) -> String {
        let name = printable(&self.shop.turn_label(turn));
        let name_within =
            |columns| if turn.len() > 1 { batch_label(&name, columns) } else { bar_label(&name, columns) };
        if self.colour {
            let colour = TERMINAL_COLOURS[palette.of_job(self.shop.ops[turn[0]].job)];
            let edge = if name.width() == columns || columns == 1 { "" } else { "▏" };
            let room = columns - edge.width();
            format!("\x1b[38;5;16;48;5;{colour}m{edge}{}\x1b[0m", padded(&name_within(room), room, " "))
        } else if columns == 1 {
            "#".to_owned()
        } else if name.width() + 1 == columns {
            format!("[{name}")
        } else {
            format!("[{}]", padded(&name_within(columns - 2), columns - 2, "="))
        }
    }

    fn axis_line(&self, columns: usize) -> String {
        let horizon = self.outcome.makespan().0;
        let mut line = String::new();
        for (time, label) in axis::marks(self.shop, horizon, columns / COLUMNS_A_MARK) {
            let column = column_of(time, horizon, columns);
            if (line.is_empty() || column > line.len()) && column + label.len() <= columns + 1 {
                line = padded(&line, column, " ") + &label;
            }
        }
        line
    }
}

fn column_of(time: Ticks, horizon: Ticks, columns: usize) -> usize {
    (i128::from(time) * columns as i128 / i128::from(horizon)) as usize
}

fn middle_of(column: usize, horizon: Ticks, columns: usize) -> Ticks {
    (i128::from(horizon) * (2 * column as i128 + 1) / (2 * columns as i128)) as Ticks
}

/// A digit a column, and `+` for ten or more.
fn units_in_use(timeline: &Timeline, pool: usize, columns: usize) -> String {
    let cell = |column| {
        let time = middle_of(column, timeline.schedule.makespan().0, columns);
        match timeline.pools[pool].at(time) {
            _ if timeline.shop.pools[pool].calendar.stretch_from(time).0 > time => ':',
            0 => ' ',
            units @ 1..=9 => char::from(b'0' + units as u8),
            _ => '+',
        }
    };
    (0..columns).map(cell).collect()
}

fn cells(timeline: &Timeline, machine: usize, columns: usize) -> Vec<Cell> {
    let slots = &timeline.schedule.slots;
    let queue = &timeline.queues[machine];
    let horizon = timeline.schedule.makespan().0;
    let cell = |column: usize| {
        let time = middle_of(column, horizon, columns);
        let is_within = |(from, until): (Ticks, Ticks)| (from..until).contains(&time);
        let is_off = |calendar: &Calendar| calendar.stretch_from(time).0 > time;
        match queue.get(queue.partition_point(|&op| timeline.blocked_span(op).1 <= time)) {
            _ if is_off(&timeline.shop.machines[machine].calendar) => Cell::Off,
            Some(&op) if slots[op].end <= time => Cell::Blocked,
            Some(&op) if slots[op].start <= time && is_off(&timeline.calendar(op)) => Cell::Off,
            Some(&op) if slots[op].start <= time => Cell::Work(op),
            Some(&op) if is_within(timeline.changeover_span(op)) => Cell::Changeover,
            _ => Cell::Idle,
        }
    };
    let mut cells: Vec<Cell> = (0..columns).map(cell).collect();
    // Work that is shorter than a column must not vanish. In a crowded row, though, the samples show the load.
    let crowded = queue.len() > columns && cells.iter().any(|cell| matches!(cell, Cell::Work(_)));
    for &op in queue.iter().filter(|&&op| !crowded && slots[op].end > slots[op].start.max(0)) {
        let [first, last] = [slots[op].start.max(0), slots[op].end - 1].map(|time| column_of(time, horizon, columns));
        if !cells[first..=last].iter().any(|cell| matches!(cell, Cell::Work(_))) {
            cells[first] = Cell::Work(op);
        }
    }
    cells
}

fn padded(text: &str, columns: usize, fill: &str) -> String {
    format!("{text}{}", fill.repeat(columns.saturating_sub(text.width())))
}

/// As much of a name as fits, unless that is too little to tell a job by.
pub(super) fn bar_label(name: &str, columns: usize) -> String {
    const FEWEST_COLUMNS: usize = 5;
    if columns >= name.width().min(FEWEST_COLUMNS) { shortened(name, columns) } else { String::new() }
}

/// However short it has to be, it keeps a `+`, which is all that shows a batch in text.
fn batch_label(names: &str, columns: usize) -> String {
    const AND_OTHERS: &str = "+…";
    let label = shortened(names, columns);
    if columns < AND_OTHERS.width() {
        "+".repeat(columns)
    } else if label.contains('+') {
        label
    } else {
        format!("{}{AND_OTHERS}", shortened(names, columns - 1).trim_end_matches('…'))
    }
}

/// Printable text of at most so many columns.
pub(super) fn shortened(text: &str, columns: usize) -> String {
    let text = printable(text);
    if text.width() <= columns {
        return text;
    }
    let fitting = text.char_indices().map(|(at, _)| &text[..at]).take_while(|start| start.width() < columns);
    format!("{}…", fitting.last().unwrap_or_default().trim_end())
}
