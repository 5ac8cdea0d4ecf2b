//! The Gantt chart as an SVG picture. It brings its own white ground, so it reads the same on a dark page.

use super::chart::{Chart, Row};
use super::figures::percent;
use super::palette::COLOURS;
use super::text_chart::{bar_label, shortened};
use super::{Report, axis, escape_xml};
use crate::analysis::explain::Explanation;
use crate::shop::{Span, Ticks};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const WIDTH: f64 = 960.0;
const MARGIN: f64 = 20.0;
const TOP: f64 = 84.0;
const ROW: f64 = 30.0;
const BAR: f64 = 21.0;
const STAGE_GAP: f64 = 10.0;
const LINE: f64 = 20.0;
/// Generous for 12 px letters, as the viewer chooses the font.
const LETTER: f64 = 7.4;
const SMALL_LETTER: f64 = 6.0;
const LABEL_LETTERS: usize = 18;
/// Beyond so many operations, bars have no tooltips and those within one pixel are drawn as one.
const DETAILED_UP_TO: usize = 20_000;

impl Report<'_> {
    /// Writes a Gantt chart by machine, with changeovers, time off, due dates and the critical path.
    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let shop = self.shop;
        let explanation = Explanation::new(shop, &self.outcome.schedule);
        let chart = Chart::new(&explanation.timeline, &explanation.chain());
        let stage_column =
            widest(chart.stages().map(|(stage, _)| &*shop.stages[stage].name)).max(6.0 * LETTER) * 1.1 + 12.0;
        let left = MARGIN + stage_column + widest(chart.rows.iter().map(|row| &*shop.machines[row.machine].name)) + 8.0;
        let bottom = TOP + chart.rows.len() as f64 * ROW + chart.stages().count() as f64 * STAGE_GAP;
        let (key, key_height) = key(&chart, bottom + 22.0);
        let height = bottom + key_height + 16.0;
        let figures = self.key_figures();
        let figures: Vec<_> = figures.iter().map(|figure| format!("{} {}", figure.label, figure.value())).collect();
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img">
<title>{title}</title>
{definitions}<rect class="ground" x="0.5" y="0.5" width="{ground_width}" height="{ground_height}" rx="8"/>
<text class="title" x="{MARGIN}" y="31">{title}</text>
<text class="faint" x="{MARGIN}" y="50">{figures}</text>"#,
            title = escape_xml(&shortened(shop.name(), 80)),
            definitions = include_str!("svg_definitions.xml"),
            ground_width = WIDTH - 1.0,
            ground_height = height - 1.0,
            figures = figures.join(" · "),
        )?;
        let mut canvas = Canvas { out, chart: &chart, left, right: WIDTH - MARGIN };
        canvas.axis(bottom)?;
        let mut y = TOP;
        for (stage, rows) in chart.stages() {
            writeln!(canvas.out, r#"<path class="rule" d="M{MARGIN} {y}H{}"/>"#, canvas.right)?;
            y += STAGE_GAP / 2.0;
            canvas.text("stage", MARGIN, y + 19.0, &shortened(&shop.stages[stage].name, LABEL_LETTERS))?;
            canvas.text(
                "faint small",
                MARGIN,
                y + 31.5,
                &format!("{} load", percent(explanation.loads[stage].share())),
            )?;
            for row in rows {
                canvas.row(row, y)?;
                y += ROW;
            }
            y += STAGE_GAP / 2.0;
        }
        writeln!(out, "<path class=\"rule\" d=\"M{MARGIN} {bottom}H{}\"/>\n{key}</svg>", WIDTH - MARGIN)
    }
}

fn widest<'a>(names: impl Iterator<Item = &'a str>) -> f64 {
    names.map(|name| shortened(name, LABEL_LETTERS).width()).max().unwrap_or(0) as f64 * LETTER
}

struct Canvas<'a> {
    out: &'a mut dyn Write,
    chart: &'a Chart<'a>,
    left: f64,
    right: f64,
}

