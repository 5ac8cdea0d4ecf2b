//! The formulations that a caller may ask for.

use crate::wording::named_enum;

named_enum! {
    /// A formulation of the whole problem.
    #[derive(Default)]
    pub enum ExactModel as "model" {
        /// Time-indexed where it fits the shop and the horizon is short, and otherwise disjunctive.
        #[default]
        Auto = "auto",
        /// A machine for each operation and an order for each pair.
        Disjunctive = "disjunctive",
        /// A binary for each operation and point in time. It needs identical machines that are always ready.
        TimeIndexed = "time-indexed",
    }
}
