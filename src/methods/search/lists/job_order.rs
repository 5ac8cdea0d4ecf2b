//! An order of whole jobs, in which neighbours can go through the batch stages together.

use crate::random::Random;
use crate::run::Watch;
use crate::shop::Feature;
use crate::timing::{Decoder, MachineChoice, Step, Unfit};
use crate::{Schedule, Shop};

/// A job whose waiting limits fit no shifts on its best machines is tried on so many random choices of them.
const MACHINE_DRAWS: usize = 300;

#[derive(Clone)]
pub(in crate::methods::search) struct JobOrder {
    /// For each job that has work left, its first open step. Neighbours with one batch label are a group.
    pub leads: Vec<Step>,
    /// For each operation, the machine that it takes in place of the best.
    pub machines: Vec<Option<usize>>,
    pub choice: MachineChoice,
}

impl JobOrder {
    pub fn empty(shop: &Shop) -> Self {
        Self { leads: Vec::new(), machines: vec![None; shop.ops.len()], choice: MachineChoice::default() }
    }

    /// An order that takes no memory, for a kernel that keeps none.
    pub fn emptied(self) -> Self {
        Self { leads: Vec::new(), machines: Vec::new(), ..self }
    }

    /// The jobs one after another, with their schedule. `jobs` must respect `after`.
    pub fn of(shop: &Shop, jobs: &[usize], watch: Watch) -> Result<(Self, Schedule), Unfit> {
        let mut order = Self::empty(shop);
        let mut decoder = Decoder::new(shop);
        if !decoder.begin_with_started_work() {
            return Err(Unfit(None));
        }
        for &job in jobs {
            let Some(lead) = decoder.open_steps(job).next() else { continue };
            if !order.append_on_any_machines(shop, lead, &mut decoder, watch) {
                return Err(Unfit(Some(job)));
            }
            order.leads.push(lead);
        }
        Ok((order, decoder.timed().schedule()))
    }

    fn append_on_any_machines(&mut self, shop: &Shop, lead: Step, decoder: &mut Decoder, watch: Watch) -> bool {
        let before = decoder.steps().len();
        if self.append(shop, &[lead], decoder) {
            return true;
        }
        let mut random = Random::new(0, lead.op as u64);
        (0..MACHINE_DRAWS).take_while(|_| !watch.stopped()).any(|_| {
            decoder.truncate(before);
            for op in lead.op..shop.job_of(lead.op).ops.end {
                let eligible: Vec<usize> = shop.eligible(op).collect();
                self.machines[op] = Some(random.pick(&eligible));
            }
            decoder.run() && self.append(shop, &[lead], decoder)
        })
    }

    /// Adds the steps of `group` to `decoder`, and times them.
    pub fn append(&self, shop: &Shop, group: &[Step], decoder: &mut Decoder) -> bool {
        self.each_step(shop, group, decoder.steps().len(), |step| decoder.extend([step]));
        decoder.run()
    }

    /// Adds the steps of all jobs to `steps`.
    pub fn write_steps(&self, shop: &Shop, steps: &mut Vec<Step>) {
        for group in self.leads.chunk_by(|lead, next| lead.batch == next.batch) {
            self.each_step(shop, group, steps.len(), |step| steps.push(step));
        }
    }

    /// The jobs of `group` go one after another up to each batch stage, and through it together.
    #[inline]
    fn each_step(&self, shop: &Shop, group: &[Step], position: usize, mut add: impl FnMut(Step)) {
        let step = |member: usize, op: usize| {
            let lead = group[member];
            // A job that has begun keeps its rank, which lies below these.
            let has_begun = shop.op_before(lead.op).is_some();
            let rank = if has_begun { lead.rank } else { (shop.jobs.len() + position + member) as u32 };
            let rank = if shop.has(Feature::SameOrder) { rank } else { 0 };
            Step { machine: self.machines[op], rank, ..Step::of(op) }
        };
        let open_ops = |member: usize| group[member].op..shop.job_of(group[member].op).ops.end;
        if group.len() == 1 {
            return open_ops(0).for_each(|op| add(step(0, op)));
        }
        let batch_stages = (0..shop.stages.len()).filter(|&stage| shop.stages[stage].batch.is_some());
        let mut first_stage = 0;
        for batch_stage in batch_stages.chain([shop.stages.len()]) {
            let members = 0..group.len();
            for member in members.clone() {
                let leading_up =
                    open_ops(member).filter(|&op| (first_stage..batch_stage).contains(&shop.ops[op].stage));
                leading_up.for_each(|op| add(step(member, op)));
            }
            let mut label = None;
            for member in members {
                if let Some(op) = open_ops(member).find(|&op| shop.ops[op].stage == batch_stage) {
                    add(Step { batch: *label.get_or_insert(op as u32), ..step(member, op) });
                }
            }
            first_stage = batch_stage + 1;
        }
    }
}
