//! When a solver's answer is a proof.

use crate::mip::Model;
use crate::wording::grouped;

/// A model's rows count in whole steps, and solvers hold numbers to about seven digits. With a larger number anywhere in
/// the model they call models infeasible that are not, so what they say is no proof.
pub(super) const LARGEST_TRUSTED: f64 = 2e7;

/// Why a solver that ran to its end has not proven the optimum.
#[derive(Clone, Copy)]
pub(super) enum Doubt {
    /// The largest number of the model.
    LargeNumbers(f64),
    WideWeights,
    /// Its solution keeps the rows only within its tolerance.
    InexactSolution,
}

impl Doubt {
    /// What speaks against any answer to `model`.
    pub fn about(model: &Model) -> Option<Self> {
        Some(model.largest_number()).filter(|&largest| largest > LARGEST_TRUSTED).map(Self::LargeNumbers)
    }

    pub fn note(self) -> String {
        let reason = match self {
            Self::LargeNumbers(largest) => format!(
                "its model has numbers up to {}, and only those up to {} are safe. Times with fewer digits would help",
                grouped(largest as u64),
                grouped(LARGEST_TRUSTED as u64)
            ),
            Self::WideWeights => "the weighted times have too many digits, so its bound was lowered to be safe. \
                Weights with fewer digits would help"
                .to_owned(),
            Self::InexactSolution => {
                "its best solution does not hold in exact times. Times with fewer digits would help".to_owned()
            }
        };
        format!("The solver's tolerances are too coarse for a proof: {reason}.")
    }
}
