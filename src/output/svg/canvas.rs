//! The rows of the chart.

use super::key::{due_mark, pin_mark};
use super::{LABEL_LETTERS, LETTER, MARGIN, ROW, STAGE_GAP, TOP, WIDTH};
use crate::output::chart::{Chart, PoolRow, Row, pieces};
use crate::output::palette::COLOURS;
use crate::output::text_chart::{bar_label, shortened};
use crate::output::{axis, escape_xml};
use crate::shop::{Span, Ticks};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const BAR: f64 = 21.0;
/// From the top of a row to the top of its bars.
const INSET: f64 = 4.0;
const SMALL_LETTER: f64 = 6.0;
/// Beyond so many operations, bars have no tooltips and those within one pixel are drawn as one.
const DETAILED_UP_TO: usize = 20_000;

pub(super) struct Canvas<'a> {
    pub out: &'a mut dyn Write,
    pub chart: &'a Chart<'a>,
    pub left: f64,
    pub right: f64,
}

impl Canvas<'_> {
    fn x(&self, time: Ticks) -> f64 {
        self.left + (self.right - self.left) * time as f64 / self.chart.horizon as f64
    }

    pub fn text(&mut self, class: &str, x: f64, y: f64, text: &str) -> io::Result<()> {
        writeln!(self.out, r#"<text class="{class}" x="{x:.1}" y="{y}">{}</text>"#, escape_xml(text))
    }

    fn rect(&self, class: &str, (from, until): Span, y: f64, height: f64) -> String {
        let (x, width) = (self.x(from), (self.x(until) - self.x(from)).max(0.25));
        format!(
            r#"<rect class="{class}" x="{x:.2}" y="{}" width="{width:.2}" height="{}""#,
            rounded(y),
            rounded(height)
        )
    }

    fn fill(&mut self, class: &str, spans: impl IntoIterator<Item = Span>, y: f64, height: f64) -> io::Result<()> {
        spans.into_iter().try_for_each(|span| writeln!(self.out, "{}/>", self.rect(class, span, y, height)))
    }

    pub fn axis(&mut self, bottom: f64) -> io::Result<()> {
        for (time, label) in axis::marks(self.chart.timeline.shop, self.chart.horizon, 10) {
            let x = self.x(time);
            writeln!(self.out, r#"<path class="grid" d="M{x:.1} {}V{bottom}"/>"#, TOP - 4.0)?;
            self.text("faint middle", x.min(WIDTH - 4.0 - label.len() as f64 * LETTER / 2.0), TOP - 9.0, &label)?;
        }
        Ok(())
    }

    pub fn now(&mut self, now: Ticks, bottom: f64) -> io::Result<()> {
        writeln!(
            self.out,
            r#"<path class="now" d="M{:.1} {}V{bottom}"><title>now</title></path>"#,
            self.x(now),
            TOP - 4.0
        )
    }

    /// Draws the line and the name above some rows, and returns the top of the first.
    pub fn begin_group(&mut self, name: &str, y: f64) -> io::Result<f64> {
        writeln!(self.out, r#"<path class="rule" d="M{MARGIN} {y}H{}"/>"#, self.right)?;
        let top = y + STAGE_GAP / 2.0;
        self.text("stage", MARGIN, top + 19.0, &shortened(name, LABEL_LETTERS)).map(|()| top)
    }

    fn begin_row(&mut self, name: &str, breaks: &[Span], y: f64) -> io::Result<()> {
        self.text("machine", self.left - 8.0, y + 19.0, &shortened(name, LABEL_LETTERS))?;
        self.fill("off", breaks.iter().copied(), y, ROW)
    }

    /// The time that one pixel stands for.
    fn pixel(&self) -> Ticks {
        self.chart.horizon / (self.right - self.left) as Ticks
    }

    pub fn machine(&mut self, row: &Row, y: f64) -> io::Result<()> {
        let timeline = self.chart.timeline;
        self.begin_row(&timeline.shop.machines[row.machine].name, &row.breaks, y)?;
        self.fill("down", row.downs.iter().copied(), y, ROW)?;
        let slots = &timeline.schedule.slots;
        let pixel = self.pixel();
        let mut ops = self.chart.ops(row);
        while let Some(&op) = ops.first() {
            let turn = timeline.turn_of(op);
            let within_a_pixel = || ops.iter().take_while(|&&next| slots[next].end - slots[op].start <= pixel).count();
            let count = if slots.len() > DETAILED_UP_TO { within_a_pixel().max(turn.len()) } else { turn.len() };
            self.fill("changeover", pieces(&row.breaks, timeline.changeover_span(op)), y + 8.0, BAR - 8.0)?;
            self.blocking(row, ops[count - 1], y + INSET)?;
            self.bar(row, turn, (slots[op].start, slots[ops[count - 1]].end), y + INSET)?;
            ops = &ops[count..];
        }
        self.marks(row, y)
    }

    fn marks(&mut self, row: &Row, y: f64) -> io::Result<()> {
        let chart = self.chart;
        let pixel = self.pixel().max(1);
        let mut due_dates: Vec<_> =
            chart.ops(row).iter().filter_map(|&op| chart.due(op)).filter(|due| due.0 <= chart.horizon).collect();
        due_dates.sort_unstable();
        due_dates.dedup_by_key(|&mut (due, late)| (due / pixel, late));
        for (due, late) in due_dates {
            writeln!(self.out, "{}", due_mark(self.x(due.max(0)), y, late))?;
        }
        for &op in chart.ops(row).iter().filter(|&&op| chart.timeline.shop.pinned_part(op).is_some()) {
            writeln!(self.out, "{}", pin_mark(self.x(chart.timeline.schedule.slots[op].start), y))?;
        }
        Ok(())
    }

    /// The time after the turn of `op` in which a job keeps the machine.
    fn blocking(&mut self, row: &Row, op: usize, y: f64) -> io::Result<()> {
        let timeline = self.chart.timeline;
        let turn = timeline.turn_of(op);
        let height = BAR / turn.len() as f64;
        for (lane, &op) in turn.iter().enumerate() {
            let span = (timeline.schedule.slots[op].end, timeline.schedule.leave(op));
            for piece in pieces(&row.breaks, span) {
                let rect = self.rect("blocked", piece, y + lane as f64 * height, height);
                let tooltip = self.tooltip(op, "blocks the machine from ", span);
                writeln!(self.out, r#"{rect} fill="{}">{tooltip}</rect>"#, self.colour(op))?;
            }
        }
        Ok(())
    }

    /// The jobs of a batch share its bar, one above the other.
    fn bar(&mut self, row: &Row, turn: &[usize], span: Span, y: f64) -> io::Result<()> {
        let chart = self.chart;
        let shop = chart.timeline.shop;
        let pauses = chart.pauses_for_pools(turn[0]);
        let breaks = pauses.as_deref().unwrap_or(&row.breaks);
        let worked = pieces(breaks, span);
        if worked.len() > 1 {
            writeln!(
                self.out,
                r#"{} fill="{}"/>"#,
                self.rect("pause", (span.0.max(0), span.1), y + 9.0, 3.0),
                self.colour(turn[0])
            )?;
        }
        let names: Vec<&str> = turn.iter().map(|&op| shop.job_of(op).name()).collect();
        let name = names.join("+");
        let height = BAR / turn.len() as f64;
        for &piece in &worked {
            let width = self.x(piece.1) - self.x(piece.0);
            let class = if width < 3.0 || turn.len() > 1 { "thin" } else { "bar" };
            for (lane, &op) in turn.iter().enumerate() {
                let rect = self.rect(class, piece, y + lane as f64 * height, height);
                writeln!(self.out, r#"{rect} fill="{}">{}</rect>"#, self.colour(op), self.tooltip(op, "", span))?;
            }
            self.fill("batch", (turn.len() > 1).then_some(piece), y, BAR)?;
            self.label(&name, piece, y)?;
        }
        // Above the bar, so that it shows on every colour.
        let first_due = turn.iter().filter_map(|&op| shop.job_of(op).due).min();
        self.fill(
            "overdue",
            first_due.map(|due| pieces(breaks, (due.max(span.0), span.1))).unwrap_or_default(),
            y - INSET + 0.5,
            INSET - 1.0,
        )?;
        self.fill("critical", worked.into_iter().filter(|_| chart.critical[turn[0]]), y + BAR - 1.0, 3.0)
    }

    fn label(&mut self, name: &str, piece: Span, y: f64) -> io::Result<()> {
        let x = self.x(piece.0);
        let width = self.x(piece.1) - x;
        let fits = width - 2.0 >= name.width() as f64 * LETTER;
        let label = bar_label(name, if fits { name.width() } else { ((width - 1.0) / SMALL_LETTER) as usize });
        if label.is_empty() {
            return Ok(());
        }
        self.text(if fits { "middle label" } else { "middle label small" }, x + width / 2.0, y + 14.5, &label)
    }

    fn colour(&self, op: usize) -> &'static str {
        COLOURS[self.chart.palette.of_job(self.chart.timeline.shop.ops[op].job)]
    }

    fn tooltip(&self, op: usize, action: &str, (from, until): Span) -> String {
        let shop = self.chart.timeline.shop;
        if shop.ops.len() > DETAILED_UP_TO {
            return String::new();
        }
        let name = escape_xml(&shop.job_of(op).name);
        format!("<title>{name}: {action}{} to {}</title>", shop.moment_text(from), shop.moment_text(until))
    }

    /// The height shows how many of the pool's units are in use.
    pub fn pool(&mut self, row: &PoolRow, y: f64) -> io::Result<()> {
        let timeline = self.chart.timeline;
        let pool = &timeline.shop.pools[row.pool];
        self.begin_row(&row.label, &row.breaks, y)?;
        self.fill("room", pieces(&row.breaks, (0, self.chart.horizon)), y + INSET, BAR)?;
        let pixel = self.pixel();
        let mut spans: Vec<(Span, i64)> = timeline.pools[row.pool].spans().collect();
        spans.dedup_by(|(next, next_units), (kept, units)| {
            let within_a_pixel = timeline.shop.ops.len() > DETAILED_UP_TO && next.1 - kept.0 <= pixel;
            if within_a_pixel {
                kept.1 = next.1;
                *units = (*units).max(*next_units);
            }
            within_a_pixel
        });
        for (span, units) in spans {
            let height = BAR * units as f64 / f64::from(pool.size);
            let class = if units < pool.size.into() { "taken" } else { "full" };
            self.fill(class, pieces(&row.breaks, span), y + INSET + BAR - height, height)?;
        }
        Ok(())
    }
}

fn rounded(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}
