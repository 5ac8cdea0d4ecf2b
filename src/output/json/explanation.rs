//! Why a schedule is as it is.

use super::rules::PoolRecord;
use super::{Heading, as_map};
use crate::analysis::explain::{Cause, Explanation, Part, WhatIf, totals};
use crate::output::Account;
use crate::{Objective, Time, Value};
use serde::{Serialize, Serializer};

/// The fields of [`Account::write_json`].
impl Serialize for Account<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let explanation = self.explanation;
        let document = Document {
            heading: Heading::of(self.shop),
            makespan: explanation.timeline.schedule.makespan(),
            bottleneck: self.bottleneck().map(|stage| self.shop.stages[stage].name()),
            busiest: explanation.bottleneck().map(|stage| self.shop.stages[stage].name()),
            stages: self.stage_records(),
            pools: explanation.timeline.schedule.with_shop(self.shop).pools(),
            chain: self.breakdown(&explanation.chain()),
            job: self.job.map(|job| self.job_record(job)),
            one_more_machine: self.what_if.as_ref().map(|what_if| self.gains_record(what_if)),
        };
        document.serialize(serializer)
    }
}

/// The loads and the chain. An [`Account`] can add a job and the gains of one more machine.
impl Serialize for Explanation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Account::new(self).serialize(serializer)
    }
}

#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    heading: Heading<'a>,
    makespan: Time,
    bottleneck: Option<&'a str>,
    busiest: Option<&'a str>,
    stages: Vec<StageRecord<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pools: Vec<PoolRecord<'a>>,
    chain: Breakdown<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    job: Option<JobRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    one_more_machine: Option<GainsRecord<'a>>,
}

#[derive(Serialize)]
struct StageRecord<'a> {
    stage: &'a str,
    work: Time,
    changeovers: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    blocked: Option<Time>,
    load: f64,
}

#[derive(Serialize)]
struct JobRecord<'a> {
    name: &'a str,
    release: Time,
    end: Time,
    flow_time: Time,
    #[serde(flatten)]
    breakdown: Breakdown<'a>,
}

#[derive(Serialize)]
struct Breakdown<'a> {
    #[serde(serialize_with = "as_map")]
    totals: Vec<(Cause, Time)>,
    parts: Vec<PartRecord<'a>>,
}

#[derive(Serialize)]
struct PartRecord<'a> {
    cause: Cause,
    job: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stage: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pool: Option<&'a str>,
    start: Time,
    end: Time,
    length: Time,
}

#[derive(Serialize)]
struct GainsRecord<'a> {
    measure: Objective,
    unchanged: Value,
    stages: Vec<StageGain<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pools: Vec<PoolGain<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    buffers: Vec<StageGain<'a>>,
}

#[derive(Serialize)]
struct PoolGain<'a> {
    pool: &'a str,
    gain: Option<Value>,
}

#[derive(Serialize)]
struct StageGain<'a> {
    stage: &'a str,
    gain: Option<Value>,
}

impl<'a> Account<'a> {
    fn stage_records(&self) -> Vec<StageRecord<'a>> {
        let records = self.shop.stages.iter().zip(&self.explanation.loads).map(|(stage, load)| StageRecord {
            stage: &stage.name,
            work: Time(load.work),
            changeovers: Time(load.changeovers),
            blocked: stage.buffer.map(|_| Time(load.blocked)),
            load: load.share(),
        });
        records.collect()
    }

    fn job_record(&self, index: usize) -> JobRecord<'a> {
        let timeline = &self.explanation.timeline;
        let job = &self.shop.jobs[index];
        let end = timeline.schedule.job_ends[index];
        JobRecord {
            name: &job.name,
            release: job.release(),
            end: Time(end),
            flow_time: Time(end - job.release),
            breakdown: self.breakdown(&timeline.history(index)),
        }
    }

    fn breakdown(&self, parts: &[Part]) -> Breakdown<'a> {
        let shop = self.shop;
        let slots = &self.explanation.timeline.schedule.slots;
        let record = |part: &Part| PartRecord {
            cause: part.cause(),
            job: &shop.jobs[part.job()].name,
            stage: part.reason.op.map(|op| shop.stage_of(op).name()),
            machine: part.reason.op.map(|op| shop.machines[slots[op].machine].name.as_str()),
            pool: part.pool().map(|pool| shop.pools[pool].name()),
            start: part.start(),
            end: part.end(),
            length: part.length(),
        };
        Breakdown {
            totals: totals(parts).map(|(cause, total)| (cause, Time(total))).collect(),
            parts: parts.iter().map(record).collect(),
        }
    }

    fn gains_record(&self, what_if: &WhatIf) -> GainsRecord<'a> {
        let shop = self.shop;
        let at_stage = |(stage, gain): (usize, _)| StageGain { stage: shop.stages[stage].name(), gain };
        GainsRecord {
            measure: if what_if.measures_makespan() { Objective::Makespan } else { shop.objective() },
            unchanged: what_if.unchanged(),
            stages: what_if.gains().enumerate().map(at_stage).collect(),
            pools: what_if.pool_gains().map(|(pool, gain)| PoolGain { pool: shop.pools[pool].name(), gain }).collect(),
            buffers: what_if.buffer_gains().map(at_stage).collect(),
        }
    }
}
