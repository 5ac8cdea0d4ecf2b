//! Dates as ISO 8601 has them, and as spreadsheets show them.

use super::time_of_day;
use crate::error::message;
use crate::input::DateOrder::{self, DayFirst, MonthFirst, YearFirst};
use crate::wording::quoted;
use crate::{Error, Result, Setting};
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

const LONGEST: usize = 64;
pub const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
pub const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// `None` where `text` does not look like a date at all.
pub fn parse(text: &str, order: Option<DateOrder>) -> Result<Option<DateTime>> {
    parse_spelt(text, text, order)
}

/// `spelt` is the date in a form that is read here, and `text` is what the user wrote.
pub fn parse_spelt(spelt: &str, text: &str, order: Option<DateOrder>) -> Result<Option<DateTime>> {
    let Some(parts) = Parts::of(spelt) else { return Ok(None) };
    let problem = |what: &str| Error::input(format!("{} {what}", quoted(text)));
    let date = match (parts.order(order), parts.date(DayFirst), parts.date(MonthFirst)) {
        (Some(order), ..) => parts.date(order),
        (None, Some(day_first), Some(month_first)) if day_first != month_first => {
            let [day_first, month_first] = [day_first, month_first].map(|date| date.strftime("%-d %B %Y"));
            return Err(problem(&format!("is ambiguous: it may be {day_first} or {month_first}")).with_help(message![
                "give ",
                Setting::DateOrder.to(DayFirst),
                " or ",
                Setting::DateOrder.to(MonthFirst),
                ", or write dates like 2027-04-03"
            ]));
        }
        (None, day_first, month_first) => day_first.or(month_first),
    };
    let date = date.ok_or_else(|| {
        let order = parts.order(order).map(|order| format!(" (read as {order})")).unwrap_or_default();
        problem(&format!("is no day of the calendar{order}")).with_help(message![
            "write it like 2027-01-04 06:00, or give the order of its parts with ",
            Setting::DateOrder
        ])
    })?;
    let nanos = if parts.time.is_empty() { Some(0) } else { time_of_day(&parts.time) };
    let since_midnight = nanos.map(|nanos| SignedDuration::from_nanos(nanos as i64));
    let moment = since_midnight.and_then(|time| date.at(0, 0, 0, 0).checked_add(time).ok());
    moment.map(Some).ok_or_else(|| {
        let zoned = parts.time.contains(['z', '+', '-']) || parts.time.ends_with("utc") || parts.time.ends_with("gmt");
        problem(if zoned { "has a time zone, and the shop's wall clock has none" } else { "has no valid time of day" })
            .with_help("write the time that the shop's clock shows, like 2027-01-04 06:00")
    })
}

/// Whether `text` is a day with no time of day.
pub fn is_bare(text: &str) -> bool {
    Parts::of(text).is_some_and(|parts| parts.time.is_empty())
}

/// The order that `text` gives away, like 13/04/2027.
pub fn order_shown(text: &str) -> Option<DateOrder> {
    let parts = Parts::of(text).filter(|parts| parts.fixed_order.is_none())?;
    match (parts.date(DayFirst), parts.date(MonthFirst)) {
        (Some(_), None) => Some(DayFirst),
        (None, Some(_)) => Some(MonthFirst),
        _ => None,
    }
}

/// The position of the name that `word` begins, from three letters on.
pub fn position(names: &[&str], word: &str) -> Option<usize> {
    names.iter().position(|name| word.len() >= 3 && name.starts_with(word))
}

struct Parts {
    numbers: [i16; 3],
    /// Known from a month's name or a leading year.
    fixed_order: Option<DateOrder>,
    dotted: bool,
    time: String,
}

impl Parts {
    fn of(text: &str) -> Option<Self> {
        let text = Some(text.trim()).filter(|text| text.len() <= LONGEST)?.to_lowercase();
        let separator = |c: char| c.is_whitespace() || "-/.,年月日".contains(c);
        let (mut numbers, mut fixed_order, mut rest) = (Vec::new(), None, text.as_str());
        while numbers.len() < 3 {
            rest = rest.trim_start_matches(separator);
            let numeric = rest.starts_with(|c: char| c.is_ascii_digit());
            let within = |c: char| if numeric { c.is_ascii_digit() } else { c.is_ascii_alphabetic() };
            let (word, tail) = rest.split_at(rest.find(|c| !within(c)).unwrap_or(rest.len()));
            rest = tail;
            if numeric {
                fixed_order = fixed_order.or((numbers.is_empty() && word.len() == 4).then_some(YearFirst));
                numbers.push(word.parse().ok().filter(|_| matches!(word.len(), 1 | 2 | 4) && !tail.starts_with(':'))?);
            } else if let Some(month) = position(&MONTHS, word).filter(|_| numbers.len() < 2) {
                fixed_order = fixed_order.or(Some(if numbers.is_empty() { MonthFirst } else { DayFirst }));
                numbers.push(month as i16 + 1);
            } else if position(&WEEKDAYS, word).is_none() && !matches!(word, "st" | "nd" | "rd" | "th") {
                return None;
            }
        }
        let dotted = text[..text.len() - rest.len()].contains('.');
        let time = rest.trim_start_matches(|c: char| c.is_whitespace() || ".,日".contains(c));
        let time = time.strip_prefix("at ").or(time.strip_prefix('t')).unwrap_or(time).to_owned();
        Some(Self { numbers: numbers.try_into().ok()?, fixed_order, dotted, time })
    }

    /// Wherever dates have dots, the day comes first.
    fn order(&self, given: Option<DateOrder>) -> Option<DateOrder> {
        self.fixed_order.or(given).or(self.dotted.then_some(DayFirst))
    }

    fn date(&self, order: DateOrder) -> Option<Date> {
        let [first, second, third] = self.numbers;
        let (year, month, day) = match order {
            DayFirst => (third, second, first),
            MonthFirst => (third, first, second),
            YearFirst => (first, second, third),
        };
        Date::new(if year < 100 { year + 2000 } else { year }, month.try_into().ok()?, day.try_into().ok()?).ok()
    }
}