impl Canvas<'_> {
    fn x(&self, time: Ticks) -> f64 {
        self.left + (self.right - self.left) * time as f64 / self.chart.horizon as f64
    }

    fn text(&mut self, class: &str, x: f64, y: f64, text: &str) -> io::Result<()> {
        writeln!(self.out, r#"<text class="{class}" x="{x:.1}" y="{y}">{}</text>"#, escape_xml(text))
    }

    fn rect(&self, class: &str, (from, until): Span, y: f64, height: f64) -> String {
        let (x, width) = (self.x(from), (self.x(until) - self.x(from)).max(0.25));
        format!(r#"<rect class="{class}" x="{x:.2}" y="{y}" width="{width:.2}" height="{height}""#)
    }

    fn fill(&mut self, class: &str, spans: impl IntoIterator<Item = Span>, y: f64, height: f64) -> io::Result<()> {
        spans.into_iter().try_for_each(|span| writeln!(self.out, "{}/>", self.rect(class, span, y, height)))
    }

    fn axis(&mut self, bottom: f64) -> io::Result<()> {
        for (time, label) in axis::marks(self.chart.timeline.shop, self.chart.horizon, 10) {
            let x = self.x(time);
            writeln!(self.out, r#"<path class="grid" d="M{x:.1} {}V{bottom}"/>"#, TOP - 4.0)?;
            self.text("faint middle", x.min(WIDTH - 4.0 - label.len() as f64 * LETTER / 2.0), TOP - 9.0, &label)?;
        }
        Ok(())
    }

    fn row(&mut self, row: &Row, y: f64) -> io::Result<()> {
        let (chart, timeline) = (self.chart, self.chart.timeline);
        self.text(
            "machine",
            self.left - 8.0,
            y + 19.0,
            &shortened(&timeline.shop.machines[row.machine].name, LABEL_LETTERS),
        )?;
        self.fill("off", row.breaks.iter().copied(), y, ROW)?;
        let slots = &timeline.schedule.slots;
        let pixel = chart.horizon / (self.right - self.left) as Ticks;
        let mut ops = chart.ops(row);
        while let Some(&op) = ops.first() {
            let within_a_pixel = || ops.iter().take_while(|&&next| slots[next].end - slots[op].start <= pixel).count();
            let count = if slots.len() > DETAILED_UP_TO { within_a_pixel().max(1) } else { 1 };
            self.fill("changeover", row.pieces(timeline.changeover_span(op)), y + 8.0, BAR - 8.0)?;
            self.bar(row, op, (slots[op].start, slots[ops[count - 1]].end), y + 4.0)?;
            ops = &ops[count..];
        }
        let mut marks: Vec<_> =
            chart.ops(row).iter().filter_map(|&op| chart.due(op)).filter(|due| due.0 <= chart.horizon).collect();
        marks.sort_unstable();
        marks.dedup_by_key(|&mut (due, late)| (due / pixel.max(1), late));
        marks.into_iter().try_for_each(|(due, late)| writeln!(self.out, "{}", due_mark(self.x(due.max(0)), y, late)))
    }

    fn bar(&mut self, row: &Row, op: usize, span: Span, y: f64) -> io::Result<()> {
        let (chart, shop) = (self.chart, self.chart.timeline.shop);
        let (name, colour) = (&shop.job_of(op).name, COLOURS[chart.palette.of_job(shop.ops[op].job)]);
        let pieces = row.pieces(span);
        if pieces.len() > 1 {
            writeln!(self.out, r#"{} fill="{colour}"/>"#, self.rect("pause", span, y + 9.0, 3.0))?;
        }
        let tooltip = (shop.ops.len() <= DETAILED_UP_TO).then(|| {
            format!("<title>{}: {} to {}</title>", escape_xml(name), shop.moment_text(span.0), shop.moment_text(span.1))
        });
        for &piece in &pieces {
            let (x, width) = (self.x(piece.0), self.x(piece.1) - self.x(piece.0));
            let rect = self.rect(if width < 3.0 { "thin" } else { "bar" }, piece, y, BAR);
            writeln!(self.out, r#"{rect} fill="{colour}">{}</rect>"#, tooltip.as_deref().unwrap_or(""))?;
            let fits = width - 2.0 >= name.width() as f64 * LETTER;
            let label = bar_label(name, if fits { name.width() } else { ((width - 1.0) / SMALL_LETTER) as usize });
            if !label.is_empty() {
                self.text(if fits { "middle label" } else { "middle label small" }, x + width / 2.0, y + 14.5, &label)?;
            }
        }
        let overdue = shop.job_of(op).due.map(|due| row.pieces((due.max(span.0), span.1)));
        self.fill("overdue", overdue.unwrap_or_default(), y, 2.5)?;
        self.fill("critical", pieces.into_iter().filter(|_| chart.critical[op]), y + BAR - 1.0, 3.0)
    }
}

/// A missed date differs in shape as well as in colour.
fn due_mark(x: f64, y: f64, late: bool) -> String {
    let (class, shape) = if late { ("late", "l5 5l-5 5l-5-5z") } else { ("due", "h4.5l-4.5 8l-4.5-8z") };
    format!(r#"<path class="{class}" d="M{x:.1} {}{shape}"/>"#, y - 2.0)
}

/// The key to what the chart holds, and its height.
fn key(chart: &Chart, top: f64) -> (String, f64) {
    let ops = || 0..chart.critical.len();
    let swatch = |attributes: String| format!(r#"<rect {attributes} y="-10" width="14" height="12"/>"#);
    let has_due = |late| ops().filter_map(|op| chart.due(op)).any(|due| due.1 == late && due.0 <= chart.horizon);
    let families = chart.palette.key();
    let marks = [
        (ops().any(|op| chart.timeline.changeover(op) > 0), swatch(r#"class="changeover""#.into()), "changeover"),
        (chart.rows.iter().any(|row| !row.breaks.is_empty()), swatch(r#"class="off""#.into()), "time off"),
        (
            !chart.critical.is_empty(),
            r#"<rect class="critical" y="-5" width="14" height="3"/>"#.into(),
            "critical path",
        ),
        (has_due(false), due_mark(7.0, -6.0, false), "due date met"),
        (has_due(true), due_mark(7.0, -7.0, true), "due date missed"),
        (has_due(true), r#"<rect class="overdue" y="-10" width="14" height="2.5"/>"#.into(), "overdue work"),
    ];
    let entries = families
        .map(|(family, colour)| (swatch(format!(r#"fill="{colour}""#)), shortened(family, LABEL_LETTERS)))
        .chain(marks.into_iter().filter(|mark| mark.0).map(|(_, mark, label)| (mark, label.to_owned())))
        .chain(chart.remarks.iter().map(|remark| (String::new(), remark.clone())));
    let (mut key, mut x, mut y) = (String::new(), MARGIN, top);
    for (mark, label) in entries {
        let width = 32.0 + label.width() as f64 * LETTER * 0.9;
        if x + width > WIDTH {
            (x, y) = (MARGIN, y + LINE);
        }
        key +=
            &format!("<g transform=\"translate({x:.0} {y})\">{mark}<text x=\"19\">{}</text></g>\n", escape_xml(&label));
        x += width;
    }
    (key, y - top + LINE)
}
