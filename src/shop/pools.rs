//! People and tools that operations share, and the hours in which an operation has them all.

use super::spec::{JobSpec, ShopSpec};
use super::{Calendar, Shop};
use crate::wording::quoted;
use crate::{Error, Result, limits};
use std::borrow::Cow;
use std::collections::HashMap;

/// People or tools of one kind, of which operations hold some while they run.
#[derive(Clone, Debug)]
pub struct Pool {
    pub(crate) name: String,
    pub(crate) size: u32,
    pub(crate) calendar: Calendar,
}

/// Units of a pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Need {
    pub pool: usize,
    pub units: u32,
}

/// What some operations of one stage need.
#[derive(Clone, Debug, Default)]
pub(super) struct Demand {
    /// Sorted, with each pool once.
    needs: Vec<Need>,
    /// For each machine of the stage, when it and the pools all work. Empty where the pools always do.
    calendars: Vec<Calendar>,
}

/// Gives equal demands one number while a shop is built. Number 0 needs nothing.
#[derive(Default)]
pub(super) struct Demands {
    numbers: HashMap<(usize, Vec<Need>), u32>,
    calendars: usize,
}

impl Pool {
    /// The pool's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many units it has.
    pub fn size(&self) -> u32 {
        self.size
    }
}

impl Shop {
    /// The units that `op` holds from its start to its end.
    #[inline]
    pub(crate) fn needs(&self, op: usize) -> &[Need] {
        &self.demands[self.ops[op].demand as usize].needs
    }

    /// When `op` can work on `machine`: while the machine and its pools all do.
    #[inline]
    pub(crate) fn calendar(&self, op: usize, machine: usize) -> &Calendar {
        match &self.demands[self.ops[op].demand as usize].calendars[..] {
            [] => &self.machines[machine].calendar,
            joint => &joint[machine - self.stage_of(op).machines.start],
        }
    }

    /// When a batch can work on `machine`: while the machine and the pools of all its operations do.
    pub(crate) fn batch_calendar(&self, ops: impl IntoIterator<Item = usize>, machine: usize) -> Cow<'_, Calendar> {
        let of_machine = &self.machines[machine].calendar;
        let mut narrower = ops.into_iter().map(|op| self.calendar(op, machine)).filter(|&of_op| !of_op.is(of_machine));
        let first = narrower.next().unwrap_or(of_machine);
        let others = narrower.filter(|other| !other.is(first));
        others.fold(Cow::Borrowed(first), |joint, other| Cow::Owned(joint.and(other)))
    }

    /// The calendars that pools narrow.
    pub(super) fn joint_calendars(&self) -> impl Iterator<Item = &Calendar> {
        self.demands.iter().flat_map(|demand| &demand.calendars)
    }

    /// The number of what `job` needs at `stage`.
    pub(super) fn demand_of(
        &mut self,
        spec: &ShopSpec,
        job: &JobSpec,
        stage: usize,
        known: &mut Demands,
    ) -> Result<u32> {
        let of_job = job.visit(stage).map_or(&[][..], |visit| &visit.needs);
        let needs = added_up([&spec.stages[stage].needs, of_job].concat());
        if needs.is_empty() {
            return Ok(0);
        }
        let key = (stage, needs);
        if let Some(&number) = known.numbers.get(&key) {
            return Ok(number);
        }
        self.check_sizes_of(&key.1, job, stage)?;
        let demand = Demand { calendars: self.narrowed_by(&key.1, stage), needs: key.1.clone() };
        known.calendars += demand.calendars.len();
        limits::JOINT_CALENDARS.check(known.calendars)?;
        let number = self.demands.len() as u32;
        self.demands.push(demand);
        known.numbers.insert(key, number);
        Ok(number)
    }

    fn check_sizes_of(&self, needs: &[Need], job: &JobSpec, stage: usize) -> Result<()> {
        let Some(need) = needs.iter().find(|need| need.units > self.pools[need.pool].size) else { return Ok(()) };
        let pool = &self.pools[need.pool];
        Err(Error::input(format!(
            "job {} can never run at stage {}: it needs {} of pool {}, whose size is {}",
            quoted(&job.name),
            quoted(&self.stages[stage].name),
            need.units,
            quoted(&pool.name),
            pool.size
        ))
        .with_help("enlarge the pool, or lower `needs`; a job's needs add to its stage's"))
    }

    fn narrowed_by(&self, needs: &[Need], stage: usize) -> Vec<Calendar> {
        let of_pools = needs.iter().fold(Calendar::default(), |joint, need| joint.and(&self.pools[need.pool].calendar));
        if of_pools.always_works() {
            return Vec::new();
        }
        self.machines[self.stages[stage].machines.clone()]
            .iter()
            .map(|machine| machine.calendar.and(&of_pools))
            .collect()
    }
}

/// Sorted, with each pool once.
pub(crate) fn added_up(mut needs: Vec<Need>) -> Vec<Need> {
    needs.retain(|need| need.units > 0);
    needs.sort_unstable();
    needs.dedup_by(|next, kept| {
        let same_pool = next.pool == kept.pool;
        if same_pool {
            kept.units = kept.units.saturating_add(next.units);
        }
        same_pool
    });
    needs
}
