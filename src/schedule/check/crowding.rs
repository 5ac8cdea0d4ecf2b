//! Finds where more is held than there is, of a pool's units or a buffer's places.

use crate::shop::Ticks;
use std::collections::BTreeSet;

/// Enough of the other holders to find the trouble by.
const NAMED_HOLDERS: usize = 4;

/// Units that an operation's job holds for a while.
#[derive(Clone, Copy)]
pub(super) struct Hold {
    pub from: Ticks,
    pub until: Ticks,
    pub units: u32,
    pub op: usize,
}

/// A hold for which too little is left when it begins.
pub(super) struct Excess {
    pub hold: Hold,
    /// What the others hold then.
    pub held: u64,
    /// Some of their operations.
    holders: Vec<usize>,
    has_more_holders: bool,
}

/// Of holds that begin together, those that come first in `holds` are served first.
pub(super) fn excesses(mut holds: Vec<Hold>, size: u32) -> Vec<Excess> {
    holds.retain(|hold| hold.from < hold.until);
    holds.sort_by_key(|hold| hold.from);
    let mut found = Vec::new();
    let mut open: BTreeSet<(Ticks, usize, u32)> = BTreeSet::new();
    let mut held = 0;
    for hold in holds {
        while let Some(&(_, _, units)) = open.first().filter(|(until, ..)| *until <= hold.from) {
            open.pop_first();
            held -= u64::from(units);
        }
        if held + u64::from(hold.units) > size.into() {
            let holders = open.iter().take(NAMED_HOLDERS).map(|&(_, op, _)| op).collect();
            found.push(Excess { hold, held, holders, has_more_holders: open.len() > NAMED_HOLDERS });
        }
        open.insert((hold.until, hold.op, hold.units));
        held += u64::from(hold.units);
    }
    found
}

impl Excess {
    /// The other holders, each as `describe` has it.
    pub fn holders(&self, describe: impl Fn(usize) -> String) -> String {
        let named: Vec<String> = self.holders.iter().map(|&op| describe(op)).collect();
        named.join(", ") + if self.has_more_holders { " and others" } else { "" }
    }
}
