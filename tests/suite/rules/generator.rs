//! Draws tiny lines, some with one rule and some with nearly all.

use super::dice::Dice;
use super::line::{Changeover, Hours, Job, Line, Machine, Pool, Stage, Visit};
use super::line::{FAMILIES, MOST_MACHINES, TERMS, WEEK};

/// Jobs and stages. More operations than this take the enumeration too long.
const SIZES: [(usize, usize); 8] = [(3, 1), (4, 1), (2, 2), (3, 2), (3, 2), (4, 2), (2, 3), (3, 3)];

/// Which rules a line may have. Each then turns up at some of its stages, machines or jobs.
struct Mix {
    time_off: bool,
    changeovers: bool,
    transport: bool,
    skips: bool,
    releases: bool,
    precedence: bool,
    unequal: bool,
    setups: bool,
    buffers: bool,
    waits: bool,
    batches: bool,
    deadlines: bool,
    pins: bool,
    all_name_a_family: bool,
}

struct Generator {
    dice: Dice,
    mix: Mix,
    pools: usize,
}

impl Line {
    pub fn drawn(seed: u64) -> Self {
        let mut dice = Dice(seed);
        let share = dice.pick(&[15, 30, 45, 70]);
        let mut has = || dice.chance(share);
        let mix = Mix {
            time_off: has(),
            changeovers: has(),
            transport: has(),
            skips: has(),
            releases: has(),
            precedence: has(),
            unequal: has(),
            setups: has(),
            buffers: has() || has(),
            waits: has(),
            batches: has(),
            deadlines: has(),
            pins: has(),
            all_name_a_family: !has(),
        };
        let same_order = has();
        let pools = usize::from(has()) * (1 + usize::from(has()));
        Generator { dice, mix, pools }.line(same_order)
    }
}

impl Generator {
    fn line(&mut self, same_order: bool) -> Line {
        let (jobs, stages) = self.dice.pick(&SIZES);
        let pools: Vec<Pool> =
            (0..self.pools).map(|_| Pool { size: self.dice.within(1..=3), hours: self.hours(30) }).collect();
        let stages: Vec<Stage> = (0..stages).map(|_| self.stage()).collect();
        let jobs = (0..jobs).map(|index| self.job(index, &stages, &pools)).collect();
        Line { same_order, weights: self.weights(), pools, stages, jobs }
    }

    /// Where the line has the rule, so many `percent` of the draws give a value.
    fn maybe<T>(&mut self, has_rule: bool, percent: usize, draw: impl FnOnce(&mut Dice) -> T) -> Option<T> {
        (has_rule && self.dice.chance(percent)).then(|| draw(&mut self.dice))
    }

    fn weights(&mut self) -> [i64; TERMS.len()] {
        let mut weights = [0; TERMS.len()];
        match self.dice.below(10) {
            0..4 => weights[0] = 1,
            4..8 => weights[1 + self.dice.below(TERMS.len() - 1)] = 1,
            _ => (0..3).for_each(|_| weights[self.dice.below(TERMS.len())] = self.dice.within(1..=3)),
        }
        weights
    }

    fn hours(&mut self, percent: usize) -> Hours {
        let days_off = self.maybe(self.mix.time_off, percent, |dice| {
            let first = dice.within(0..=WEEK - 1);
            (0..dice.within(1..=2)).map(|day| (first + day) % WEEK).collect()
        });
        let down = self.maybe(self.mix.time_off, percent, |dice| {
            let from = dice.within(0..=8);
            (from, from + dice.within(1..=3))
        });
        Hours { days_off: days_off.unwrap_or_default(), down }
    }

    fn changeover(&mut self, is_allowed: bool, percent: usize) -> Option<Changeover> {
        self.maybe(is_allowed, percent, |dice| match dice.chance(50) {
            true => Changeover::Flat(dice.within(0..=3)),
            false => Changeover::Table([[(); FAMILIES]; FAMILIES].map(|row| row.map(|()| dice.pick(&[0, 0, 1, 3])))),
        })
    }

