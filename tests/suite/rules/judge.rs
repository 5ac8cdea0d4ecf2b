//! The rules of a tiny line as plain tests of a whole plan, day by day.

use super::line::{Line, Row, Score};
use flowshop::ViolationKind;

/// A plan with a row for each operation, job by job and stage by stage.
pub struct Judge<'a> {
    pub line: &'a Line,
    pub plan: &'a [Row],
}

impl Judge<'_> {
    /// The kinds of rules that the plan breaks.
    pub fn broken(&self) -> Vec<ViolationKind> {
        let mut broken: Vec<ViolationKind> = self.plan.iter().flat_map(|row| self.broken_by(row)).collect();
        broken.extend(
            (self.line.same_order && !self.keeps_one_order(&mut Vec::new())).then_some(ViolationKind::SameOrder),
        );
        broken.sort_by_key(|kind| kind.name());
        broken.dedup();
        broken
    }

    pub fn score(&self) -> Score {
        let line = self.line;
        let ends = || (0..line.jobs.len()).map(|job| (job, self.end_of(job)));
        let firsts_of_batches = self.plan.iter().filter(|row| self.batch_of(row)[0] == row.job);
        let changeovers = line.cost_of_changeover(firsts_of_batches.map(|row| self.changeover_before(row)).sum());
        line.score(
            changeovers + ends().map(|(job, end)| line.cost_of_job(job, end)).sum::<i64>(),
            ends().map(|(job, end)| line.tardiness(job, end)).max().unwrap(),
            ends().map(|(_, end)| end).max().unwrap(),
        )
    }

    pub fn next(&self, row: &Row) -> Option<&Row> {
        self.plan.iter().find(|next| next.job == row.job && next.stage > row.stage)
    }

    fn broken_by(&self, row: &Row) -> impl Iterator<Item = ViolationKind> + use<> {
        use ViolationKind as Kind;
        let line = self.line;
        let job = &line.jobs[row.job];
        let stage = &line.stages[row.stage];
        let visit = job.visit(row.stage);
        let next = self.next(row);
        let batch = self.batch_of(row);
        let ends_apart = self.on_machine_of(row).any(|other| batch.contains(&other.job) && other.end != row.end);
        let is_too_late = |longest| next.is_some_and(|next| next.start > row.end + stage.transport + longest);
        let tests = [
            (Kind::Release, row.start < job.release),
            (Kind::Precedence, job.after.is_some_and(|before| row.start < self.end_of(before))),
            (Kind::StageOrder, next.is_some_and(|next| next.start < self.leave(row).max(row.end) + stage.transport)),
            (Kind::Batch, ends_apart || !line.fit_together(&batch, row.stage)),
            (Kind::Leave, self.leave(row) < row.end || next.is_none() && self.leave(row) > row.end),
            (Kind::Buffer, self.overfills_buffer(row)),
            (Kind::MaxWait, stage.max_wait.is_some_and(is_too_late)),
            (Kind::Pool, (0..line.pools.len()).any(|pool| self.in_use(pool, row.start) > line.pools[pool].size)),
            (Kind::Pin, visit.pinned_machine.is_some_and(|machine| machine != row.machine)),
            (Kind::Pin, visit.pinned_start.is_some_and(|start| start != row.start)),
            (Kind::Deadline, job.finish_by.is_some_and(|deadline| row.end > deadline)),
        ];
        let failed = tests.into_iter().filter(|test| test.1).map(|test| test.0);
        failed.chain(self.faults_in_length(row, &batch)).chain(self.fault_on_machine(row, &batch))
    }

    fn faults_in_length(&self, row: &Row, batch: &[usize]) -> Vec<ViolationKind> {
        let line = self.line;
        let times: Option<Vec<i64>> = batch.iter().map(|&job| line.duration(job, row.stage, row.machine)).collect();
        let Some(needed) = times.and_then(|times| times.into_iter().max()) else {
            return vec![ViolationKind::Ineligible];
        };
        let works = |day: &i64| line.can_work(batch, row.stage, row.machine, *day);
        let worked = (row.start..row.end).filter(works).count() as i64;
        let length = if line.stages[row.stage].resumable { worked } else { row.end - row.start };
        let has_idle_edge = !works(&row.start) || !works(&(row.end - 1));
        let is_off = worked < length || length == needed && has_idle_edge;
        let faults = [(length != needed).then_some(ViolationKind::Duration), is_off.then_some(ViolationKind::TimeOff)];
        faults.into_iter().flatten().collect()
    }

    fn fault_on_machine(&self, row: &Row, batch: &[usize]) -> Option<ViolationKind> {
        let earlier =
            || self.on_machine_of(row).filter(|other| other.start <= row.start && !batch.contains(&other.job));
        if earlier().any(|other| other.end > row.start) {
            return Some(ViolationKind::Overlap);
        }
        let free = earlier().map(|other| self.leave(other).max(other.end)).max();
        if free.is_some_and(|free| free > row.start) {
            return Some(ViolationKind::Blocked);
        }
        let hours = &self.line.stages[row.stage].machines[row.machine].hours;
        let idle = (free.unwrap_or(0)..row.start).filter(|&day| hours.works(day)).count() as i64;
        (idle < self.changeover_before(row)).then_some(ViolationKind::Changeover)
    }

    fn changeover_before(&self, row: &Row) -> i64 {
        let last = self.on_machine_of(row).filter(|other| other.start < row.start).max_by_key(|other| other.start);
        let initial = self.line.stages[row.stage].machines[row.machine].family;
        let family = last.map(|last| self.line.family(last.job)).or(initial);
        self.line.changeover(row.stage, row.machine, family, row.job)
    }

    /// Whether too many jobs wait on the day that the job of `row` arrives.
    fn overfills_buffer(&self, row: &Row) -> bool {
        let stage = &self.line.stages[row.stage];
        let day = self.leave(row) + stage.transport;
        let waits = |other: &&Row| {
            let has_arrived = other.stage == row.stage && self.leave(other) + stage.transport <= day;
            has_arrived && self.next(other).is_some_and(|next| day < next.start)
        };
        stage.buffer.is_some_and(|places| self.plan.iter().filter(waits).count() as i64 > places)
    }

    fn in_use(&self, pool: usize, day: i64) -> i64 {
        let running = self.plan.iter().filter(|row| (row.start..row.end).contains(&day));
        running.map(|row| self.line.units(row.job, row.stage, pool)).sum()
    }

    /// Tries every order that begins with `order`.
    fn keeps_one_order(&self, order: &mut Vec<usize>) -> bool {
        let starts_behind = |job: usize, other: usize| {
            let rows_of = |job| self.plan.iter().filter(move |row| row.job == job);
            rows_of(job)
                .any(|ours| rows_of(other).any(|theirs| theirs.stage == ours.stage && theirs.start < ours.start))
        };
        order.len() == self.line.jobs.len()
            || (0..self.line.jobs.len()).any(|job| {
                if order.iter().any(|&ahead| ahead == job || starts_behind(ahead, job)) {
                    return false;
                }
                order.push(job);
                let fits = self.keeps_one_order(order);
                order.pop();
                fits
            })
    }

    fn on_machine_of(&self, row: &Row) -> impl Iterator<Item = &Row> {
        self.plan.iter().filter(move |other| other.stage == row.stage && other.machine == row.machine)
    }

    fn batch_of(&self, row: &Row) -> Vec<usize> {
        match self.line.stages[row.stage].batch {
            Some(_) => {
                self.on_machine_of(row).filter(|other| other.start == row.start).map(|other| other.job).collect()
            }
            None => vec![row.job],
        }
    }

    fn leave(&self, row: &Row) -> i64 {
        if self.line.stages[row.stage].buffer.is_some() { row.leave } else { row.end }
    }

    fn end_of(&self, job: usize) -> i64 {
        self.plan.iter().rfind(|row| row.job == job).unwrap().end
    }
}
