//! The chart's marks, and the key that explains them.

use super::{LABEL_LETTERS, LETTER, MARGIN, WIDTH};
use crate::output::chart::Chart;
use crate::output::escape_xml;
use crate::output::text_chart::shortened;
use unicode_width::UnicodeWidthStr;

const LINE: f64 = 20.0;

/// A missed date differs in shape as well as in colour.
pub(super) fn due_mark(x: f64, y: f64, late: bool) -> String {
    let (class, shape) = if late { ("late", "l5 5l-5 5l-5-5z") } else { ("due", "h4.5l-4.5 8l-4.5-8z") };
    format!(r#"<path class="{class}" d="M{x:.1} {}{shape}"/>"#, y - 2.0)
}

pub(super) fn pin_mark(x: f64, y: f64) -> String {
    format!(r#"<path class="pin" d="M{x:.1} {}v-7a3 3 0 1 1 0.01 0"/>"#, y + 12.0)
}

/// The key to what the chart holds, and its height.
pub(super) fn draw(chart: &Chart, has_now: bool, top: f64) -> (String, f64) {
    let ops = || 0..chart.critical.len();
    let swatch = |attributes: String| format!(r#"<rect {attributes} y="-10" width="14" height="12"/>"#);
    let has_due = |late| ops().filter_map(|op| chart.due(op)).any(|due| due.1 == late && due.0 <= chart.horizon);
    let families = chart.palette.key();
    let marks = [
        (ops().any(|op| chart.timeline.changeover(op) > 0), swatch(r#"class="changeover""#.into()), "changeover"),
        (chart.has_time_off(), swatch(r#"class="off""#.into()), "time off"),
        (chart.has_downtime(), swatch(r#"class="down""#.into()), "down"),
        (has_now, r#"<path class="now" d="M7 -10v12"/>"#.into(), "now"),
        (
            !chart.critical.is_empty(),
            r#"<rect class="critical" y="-5" width="14" height="3"/>"#.into(),
            "critical path",
        ),
        (has_due(false), due_mark(7.0, -6.0, false), "due date met"),
        (has_due(true), due_mark(7.0, -7.0, true), "due date missed"),
        (has_due(true), r#"<rect class="overdue" y="-10" width="14" height="2.5"/>"#.into(), "overdue work"),
        (chart.has_blocking(), swatch(r##"class="blocked" fill="#b4b4bc""##.into()), "blocked"),
        (chart.has_batches(), swatch(r#"class="batch""#.into()), "batch"),
        (chart.timeline.shop.has_pins(), pin_mark(7.0, -10.0), "pinned"),
        (!chart.pools.is_empty(), r#"<rect class="taken" y="-4" width="14" height="6"/>"#.into(), "pool partly in use"),
        (!chart.pools.is_empty(), swatch(r#"class="full""#.into()), "pool all in use"),
    ];
    let entries = families
        .map(|(family, colour)| (swatch(format!(r#"fill="{colour}""#)), shortened(family, LABEL_LETTERS)))
        .chain(marks.into_iter().filter(|mark| mark.0).map(|(_, mark, label)| (mark, label.to_owned())))
        .chain(chart.remarks.iter().map(|remark| (String::new(), remark.clone())));
    let (mut key, mut x, mut y) = (String::new(), MARGIN, top);
    for (mark, label) in entries {
        let width = 32.0 + label.width() as f64 * LETTER * 0.9;
        if x + width > WIDTH {
            (x, y) = (MARGIN, y + LINE);
        }
        key +=
            &format!("<g transform=\"translate({x:.0} {y})\">{mark}<text x=\"19\">{}</text></g>\n", escape_xml(&label));
        x += width;
    }
    (key, y - top + LINE)
}
