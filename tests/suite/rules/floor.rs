//! A tiny line on the morning of a day, and everything that can be done with it on that day.

use super::line::{Changeover, Line, MOST_JOBS, MOST_MACHINES, MOST_STAGES};

/// Where a job is. `waited` counts the days since its end, and stays 0 at a stage without a longest wait.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Place {
    NotStarted,
    Running {
        stage: u8,
        machine: u8,
        days_left: u8,
    },
    /// It has ended, and is still on its machine.
    Blocking {
        stage: u8,
        machine: u8,
        waited: u8,
    },
    /// It has left `stage`. Once its transport is over, it is in the buffer.
    Between {
        stage: u8,
        transport_left: u8,
        waited: u8,
    },
    #[default]
    Done,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct SetUp {
    family: Option<u8>,
    /// Working days since the last job left, as far as a changeover can use them.
    idle: u8,
}

/// All of the past that matters for the future.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Floor {
    pub places: [Place; MOST_JOBS],
    set_ups: [[SetUp; MOST_MACHINES]; MOST_STAGES],
    /// For each job, a bit for every job that is behind it in the one order.
    behind: [u8; MOST_JOBS],
}

/// What a job does on a morning.
#[derive(Clone, Copy, Default)]
pub struct Move {
    pub leaves: bool,
    /// The stage and the machine on which it starts.
    pub starts: Option<(u8, u8)>,
}

pub type Moves = [Move; MOST_JOBS];

impl Floor {
    pub fn at_first(line: &Line) -> Self {
        let mut floor = Self::default();
        floor.places[..line.jobs.len()].fill(Place::NotStarted);
        for (set_ups, stage) in floor.set_ups.iter_mut().zip(&line.stages) {
            for (set_up, machine) in set_ups.iter_mut().zip(&stage.machines) {
                set_up.family = machine.family.map(|family| family as u8);
            }
        }
        floor
    }

    /// The next stage at which `job` is to start.
    pub fn next_stage(&self, line: &Line, job: usize) -> Option<usize> {
        match self.places[job] {
            Place::NotStarted => line.jobs[job].stage_from(0),
            Place::Running { stage, .. } | Place::Blocking { stage, .. } | Place::Between { stage, .. } => {
                line.jobs[job].stage_from(usize::from(stage) + 1)
            }
            Place::Done => None,
        }
    }

    /// Every combination of what each job could do, if it were alone.
    pub fn choices(&self, line: &Line, day: i64) -> Vec<Moves> {
        let mut choices = vec![Moves::default()];
        for job in 0..line.jobs.len() {
            let of_job = self.moves_of(line, job, day);
            let with = |mut moves: Moves, of_job: Move| {
                moves[job] = of_job;
                moves
            };
            choices = choices.iter().flat_map(|&moves| of_job.iter().map(move |&each| with(moves, each))).collect();
        }
        choices
    }

    fn moves_of(&self, line: &Line, job: usize, day: i64) -> Vec<Move> {
        let mut moves = vec![Move::default()];
        let Some(next) = self.next_stage(line, job) else { return moves };
        let (leaves, can_start) = match self.places[job] {
            Place::NotStarted => {
                let job = &line.jobs[job];
                (false, day >= job.release && job.after.is_none_or(|before| self.places[before] == Place::Done))
            }
            Place::Blocking { stage, .. } => (true, line.stages[usize::from(stage)].transport == 0),
            Place::Between { transport_left, .. } => (false, transport_left == 0),
            Place::Running { .. } | Place::Done => (false, false),
        };
        moves.extend(leaves.then_some(Move { leaves, starts: None }));
        let visit = line.jobs[job].visit(next);
        if visit.pinned_start.is_some_and(|start| start <= day) {
            moves.clear();
        }
        if can_start && visit.pinned_start.is_none_or(|start| start == day) {
            let machines = 0..line.stages[next].machines.len();
            let allowed = machines.filter(|&machine| visit.pinned_machine.is_none_or(|pinned| pinned == machine));
            moves.extend(allowed.map(|machine| Move { leaves, starts: Some((next as u8, machine as u8)) }));
        }
        moves
    }

    /// The next morning, and the time of the changeovers that end today. `None` where the moves break a rule.
    pub fn after(mut self, line: &Line, day: i64, moves: &Moves) -> Option<(Self, i64)> {
        for (place, _) in self.places.iter_mut().zip(moves).filter(|(_, of_job)| of_job.leaves) {
            if let Place::Blocking { stage, waited, .. } = *place {
                *place =
                    Place::Between { stage, transport_left: line.stages[usize::from(stage)].transport as u8, waited };
            }
        }
        let mut changeovers = 0;
        for (job, of_job) in moves.iter().enumerate() {
            let is_first_of_batch = moves[..job].iter().all(|other| other.starts != of_job.starts);
            if let Some((stage, machine)) = of_job.starts.filter(|_| is_first_of_batch) {
                let batch: Vec<usize> =
                    (job..MOST_JOBS).filter(|&other| moves[other].starts == of_job.starts).collect();
                changeovers += self.start(line, day, &batch, stage, machine)?;
            }
        }
        if !self.has_room(line) || line.same_order && !self.keeps_order(line, moves) {
            return None;
        }
        self.rest_machines(line, day);
        for job in 0..line.jobs.len() {
            self.places[job] = self.next_morning(line, job)?;
        }
        Some((self, changeovers))
    }

