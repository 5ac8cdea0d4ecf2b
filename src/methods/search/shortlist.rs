//! The best few of the many children that a beam search rates at one depth.

use std::cmp::Ordering;

/// For each place in a beam so many children are kept, since some turn out to be twins of better ones.
const CHILDREN_A_PLACE: usize = 2;

pub(super) struct Shortlist<T> {
    /// Each with its guide.
    children: Vec<(f32, T)>,
    length: usize,
    /// The guide that a child must beat.
    pub threshold: f32,
}

impl<T: Ord> Shortlist<T> {
    pub fn for_width(width: usize) -> Self {
        Self { children: Vec::new(), length: CHILDREN_A_PLACE * width, threshold: f32::INFINITY }
    }

    #[inline(always)]
    pub fn offer(&mut self, guide: f32, child: T) {
        self.children.push((guide, child));
        if self.children.len() >= 2 * self.length {
            self.shorten();
        }
    }

    pub fn best_first(mut self) -> impl ExactSizeIterator<Item = T> {
        self.shorten();
        self.children.sort_unstable_by(by_guide);
        self.children.into_iter().map(|(_, child)| child)
    }

    fn shorten(&mut self) {
        if self.children.len() > self.length {
            let (_, (guide, _), _) = self.children.select_nth_unstable_by(self.length, by_guide);
            self.threshold = *guide;
            self.children.truncate(self.length);
        }
    }
}

fn by_guide<T: Ord>((guide, child): &(f32, T), (other_guide, other): &(f32, T)) -> Ordering {
    guide.total_cmp(other_guide).then_with(|| child.cmp(other))
}
