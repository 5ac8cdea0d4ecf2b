//! Dates as order books have them: with no year, as a weekday, without separators, or in another language.

use super::date::{self, MONTHS, WEEKDAYS};
use crate::input::DateOrder;
use crate::input::table::vocabulary::key;
use crate::wording::quoted;
use crate::{Error, Result};
use jiff::ToSpan;
use jiff::civil::{Date, DateTime};

const LONGEST: usize = 64;
/// In German, French, Spanish, Portuguese and Polish, without accents.
const OTHER_MONTHS: [&str; 12] = [
    "januar janner janvier enero janeiro styczen stycznia",
    "februar fevrier febrero fevereiro luty lutego",
    "marz maerz mrz mars marzo marco marzec marca",
    "avril abril kwiecien kwietnia",
    "mai mayo maio maja",
    "juni juin junio junho czerwiec czerwca",
    "juli juillet julio julho lipiec lipca",
    "aout agosto sierpien sierpnia",
    "septembre septiembre setembro wrzesien wrzesnia",
    "oktober octobre octubre outubro pazdziernika",
    "novembre noviembre novembro listopada",
    "dezember decembre diciembre dezembro grudzien grudnia",
];
/// The same, and in Chinese.
const OTHER_WEEKDAYS: [&str; 7] = [
    "mo montag lundi lunes segunda poniedzialek 周一 星期一",
    "di tu dienstag mardi martes terca wtorek 周二 星期二",
    "mi we mittwoch mercredi miercoles quarta sroda 周三 星期三",
    "do donnerstag jeudi jueves quinta czwartek 周四 星期四",
    "fr freitag vendredi viernes sexta piatek 周五 星期五",
    "sa samstag sonnabend samedi sabado sobota 周六 星期六",
    "so su sonntag dimanche domingo niedziela 周日 周天 星期日 星期天",
];
const FILLERS: [&str; 16] =
    ["st", "nd", "rd", "th", "er", "of", "at", "de", "den", "le", "um", "r", "feira", "年", "月", "日"];

#[derive(Clone, Copy)]
pub struct Moment {
    pub at: DateTime,
    /// Whether it was written with a time of day.
    pub has_time: bool,
}

/// `today` supplies what `text` leaves out. `None` where it does not look like a date at all.
pub fn parse(text: &str, order: Option<DateOrder>, today: Option<Date>) -> Result<Option<Moment>> {
    let Some(words) = Words::of(text) else {
        return Ok(date::parse(text, order)?.map(|at| Moment { at, has_time: true }));
    };
    let has_time = !words.time.is_empty();
    let strictly = |date: &str| date::parse_spelt(&format!("{date} {}", words.time), text, order);
    let at = match (words.fields.len(), words.weekday, today) {
        (3, ..) => strictly(&words.fields.join(words.separator))?,
        (0, Some(weekday), Some(today)) => {
            let ahead = (weekday + 7 - today.weekday().to_monday_zero_offset() as usize) % 7;
            strictly(&today.saturating_add((ahead as i64).days()).to_string())?
        }
        (2, _, Some(today)) => {
            let in_year = |year: i16| strictly(&words.with_year(year, order));
            let dates: Vec<DateTime> =
                (today.year() - 1..=today.year() + 1).filter_map(|year| in_year(year).ok()?).collect();
            let nearest = dates.into_iter().min_by_key(|date| date.date().duration_since(today).abs());
            if nearest.is_none() { in_year(today.year())? } else { nearest }
        }
        _ => {
            return Err(Error::input(format!("{} is a date with no year, and the shop has no `start`", quoted(text)))
                .with_help(super::how_to_give_a_start()));
        }
    };
    if let Some((at, weekday)) = at.zip(words.weekday).filter(|_| words.fields.len() == 2)
        && at.weekday().to_monday_zero_offset() as usize != weekday
    {
        return Err(Error::input(format!(
            "{} does not fit the calendar: {}",
            quoted(text),
            at.strftime("%-d %B %Y is a %A")
        ))
        .with_help("correct the weekday, or write the year too"));
    }
    Ok(at.map(|at| Moment { at, has_time }))
}

/// Whether `text`, which is no number, has the shape of a date.
pub fn looks_like_date(text: &str) -> bool {
    let has_digits = text.bytes().any(|byte| byte.is_ascii_digit());
    // "3/4", "10-20" and "Sam" are more often sizes and names.
    has_digits
        && Words::of(text).is_some_and(|words| (words.fields.len() == 3 || words.names_month) && words.is_possible())
}

/// The order that a date with no year gives away, like 13/04.
pub fn order_shown(text: &str) -> Option<DateOrder> {
    let words =
        Words::of(text).filter(|words| words.fields.len() == 2 && words.separator == "/" && !words.names_month)?;
    date::order_shown(&words.with_year(LEAP_YEAR, None))
}

const LEAP_YEAR: i16 = 2000;

/// Whether `text` is like 20270108.
pub fn is_compact_date(text: &str) -> bool {
    compact(text).is_some()
}

