//! What a shop uses beyond the paper's. Each method, kernel, model and bound lists the features that it is right for,
//! so a new feature is refused, or takes a slower path, until someone has taught it to them.

use super::{Objective, Shop};
use crate::wording::named_enum;

named_enum! {
    /// Something that a shop can have and that the paper's shop lacks. Every method allows jobs to skip stages.
    pub enum Feature as "feature" {
        /// Jobs that come `after` others.
        Precedence = "after",
        /// An objective other than the makespan alone.
        OtherObjective = "objective",
        /// Changeovers between families.
        Changeovers = "changeover",
        /// Machines of one stage that differ in speed or in the jobs that they can run.
        UnequalMachines = "unequal-machines",
        /// Transport between stages.
        Transport = "transport",
        /// Jobs that are not ready at time 0.
        Releases = "release",
        /// Shifts, holidays or downtime.
        TimeOff = "time-off",
        /// A plan that is made again from a later time.
        StartedWork = "replanning",
        /// A fixed part of an operation's time.
        Setups = "setup",
        /// A machine with a changeover of its own.
        MachineChangeovers = "machine-changeover",
        /// An objective that is a weighted sum of terms.
        WeightedObjective = "weighted-objective",
        /// An objective that counts the time of changeovers.
        ChangeoverTime = "changeover-time",
        /// One order of the jobs at every stage.
        SameOrder = "same-order",
        /// A stage with a buffer of 0.
        Blocking = "blocking",
        /// A stage with a buffer of one place or more.
        CountedBuffers = "buffer",
        /// A longest wait between two operations.
        MaxWait = "max-wait",
        /// People or tools that operations share.
        Pools = "pools",
        /// Machines that run several jobs together.
        Batches = "batch",
        /// Hard deadlines.
        Deadlines = "finish-by",
        /// Operations that are pinned to a machine.
        PinnedMachines = "pinned-machine",
        /// Operations that are pinned to a start.
        PinnedStarts = "pinned-start",
        /// Work that has started, in a shop whose rules tie it to the work that has not.
        StartedUnderRules = "replanning-under-rules",
    }
}

impl Feature {
    /// Words for it that can follow "the shop has".
    pub fn description(self) -> &'static str {
        match self {
            Self::Precedence => "jobs that come `after` others",
            Self::OtherObjective => "another objective than the makespan",
            Self::Changeovers => "changeovers",
            Self::UnequalMachines => "unequal machines",
            Self::Transport => "transport times",
            Self::Releases => "release times",
            Self::TimeOff => "shifts or downtime",
            Self::StartedWork => "work that has started",
            Self::Setups => "a `setup`",
            Self::MachineChangeovers => "a `changeover` by machine",
            Self::WeightedObjective => "a weighted `objective`",
            Self::ChangeoverTime => "the objective `changeover-time`",
            Self::SameOrder => "one order of the jobs (`same_order`)",
            Self::Blocking => "blocking (`buffer: 0`)",
            Self::CountedBuffers => "a `buffer` of one place or more",
            Self::MaxWait => "a longest wait (`max_wait`)",
            Self::Pools => "shared `pools`",
            Self::Batches => "batches (`batch`)",
            Self::Deadlines => "hard deadlines (`finish_by`)",
            Self::PinnedMachines => "a `pin` on a machine",
            Self::PinnedStarts => "a `pin` on a start",
            Self::StartedUnderRules => "work that has started under rules of the line",
        }
    }
}

/// A set of features: those that a shop has, or those that some code is right for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Features(u64);

impl Features {
    /// What only changes how long an operation takes, and so needs nothing of a method.
    pub const PAPER: Self = Self::of(&[Feature::Setups]);

    /// The paper's shop, with `after`.
    pub const PLAIN: Self = Self::PAPER.and(&[Feature::Precedence]);

    /// Under these, each machine's order of work fixes all times, and any such orders give a schedule.
    pub const QUEUES: Self = Self::PAPER.and(&[
        Feature::Precedence,
        Feature::OtherObjective,
        Feature::Changeovers,
        Feature::UnequalMachines,
        Feature::Transport,
        Feature::Releases,
        Feature::TimeOff,
        Feature::StartedWork,
        Feature::MachineChangeovers,
        Feature::WeightedObjective,
        Feature::ChangeoverTime,
        Feature::PinnedMachines,
    ]);

