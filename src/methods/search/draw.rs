//! Random choices that several neighbourhoods share.

use crate::random::Random;
use crate::timing::MachineChoice;
use std::ops::Range;

/// Most moves pair an entry with one at most so many places away.
pub(super) const NEAR: usize = 8;
/// The weights that a cooling's choice of machines is drawn from, in quarters of an operation's own delay.
const MACHINE_TIME_WEIGHTS: [i64; 4] = [0, 2, 4, 8];

/// How far a move may reach. Short moves pass more often, and long ones get out of more corners.
const REACH_SHARES: [(usize, u32); 4] = [(2, 1), (NEAR, 2), (4 * NEAR, 1), (usize::MAX / 2, 1)];

/// The stages at which a move takes a job along.
#[derive(Clone, Copy)]
enum Scope {
    OneStage,
    FromThere,
    UpToThere,
    AroundThere,
    AllStages,
}

const SCOPE_SHARES: [(Scope, u32); 5] = [
    (Scope::OneStage, 1),
    (Scope::FromThere, 1),
    (Scope::UpToThere, 1),
    (Scope::AroundThere, 1),
    (Scope::AllStages, 2),
];

pub(super) fn reach(random: &mut Random) -> usize {
    random.by_share(&REACH_SHARES)
}

/// Some of `stages` stages, among them `stage`.
pub(super) fn scope(stage: usize, stages: usize, random: &mut Random) -> Range<usize> {
    match random.by_share(&SCOPE_SHARES) {
        Scope::OneStage => stage..stage + 1,
        Scope::FromThere => stage..stages,
        Scope::UpToThere => 0..stage + 1,
        Scope::AroundThere => random.below(stage + 1)..stage + 1 + random.below(stages - stage),
        Scope::AllStages => 0..stages,
    }
}

/// No one choice suits every shop, and each leads to other schedules, so every cooling draws its own.
pub(super) fn machine_choice(random: &mut Random) -> MachineChoice {
    MachineChoice {
        work_weight: random.pick(&MACHINE_TIME_WEIGHTS),
        changeover_weight: random.pick(&MACHINE_TIME_WEIGHTS),
    }
}
