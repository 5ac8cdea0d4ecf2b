//! The Gantt chart as an SVG picture. It brings its own white ground, so it reads the same on a dark page.

mod canvas;
mod key;

use super::chart::Chart;
use super::figures::percent;
use super::text_chart::shortened;
use super::{Report, escape_xml};
use crate::analysis::explain::Explanation;
use canvas::Canvas;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const WIDTH: f64 = 960.0;
const MARGIN: f64 = 20.0;
const TOP: f64 = 84.0;
const ROW: f64 = 30.0;
const STAGE_GAP: f64 = 10.0;
/// Generous for 12 px letters, as the viewer chooses the font.
const LETTER: f64 = 7.4;
const LABEL_LETTERS: usize = 18;

impl Report<'_> {
    /// Writes a Gantt chart by machine, with changeovers, time off, due dates, the critical path, blocking, batches,
    /// pins and the use of each pool.
    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let shop = self.shop;
        let explanation = Explanation::new(shop, &self.outcome.schedule);
        let chart = Chart::new(&explanation, &explanation.chain());
        let stage_column =
            widest(chart.stages().map(|(stage, _)| &*shop.stages[stage].name)).max(6.0 * LETTER) * 1.1 + 12.0;
        let machines = chart.rows.iter().map(|row| &*shop.machines[row.machine].name);
        let pools = chart.pools.iter().map(|row| &*row.label);
        let left = MARGIN + stage_column + widest(machines.chain(pools)) + 8.0;
        let groups = chart.stages().count() + usize::from(!chart.pools.is_empty());
        let bottom = TOP + (chart.rows.len() + chart.pools.len()) as f64 * ROW + groups as f64 * STAGE_GAP;
        let now = self.outcome.changes.as_ref().map(|changes| changes.now.0).filter(|&now| now <= chart.horizon);
        let (key, key_height) = key::draw(&chart, now.is_some(), bottom + 22.0);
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
            definitions = include_str!("definitions.xml"),
            ground_width = WIDTH - 1.0,
            ground_height = height - 1.0,
            figures = figures.join(" · "),
        )?;
        let mut canvas = Canvas { out, chart: &chart, left, right: WIDTH - MARGIN };
        canvas.axis(bottom)?;
        let mut y = TOP;
        for (stage, rows) in chart.stages() {
            y = canvas.begin_group(&shop.stages[stage].name, y)?;
            canvas.text(
                "faint small",
                MARGIN,
                y + 31.5,
                &format!("{} load", percent(explanation.loads[stage].share())),
            )?;
            for row in rows {
                canvas.machine(row, y)?;
                y += ROW;
            }
            y += STAGE_GAP / 2.0;
        }
        if !chart.pools.is_empty() {
            y = canvas.begin_group("pools", y)?;
        }
        for row in &chart.pools {
            canvas.pool(row, y)?;
            y += ROW;
        }
        now.into_iter().try_for_each(|now| canvas.now(now, bottom))?;
        writeln!(out, "<path class=\"rule\" d=\"M{MARGIN} {bottom}H{}\"/>\n{key}</svg>", WIDTH - MARGIN)
    }
}

fn widest<'a>(names: impl Iterator<Item = &'a str>) -> f64 {
    names.map(|name| shortened(name, LABEL_LETTERS).width()).max().unwrap_or(0) as f64 * LETTER
}
