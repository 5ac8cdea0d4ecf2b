//! Who wins a round: the Shapley power index, and other rules.

use crate::shop::Value;
use crate::wording::named_enum;
use std::cmp::Ordering;

/// What one agent offers in a round.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bid {
    /// The agent's job, as an index into [`Shop::jobs`](crate::Shop::jobs).
    pub job: usize,
    /// v(S): the coalition's value before the round.
    pub coalition: Value,
    /// v(S+j), or v(S'_i) in the inner game: its value if this agent wins.
    pub joined: Value,
    /// v({j}): the job's value alone in an empty shop.
    pub alone: Value,
    /// Where the objective is not the makespan: how pressing this move is.
    pub urgency: Option<Index>,
}

impl Bid {
    /// (13): the agent's Shapley value, to the nearest billionth.
    pub fn shapley_value(&self) -> Value {
        Value(self.twice_shapley_value() / 2)
    }

    fn twice_shapley_value(&self) -> i128 {
        self.joined.0 - self.coalition.0 + self.alone.0
    }

    /// (17): the agent's share of the joint value.
    pub fn power_index(&self) -> Index {
        Index::new(self.twice_shapley_value(), 2 * self.joined.0)
    }
}

/// Ranks bids. The largest index wins, and of equal ones the job that comes first in the shop.
pub trait Rule: Send + Sync {
    /// The name that results give for it.
    fn name(&self) -> &str;

    /// How strong a bid is.
    fn index(&self, bid: &Bid) -> Index;
}

named_enum! {
    /// The rules that are built in.
    #[derive(Default)]
    pub enum NamedRule as "rule" {
        /// The paper's power index; for an objective other than the makespan, the bid's urgency.
        #[default]
        Shapley = "shapley",
        /// The largest v(S+j) - v(S).
        LargestMarginal = "largest-marginal",
        /// The smallest v(S+j) - v(S).
        SmallestMarginal = "smallest-marginal",
        /// The smallest v(S+j). As v(S) is the same for all bidders, it ranks as the rule before does.
        ShortestMakespan = "shortest-makespan",
    }
}

impl Rule for NamedRule {
    fn name(&self) -> &str {
        NamedRule::name(*self)
    }

    fn index(&self, bid: &Bid) -> Index {
        match self {
            Self::Shapley => bid.urgency.unwrap_or_else(|| bid.power_index()),
            Self::LargestMarginal => Value(bid.joined.0 - bid.coalition.0).into(),
            Self::SmallestMarginal => Value(bid.coalition.0 - bid.joined.0).into(),
            Self::ShortestMakespan => Value(-bid.joined.0).into(),
        }
    }
}

/// A fraction, compared exactly.
#[derive(Clone, Copy, Debug)]
pub struct Index {
    numerator: i128,
    denominator: i128,
}

impl Index {
    /// `numerator / denominator`, and 0 where the denominator is 0.
    pub fn new(numerator: i128, denominator: i128) -> Self {
        Self {
            numerator: numerator.saturating_mul(denominator.signum()),
            denominator: denominator.saturating_abs().max(1),
        }
    }

    /// The nearest floating-point number.
    pub fn as_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl From<Value> for Index {
    fn from(value: Value) -> Self {
        Self::new(value.0, 1_000_000_000)
    }
}

impl Ord for Index {
    fn cmp(&self, other: &Self) -> Ordering {
        let (Self { numerator: a, denominator: b }, Self { numerator: c, denominator: d }) = (*self, *other);
        if let (Some(left), Some(right)) = (a.checked_mul(d), c.checked_mul(b)) {
            return left.cmp(&right);
        }
        // Too large to multiply out: compare the whole parts, then the inverses of what is left.
        a.div_euclid(b).cmp(&c.div_euclid(d)).then_with(|| match (a.rem_euclid(b), c.rem_euclid(d)) {
            (left, right) if left == 0 || right == 0 => left.cmp(&right),
            (left, right) => Self::new(d, right).cmp(&Self::new(b, left)),
        })
    }
}

impl PartialOrd for Index {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Index {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Index {}

#[cfg(test)]
mod tests {
    use super::Index;

    #[test]
    fn fractions_too_large_to_multiply_compare_exactly() {
        let big = 10_i128.pow(30);
        assert!(Index::new(big, big + 1) < Index::new(big + 1, big + 2));
        assert!(Index::new(-big, big + 1) > Index::new(-big - 1, big + 2));
        assert_eq!(Index::new(big, 3 * big), Index::new(2 * big, 6 * big));
    }
}
