//! The report: one HTML file that needs no network.

mod data;
mod negotiation;

use super::Report;
use super::chart::Chart;
use super::figures::{Figure, percent};
use super::tables::{self, Table};
use crate::analysis::explain::Explanation;
use crate::wording::grouped;
use minijinja::{Environment, Value, context};
use std::io::{self, Write};

const ROWS_SHOWN: usize = 500;
const CHAIN_PARTS_SHOWN: usize = 300;
const SCRIPT: &str = concat!(include_str!("time.js"), include_str!("draw.js"), include_str!("interact.js"));

impl Report<'_> {
    /// Writes a page with the key figures, a chart to explore, loads, late jobs and the agents' rounds.
    pub fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        let (shop, outcome) = (self.shop, self.outcome);
        let explanation = Explanation::new(shop, &outcome.schedule);
        let chain = explanation.chain();
        let chart = Chart::new(&explanation, &chain);
        let families = chart.palette.key().map(|(name, colour)| context! { name, colour });
        let changes = outcome.changes.as_ref().map(|changes| {
            context! { text => tables::changes_text(shop, changes), table => table(tables::changes(shop, changes, ROWS_SHOWN)) }
        });
        let page = context! {
            name => shop.name(),
            size => shop.size_text(),
            key_figures => figures(self.key_figures()),
            run_figures => figures(self.run_figures()),
            notes => outcome.notes.clone(),
            stages => stages(&chart),
            families => families.collect::<Vec<_>>(),
            remarks => chart.remarks.clone(),
            has_work => !shop.ops.is_empty(),
            has_changeovers => explanation.loads.iter().any(|load| load.changeovers > 0),
            has_time_off => chart.has_time_off(),
            has_blocking => chart.has_blocking(),
            has_batches => chart.has_batches(),
            has_pins => shop.has_pins(),
            pools => chart.pools.iter().map(|row| row.label.clone()).collect::<Vec<_>>(),
            pool_loads => table(tables::pools(shop, &explanation.pool_loads, ROWS_SHOWN)),
            job_details => tables::job_details(shop, &outcome.schedule, ROWS_SHOWN).map(table),
            has_due_dates => shop.jobs.iter().any(|job| job.due.is_some()),
            loads => loads(&explanation),
            bottleneck => explanation.bottleneck_text(&chain),
            chain_text => explanation.chain_text(&chain),
            chain => table(explanation.parts_table(&chain, CHAIN_PARTS_SHOWN)),
            late => table(tables::late_jobs(shop, &outcome.schedule, ROWS_SHOWN)),
            changes,
            negotiation => self.negotiation(),
            version => env!("CARGO_PKG_VERSION"),
            style => Value::from_safe_string(include_str!("report.css").into()),
            script => Value::from_safe_string(SCRIPT.into()),
            data => Value::from_safe_string(data::for_script(&chart, outcome.changes.as_ref())?),
        };
        // The name's extension turns auto-escaping on.
        let html = Environment::new().render_named_str("report.html", include_str!("report.html"), page);
        writeln!(out, "{}", html.map_err(io::Error::other)?)
    }
}

fn figures(figures: Vec<Figure>) -> Vec<Value> {
    figures
        .into_iter()
        .map(|figure| context! { value => figure.value(), label => figure.label, remark => figure.remark })
        .collect()
}

fn table(table: Table) -> Value {
    context! {
        header => table.header,
        rows => table.rows,
        right_aligned => table.right_aligned.to_vec(),
        left_out => (table.left_out > 0).then(|| grouped(table.left_out as u64)),
    }
}

fn stages(chart: &Chart) -> Vec<Value> {
    let shop = chart.timeline.shop;
    let stages = chart.stages().map(|(stage, rows)| {
        let machines: Vec<_> = rows.iter().map(|row| shop.machines[row.machine].name.clone()).collect();
        context! { name => &*shop.stages[stage].name, machines }
    });
    stages.collect()
}

fn loads(explanation: &Explanation) -> Vec<Value> {
    let (shop, bottleneck) = (explanation.timeline.shop, explanation.bottleneck());
    let loads = shop.stages.iter().zip(&explanation.loads).enumerate().map(|(index, (stage, load))| {
        let [work_width, changeover_width, blocked_width] =
            [load.work, load.changeovers, load.blocked].map(|time| format!("{:.2}", 100.0 * load.share_of(time)));
        context! {
            stage => &*stage.name,
            machines => stage.machines.len(),
            work => shop.length_text(load.work),
            changeovers => shop.length_text(load.changeovers),
            blocked => shop.length_text(load.blocked),
            share => percent(load.share()),
            is_bottleneck => bottleneck == Some(index),
            work_width,
            changeover_width,
            blocked_width,
        }
    });
    loads.collect()
}
