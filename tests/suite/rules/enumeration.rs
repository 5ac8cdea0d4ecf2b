//! The optimum of a tiny line, by trying every choice of every day, the most promising first.
//!
//! Any job may wait on any day, so nothing is assumed about when work starts. There is no horizon either: a floor that
//! was reached before, no later and at no more cost, is not followed again, and that ends the search where no plan exists.

use super::floor::{Floor, Moves, Place};
use super::line::{Line, Row, Score, WEEK};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

pub struct Optimum {
    pub score: Score,
    pub plan: Vec<Row>,
}

/// What it took to reach a floor.
#[derive(Clone, Copy, Default)]
struct Spent {
    days: i64,
    /// Of the changeovers, and of the jobs that are done.
    sums: i64,
    max_tardiness: i64,
}

#[derive(Clone, Copy)]
struct Node {
    floor: Floor,
    spent: Spent,
    /// The node of the day before, and what was done then.
    origin: Option<(usize, Moves)>,
}

impl Spent {
    fn is_no_more_than(self, other: Self) -> bool {
        self.days <= other.days && self.sums <= other.sums && self.max_tardiness <= other.max_tardiness
    }
}

impl Line {
    /// `None` where there is no plan.
    pub fn optimum(&self) -> Option<Optimum> {
        let first = Node { floor: Floor::at_first(self), spent: Spent::default(), origin: None };
        let mut open = BinaryHeap::from([(Reverse(self.at_best(&first)?), 0)]);
        let mut nodes = vec![first];
        let mut reached: HashMap<(Floor, i64), Vec<Spent>> = HashMap::new();
        let like_day = self.like_day();
        while let Some((Reverse(score), index)) = open.pop() {
            let Node { floor, spent, .. } = nodes[index];
            if floor.places.iter().all(|&place| place == Place::Done) {
                return Some(Optimum { score, plan: self.plan_to(index, &nodes) });
            }
            for moves in floor.choices(self, spent.days) {
                let Some(node) = self.follow(&nodes, index, moves) else { continue };
                let Some(score) = self.at_best(&node) else { continue };
                let rivals = reached.entry((node.floor, like_day(node.spent.days))).or_default();
                if !rivals.iter().any(|rival| rival.is_no_more_than(node.spent)) {
                    rivals.push(node.spent);
                    open.push((Reverse(score), nodes.len()));
                    nodes.push(node);
                }
            }
        }
        None
    }

    /// Gives the first day from which the future looks as it does from a given one, but for being earlier.
    fn like_day(&self) -> impl Fn(i64) -> i64 + use<> {
        let pins = self.jobs.iter().flat_map(|job| job.visits.iter().flatten()).filter_map(|visit| visit.pinned_start);
        let stops = self.all_hours().filter_map(|hours| hours.down).map(|(_, until)| until);
        let settled = 1 + self.jobs.iter().map(|job| job.release).chain(pins).chain(stops).fold(0, i64::max);
        let period = if self.all_hours().all(|hours| hours.days_off.is_empty()) { 1 } else { WEEK };
        move |day| if day < settled { day } else { settled + (day - settled) % period }
    }

    fn follow(&self, nodes: &[Node], index: usize, moves: Moves) -> Option<Node> {
        let Node { floor: before, mut spent, .. } = nodes[index];
        let (floor, changeovers) = before.after(self, spent.days, &moves)?;
        spent.days += 1;
        spent.sums += self.cost_of_changeover(changeovers);
        for job in
            (0..self.jobs.len()).filter(|&job| floor.places[job] == Place::Done && before.places[job] != Place::Done)
        {
            self.add_job(&mut spent, job, None)?;
        }
        Some(Node { floor, spent, origin: Some((index, moves)) })
    }

    /// Counts a job that ends at `end`, or else now. `None` where that is past its deadline.
    fn add_job(&self, spent: &mut Spent, job: usize, end: Option<i64>) -> Option<()> {
        let end = end.unwrap_or(spent.days);
        spent.sums += self.cost_of_job(job, end);
        spent.max_tardiness = spent.max_tardiness.max(self.tardiness(job, end));
        self.jobs[job].finish_by.is_none_or(|deadline| end <= deadline).then_some(())
    }

    /// The score if no job ever had to wait for another. `None` where even that misses a deadline.
    fn at_best(&self, node: &Node) -> Option<Score> {
        let mut spent = node.spent;
        let mut makespan = spent.days;
        for job in (0..self.jobs.len()).filter(|&job| node.floor.places[job] != Place::Done) {
            let end = self.end_alone(&node.floor, job, spent.days)?;
            self.add_job(&mut spent, job, Some(end))?;
            makespan = makespan.max(end);
        }
        Some(self.score(spent.sums, spent.max_tardiness, makespan))
    }

    fn end_alone(&self, floor: &Floor, job: usize, day: i64) -> Option<i64> {
        let (mut end, mut transport) = match floor.places[job] {
            Place::Running { stage, days_left, .. } => {
                (day + i64::from(days_left), self.stages[usize::from(stage)].transport)
            }
            Place::Blocking { stage, .. } => (day, self.stages[usize::from(stage)].transport),
            Place::Between { transport_left, .. } => (day, transport_left.into()),
            Place::NotStarted | Place::Done => (day.max(self.jobs[job].release), 0),
        };
        let mut next = floor.next_stage(self, job);
        while let Some(stage) = next {
            let machines = 0..self.stages[stage].machines.len();
            let start = (end + transport).max(self.jobs[job].visit(stage).pinned_start.unwrap_or(0));
            end = start + machines.filter_map(|machine| self.duration(job, stage, machine)).min()?;
            transport = self.stages[stage].transport;
            next = self.jobs[job].stage_from(stage + 1);
        }
        Some(end)
    }

    fn plan_to(&self, mut index: usize, nodes: &[Node]) -> Vec<Row> {
        let mut days = Vec::new();
        while let Some((before, moves)) = nodes[index].origin {
            days.push((nodes[before].spent.days, moves));
            index = before;
        }
        let mut plan: Vec<Row> = Vec::new();
        for job in 0..self.jobs.len() {
            for &(day, moves) in days.iter().rev() {
                if let Some(last) = plan.last_mut().filter(|_| moves[job].leaves) {
                    last.leave = day;
                }
                let Some((stage, machine)) = moves[job].starts else { continue };
                let batch: Vec<usize> =
                    (0..self.jobs.len()).filter(|&other| moves[other].starts == moves[job].starts).collect();
                let end = self.end_of(&batch, stage.into(), machine.into(), day).unwrap();
                plan.push(Row { job, stage: stage.into(), machine: machine.into(), start: day, end, leave: end });
            }
        }
        plan
    }
}
