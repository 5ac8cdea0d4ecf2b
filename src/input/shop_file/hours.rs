//! `shifts`, `holidays` and `down`, which the shop, a stage or a machine may have.

use super::Reader;
use crate::input::document::{Fields, Node};
use crate::input::scalar::{WEEKDAYS, position, time_of_day};
use crate::shop::Span;
use crate::shop::clock::DAY_SECONDS;
use crate::shop::spec::Hours;
use crate::wording::{grouped, quoted};
use crate::{Error, Result};
use jiff::civil::{Date, Time};

const MOST_HOLIDAYS: usize = 1_000_000;
const DASHES: [char; 3] = ['-', '–', '—'];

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
        if span.1 < span.0 { Err(backwards(node)) } else { Ok(span) }
    }

    fn holidays(&mut self, node: Node) -> Result<impl Iterator<Item = Date> + use<>> {
        let (first, last) = if node.is_list() { ends(node, "a date, or [first day, last day]")? } else { (node, node) };
        let day = |text: &str| match self.scalars.date(text)? {
            moment if moment.time() == Time::midnight() => Ok(moment.date()),
            _ => Err(Error::input(format!("{} is not a whole day", quoted(text)))
                .with_help("put part of a day under `down`")),
        };
        let (first, last) = (first.parse(day)?, last.parse(day)?);
        let days =
            usize::try_from(last.duration_since(first).as_secs() / DAY_SECONDS).map_err(|_| backwards(node))? + 1;
        self.holidays += days;
        if self.holidays > MOST_HOLIDAYS {
            return Err(Error::input(format!("over the limit of {} days off", grouped(MOST_HOLIDAYS as u64)))
                .with_help("check the years, and put long stops under `down`")
                .over_limit()
                .at(node.origin));
        }
        Ok(std::iter::successors(Some(first), |day| day.tomorrow().ok()).take(days))
    }
}

fn ends<'a>(node: Node<'a>, wanted: &str) -> Result<(Node<'a>, Node<'a>)> {
    match node.items(wanted)?.take(3).collect::<Vec<_>>()[..] {
        [from, until] => Ok((from, until)),
        _ => Err(Error::input("this list does not have two ends").with_help(format!("write {wanted}")).at(node.origin)),
    }
}

fn backwards(node: Node) -> Error {
    Error::input("it ends before it begins").with_help("give the earlier end first").at(node.origin)
}

/// "mon-fri", "sat,sun" or "daily", with Monday as 0.
fn weekdays(text: &str) -> Result<Vec<usize>> {
    let day = |word: &str| {
        position(&WEEKDAYS, &word.trim().to_lowercase()).ok_or_else(|| {
            Error::input(format!("unknown day {}", quoted(word.trim())))
                .with_help("write mon, tue, wed, thu, fri, sat or sun, a range like mon-fri, or daily")
        })
    };
    let mut named = [text.trim().eq_ignore_ascii_case("daily"); 7];
    for range in text.split(',').filter(|_| !text.trim().eq_ignore_ascii_case("daily")) {
        let (first, last) = range.split_once(DASHES).unwrap_or((range, range));
        let (first, last) = (day(first)?, day(last)?);
        (0..=(last + 7 - first) % 7).for_each(|step| named[(first + step) % 7] = true);
    }
    Ok((0..7).filter(|&day| named[day]).collect())
}

/// Seconds from the day's midnight. A shift that does not end after its start ends on the next day.
fn shift(text: &str) -> Result<(i64, i64)> {
    let seconds = |text: &str| time_of_day(text.trim()).map(|nanos| (nanos / 1_000_000_000) as i64);
    let ends = text.split_once(DASHES).and_then(|(from, until)| seconds(from).zip(seconds(until)));
    let (from, until) = ends.filter(|ends| ends.0 < DAY_SECONDS).ok_or_else(|| {
        Error::input(format!("{} is not a shift", quoted(text))).with_help("write it like \"06:00-14:00\"")
    })?;
    Ok((from, if until > from { until } else { until + DAY_SECONDS }))
}
