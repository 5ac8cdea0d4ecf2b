//! The colours of jobs, the same in every chart. A family keeps its colour from plan to plan.

use crate::Shop;
use std::collections::{BTreeSet, HashMap};

/// First Paul Tol's "light" scheme, which is apart for colour-blind readers, with its grey last. Then paler and deeper
/// colours, for families that take theirs by name. All are light enough for black labels.
pub(super) const COLOURS: [&str; 25] = [
    "#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00", "#b4b4bc", "#c6b8f5",
    "#ffc48a", "#a8e6b8", "#d98cc8", "#e8b020", "#4fc3d0", "#c99a72", "#70cc60", "#f5ee45", "#9a90e0", "#f0c8f0",
    "#d9778a", "#b5ece6", "#8fae88", "#ff9f35", "#d5e8a0",
];
/// The nearest of a terminal's 256.
pub(super) const TERMINAL_COLOURS: [u8; COLOURS.len()] = [
    110, 209, 186, 72, 217, 117, 149, 142, 249, 183, 222, 151, 176, 178, 74, 180, 77, 227, 104, 225, 174, 159, 108,
    215, 193,
];
/// A paint line's family "red" must not be drawn in yellow.
const NAMED: [(&str, usize); 10] = [
    ("blue", 0),
    ("red", 1),
    ("orange", 23),
    ("yellow", 2),
    ("green", 3),
    ("pink", 4),
    ("white", 5),
    ("grey", GREY),
    ("gray", GREY),
    ("black", GREY),
];
/// Too close to time off to be handed out unasked. Jobs take the colours before it in turn.
const GREY: usize = 8;

/// Colours stand for families where every job names one and there are colours enough, and otherwise for jobs.
pub(super) struct Palette<'a> {
    shop: &'a Shop,
    /// Empty where colours stand for jobs.
    families: HashMap<&'a str, usize>,
}

impl<'a> Palette<'a> {
    /// A family's colour is the one that it is called, or else goes by its place in the plant's changeovers, or else by
    /// its name. None of these depends on the orders, unless two names ask for the same colour.
    pub fn new(shop: &'a Shop) -> Self {
        let in_use: Option<BTreeSet<&str>> = shop.spec.jobs.iter().map(|job| job.family.as_deref()).collect();
        let in_use = in_use.filter(|names| names.len() < COLOURS.len()).unwrap_or_default();
        let of_plant: Vec<&str> = shop.families_of_plant().take(GREY).collect();
        let called = |name: &str| NAMED.iter().find(|named| named.0.eq_ignore_ascii_case(name)).map(|named| named.1);
        let mut names: Vec<&str> = of_plant.clone();
        names.extend(in_use.iter().filter(|name| !of_plant.contains(name)));
        names.sort_by_key(|name| (!of_plant.contains(name), called(name).is_none()));

        let mut is_taken = [false; COLOURS.len()];
        let mut families = HashMap::new();
        for name in names {
            let first = if of_plant.contains(&name) { 0 } else { digest(name) as usize % COLOURS.len() };
            let others = (first..COLOURS.len()).chain(0..first).filter(|&colour| colour != GREY);
            let colour = called(name).into_iter().chain(others).find(|&colour| !is_taken[colour]).unwrap_or(GREY);
            is_taken[colour] = true;
            families.extend(in_use.contains(name).then_some((name, colour)));
        }
        Self { shop, families }
    }

    /// An index into the colours.
    pub fn of_job(&self, job: usize) -> usize {
        let family = self.shop.spec.jobs[job].family.as_deref();
        family.and_then(|family| self.families.get(family)).copied().unwrap_or(job % GREY)
    }

    /// The families with their colours, where colours stand for them.
    pub fn key(&self) -> impl Iterator<Item = (&'a str, &'static str)> + use<'a> {
        let sorted: BTreeSet<_> = self.families.iter().map(|(&family, &colour)| (family, COLOURS[colour])).collect();
        sorted.into_iter()
    }
}

/// The FNV-1a hash, since the standard library's may change from one version to the next.
fn digest(name: &str) -> u32 {
    const OFFSET: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;
    name.bytes().fold(OFFSET, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(PRIME))
}
