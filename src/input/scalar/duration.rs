//! Durations like 1:30, "1h 30min" and PT90M, and times of day.

use crate::shop::Decimal;
use crate::shop::clock::DAY_SECONDS;
use crate::{Result, Unit};

const NANOS: i128 = 1_000_000_000;

/// The unit that a word like `mins` stands for.
pub fn unit_named(word: &str) -> Option<Unit> {
    match &*word.trim().trim_end_matches('.').to_lowercase() {
        "sek" | "sekunden" | "secondes" | "seg" | "segundos" | "sekundy" | "秒" => Some(Unit::Seconds),
        "minuten" | "minutos" | "minuty" | "minut" | "分" | "分钟" => Some(Unit::Minutes),
        "stunde" | "stunden" | "heures" | "horas" | "godz" | "godziny" | "godzin" | "小时" => Some(Unit::Hours),
        "tage" | "jours" | "días" | "dias" | "dni" | "天" => Some(Unit::Days),
        "s" | "sec" | "secs" | "second" | "seconds" => Some(Unit::Seconds),
        "m" | "min" | "mins" | "minute" | "minutes" => Some(Unit::Minutes),
        "h" | "hr" | "hrs" | "hour" | "hours" | "std" => Some(Unit::Hours),
        "d" | "day" | "days" => Some(Unit::Days),
        _ => None,
    }
}

/// The nanoseconds of a duration. `number` reads each number in it, in billionths.
pub fn nanos(text: &str, number: impl Fn(&str) -> Result<Option<Decimal>>) -> Result<Option<i128>> {
    let mut rest = text.trim();
    let iso = rest.strip_prefix('P').map(|iso| iso.split_once('T').unwrap_or((iso, "")));
    // Before the T of an ISO duration, M means months.
    let spelt = iso.filter(|(days, _)| !days.contains('M')).map(|(days, time)| format!("{days}{time}"));
    rest = spelt.as_deref().unwrap_or(rest);
    let (mut total, mut last_unit) = (None::<i128>, i64::MAX);
    while !rest.is_empty() {
        if let Some(clock) = on_the_clock(rest).filter(|_| last_unit >= DAY_SECONDS) {
            return Ok(Some(total.unwrap_or(0).saturating_add(clock)));
        }
        let (amount, tail) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, tail) = tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        // "1h30" leaves the minutes unsaid.
        let unsaid = (word.is_empty() && last_unit == Unit::Hours.seconds()).then_some(Unit::Minutes);
        let Some(unit) = unit_named(word).or(unsaid).filter(|unit| unit.seconds() < last_unit) else { return Ok(None) };
        let Some(amount) = number(amount)?.filter(|amount| amount.scaled >= 0) else { return Ok(None) };
        last_unit = unit.seconds();
        total = Some(total.unwrap_or(0).saturating_add(amount.scaled.saturating_mul(last_unit.into())));
        rest = tail.strip_prefix(['.', ',']).filter(|tail| !tail.starts_with(char::is_numeric)).unwrap_or(tail).trim();
    }
    Ok(total)
}

/// Nanoseconds since midnight, up to 24:00.
pub fn time_of_day(text: &str) -> Option<i128> {
    on_the_clock(text).filter(|&nanos| nanos <= i128::from(DAY_SECONDS) * NANOS)
}

/// h:mm or h:mm:ss, with any number of hours, or with AM or PM.
fn on_the_clock(text: &str) -> Option<i128> {
    let (digits, suffix) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let whole = |text: &str| text.parse::<u32>().ok().filter(|_| !text.starts_with('+')).map(i128::from);
    let mut parts = digits.trim().splitn(3, ':');
    let hours = whole(parts.next()?)?;
    let minutes = parts.next();
    let hours = match &*suffix.trim().to_lowercase().replace(['.', ' '], "") {
        "" | "h" if minutes.is_some() => hours,
        "am" if hours <= 12 => hours % 12,
        "pm" if hours <= 12 => hours % 12 + 12,
        _ => return None,
    };
    let minutes = minutes.map_or(Some(0), |text| whole(text).filter(|&minutes| minutes < 60 && text.len() == 2))?;
    let seconds = parts.next().map_or(Some(0), |text| Some(Decimal::parse(&text.replace(',', "."), 9)?.scaled))?;
    (0..60 * NANOS).contains(&seconds).then(|| (hours * 60 + minutes) * 60 * NANOS + seconds)
}
