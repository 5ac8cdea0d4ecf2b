//! Schedules, as flowshop or anything else wrote them.

mod actuals;
mod json;
mod moments;
mod rows;
mod stamps;
mod table;

pub(crate) use moments::NEXT_BREAKDOWN;
pub(super) use moments::{breakdown, moment};

use super::source::Source;
use super::table::heading::{DETAIL_MARK, Heading, plain_words};
use super::table::names::Names;
use super::{ReadOptions, text};
use crate::{Actual, Breakdown, Plan, Result, Shop, limits};

/// The fields of an operation in JSON.
const FIELDS: [&str; 5] = ["job", "stage", "machine", "start", "end"];

/// The heading for a job's detail beside the `columns` of a schedule, which no reader takes for one of those.
pub(crate) fn beside_schedule(heading: &str, columns: &[&str]) -> String {
    let words = plain_words(Heading::of(heading).name);
    let is_taken = columns.iter().chain(&rows::OPTIONAL).any(|column| plain_words(column) == words);
    if is_taken { format!("{heading}{DETAIL_MARK}") } else { heading.to_owned() }
}

/// The limit on a file's size, with room for the longest schedule that `shop` can have.
pub(super) fn most_bytes(shop: &Shop) -> usize {
    const BYTES_A_LINE: usize = 400;
    /// JSON takes six bytes for a control character.
    const ESCAPED: usize = 6;
    let machine = shop.machines.iter().map(|machine| machine.name.len()).max().unwrap_or(0);
    let details =
        |op: usize| shop.spec.jobs[shop.ops[op].job].details.iter().map(|detail| detail.1.len()).sum::<usize>();
    let names = |op| shop.job_of(op).name.len() + shop.stage_of(op).name.len() + machine + details(op);
    limits::FILE_BYTES + (0..shop.ops.len()).map(|op| BYTES_A_LINE + ESCAPED * names(op)).sum::<usize>()
}

pub(super) fn read(source: &Source, shop: &Shop, options: &ReadOptions) -> Result<Plan> {
    let read = || {
        let text = (!source.is_workbook()?).then(|| text::decode(source, options)).transpose()?;
        match &text {
            Some(text) if source.extension() == "json" || text.content.trim_start().starts_with(['{', '[']) => {
                json::read(source, &text.lines(), shop, options)
            }
            text => rows::FORM.read(source, text.as_ref(), shop, options, |table| rows::read(table, options.times)),
        }
    };
    read().map_err(|error| error.with_place(&source.name))
}

pub(super) fn read_actuals(source: &Source, shop: &Shop, options: &ReadOptions) -> Result<Vec<Actual>> {
    let read = || {
        let text = (!source.is_workbook()?).then(|| text::decode(source, options)).transpose()?;
        actuals::FORM.read(source, text.as_ref(), shop, options, actuals::read)
    };
    read().map_err(|error| error.with_place(&source.name))
}

/// `breakdown`, with its machine spelt as `shop` spells it.
pub(super) fn with_known_machine(breakdown: Breakdown, shop: &Shop) -> Breakdown {
    let known = Names::new(shop.machines_and_pools()).find(&breakdown.machine).map(str::to_owned);
    Breakdown { machine: known.unwrap_or(breakdown.machine), ..breakdown }
}
