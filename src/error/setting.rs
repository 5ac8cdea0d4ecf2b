//! The choices of a caller that a message can point to.

macro_rules! settings {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)+) => {
        /// A choice that the caller has, such as one of [`Options`](crate::Options) or of
        /// [`ReadOptions`](crate::input::ReadOptions).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting { $($(#[$doc])* $variant,)+ }

        impl Setting {
            /// Every setting.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// Its name: words in lower case, joined by hyphens.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }
        }
    };
}

settings! {
    /// The method of a run.
    Method = "method",
    /// The MIP solver.
    Backend = "backend",
    /// How an agent places its job.
    Placement = "placement",
    /// The formulation of the full MIP.
    ExactModel = "exact-model",
    /// The limit on a run's time.
    TimeLimit = "time-limit",
    /// The time from which a plan is made again.
    Now = "now",
    /// How long from now the plan is held as it is.
    Freeze = "freeze",
    /// Whether a plan's numbers or its dates count.
    Times = "times",
    /// Whether an unfinished study may be merged.
    Partial = "partial",
    /// Whether a study runs the paper's design.
    Paper = "paper",
    /// The form of a shop's file.
    InputFormat = "input-format",
    /// The encoding of a text file.
    Encoding = "encoding",
    /// Which shop of a file that holds several.
    Instance = "instance",
    /// How many machines each stage of a table has.
    Machines = "machines",
    /// The shop whose jobs a table replaces.
    Shop = "shop",
    /// The sheet of a workbook.
    Sheet = "sheet",
    /// The column that names the jobs.
    Names = "names",
    /// The columns that are stages.
    Stages = "stages",
    /// The columns to leave out.
    Ignore = "ignore",
    /// What to make of a row that may be totals.
    Totals = "totals",
    /// What to make of numbers that may be dates.
    Serials = "serials",
    /// The unit of time.
    Unit = "unit",
    /// The date of time 0.
    Start = "start",
    /// The order of day, month and year.
    DateOrder = "date-order",
    /// The decimal mark.
    Decimal = "decimal",
    /// What a column of a table is.
    Column = "column",
    /// What a row of a table is.
    Layout = "layout",
    /// The table with the times of each product.
    Routing = "routing",
    /// What stands before the colon of a time like 1:30.
    Colons = "colons",
    /// The time of day that a bare due date means.
    DueTime = "due-time",
    /// What is minimised, in place of the shop's own objective.
    Objective = "objective",
    /// The places for waiting jobs after each stage.
    Buffer = "buffer",
    /// The longest wait after each stage.
    MaxWait = "max-wait",
}