    pub const fn of(features: &[Feature]) -> Self {
        Self(0).and(features)
    }

    pub const fn and(mut self, more: &[Feature]) -> Self {
        let mut index = 0;
        while index < more.len() {
            self.0 |= 1 << more[index] as u32;
            index += 1;
        }
        self
    }

    #[inline]
    pub fn has(self, feature: Feature) -> bool {
        self.0 & (1 << feature as u32) != 0
    }

    #[inline]
    pub fn within(self, supported: Self) -> bool {
        self.0 & !supported.0 == 0
    }

    /// The first of these features that `supported` lacks.
    pub fn beyond(self, supported: Self) -> Option<Feature> {
        self.iter().find(|&feature| !supported.has(feature))
    }

    fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(move |&feature| self.has(feature))
    }
}

impl Shop {
    /// What this shop uses beyond the paper's. [`Method::supports`](crate::Method::supports) says who can take it.
    pub fn features(&self) -> impl Iterator<Item = Feature> + use<> {
        self.features.iter()
    }

    #[inline]
    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// Whether a finished job can keep its machine.
    #[inline]
    pub(crate) fn has_buffers(&self) -> bool {
        self.has(Feature::Blocking) || self.has(Feature::CountedBuffers)
    }

    /// Whether the shop has no feature beyond `supported`.
    #[inline]
    pub(crate) fn fits(&self, supported: Features) -> bool {
        self.features.within(supported)
    }

    pub(super) fn find_features(&self) -> Features {
        let used: Vec<Feature> = Feature::ALL.iter().copied().filter(|&feature| self.uses(feature)).collect();
        Features::of(&used)
    }

    fn uses(&self, feature: Feature) -> bool {
        let mut stages = self.stages.iter();
        let mut jobs = self.jobs.iter();
        let mut users_pins = self.pins.iter().filter(|pin| !pin.has_started);
        let mut followed_ops = self.jobs.iter().flat_map(|job| job.ops.start..job.ops.end.saturating_sub(1));
        match feature {
            Feature::Precedence => jobs.any(|job| !job.after.is_empty()),
            Feature::OtherObjective => self.objective.name() != Objective::Makespan,
            Feature::Changeovers => stages.any(|stage| stage.has_changeovers),
            Feature::UnequalMachines => stages.any(|stage| !stage.equal_times),
            Feature::Transport => stages.any(|stage| stage.transport > 0),
            Feature::Releases => jobs.any(|job| job.release > 0),
            Feature::TimeOff => stages.any(|stage| stage.has_time_off),
            Feature::StartedWork => self.now > 0,
            Feature::Setups => self.spec.has_setups(),
            Feature::MachineChangeovers => stages.any(|stage| self.shared_changeover(stage).is_none()),
            Feature::WeightedObjective => self.objective.name() == Objective::Weighted,
            Feature::ChangeoverTime => self.objective.has(Objective::ChangeoverTime),
            Feature::SameOrder => self.spec.same_order,
            Feature::Blocking => followed_ops.any(|op| self.stage_of(op).buffer == Some(0)),
            Feature::CountedBuffers => followed_ops.any(|op| self.stage_of(op).buffer > Some(0)),
            Feature::MaxWait => followed_ops.any(|op| self.stage_of(op).max_wait.is_some()),
            Feature::Pools => (0..self.ops.len()).any(|op| !self.needs(op).is_empty()),
            Feature::Batches => self.ops.iter().any(|op| self.stages[op.stage].batch.is_some()),
            Feature::Deadlines => jobs.any(|job| job.finish_by.is_some()),
            Feature::PinnedMachines => users_pins.any(|pin| pin.machine.is_some()),
            Feature::StartedUnderRules => self.pins.iter().any(|pin| pin.has_started),
            Feature::PinnedStarts => users_pins.any(|pin| pin.start.is_some()),
        }
    }
}
