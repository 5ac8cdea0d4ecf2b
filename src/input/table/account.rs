//! Tells in a line or two how a table was read.

use super::column::Column;
use super::vocabulary::Role;
use crate::error::message;
use crate::shop::clock::DAY_SECONDS;
use crate::shop::spec::ShopSpec;
use crate::wording::{counted, listed};
use crate::{Advice, Message, Setting};

#[derive(Default)]
pub struct Account {
    /// What a row is, as in "one a row".
    pub shape: String,
    /// What the columns are, as in `due from "Ship date"`.
    pub clauses: Vec<String>,
    pub has_bare_dates: bool,
    /// What keeps the quantity from multiplying times that may be those of the whole order.
    pub if_times_are_whole: Option<Advice>,
    carried: Vec<String>,
    left_out: Vec<String>,
    /// Both kinds, with their places in the table.
    unplanned: Vec<(usize, String)>,
    /// Whether one of those is lost, or has numbers that may have been meant for the plan.
    is_doubtful: bool,
}

impl Account {
    /// Notes that `column` only travels with the jobs.
    pub fn carry(&mut self, column: &Column) {
        self.carried.push(column.title.clone());
        if !column.is_stated {
            self.unplanned.push((column.index, column.title.clone()));
        }
        self.is_doubtful |= column.role.is_none() && column.has_times;
    }

    pub fn leave_out(&mut self, column: &Column) {
        self.left_out.push(column.title.clone());
        self.unplanned.push((column.index, column.title.clone()));
        self.is_doubtful |= column.has_times && column.role != Some(Role::Detail);
    }

    pub fn warning(&mut self) -> Option<Message> {
        self.unplanned.sort();
        let titles = listed(self.unplanned.iter().map(|column| &column.1));
        self.is_doubtful.then(|| {
            message![
                format!("the plan does not depend on the columns that are neither stages nor known: {titles}; "),
                Setting::Column,
                " says what one is, and ",
                Setting::Ignore,
                " leaves it out with no warning"
            ]
        })
    }

    pub fn notes(&self, spec: &ShopSpec, has_plant: bool) -> Vec<Message> {
        let stages = listed(spec.stages.iter().map(|stage| format!("{} ({})", stage.name, stage.machines.len())));
        let whose = if has_plant { "the plant's stages" } else { "stages" };
        let mut clauses =
            vec![format!("read {}, {}", counted(spec.jobs.len(), "job"), self.shape), format!("{whose} {stages}")];
        clauses.extend(spec.clock.unit.map(|unit| format!("times in {unit}")));
        clauses.extend(self.clauses.iter().cloned());
        let idle = listed(spec.jobs.iter().filter(|job| job.steps.is_empty()).map(|job| &job.name));
        clauses.extend((!idle.is_empty()).then(|| format!("jobs with no work: {idle}")));
        for (what, titles) in [("only shown with the jobs", &self.carried), ("left out", &self.left_out)] {
            clauses.extend((!titles.is_empty()).then(|| format!("{what}: {}", listed(titles))));
        }
        let bare_dates = self.has_bare_dates.then(|| match spec.due_time.filter(|&seconds| seconds < DAY_SECONDS) {
            None => message![
                "a due date with no time of day means the end of that day; ",
                Setting::DueTime.to("17:00"),
                " changes that"
            ],
            Some(seconds) => {
                format!("a due date with no time of day means {:02}:{:02}", seconds / 3600, seconds / 60 % 60).into()
            }
        });
        let mut account = Message::from(clauses.join("; "));
        if let Some(advice) = self.if_times_are_whole.clone() {
            account = message![account, ". If the times are for the whole order, give ", advice];
        }
        [account].into_iter().chain(bare_dates).collect()
    }
}