    fn stage(&mut self) -> Stage {
        let batch = self.maybe(self.mix.batches, 55, |dice| dice.within(2..=4));
        let changes_over = self.mix.changeovers && (batch.is_none() || self.mix.all_name_a_family);
        let machines = self.dice.pick(&[1, 1, MOST_MACHINES]);
        Stage {
            machines: (0..machines).map(|_| self.machine(changes_over)).collect(),
            transport: self.maybe(self.mix.transport, 60, |dice| dice.within(1..=2)).unwrap_or(0),
            resumable: self.mix.time_off && self.dice.chance(45),
            changeover: self.changeover(changes_over, 70),
            setup: self.maybe(self.mix.setups, 50, |_| 1).unwrap_or(0),
            buffer: self.maybe(self.mix.buffers, 75, |dice| dice.pick(&[0, 0, 0, 1, 1, 2])),
            max_wait: self.maybe(self.mix.waits, 70, |dice| dice.pick(&[0, 0, 1, 2])),
            needs: (0..self.pools).map(|_| self.dice.chance(50).into()).collect(),
            batch,
        }
    }

    fn machine(&mut self, changes_over: bool) -> Machine {
        Machine {
            is_slow: self.mix.unequal && self.dice.chance(25),
            family: self.maybe(changes_over, 40, |dice| dice.below(FAMILIES)),
            changeover: self.changeover(changes_over, 30),
            hours: self.hours(40),
        }
    }

    fn job(&mut self, index: usize, stages: &[Stage], pools: &[Pool]) -> Job {
        let surely_visited = self.dice.below(stages.len());
        let mut visits = Vec::new();
        for (number, stage) in stages.iter().enumerate() {
            let skips = self.mix.skips && number != surely_visited && self.dice.chance(40);
            visits.push((!skips).then(|| self.visit(number, stage, pools)));
        }
        let work: i64 = visits.iter().flatten().map(|visit| visit.time).sum();
        let names_a_family = self.mix.all_name_a_family || self.dice.chance(30);
        Job {
            visits,
            after: self.maybe(self.mix.precedence && index > 0, 35, |dice| dice.below(index)),
            family: names_a_family.then(|| self.dice.pick(&[0, 0, 1])),
            release: self.maybe(self.mix.releases, 50, |dice| dice.within(1..=5)).unwrap_or(0),
            due: self.maybe(true, 80, |dice| work + dice.within(-1..=5)),
            finish_by: self.maybe(self.mix.deadlines, 50, |dice| work + dice.within(1..=11)),
            weight: self.dice.within(1..=3),
            quantity: if self.mix.setups && work <= 4 { self.dice.within(1..=2) } else { 1 },
            size: self.maybe(self.mix.batches, 30, |_| 2).unwrap_or(1),
        }
    }

    fn visit(&mut self, number: usize, stage: &Stage, pools: &[Pool]) -> Visit {
        let machines = stage.machines.len();
        let only_on = self.maybe(self.mix.unequal, 25, |dice| dice.below(machines));
        let spare_units = pools.iter().zip(&stage.needs).map(|(pool, taken)| pool.size - taken);
        Visit {
            time: self.dice.pick(&[1, 1, 2, 2, 3, 4]),
            only_on,
            setup: self.maybe(self.mix.setups, 25, |dice| dice.within(0..=2)),
            needs: spare_units.map(|spare| self.maybe(true, 35, |dice| dice.within(0..=spare)).unwrap_or(0)).collect(),
            pinned_machine: self.maybe(self.mix.pins, 20, |dice| only_on.unwrap_or_else(|| dice.below(machines))),
            pinned_start: self.maybe(self.mix.pins, 18, |dice| 4 * number as i64 + dice.within(0..=7)),
        }
    }
}
