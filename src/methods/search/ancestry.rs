//! The steps by which the nodes of a beam search came about.

/// A beam remembers at most so many steps, which is 32 MB,
const MOST_LINKS: usize = 4_000_000;
/// and a level holds at most so many numbers.
const MOST_NUMBERS_A_LEVEL: usize = 2_000_000;

/// A step from a node of the level before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link<Step> {
    pub parent: u32,
    pub step: Step,
}

pub(super) struct Ancestry<Step> {
    /// Level by level, the link to each node.
    levels: Vec<Vec<Link<Step>>>,
}

/// The widest beam that memory allows for so many `levels`, with so many numbers a node.
pub(super) fn widest(levels: usize, row_length: usize) -> usize {
    (MOST_LINKS / levels).min(MOST_NUMBERS_A_LEVEL / row_length)
}

impl<Step: Copy> Ancestry<Step> {
    pub fn new() -> Self {
        Self { levels: Vec::new() }
    }

    pub fn add_level(&mut self, links: Vec<Link<Step>>) {
        self.levels.push(links);
    }

    /// The steps to the cheapest node of the last level, whose `costs` these are, from the last step to the first.
    pub fn back_from_cheapest(&self, costs: impl Iterator<Item = f32>) -> Option<impl Iterator<Item = Step>> {
        let (mut node, _) = costs.enumerate().min_by(|(_, cost), (_, other)| cost.total_cmp(other))?;
        Some(self.levels.iter().rev().map(move |links| {
            let Link { parent, step } = links[node];
            node = parent as usize;
            step
        }))
    }
}
