//! A summary as a picture: one line a row, with a dot at the mean and a bar over its interval.

use super::statistics::Estimate;
use super::summary::{Row, Summary};
use crate::plain_text::escape_xml;
use crate::wording::printable;
use std::collections::HashMap;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const LINE: f64 = 20.0;
const TOP: f64 = 64.0;
const MARGIN: f64 = 16.0;
const AXIS_WIDTH: f64 = 480.0;
const FIGURE_WIDTH: f64 = 64.0;
const LETTER_WIDTH: f64 = 7.5;
/// Okabe and Ito's colours, which the colour-blind can tell apart.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"];

/// Ratios from `first * step` to `last * step`, drawn from `left` on.
struct Axis {
    left: f64,
    step: f64,
    first: i64,
    last: i64,
}

impl Axis {
    fn new(left: f64, estimates: impl Iterator<Item = Estimate>) -> Self {
        let ends = estimates.map(|ratio| ratio.interval().filter(is_finite).unwrap_or((ratio.mean, ratio.mean)));
        let (low, high) =
            ends.filter(is_finite).fold((1.0_f64, 1.001_f64), |(low, high), ends| (low.min(ends.0), high.max(ends.1)));
        let rough = (high - low) / 8.0;
        let power = 10_f64.powf(rough.log10().floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0);
        Self { left, step, first: (low / step + 1e-9).floor() as i64, last: (high / step).ceil() as i64 }
    }

    fn x(&self, ratio: f64) -> f64 {
        self.left + AXIS_WIDTH * (ratio / self.step - self.first as f64) / (self.last - self.first) as f64
    }

    fn write(&self, out: &mut dyn Write, bottom: f64) -> io::Result<()> {
        let places = (-self.step.log10().floor()).max(0.0) as usize;
        for ratio in (self.first..=self.last).map(|tick| tick as f64 * self.step) {
            let (x, colour) = (self.x(ratio), if (ratio - 1.0).abs() < 1e-9 { "#777" } else { "#ddd" });
            writeln!(out, r#"<path d="M{x:.1} {TOP}V{bottom}" stroke="{colour}"/>"#)?;
            for y in [TOP - 6.0, bottom + 16.0] {
                writeln!(out, r#"<text x="{x:.1}" y="{y}" text-anchor="middle">{ratio:.places$}</text>"#)?;
            }
        }
        Ok(())
    }
}

fn is_finite(ends: &(f64, f64)) -> bool {
    (ends.1 - ends.0).is_finite()
}

impl Summary {
    /// Writes the means and their intervals as an SVG plot.
    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let widest = |name: fn(&Row) -> &str| {
            self.rows.iter().map(|row| printable(name(row)).width()).max().unwrap_or(0) as f64 * LETTER_WIDTH + MARGIN
        };
        let variants_at = MARGIN + widest(|row| &row.group) * 1.1;
        let axis = Axis::new(variants_at + widest(|row| &row.variant), self.rows.iter().filter_map(|row| row.ratio));
        let groups = || self.rows.chunk_by(|a, b| a.group == b.group);
        let bottom = TOP + LINE * (self.rows.len() as f64 + groups().count() as f64 / 2.0);
        let (width, height) = ((axis.left + AXIS_WIDTH + FIGURE_WIDTH + MARGIN).ceil(), bottom + 2.0 * MARGIN);
        let title = format!("{}: mean and 95 % confidence interval", self.title());
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" role="img">
<title>{title}</title>
<rect width="100%" height="100%" fill="white"/>
<text x="{MARGIN}" y="26" font-size="15" font-weight="bold">{title}</text>"#
        )?;
        axis.write(out, bottom)?;
        let (mut top, mut colours) = (TOP, HashMap::new());
        for rows in groups() {
            writeln!(out, r##"<path d="M{MARGIN} {top}H{}" stroke="#bbb"/>"##, width - MARGIN)?;
            writeln!(
                out,
                r#"<text x="{MARGIN}" y="{}" font-weight="bold">{}</text>"#,
                top + 19.0,
                escape_xml(&rows[0].group)
            )?;
            for (line, row) in rows.iter().enumerate() {
                let y = top + LINE * (line as f64 + 0.75);
                let unused = COLOURS[colours.len() % COLOURS.len()];
                writeln!(out, r#"<text x="{variants_at:.1}" y="{}">{}</text>"#, y + 4.0, escape_xml(&row.variant))?;
                write_mark(out, &axis, y, row.ratio, colours.entry(&row.variant).or_insert(unused))?;
            }
            top += LINE * (rows.len() as f64 + 0.5);
        }
        writeln!(out, "</svg>")
    }
}

fn write_mark(out: &mut dyn Write, axis: &Axis, y: f64, ratio: Option<Estimate>, colour: &str) -> io::Result<()> {
    let figure = ratio.map_or("none".to_owned(), |ratio| format!("{:.3}", ratio.mean));
    let right = axis.left + AXIS_WIDTH + FIGURE_WIDTH;
    writeln!(out, r#"<text x="{right:.1}" y="{}" text-anchor="end">{figure}</text>"#, y + 4.0)?;
    let Some(ratio) = ratio else { return Ok(()) };
    if let Some((low, high)) = ratio.interval() {
        let (low, high) = (axis.x(low), axis.x(high));
        writeln!(
            out,
            r#"<path d="M{low:.1} {y}H{high:.1}M{low:.1} {y}m0 -5v10M{high:.1} {y}m0 -5v10" stroke="{colour}" stroke-width="1.5"/>"#
        )?;
    }
    writeln!(out, r#"<circle cx="{:.1}" cy="{y}" r="3.5" fill="{colour}"/>"#, axis.x(ratio.mean))
}