/// Of 20270108, 202701081300 or 20270108130000.
pub fn compact(text: &str) -> Option<Moment> {
    let is_plausible =
        matches!(text.len(), 8 | 12 | 14) && text.starts_with("20") && text.bytes().all(|byte| byte.is_ascii_digit());
    let at = DateTime::strptime("%Y%m%d%H%M%S", is_plausible.then(|| format!("{text:0<14}"))?).ok()?;
    Some(Moment { at, has_time: text.len() > 8 })
}

struct Words {
    /// The numbers of the date, with any month by its English name.
    fields: Vec<String>,
    separator: &'static str,
    names_month: bool,
    is_chinese: bool,
    weekday: Option<usize>,
    time: String,
}

impl Words {
    fn of(text: &str) -> Option<Self> {
        let text = Some(text.trim()).filter(|text| text.len() <= LONGEST)?.to_lowercase();
        if let Some(moment) =
            text.split_once(['t', ' ']).and_then(|(day, time)| compact(&format!("{day}{}", time.replace(':', ""))))
        {
            return Self::of(&moment.at.to_string());
        }
        let (day, time) = text.split_at(time_start(&text));
        let mut words = Self {
            fields: Vec::new(),
            separator: if day.contains('.') { "." } else { "/" },
            names_month: false,
            is_chinese: day.contains('月'),
            weekday: None,
            time: time.trim_end_matches("uhr").trim().to_owned(),
        };
        let tokens = tokens(day);
        for (index, &token) in tokens.iter().enumerate() {
            let word = key(token);
            let month = position(&MONTHS, &OTHER_MONTHS, &word);
            let weekday = position(&WEEKDAYS, &OTHER_WEEKDAYS, &word);
            // "mar" is March, but also Tuesday.
            let leads_a_date =
                index == 0 && tokens[1..].iter().any(|later| position(&MONTHS, &OTHER_MONTHS, &key(later)).is_some());
            match (month, weekday) {
                _ if token.starts_with(|c: char| c.is_ascii_digit()) => words.fields.push(word),
                (Some(month), _) if !leads_a_date => {
                    words.fields.push(MONTHS[month].to_owned());
                    words.names_month = true;
                }
                _ if FILLERS.contains(&&*word) || word == "t" && index + 1 == tokens.len() => {}
                (_, Some(weekday)) => words.weekday = Some(weekday),
                _ => return None,
            }
        }
        let is_short = |field: &String| field.len() <= 2 || field.starts_with(char::is_alphabetic);
        let fits = match words.fields.len() {
            0 => words.weekday.is_some(),
            2 => words.fields.iter().all(is_short),
            count => count == 3,
        };
        fits.then_some(words)
    }

    fn with_year(&self, year: i16, order: Option<DateOrder>) -> String {
        let date = self.fields.join(self.separator);
        let leads = !self.names_month && (self.is_chinese || order == Some(DateOrder::YearFirst));
        if leads { format!("{year}/{date}") } else { format!("{date}{}{year}", self.separator) }
    }

    fn is_possible(&self) -> bool {
        let date =
            if self.fields.len() == 2 { self.with_year(LEAP_YEAR, None) } else { self.fields.join(self.separator) };
        [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .any(|order| matches!(date::parse(&date, Some(order)), Ok(Some(_))))
    }
}

/// Where the time of day begins: at the number before a colon, or before a closing am or pm.
fn time_start(text: &str) -> usize {
    let hour_only =
        || ["am", "pm", "a.m.", "p.m."].iter().find_map(|suffix| text.strip_suffix(suffix)).map(str::trim_end);
    let until_hour = text.split_once(':').map(|split| split.0).or_else(hour_only);
    let before = until_hour.map(|until| (until.trim_end_matches(|c: char| c.is_ascii_digit()), until));
    before.filter(|(before, until)| before.len() < until.len()).map_or(text.len(), |(before, _)| before.len())
}

/// The runs of digits and of letters.
fn tokens(text: &str) -> Vec<&str> {
    let is_letter = |c: char| c.is_alphabetic() || unicode_normalization::char::is_combining_mark(c);
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit() || is_letter(c)) {
        rest = &rest[start..];
        let is_numeric = rest.starts_with(|c: char| c.is_ascii_digit());
        let end = rest.find(|c: char| if is_numeric { !c.is_ascii_digit() } else { !is_letter(c) });
        let (token, tail) = rest.split_at(end.unwrap_or(rest.len()));
        tokens.push(token);
        rest = tail;
    }
    tokens
}

/// The month or weekday that `word` is, or that it alone begins, from three letters on.
fn position(english: &[&str], others: &[&str], word: &str) -> Option<usize> {
    let fits = |name: &str| name == word || word.len() >= 3 && word.is_ascii() && name.starts_with(word);
    let mut found = (0..english.len()).filter(|&index| fits(english[index]) || others[index].split(' ').any(fits));
    found.next().filter(|_| found.next().is_none())
}