    /// Returns the time of its changeover.
    fn start(&mut self, line: &Line, day: i64, batch: &[usize], stage: u8, machine: u8) -> Option<i64> {
        if self.is_taken(stage, machine) || !line.fit_together(batch, stage.into()) {
            return None;
        }
        let set_up = &mut self.set_ups[usize::from(stage)][usize::from(machine)];
        let changeover = line.changeover(stage.into(), machine.into(), set_up.family.map(usize::from), batch[0]);
        if changeover > set_up.idle.into() {
            return None;
        }
        if line.changeover_of(stage.into(), machine.into()).is_some() {
            *set_up = SetUp { family: Some(line.family(batch[0]) as u8), idle: 0 };
        }
        let days_left = (line.end_of(batch, stage.into(), machine.into(), day)? - day) as u8;
        for &job in batch {
            self.places[job] = Place::Running { stage, machine, days_left };
        }
        Some(changeover)
    }

    fn is_taken(&self, at: u8, number: u8) -> bool {
        self.places.iter().any(|place| match *place {
            Place::Running { stage, machine, .. } | Place::Blocking { stage, machine, .. } => {
                stage == at && machine == number
            }
            _ => false,
        })
    }

    /// Whether the buffers and the pools suffice.
    fn has_room(&self, line: &Line) -> bool {
        let waiting_after = |at: usize| {
            let waits = |place: &&Place| matches!(place, Place::Between { stage, transport_left: 0, .. } if usize::from(*stage) == at);
            self.places.iter().filter(waits).count() as i64
        };
        let in_use = |pool: usize| {
            let units = self.places.iter().enumerate().map(|(job, place)| match *place {
                Place::Running { stage, .. } => line.units(job, stage.into(), pool),
                _ => 0,
            });
            units.sum::<i64>()
        };
        line.stages.iter().enumerate().all(|(at, stage)| stage.buffer.is_none_or(|places| waiting_after(at) <= places))
            && line.pools.iter().enumerate().all(|(index, pool)| in_use(index) <= pool.size)
    }

    /// Puts each job that starts today ahead of those that have yet to start at its stage.
    fn keeps_order(&mut self, line: &Line, moves: &Moves) -> bool {
        for (job, of_job) in moves.iter().enumerate() {
            let Some((stage, _)) = of_job.starts else { continue };
            for other in (0..line.jobs.len()).filter(|&other| line.jobs[other].visits[usize::from(stage)].is_some()) {
                if self.next_stage(line, other).is_some_and(|next| next <= stage.into()) {
                    self.behind[job] |= 1 << other;
                }
            }
        }
        for middle in 0..MOST_JOBS {
            let further_behind = self.behind[middle];
            for behind in self.behind.iter_mut().filter(|behind| **behind & 1 << middle != 0) {
                *behind |= further_behind;
            }
        }
        (0..MOST_JOBS).all(|job| self.behind[job] & 1 << job == 0)
    }

    fn rest_machines(&mut self, line: &Line, day: i64) {
        for (at, stage) in line.stages.iter().enumerate() {
            for (number, machine) in stage.machines.iter().enumerate() {
                let longest = match line.changeover_of(at, number) {
                    Some(Changeover::Flat(time)) => *time,
                    Some(Changeover::Table(times)) => times.as_flattened().iter().copied().fold(0, i64::max),
                    None => continue,
                };
                if machine.hours.works(day) && !self.is_taken(at as u8, number as u8) {
                    let idle = &mut self.set_ups[at][number].idle;
                    *idle = (*idle + 1).min(longest as u8);
                }
            }
        }
    }

    /// `None` where the job has then waited too long.
    fn next_morning(&self, line: &Line, job: usize) -> Option<Place> {
        let a_day_more = |stage: u8, waited: u8| {
            let stage = &line.stages[usize::from(stage)];
            let Some(longest) = stage.max_wait else { return Some(0) };
            (i64::from(waited) < stage.transport + longest).then_some(waited + 1)
        };
        Some(match self.places[job] {
            Place::Running { days_left: 1, .. } if self.next_stage(line, job).is_none() => Place::Done,
            Place::Running { stage, machine, days_left: 1 } => match &line.stages[usize::from(stage)] {
                ended if ended.buffer.is_some() => Place::Blocking { stage, machine, waited: 0 },
                ended => Place::Between { stage, transport_left: ended.transport as u8, waited: 0 },
            },
            Place::Running { stage, machine, days_left } => Place::Running { stage, machine, days_left: days_left - 1 },
            Place::Blocking { stage, machine, waited } => {
                Place::Blocking { stage, machine, waited: a_day_more(stage, waited)? }
            }
            Place::Between { stage, transport_left, waited } => Place::Between {
                stage,
                transport_left: transport_left.saturating_sub(1),
                waited: a_day_more(stage, waited)?,
            },
            place @ (Place::NotStarted | Place::Done) => place,
        })
    }
}
