//! The sheet of orders.

use super::cells::{deadline, factor, name, optional, point, spelt};
use super::{Column, Written, noted_table};
use crate::Shop;
use crate::input::plant_layout::{Key, ORDERS};
use crate::input::quoting::{self, Quoting};
use crate::output::sheet::Cell;
use crate::shop::ONE;
use crate::shop::spec::{JobSpec, ShopSpec, Work};
use rust_xlsxwriter::Worksheet;
use std::collections::HashSet;

const OF_TIMES: &str = "The time at this stage, for one piece if there is a quantity. Empty skips the stage.";
const OF_SETUPS: &str = "A fixed time that is added to this job's work. Empty is the stage's setup.";
const OF_DETAILS: &str = "Only travels with the job into the work lists and the report.";

/// What a column shows of each job.
#[derive(Clone, Copy)]
enum Content<'a> {
    Field(Key),
    Time(usize),
    Setup(usize),
    Detail(&'a str),
}

pub fn sheet(shop: &Shop) -> Written<Worksheet> {
    let spec = &*shop.spec;
    let quoting = Quoting::new(spec);
    let (contents, columns): (Vec<Content>, Vec<Column>) = columns(spec, &quoting).into_iter().unzip();
    let rows = spec
        .jobs
        .iter()
        .map(|job| contents.iter().map(|&content| cell(content, job, spec, &quoting)).collect::<Vec<_>>());
    noted_table(shop, &ORDERS, &columns, rows)
}

fn columns<'a>(shop: &'a ShopSpec, quoting: &Quoting<'a>) -> Vec<(Content<'a>, Column)> {
    let has_sizes =
        shop.stages.iter().any(|stage| stage.batch.is_some()) || shop.jobs.iter().any(|job| job.size != ONE);
    let fields = ORDERS.columns.iter().filter(|field| field.0 != Key::Size || has_sizes);
    let mut fields = fields.map(|&(key, help)| (Content::Field(key), Column::of(key, help)));
    let mut columns = Vec::from_iter(fields.next());
    for (number, stage) in shop.stages.iter().enumerate() {
        let heading = quoting.stage_heading(&stage.name).into_owned();
        columns.push((Content::Time(number), Column { heading, help: OF_TIMES, is_text: false }));
        if shop.jobs.iter().any(|job| job.visit(number).is_some_and(|visit| visit.setup.is_some())) {
            let heading = quoting.setup_heading(&stage.name);
            columns.push((Content::Setup(number), Column { heading, help: OF_SETUPS, is_text: false }));
        }
    }
    columns.extend(fields);
    let mut seen = HashSet::new();
    for (own, _) in shop.jobs.iter().flat_map(|job| &job.details).filter(|detail| seen.insert(&detail.0)) {
        columns.push((
            Content::Detail(own),
            Column { heading: quoting.detail_heading(own), help: OF_DETAILS, is_text: true },
        ));
    }
    columns
}

fn cell<'a>(content: Content, job: &'a JobSpec, shop: &ShopSpec, quoting: &Quoting<'a>) -> Cell<'a> {
    match content {
        Content::Time(stage) => match job.work_at(stage) {
            Some(&Work::Anywhere(time)) => Cell::time(time),
            _ => Cell::Empty,
        },
        Content::Setup(stage) => optional(job.visit(stage).and_then(|visit| visit.setup), Cell::time),
        Content::Detail(heading) => optional(job.details.iter().find(|own| *own.0 == *heading), |own| name(&own.1)),
        Content::Field(Key::Job) => spelt(quoting::job(&job.name)),
        Content::Field(Key::Quantity) => factor(job.quantity),
        Content::Field(Key::Family) => optional(job.family.as_ref(), |family| spelt(quoting.family(family))),
        Content::Field(Key::Release) if job.release > 0 => point(job.release, shop.clock),
        Content::Field(Key::Due) => optional(job.due, |due| deadline(due, shop)),
        Content::Field(Key::FinishBy) => optional(job.finish_by, |end| deadline(end, shop)),
        Content::Field(Key::Weight) => factor(job.weight),
        Content::Field(Key::Size) => factor(job.size),
        Content::Field(Key::After) if !job.after.is_empty() => Cell::Made(quoting.list(&job.after)),
        Content::Field(_) => Cell::Empty,
    }
}
