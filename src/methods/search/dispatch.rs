//! A start for every shop: again and again takes, of the next few jobs, the one that wastes least for its urgency.
//!
//! Jobs of its family go with it where sharing batches ends them sooner. Before a choice stands, the operations that
//! deadlines and pins depend on are tried behind it; if they would suffer, the first of them goes ahead instead.

use super::lists::JobOrder;
use super::policy::Policy;
use crate::run::Watch;
use crate::shop::{Feature, Ticks};
use crate::timing::{Decoder, Step};
use crate::{Schedule, Shop};
use std::collections::VecDeque;

/// Machine choices that all looks ahead of one run may weigh.
const LOOKAHEAD_EFFORT: usize = 2_000_000;
/// Jobs for a group are sought among so many that wait.
const GROUP_CANDIDATES: usize = 100;
/// A group ends once so many jobs of its family have been no gain.
const GROUP_REFUSALS: usize = 3;

pub(super) struct Dispatcher<'a> {
    shop: &'a Shop,
    policy: Policy,
    decoder: Decoder<'a>,
    order: JobOrder,
    /// The jobs that may be chosen, the most pressing first.
    waiting: VecDeque<usize>,
    urgent: VecDeque<usize>,
    /// How many of them are tried behind each choice.
    lookahead: usize,
    /// For each job, whether it has been given its place in the order.
    has_begun: Vec<bool>,
}

impl<'a> Dispatcher<'a> {
    /// `pressing` respects `after`. `machines` are those that operations must take to fit at all.
    pub fn new(shop: &'a Shop, pressing: &[usize], urgent: Vec<usize>, machines: Vec<Option<usize>>) -> Self {
        let is_pinned =
            |job: usize| shop.jobs[job].ops.clone().any(|op| shop.pin(op).start.is_some() && !shop.pin(op).has_started);
        let has_work = |job: usize| shop.jobs[job].ops.clone().any(|op| !shop.pin(op).has_started);
        let machines_a_stage = shop.machines.len().div_ceil(shop.stages.len());
        Self {
            shop,
            policy: Policy::usual(shop),
            decoder: Decoder::new(shop),
            order: JobOrder { machines, ..JobOrder::empty(shop) },
            // A job with a pinned start would only keep its machines waiting, so it comes when it must.
            waiting: pressing.iter().copied().filter(|&job| has_work(job) && !is_pinned(job)).collect(),
            urgent: urgent.into(),
            lookahead: (LOOKAHEAD_EFFORT / (shop.jobs.len() * machines_a_stage).max(1)).max(shop.stages.len()),
            has_begun: vec![false; shop.jobs.len()],
        }
    }

    /// The schedule, and the order in which its jobs began. `None` where it is stopped or stuck.
    pub fn run(mut self, watch: Watch) -> Option<(JobOrder, Schedule)> {
        self.decoder.begin_with_started_work().then_some(())?;
        while self.decoder.steps().len() < self.shop.ops.len() {
            while self.urgent.front().is_some_and(|&op| self.decoder.timed().is_placed(op)) {
                self.urgent.pop_front();
            }
            let has_advanced = self.cheapest_job().is_some_and(|job| self.try_job(job)) || self.advance_urgent_work();
            if !has_advanced || watch.stopped() {
                return None;
            }
        }
        Some((self.order, self.decoder.timed().schedule()))
    }

    fn lead(&self, job: usize) -> Option<Step> {
        let lead = self.decoder.open_steps(job).next()?;
        self.decoder.timed().arrival(lead.op).map(|_| lead)
    }

    /// Takes back all steps but the first `length`.
    fn go_back(&mut self, length: usize) {
        self.decoder.truncate(length);
        // These steps have been timed before, unless the decoder's patience depended on those behind them.
        let _ = self.decoder.run();
    }

    fn cheapest_job(&mut self) -> Option<usize> {
        let shop = self.shop;
        let before = self.decoder.steps().len();
        let machines = self.decoder.timed().machines().to_vec();
        let now = machines[shop.stages[0].machines.clone()].iter().map(|state| state.end).min().unwrap_or(0);
        let ready = self.waiting.iter().filter_map(|&job| self.lead(job));
        let leads: Vec<Step> = ready.take(self.policy.width).collect();
        if let [only] = leads[..] {
            return Some(shop.ops[only.op].job);
        }
        let mut cheapest: Option<(f64, usize)> = None;
        for lead in leads {
            let job = shop.ops[lead.op].job;
            if self.order.append(shop, &[lead], &mut self.decoder) {
                let timed = self.decoder.timed();
                let slots = timed.slots();
                let wasted = |op: usize| slots[op].end - machines[slots[op].machine].end - shop.ops[op].time;
                let end = timed.job_ends()[job];
                let work: Ticks = shop.ops[shop.jobs[job].ops.clone()].iter().map(|op| op.time).sum();
                let wasted: Ticks = (lead.op..shop.jobs[job].ops.end).map(wasted).sum();
                let cost = self.policy.cost(shop, job, end - now, end, work as f64, wasted as f64);
                if cheapest.is_none_or(|(lowest, _)| cost < lowest) {
                    cheapest = Some((cost, job));
                }
            }
            self.go_back(before);
        }
        cheapest.map(|(_, job)| job)
    }

