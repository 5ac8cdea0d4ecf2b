//! Random shops. A design and a seed give the same shop on every platform and in every release.
//!
//! ```
//! use flowshop::generate::{Design, Load};
//!
//! let shop = Design::new(30, &[2, 3, 2]).load(Load::Light1).shop(7)?;
//! assert_eq!(shop.name(), "light-1-30x2-3-2-seed7");
//! # Ok::<(), flowshop::Error>(())
//! ```

mod features;
mod promises;
mod rules;

pub use rules::Rule;

use crate::random::Random;
use crate::shop::spec::ShopSpec;
use crate::shop::{Shop, TICKS_PER_UNIT, Ticks};
use crate::wording::named_enum;
use crate::{Error, Result, limits};
use std::fmt;

const PAPER_TIMES: (u32, u32) = (1, 100);
/// The paper's light stage draws up to 20 where the others draw up to 100.
const LIGHT_SHARE: u32 = 5;

named_enum! {
    /// How the work is spread over the stages.
    #[derive(Default)]
    pub enum Load as "load" {
        /// The same range of times at every stage.
        #[default]
        Balanced = "balanced",
        /// The first stage draws from the lowest fifth of the range.
        Light1 = "light-1",
        /// The second stage draws from the lowest fifth of the range.
        Light2 = "light-2",
    }
}

named_enum! {
    /// Which features a shop has.
    #[derive(Default)]
    pub enum Kind as "kind" {
        /// The paper's: identical machines, and the makespan.
        #[default]
        Plain = "plain",
        /// Changeovers, whole times by machine, releases, due dates and weights; total tardiness.
        Real = "real",
        /// Shifts, changeovers, unequal machines, `after` and transport, with a year of downtime and holidays; total tardiness.
        Plant = "plant",
    }
}

/// A family of shops, one for each seed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Design {
    jobs: usize,
    machines: Vec<usize>,
    load: Load,
    kind: Kind,
    /// In the order of [`Rule::ALL`].
    rules: Vec<Rule>,
    times: (u32, u32),
}

impl Design {
    /// Plain, balanced shops with so many `machines` at each stage, and whole times from 1 to 100.
    pub fn new(jobs: usize, machines: &[usize]) -> Self {
        Self {
            jobs,
            machines: machines.to_vec(),
            load: Load::default(),
            kind: Kind::default(),
            rules: Vec::new(),
            times: PAPER_TIMES,
        }
    }

    /// Sets the load.
    pub fn load(self, load: Load) -> Self {
        Self { load, ..self }
    }

    /// Sets the features.
    pub fn kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// Sets the rules of the line. They are added to the shop that the same seed gives without them.
    pub fn with(self, rules: &[Rule]) -> Self {
        Self { rules: Rule::ALL.iter().copied().filter(|rule| rules.contains(rule)).collect(), ..self }
    }

    /// Sets the range of times, both ends included. A time of 0 skips its stage.
    pub fn times(self, shortest: u32, longest: u32) -> Self {
        Self { times: (shortest, longest), ..self }
    }

    /// The shop of this seed. Designs of another size or load draw independently of this one.
    pub fn shop(&self, seed: u64) -> Result<Shop> {
        self.check()?;
        let mut random = Random::new(seed, self.stream());
        let ranges: Vec<_> = (0..self.machines.len()).map(|stage| self.range_at(stage)).collect();
        let times = (0..self.jobs).map(|_| ranges.iter().map(|&(low, high)| whole(&mut random, low, high)).collect());
        let mut spec = ShopSpec::unnamed(&self.shop_name(seed), &self.machines, times);
        let longest = self.times.1.into();
        match self.kind {
            Kind::Plain => {}
            Kind::Real => features::make_real(&mut spec, longest, &mut random),
            Kind::Plant => features::make_plant(&mut spec, longest, &mut random),
        }
        // Each rule has a stream of its own, so that it draws the same whichever others there are.
        let random_for = |rule: Rule| Random::new(seed, !self.stream() ^ rule as u64);
        rules::add(&mut spec, &self.rules, longest, random_for);
        if self.rules.contains(&Rule::FinishBy) || self.rules.contains(&Rule::Pin) {
            spec = promises::add(&Shop::build(spec)?, &self.rules);
        }
        Shop::build(spec)
    }

