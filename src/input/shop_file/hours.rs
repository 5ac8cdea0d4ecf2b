//! `shifts`, `holidays` and `down`, which the shop, a stage or a machine may have.

use super::Reader;
use crate::input::document::{Fields, Node};
use crate::input::scalar::WEEKDAYS;
use crate::input::values::{backwards, shift, weekdays};
use crate::shop::Span;
use crate::shop::clock::DAY_SECONDS;
use crate::shop::spec::Hours;
use crate::wording::quoted;
use crate::{Error, Result};
use jiff::civil::{Date, Time};

impl Reader {
    pub(super) fn hours(&mut self, fields: &Fields) -> Result<Hours> {
        let mut hours = Hours::default();
        if let Some(shifts) = fields.get("shifts") {
            hours.shifts = Some(self.shifts(shifts).map_err(|error| error.about("`shifts`"))?);
        }
        if let Some(down) = fields.get("down") {
            let spans = down.items("a list of stops like [[120, 150]]")?.map(|stop| self.stop(stop));
            hours.down = spans.collect::<Result<_>>().map_err(|error| error.about("`down`"))?;
        }
        for days in fields.get("holidays").into_iter().flat_map(Node::one_or_more) {
            hours.holidays.extend(self.holidays(days).map_err(|error| error.about("`holidays`"))?);
        }
        Ok(hours)
    }

    fn shifts(&mut self, node: Node) -> Result<Vec<(i64, i64)>> {
        let (mut shifts, mut named) = (Vec::new(), [false; 7]);
        for (days, spans) in node.pairs("shifts by day, like {mon-fri: [\"06:00-14:00\"]}")? {
            let spans = spans.one_or_more().filter(|span| !span.is_null()).map(|span| span.parse(shift));
            let spans = spans.collect::<Result<Vec<_>>>()?;
            for day in days.parse(weekdays)? {
                if std::mem::replace(&mut named[day], true) {
                    let warning =
                        format!("`shifts` names {} more than once: all its shifts apply", &WEEKDAYS[day][..3]);
                    self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
                }
                let midnight = day as i64 * DAY_SECONDS;
                shifts.extend(spans.iter().map(|(from, until)| (midnight + from, midnight + until)));
            }
        }
        shifts.sort_unstable();
        shifts.dedup();
        Ok(shifts)
    }

    fn stop(&mut self, node: Node) -> Result<Span> {
        let (from, until) = ends(node, "a stop as [from, until] within the list, like down: [[120, 150]]")?;
        let mut point = |node: Node| node.parse(|text| self.scalars.point(text.into()));
        let span = (point(from)?, point(until)?);
        if span.1 < span.0 { Err(backwards().at(node.origin)) } else { Ok(span) }
    }

    fn holidays(&mut self, node: Node) -> Result<impl Iterator<Item = Date> + use<>> {
        let (first, last) = if node.is_list() { ends(node, "a date, or [first day, last day]")? } else { (node, node) };
        let day = |text: &str| match self.scalars.date(text)? {
            moment if moment.time() == Time::midnight() => Ok(moment.date()),
            _ => Err(Error::input(format!("{} is not a whole day", quoted(text)))
                .with_help("put part of a day under `down`")),
        };
        let (first, last) = (first.parse(day)?, last.parse(day)?);
        self.holidays.between(first, last).map_err(|error| error.at(node.origin))
    }
}

fn ends<'a>(node: Node<'a>, wanted: &str) -> Result<(Node<'a>, Node<'a>)> {
    match node.items(wanted)?.take(3).collect::<Vec<_>>()[..] {
        [from, until] => Ok((from, until)),
        _ => Err(Error::input("this list does not have two ends").with_help(format!("write {wanted}")).at(node.origin)),
    }
}
