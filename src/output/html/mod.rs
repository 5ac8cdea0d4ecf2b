//! The report: one HTML file that needs no network.

mod data;
mod negotiation;
mod orders;

use super::Report;
use super::chart::Chart;
use super::figures::{Amount, Figure, percent};
use super::tables::{self, Table};
use crate::analysis::explain::{Explanation, Timeline};
use crate::wording::{counted, grouped};
use crate::{Schedule, Shop, State};
use minijinja::{Environment, Value, context};
use std::io::{self, Write};

const ROWS_SHOWN: usize = 500;
const CHAIN_PARTS_SHOWN: usize = 300;
/// With more operations than this, printing the report leaves the work lists out unless they are asked for.
const PRINTED_OPERATIONS: usize = 2000;
const SCRIPT: &str = concat!(
    include_str!("time.js"),
    include_str!("scale.js"),
    include_str!("names.js"),
    include_str!("draw.js"),
    include_str!("interact.js"),
    include_str!("lists.js"),
);

impl Report<'_> {
    /// Writes a page with late orders and the finish, a chart to explore, all orders, loads, a work list for each
    /// machine, and the agents' rounds.
    pub fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        let (shop, outcome) = (self.shop, self.outcome);
        let explanation = Explanation { rounds_lengths: true, ..Explanation::new(shop, &outcome.schedule) };
        let chain = explanation.chain();
        let chart = Chart::new(&explanation, &chain);
        let families = chart.palette.key().map(|(name, colour)| context! { name, colour });
        let changes = outcome.changes.as_ref().map(|changes| {
            context! { text => tables::changes_text(shop, changes), stability => self.stability_text(changes), table => table(tables::changes(shop, changes, ROWS_SHOWN, Shop::day_text)) }
        });
        let page = context! {
            name => shop.name(),
            size => shop.size_text(),
            leading_figures => self.leading_figures(),
            hold_ups => self.hold_ups(&explanation),
            key_figures => figures(shop, self.key_figures()),
            run_figures => figures(shop, self.run_figures()),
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
            orders => self.orders(),
            work_lists => work_lists(&chart),
            prints_work_lists => shop.ops.len() <= PRINTED_OPERATIONS,
            has_downtime => chart.has_downtime(),
            has_done_work => (0..shop.ops.len()).any(|op| is_done(&outcome.schedule, op)),
            has_due_dates => shop.jobs.iter().any(|job| job.due.is_some()),
            loads => loads(&explanation),
            chain_text => explanation.chain_text(&chain),
            chain => table(explanation.parts_table(&chain, CHAIN_PARTS_SHOWN)),
            late => table(self.late_orders(ROWS_SHOWN)),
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

fn figures(shop: &Shop, figures: Vec<Figure>) -> Vec<Value> {
    let figures = figures.into_iter().map(|figure| {
        let value = match figure.amount {
            Amount::Number(value, unit) if !unit.is_empty() => shop.length_value_text(value),
            _ => figure.value(),
        };
        context! { value, label => figure.label, remark => figure.remark }
    });
    figures.collect()
}

fn is_done(schedule: &Schedule, op: usize) -> bool {
    schedule.fact(op).is_some_and(|fact| fact.state == State::Done)
}

/// The machines that have work left, each with its row of the chart. The script fills their lists.
fn work_lists(chart: &Chart) -> Vec<Value> {
    let Timeline { shop, schedule, .. } = chart.timeline;
    let lists = chart.rows.iter().enumerate().filter_map(|(index, row)| {
        let open = chart.ops(row).iter().filter(|&&op| !is_done(schedule, op)).count();
        (open > 0).then(|| context! { row => index, machine => shop.machine_label(row.machine), size => counted(open, "operation") })
    });
    lists.collect()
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
            work => shop.span_text(load.work),
            changeovers => shop.span_text(load.changeovers),
            blocked => shop.span_text(load.blocked),
            share => percent(load.share()),
            is_bottleneck => bottleneck == Some(index),
            work_width,
            changeover_width,
            blocked_width,
        }
    });
    loads.collect()
}