    pub(crate) fn shop_name(&self, seed: u64) -> String {
        format!("{self}-seed{seed}")
    }

    pub(crate) fn load_name(&self) -> &'static str {
        self.load.name()
    }

    /// Refuses what is too large before any memory is spent on it.
    pub(crate) fn check(&self) -> Result<()> {
        limits::JOBS.check(self.jobs)?;
        limits::STAGES.check(self.machines.len())?;
        self.machines.iter().try_for_each(|&count| limits::MACHINES.check(count))?;
        limits::OPERATIONS.check(self.jobs * self.machines.len())?;
        let refuse = |cause: &str, help: &str| Err(Error::input(cause).with_help(help));
        if self.machines.is_empty() || self.machines.contains(&0) {
            refuse("a shop needs a stage, and each stage a machine", "give machine counts like 2,3,2")
        } else if self.times.0 > self.times.1 {
            refuse("the shortest time is above the longest", "give the shortest first, as in 1-100")
        } else if self.load == Load::Light2 && self.machines.len() < 2 {
            refuse("the load light-2 needs a second stage", "add a stage, or choose another load")
        } else if self.rules.contains(&Rule::NoWait) && self.rules.contains(&Rule::MaxWait) {
            refuse("the rules no-wait and max-wait both set the longest wait", "choose one of them")
        } else if self.rules.contains(&Rule::NoWait) && self.kind == Kind::Plant {
            refuse("a plant's jobs cannot pass its shifts with no wait", "choose the rule max-wait, or another kind")
        } else if self.kind != Kind::Plain && self.jobs * self.machines.iter().sum::<usize>() > limits::OPERATIONS.most
        {
            refuse("over the limit of 2,000,000 times by machine", "ask for fewer jobs or machines, or a plain shop")
        } else {
            Ok(())
        }
    }

    fn light_stage(&self) -> Option<usize> {
        match self.load {
            Load::Balanced => None,
            Load::Light1 => Some(0),
            Load::Light2 => Some(1),
        }
    }

    fn range_at(&self, stage: usize) -> (u64, u64) {
        let (low, high) = self.times;
        let high = if self.light_stage() == Some(stage) { low + (high - low) / LIGHT_SHARE } else { high };
        (low.into(), high.into())
    }

    /// A stream for each size and load, so that the cells of a study are independent samples.
    fn stream(&self) -> u64 {
        const FNV_PRIME: u64 = 0x100_0000_01b3;
        let load = self.light_stage().map_or(0, |stage| stage + 1);
        let parts = [self.jobs, load].into_iter().chain(self.machines.iter().copied());
        parts.fold(0, |hash, part| (hash ^ part as u64).wrapping_mul(FNV_PRIME))
    }
}

/// Its name, like `balanced-30x2-3-2`, with the kind, the times and the rules where they are not the paper's.
impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.kind != Kind::Plain {
            write!(f, "{}-", self.kind)?;
        }
        let machines: Vec<_> = self.machines.iter().map(usize::to_string).collect();
        write!(f, "{}-{}x{}", self.load, self.jobs, machines.join("-"))?;
        if self.times != PAPER_TIMES {
            write!(f, "-times{}-{}", self.times.0, self.times.1)?;
        }
        if self.rules == Rule::TOGETHER {
            f.write_str("-with-all")?;
        } else if !self.rules.is_empty() {
            let rules: Vec<_> = self.rules.iter().map(|rule| rule.name()).collect();
            write!(f, "-with-{}", rules.join("+"))?;
        }
        Ok(())
    }
}

/// A whole number of units, uniform in `low..=high`.
fn whole(random: &mut Random, low: u64, high: u64) -> Ticks {
    random.between(low, high) as Ticks * TICKS_PER_UNIT
}