    /// Adds `job`, with a group if it can, unless the urgent work would suffer.
    fn try_job(&mut self, job: usize) -> bool {
        let Some(lead) = self.lead(job) else { return false };
        let group = self.group_around(lead);
        self.try_group(&group) || group.len() > 1 && self.try_group(&[lead])
    }

    fn try_group(&mut self, group: &[Step]) -> bool {
        let before = self.decoder.steps().len();
        let fits = self.order.append(self.shop, group, &mut self.decoder);
        let overruns = if fits { self.overruns_ahead() } else { None };
        if overruns.as_ref().is_none_or(|overruns| overruns.last() != Some(&0)) {
            self.go_back(before);
            // Compared step by step, since a gain far ahead is too unsure to pay for a miss now.
            let is_harmless = overruns.is_some_and(|overruns| {
                self.overruns_ahead()
                    .is_none_or(|anyway| overruns.iter().zip(&anyway).all(|(with, without)| with <= without))
            });
            if !is_harmless || !self.order.append(self.shop, group, &mut self.decoder) {
                self.go_back(before);
                return false;
            }
        }
        group.iter().for_each(|&lead| self.note_begun(lead));
        true
    }

    fn note_begun(&mut self, lead: Step) {
        let job = self.shop.ops[lead.op].job;
        if !std::mem::replace(&mut self.has_begun[job], true) {
            self.order.leads.push(lead);
            if let Some(place) = self.waiting.iter().position(|&other| other == job) {
                self.waiting.remove(place);
            }
        }
    }

    /// `lead`, and those of its family that end sooner in its batches than behind them.
    fn group_around(&mut self, lead: Step) -> Vec<Step> {
        let shop = self.shop;
        let job = shop.ops[lead.op].job;
        let mut group = vec![lead];
        let capacity = shop.jobs[job].ops.clone().filter_map(|op| shop.stage_of(op).batch).max();
        let Some(capacity) = capacity.filter(|_| shop.has(Feature::Batches)) else { return group };
        let akin =
            self.waiting.iter().take(GROUP_CANDIDATES).filter(|&&other| other != job && shop.are_akin(job, other));
        let candidates: Vec<Step> = akin.filter_map(|&other| self.lead(other)).collect();
        let mut room = capacity - shop.jobs[job].size;
        let mut refusals = 0;
        for candidate in candidates {
            let size = shop.job_of(candidate.op).size;
            if size > room {
                continue;
            }
            let apart = self.last_end(&[&group, &[candidate]]);
            group.push(Step { batch: lead.batch, ..candidate });
            if self.last_end(&[&group]).is_some_and(|together| apart.is_none_or(|apart| together < apart)) {
                room -= size;
                continue;
            }
            group.pop();
            refusals += 1;
            if refusals == GROUP_REFUSALS {
                break;
            }
        }
        group
    }

    /// When the last job of `groups` would end, if they came next.
    fn last_end(&mut self, groups: &[&[Step]]) -> Option<Ticks> {
        let shop = self.shop;
        let before = self.decoder.steps().len();
        let fit = groups.iter().all(|group| self.order.append(shop, group, &mut self.decoder));
        let ends = groups.iter().copied().flatten().map(|lead| self.decoder.timed().job_ends()[shop.ops[lead.op].job]);
        let last_end = ends.max().filter(|_| fit);
        self.go_back(before);
        last_end
    }

    /// The overrun after each of the next urgent operations, if they came now; with none left, the overrun so far.
    /// `None` where they could not come.
    fn overruns_ahead(&mut self) -> Option<Vec<Ticks>> {
        let before = self.decoder.steps().len();
        if self.urgent.is_empty() {
            return Some(vec![self.decoder.timed().tally().overrun]);
        }
        let overruns = (0..self.lookahead.min(self.urgent.len()))
            .map(|index| self.append_operation(self.urgent[index]).then(|| self.decoder.timed().tally().overrun))
            .collect();
        self.go_back(before);
        overruns
    }

    fn append_operation(&mut self, op: usize) -> bool {
        if self.decoder.timed().is_placed(op) {
            return true;
        }
        let step = self.decoder.open_steps(self.shop.ops[op].job).next();
        self.decoder.extend(step.map(|step| Step { machine: self.order.machines[op], ..step }));
        self.decoder.run()
    }

    /// Adds the first urgent job: with a group where that does no harm, and else as far as its turn goes.
    fn advance_urgent_work(&mut self) -> bool {
        let shop = self.shop;
        let Some(&first) = self.urgent.front() else { return false };
        let job = shop.ops[first].job;
        let Some(lead) = self.lead(job) else { return false };
        if shop.has(Feature::Batches) && self.waiting.contains(&job) {
            let group = self.group_around(lead);
            if group.len() > 1 && self.try_group(&group) {
                return true;
            }
        }
        self.note_begun(lead);
        while let Some(op) = self.urgent.pop_front_if(|op| shop.ops[*op].job == job) {
            if !self.append_operation(op) {
                return false;
            }
        }
        true
    }
}
