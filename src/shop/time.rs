//! Exact decimal numbers: times in thousandths, objective values in billionths.

use crate::wording::quoted;
use crate::{Error, Result, limits};
use std::fmt;

/// Thousandths of the shop's unit of time.
pub(crate) type Ticks = i64;
pub(crate) const TICKS_PER_UNIT: Ticks = 1000;
/// Weights, speeds and quantities are held in millionths.
pub(crate) const ONE: i64 = 1_000_000;

/// A point in time or a duration, exact to three decimal places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(pub(crate) Ticks);

impl Time {
    /// The time of so many thousandths of the shop's unit.
    pub const fn from_thousandths(thousandths: i64) -> Self {
        Self(thousandths)
    }

    /// The exact time, in thousandths of the shop's unit.
    pub const fn thousandths(self) -> i64 {
        self.0
    }

    /// The nearest floating-point number.
    pub fn as_f64(self) -> f64 {
        self.0 as f64 / TICKS_PER_UNIT as f64
    }
}

impl From<u32> for Time {
    fn from(units: u32) -> Self {
        Self(Ticks::from(units) * TICKS_PER_UNIT)
    }
}

impl std::str::FromStr for Time {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = Decimal::parse(text, 3).ok_or_else(|| {
            Error::input(format!("{} is not a number", quoted(text))).with_help("write a time like 12 or 2.5")
        })?;
        number.ticks().map(Self)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_scaled(f, self.0.into(), 3)
    }
}

/// The exact value of an objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(crate) i128);

impl Value {
    /// The exact value, in billionths.
    pub const fn billionths(self) -> i128 {
        self.0
    }

    /// The nearest floating-point number.
    pub fn as_f64(self) -> f64 {
        self.0 as f64 / 1e9
    }

    /// `self / reference - 1`: 0 where the two are equal, and `None` where only the reference is 0.
    pub fn gap_to(self, reference: Value) -> Option<f64> {
        match reference.0 {
            _ if self == reference => Some(0.0),
            0 => None,
            _ => Some((self.0 - reference.0) as f64 / reference.0 as f64),
        }
    }

    pub(crate) fn of_ticks(ticks: Ticks) -> Self {
        Self(i128::from(ticks) * i128::from(ONE))
    }
}

impl From<Time> for Value {
    fn from(time: Time) -> Self {
        Self::of_ticks(time.0)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_scaled(f, self.0, 9)
    }
}

/// A weight, speed or quantity, for printing.
pub(crate) struct Millionths(pub i64);

impl fmt::Display for Millionths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_scaled(f, self.0.into(), 6)
    }
}

fn write_scaled(f: &mut fmt::Formatter<'_>, scaled: i128, mut places: usize) -> fmt::Result {
    let unit = 10_u128.pow(places as u32);
    let (whole, mut fraction) = (scaled.unsigned_abs() / unit, scaled.unsigned_abs() % unit);
    let sign = if scaled < 0 { "-" } else { "" };
    if fraction == 0 {
        return write!(f, "{sign}{whole}");
    }
    while fraction % 10 == 0 {
        fraction /= 10;
        places -= 1;
    }
    write!(f, "{sign}{whole}.{fraction:0places$}")
}

/// A number read from text and rounded to the nearest at a fixed number of places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decimal {
    /// Saturates, so that a huge number meets a limit and not an overflow.
    pub scaled: i128,
    /// Whether rounding changed it by more than a billionth.
    pub rounded: bool,
}

impl Decimal {
    pub fn parse(text: &str, places: u32) -> Option<Self> {
        const FINE_PLACES: i64 = 15;
        let text = text.trim();
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, i64::from(exponent.parse::<i32>().ok()?)),
            None => (unsigned, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let kept = (whole.len() as i64 + exponent + FINE_PLACES).max(0) as usize;
        let zeros = kept.saturating_sub(whole.len() + fraction.len()).min(38);
        let fine = digits()
            .take(kept)
            .fold(0_i128, |sum, digit| sum.saturating_mul(10).saturating_add((digit - b'0').into()))
            .saturating_mul(10_i128.pow(zeros as u32));
        let step = 10_i128.pow(FINE_PLACES as u32 - places);
        let scaled = fine.saturating_add(step / 2) / step;
        let rounded = (fine - scaled * step).abs() > 1_000_000;
        Some(Self { scaled: if text.starts_with('-') { -scaled } else { scaled }, rounded })
    }

    pub fn ticks(self) -> Result<Ticks> {
        if self.scaled.abs() > limits::TOTAL_TICKS.into() {
            return Err(limits::too_much_time("the time is"));
        }
        Ok(self.scaled as Ticks)
    }
}

pub(crate) fn gcd<T: Copy + Default + PartialEq + std::ops::Rem<Output = T>>(a: T, b: T) -> T {
    if b == T::default() { a } else { gcd(b, a % b) }
}

/// The greatest number that divides all of `times`, and 1 where all are 0.
pub(crate) fn common_divisor(times: impl IntoIterator<Item = Ticks>) -> Ticks {
    let mut divisor = 0;
    for time in times {
        divisor = gcd(time.abs(), divisor);
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

/// `a / b` rounded up, for a positive `b`.
pub(crate) fn divide_up(a: i128, b: i128) -> i128 {
    (a + b - 1).div_euclid(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_round_to_the_nearest_and_say_when_it_matters() {
        for (text, scaled, rounded) in [
            ("0.1", 100, false),
            ("0.30000000000000004", 300, false),
            ("2.0005", 2001, true),
            ("2.0004", 2000, true),
            ("1.5e2", 150_000, false),
            ("25E-3", 25, false),
            (".5", 500, false),
            ("-7", -7000, false),
            ("0e999", 0, false),
        ] {
            assert_eq!(Decimal::parse(text, 3), Some(Decimal { scaled, rounded }), "{text}");
        }
        for text in ["", ".", "nan", "1e", "1.2.3", "--1", "1 2"] {
            assert_eq!(Decimal::parse(text, 3), None, "{text}");
        }
        assert!("1e999".parse::<Time>().unwrap_err().message().contains("10^12"));
    }

    #[test]
    fn times_print_without_trailing_zeros() {
        let printed = [0, 20_500, 3_000, 1, -250].map(|ticks| Time(ticks).to_string());
        assert_eq!(printed, ["0", "20.5", "3", "0.001", "-0.25"]);
    }
}
