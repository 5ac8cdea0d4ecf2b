//! A limit on how many units are held at once. The most are held at the moment when some hold begins, so it is enough
//! to count there.

use crate::methods::exact::frame::{Frame, Moment, pair_count, pairs};
use crate::mip::Linear;

/// Two for the order in which a pair begins, and two for whether it meets.
const ROWS_A_PAIR: usize = 4;

/// Units that an operation holds from one moment until, and not including, another.
pub(super) struct Hold {
    pub op: usize,
    pub from: Moment,
    pub until: Moment,
    pub units: u32,
    /// Whether it can end as it begins, and then holds nothing.
    pub may_be_empty: bool,
}

pub(super) fn rows_at_most(units: &[u32], capacity: u32) -> usize {
    if can_bind(units.iter().copied(), capacity) { ROWS_A_PAIR * pair_count(units.len()) } else { 0 }
}

fn can_bind(units: impl Iterator<Item = u32>, capacity: u32) -> bool {
    units.map(u64::from).sum::<u64>() > capacity.into()
}

/// Keeps `holds` within `capacity`. Other rows already keep the operations that `never_meet` apart.
pub(super) fn limit(
    frame: &mut Frame,
    resource: &str,
    holds: &[Hold],
    capacity: u32,
    never_meet: impl Fn(usize, usize) -> bool,
) {
    if !can_bind(holds.iter().map(|hold| hold.units), capacity) {
        return;
    }
    let mut held_at_beginning = vec![Linear::default(); holds.len()];
    for (i, j) in pairs(holds.len()) {
        let (a, b) = (&holds[i], &holds[j]);
        if never_meet(a.op, b.op) || a.until.latest <= b.from.earliest || b.until.latest <= a.from.earliest {
            continue;
        }
        let name = |first: &Hold, second: &Hold| {
            format!("{resource}_{}_{}", frame.op_label(first.op), frame.op_label(second.op))
        };
        let (forth, back) = (name(a, b), name(b, a));
        let a_begins_first = Linear::from(frame.model.binary(format!("sooner_{forth}")));
        let b_begins_first = a_begins_first.clone().not();
        if !a.may_be_empty && !b.may_be_empty && can_bind([a.units, b.units].into_iter(), capacity) {
            frame.in_order_if(format!("apart_{forth}"), a_begins_first, &a.until, &b.from);
            frame.in_order_if(format!("apart_{back}"), b_begins_first, &b.until, &a.from);
            continue;
        }
        // A tie goes to `a`. Were it free, three holds that begin together could each count only one other.
        let just_after_b = frame.later_by(b.from.clone(), frame.shop.granule);
        frame.in_order_if(format!("begins_{forth}"), &a_begins_first, &a.from, &b.from);
        frame.in_order_if(format!("begins_{back}"), &b_begins_first, &just_after_b, &a.from);
        held_at_beginning[j] += still_held(frame, &forth, a_begins_first, a, b);
        held_at_beginning[i] += still_held(frame, &back, b_begins_first, b, a);
    }
    for (hold, by_others) in holds.iter().zip(held_at_beginning) {
        let name = format!("{resource}_{}", frame.op_label(hold.op));
        let held = by_others + own_units(frame, &name, hold);
        frame.model.require(format!("room_{name}"), held.at_most(f64::from(capacity)));
    }
}

/// The units of `earlier` that count when `later` begins.
fn still_held(frame: &mut Frame, name: &str, begins_first: Linear, earlier: &Hold, later: &Hold) -> Linear {
    let meets = frame.model.binary(format!("meets_{name}"));
    frame.in_order_if(format!("apart_{name}"), begins_first - meets, &earlier.until, &later.from);
    meets * f64::from(earlier.units)
}

fn own_units(frame: &mut Frame, name: &str, hold: &Hold) -> Linear {
    if !hold.may_be_empty {
        return f64::from(hold.units).into();
    }
    let holds = frame.model.binary(format!("holds_{name}"));
    frame.in_order_if(format!("passes_{name}"), Linear::from(holds).not(), &hold.until, &hold.from);
    holds * f64::from(hold.units)
}
