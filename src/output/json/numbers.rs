//! Times and values as numbers that lose no digit.

use crate::shop::{ONE, TICKS_PER_UNIT};
use crate::{Time, Value};
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

/// A decimal with fewer digits than this number prints the same after passing through an `f64`.
const EXACT_IN_A_FLOAT: u128 = 10_u128.pow(f64::DIGITS);

/// A number in the shop's unit, as for [`Value`].
impl Serialize for Time {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % TICKS_PER_UNIT {
            0 => serializer.serialize_i64(self.0 / TICKS_PER_UNIT),
            _ => Value::from(*self).serialize(serializer),
        }
    }
}

/// An integer where it is whole, and otherwise the `f64` that prints as it. Where neither holds all its digits, it is
/// serde_json's raw number, which other formats write as a map that holds the digits as text.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut digits = self.0;
        let mut divisor = TICKS_PER_UNIT * ONE;
        while divisor > 1 && digits % 10 == 0 {
            digits /= 10;
            divisor /= 10;
        }
        match i64::try_from(digits) {
            Ok(whole) if divisor == 1 => serializer.serialize_i64(whole),
            _ if digits.unsigned_abs() < EXACT_IN_A_FLOAT => serializer.serialize_f64(digits as f64 / divisor as f64),
            _ => RawValue::from_string(self.to_string()).map_err(S::Error::custom)?.serialize(serializer),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::json::write_line;
    use proptest::prelude::*;

    fn written(number: impl Serialize) -> String {
        let mut line = Vec::new();
        write_line(&mut line, &number).unwrap();
        String::from_utf8(line).unwrap().trim_end().to_owned()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), cases: 5000, ..ProptestConfig::default() })]

        #[test]
        fn numbers_of_every_length_keep_all_their_digits(bits: i64, length in 0_u32..64, zeros in 0_u32..15) {
            let digits = bits >> length;
            let value = Value(i128::from(digits) * 10_i128.pow(zeros));
            prop_assert_eq!(written(value), value.to_string());
            prop_assert_eq!(written(Time(digits)), Time(digits).to_string());
        }
    }
}
