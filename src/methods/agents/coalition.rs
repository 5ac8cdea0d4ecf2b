//! The schedule of the jobs that have entered.

use crate::schedule::Slot;
use crate::shop::{Features, Previous, Shop, Tally, Ticks};

/// An operation in the schedule. A job that has none stands in it as an entry without `op`.
#[derive(Clone, Copy)]
struct Entry {
    job: usize,
    op: Option<usize>,
    is_first: bool,
    slot: Slot,
}

/// What an agent is told of the schedule.
#[derive(Clone)]
pub(super) struct Board {
    /// What each machine does last. Its end is the paper's T.
    pub machines: Vec<Previous>,
    /// Each machine's operations in order. Left empty where agents only go behind the work that is there.
    pub queues: Vec<Vec<(usize, Slot)>>,
    pub job_ends: Vec<Ticks>,
    pub tally: Tally,
    pub offers_gaps: bool,
}

pub(super) struct Coalition<'a> {
    shop: &'a Shop,
    /// Every entry stands after all that it waits for.
    entries: Vec<Entry>,
    is_plain: bool,
    pub board: Board,
}

impl Board {
    pub fn empty(shop: &Shop) -> Self {
        Self {
            machines: shop.initial_states(),
            queues: vec![Vec::new(); shop.machines.len()],
            job_ends: vec![0; shop.jobs.len()],
            tally: Tally::default(),
            offers_gaps: !shop.fits(Features::PLAIN),
        }
    }
}

impl<'a> Coalition<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            entries: Vec::with_capacity(shop.ops.len()),
            is_plain: shop.fits(Features::PLAIN),
            board: Board::empty(shop),
        }
    }

    /// Adds `job` with a slot for each of its operations. Nothing else moves.
    pub fn add(&mut self, job: usize, slots: &[Slot]) {
        let (shop, board) = (self.shop, &mut self.board);
        let ops = shop.jobs[job].ops.clone();
        let end = slots.last().map_or_else(|| shop.job_ready(job, &board.job_ends), |slot| slot.end);
        board.job_ends[job] = end;
        board.tally = board.tally.with(&shop.jobs[job], end);
        if slots.is_empty() {
            self.entries.push(Entry { job, op: None, is_first: true, slot: Slot { machine: 0, start: end, end } });
        }
        for (op, &slot) in ops.clone().zip(slots) {
            self.entries.push(Entry { job, op: Some(op), is_first: op == ops.start, slot });
            if slot.end > board.machines[slot.machine].end {
                board.machines[slot.machine] = shop.left_by(op, slot.end);
            }
            if board.offers_gaps {
                let queue = &mut board.queues[slot.machine];
                queue.insert(queue.partition_point(|(_, other)| other.start < slot.start), (op, slot));
            }
        }
        if board.offers_gaps {
            // Stable, so a job without operations stays ahead of a successor that starts at the same time.
            self.entries.sort_by_key(|entry| entry.slot.start);
        }
    }

    /// Takes `job` out. The others keep their machines and their order, and move as early as they can.
    pub fn remove(&mut self, job: usize) {
        let mut board = self.board.clone();
        let mut entries = Vec::with_capacity(self.entries.capacity());
        self.retime(job, &mut board, |entry| entries.push(entry));
        (self.entries, self.board) = (entries, board);
    }

    /// The board as [`Self::remove`] would leave it.
    pub fn without(&self, job: usize, board: &mut Board) {
        if self.is_plain { self.retime_plain(job, board) } else { self.retime(job, board, drop) }
    }

    fn retime(&self, left_out: usize, board: &mut Board, mut keep: impl FnMut(Entry)) {
        let shop = self.shop;
        board.machines.iter_mut().zip(&shop.machines).for_each(|(state, machine)| *state = machine.initial);
        board.queues.iter_mut().for_each(Vec::clear);
        board.tally = Tally::default();
        for &(mut entry) in self.entries.iter().filter(|entry| entry.job != left_out) {
            // Until a job has ended, its "end" is when it reaches its next stage.
            let arrival =
                if entry.is_first { shop.job_ready(entry.job, &board.job_ends) } else { board.job_ends[entry.job] };
            let machine = entry.slot.machine;
            let timed = entry.op.and_then(|op| shop.earliest(op, machine, board.machines[machine], arrival));
            (entry.slot.start, entry.slot.end) = timed.unwrap_or((arrival, arrival));
            board.job_ends[entry.job] = entry.slot.end + entry.op.map_or(0, |op| shop.transport_after(op));
            if let Some(op) = entry.op {
                board.machines[machine] = shop.left_by(op, entry.slot.end);
                if board.offers_gaps {
                    board.queues[machine].push((op, entry.slot));
                }
            }
            if entry.op.is_none_or(|op| op + 1 == shop.jobs[entry.job].ops.end) {
                board.tally = board.tally.with(&shop.jobs[entry.job], entry.slot.end);
            }
            keep(entry);
        }
    }

    /// [`Self::retime`] for the paper's shop, where a job's entries stand together. Most of a closed-form run is here.
    fn retime_plain(&self, left_out: usize, board: &mut Board) {
        board.machines.fill(Previous::default());
        let (mut clock, mut makespan) = (0, 0);
        for entry in self.entries.iter().filter(|entry| entry.job != left_out) {
            if entry.is_first {
                clock = self.shop.job_ready(entry.job, &board.job_ends);
            }
            if entry.op.is_some() {
                let free = &mut board.machines[entry.slot.machine].end;
                clock = clock.max(*free) + (entry.slot.end - entry.slot.start);
                *free = clock;
            }
            board.job_ends[entry.job] = clock;
            makespan = makespan.max(clock);
        }
        board.tally = Tally::of_makespan(makespan);
    }

    /// Those of `members` whose leaving might improve the schedule.
    /// In the paper's shop, a member off one critical path leaves that path, and so the makespan, as it is.
    pub fn critical(&self, members: &[usize]) -> Vec<usize> {
        if !self.is_plain {
            return members.to_vec();
        }
        let mut on_path = vec![false; self.shop.jobs.len()];
        let mut follower: Option<&Entry> = None;
        for entry in self.entries.iter().rev() {
            let holds_up = |next: &Entry| {
                let same_machine = entry.op.is_some() && next.op.is_some() && entry.slot.machine == next.slot.machine;
                entry.slot.end == next.slot.start
                    && (same_machine || entry.job == next.job || self.shop.jobs[next.job].after.contains(&entry.job))
            };
            if follower.map_or(entry.slot.end == self.board.tally.makespan, holds_up) {
                on_path[entry.job] = true;
                follower = Some(entry);
            }
        }
        members.iter().copied().filter(|&job| on_path[job]).collect()
    }

    /// Whether some operation starts later than its job was ready for it.
    pub fn someone_waits(&self) -> bool {
        let mut arrivals = vec![0; self.shop.jobs.len()];
        self.entries.iter().any(|entry| {
            let arrival =
                if entry.is_first { self.shop.job_ready(entry.job, &self.board.job_ends) } else { arrivals[entry.job] };
            arrivals[entry.job] = entry.slot.end + entry.op.map_or(0, |op| self.shop.transport_after(op));
            entry.slot.start > arrival
        })
    }

    /// A slot for every operation of the shop; those of jobs that have not entered are blank.
    pub fn slots(&self) -> Vec<Slot> {
        let mut slots = vec![Slot::default(); self.shop.ops.len()];
        for entry in &self.entries {
            if let Some(op) = entry.op {
                slots[op] = entry.slot;
            }
        }
        slots
    }
}
