//! Spells names for a plant's sheets so that they are read back as they are: in double quotes, where they would
//! otherwise be trimmed or taken for something else.

use crate::input::table::grid::{is_dash, trimmed};
use crate::input::table::heading::{DETAIL_MARK, Heading, SETUP_MARK, label_role};
use crate::input::table::names::Names;
use crate::input::table::totals::mentions_total;
use crate::input::table::vocabulary::Role;
use crate::shop::spec::ShopSpec;
use std::borrow::Cow;

/// Knows the names of one shop, since some need quotes only beside others.
pub struct Quoting<'a> {
    stages: Names<'a>,
    families: Names<'a>,
    has_job_with_comma: bool,
}

impl<'a> Quoting<'a> {
    pub fn new(shop: &'a ShopSpec) -> Self {
        Self {
            stages: Names::new(shop.stages.iter().map(|stage| &stage.name)),
            families: Names::of_families(shop),
            has_job_with_comma: shop.jobs.iter().any(|job| job.name.contains(',')),
        }
    }

    pub fn family(&self, name: &'a str) -> Cow<'a, str> {
        quoted_if(self.families.find(name).is_some_and(|known| known != name), name)
    }

    /// The jobs of `after`, in one cell.
    pub fn list(&self, jobs: &'a [String]) -> String {
        let is_one_word = |name: &String| is_plain(name) && !name.contains([',', ';', '|', '，', '、']);
        if jobs.iter().all(is_one_word) && !self.has_job_with_comma {
            return jobs.join(", ");
        }
        jobs.iter().map(|name| in_quotes(name)).collect::<Vec<_>>().join("\n")
    }

    pub fn stage_heading(&self, name: &'a str) -> Cow<'a, str> {
        let heading = Heading::of(name);
        let of_setups = format!("{name}{SETUP_MARK}");
        let of_setups = Heading::of(&of_setups);
        let is_only_a_name = heading.stem == name
            && heading.meaning.is_none()
            && [Role::Setup, Role::Time, Role::Machine].into_iter().all(|part| heading.stage_with(part).is_none())
            && of_setups.meaning.is_none()
            && of_setups.stage_with(Role::Setup) == Some(name);
        quoted_if(!is_only_a_name || self.stages.has_twin(name), name)
    }

    pub fn setup_heading(&self, stage: &'a str) -> String {
        format!("{}{SETUP_MARK}", self.stage_heading(stage))
    }

    pub fn detail_heading(&self, name: &str) -> String {
        let heading = Heading::of(name);
        let says_detail = heading.name == name && heading.sure_role() == Some(Role::Detail);
        if says_detail && is_plain(name) && self.stages.find(name).is_none() {
            return name.to_owned();
        }
        format!("{}{DETAIL_MARK}", text(name))
    }
}

pub fn text(name: &str) -> Cow<'_, str> {
    quoted_if(false, name)
}

/// A job's name leads its row, where "Total" or "Machines" is no job.
pub fn job(name: &str) -> Cow<'_, str> {
    use Role::{Average, Machines, Name, Quantity, Statistic, Total, Unit};
    let is_label = matches!(label_role(name), Some(Total | Average | Statistic | Machines | Name | Unit | Quantity));
    quoted_if(is_label || mentions_total(name), name)
}

fn quoted_if(is_misleading: bool, name: &str) -> Cow<'_, str> {
    if is_misleading || !is_plain(name) { in_quotes(name).into() } else { name.into() }
}

/// What a spreadsheet would change or lose.
fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// XLSX has escapes of its own, like `_x000D_`.
const ESCAPE_START: &str = "_x";

fn is_plain(name: &str) -> bool {
    !name.is_empty()
        && trimmed(name) == name
        && !name.starts_with(['"', '\''])
        && !name.contains(is_unsafe)
        && !name.contains(ESCAPE_START)
        && !is_dash(name)
}

/// With the escapes of JSON.
fn in_quotes(name: &str) -> String {
    let escaped = name.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if is_unsafe(c) => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>().replace(ESCAPE_START, "\\u005Fx"))
}
