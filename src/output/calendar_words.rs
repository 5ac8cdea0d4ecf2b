//! Times as a planner says them: weekdays, and days and hours in place of thousands of minutes.

use super::figures::with_unit;
use crate::shop::clock::DAY_SECONDS;
use crate::shop::{ONE, TICKS_PER_UNIT, Ticks, Time};
use crate::{Shop, Value};

impl Shop {
    /// `Tue 5 Jan 06:15`, with the year where that is not the start's. A number where the shop has no dates.
    pub(super) fn day_text(&self, time: Ticks) -> String {
        let Some(date) = self.shown_date(time) else { return self.length_text(time) };
        let is_this_year = self.spec.clock.start.is_some_and(|start| start.year() == date.year());
        let day = date.strftime(if is_this_year { "%a %-d %b" } else { "%a %-d %b %Y" });
        format!("{day} {}", date.strftime(if date.second() > 0 { "%H:%M:%S" } else { "%H:%M" }))
    }

    /// The same for a due date, which at midnight is the end of the day before.
    pub(super) fn due_text(&self, time: Ticks) -> String {
        let is_midnight = self.shown_date(time).is_some_and(|date| date.time() == jiff::civil::Time::midnight());
        let day = self.unit().map_or(0, |unit| unit.ticks_of_seconds(DAY_SECONDS));
        if is_midnight { self.day_text(time - day).replace("00:00", "24:00") } else { self.day_text(time) }
    }

    /// A length in its two largest units, like `2 d 3 h` or `45 min`. A day has 24 hours.
    pub(super) fn span_text(&self, length: Ticks) -> String {
        const UNITS: [(i128, &str); 4] = [(DAY_SECONDS as i128, "d"), (3600, "h"), (60, "min"), (1, "s")];
        let Some(unit) = self.unit() else { return Time(length).to_string() };
        let millis = i128::from(length) * i128::from(unit.seconds());
        let in_units = |seconds: i128| {
            let size = seconds * i128::from(TICKS_PER_UNIT);
            (millis + size / 2) / size * seconds
        };
        let Some(pair) = UNITS.windows(2).find(|pair| in_units(pair[1].0) >= pair[0].0) else {
            return if length == 0 { self.length_text(0) } else { format!("{} s", Time(millis as Ticks)) };
        };
        let (seconds, (large, large_name), (small, small_name)) = (in_units(pair[1].0), pair[0], pair[1]);
        match seconds % large / small {
            0 => format!("{} {large_name}", seconds / large),
            rest => format!("{} {large_name} {rest} {small_name}", seconds / large),
        }
    }

    /// A value of the objective, as a length where it is one.
    pub(super) fn value_text(&self, value: Value) -> String {
        if self.objective_unit().is_empty() { value.to_string() } else { self.length_value_text(value) }
    }

    /// A value that is a length of time.
    pub(super) fn length_value_text(&self, value: Value) -> String {
        let length = Ticks::try_from(value.0 / i128::from(ONE));
        length.map_or_else(|_| with_unit(value, self.unit_name()), |length| self.span_text(length))
    }
}

#[cfg(test)]
mod tests {
    use crate::Shop;

    #[test]
    fn lengths_are_rounded_to_their_two_largest_units() {
        let shop = Shop::from_yaml("{unit: min, start: 2027-01-04 06:00, stages: [{machines: 1}], jobs: []}").unwrap();
        let texts = [0, 500, 45_000, 90_500, 1_439_900, 2_435_000].map(|length| shop.span_text(length));
        assert_eq!(texts, ["0 min", "30 s", "45 min", "1 h 31 min", "1 d", "1 d 17 h"]);
        assert_eq!([shop.day_text(1_455_000), shop.due_text(1_080_000)], ["Tue 5 Jan 06:15", "Mon 4 Jan 24:00"]);
    }
}
