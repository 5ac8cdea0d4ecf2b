//! The current schedule: one list of all operations, each with its machine, about in the order of their starts.

use super::batch::Batch;
use crate::Schedule;
use crate::methods::search::tables::{OpTable, Tables};

/// An operation on its machine, with all that timing it needs.
#[derive(Clone, Copy)]
pub(in crate::methods::search::queues) struct Assigned {
    pub op: u32,
    pub machine: u32,
    pub time: i32,
    pub table: OpTable,
}

/// Each operation comes after all that it waits for.
pub(in crate::methods::search::queues) struct List {
    pub entries: Vec<Assigned>,
    /// Each operation's place in it.
    pub places: Vec<u32>,
    spare: Vec<Assigned>,
}

impl List {
    pub fn of(tables: &Tables, schedule: &Schedule) -> Self {
        let slots = &schedule.slots;
        let mut entries: Vec<_> = (0..slots.len()).map(|op| Assigned::new(tables, op, slots[op].machine)).collect();
        entries.sort_by_key(|entry| slots[entry.op as usize].start);
        let mut list = Self { entries, places: vec![0; slots.len()], spare: Vec::new() };
        list.note_places(0..slots.len());
        list
    }

    #[inline(always)]
    pub fn place(&self, op: usize) -> usize {
        self.places[op] as usize
    }

    #[inline(always)]
    pub fn machine(&self, op: usize) -> usize {
        self.entries[self.place(op)].machine as usize
    }

    /// Makes the move of `lane`, once the batch has been timed.
    pub fn apply(&mut self, tables: &Tables, batch: &Batch, lane: usize) {
        let relocations = batch.of_lane(lane);
        let touched = relocations.iter().flat_map(|moved| [moved.from, moved.to]);
        let first = touched.clone().min().unwrap_or(0) as usize;
        let end = (touched.max().unwrap_or(0) as usize + 1).min(self.entries.len());
        self.spare.clear();
        for place in first..=end {
            for moved in batch.arriving_at(place).filter(|moved| usize::from(moved.lane) == lane) {
                self.spare.push(Assigned::new(tables, moved.op as usize, moved.machine as usize));
            }
            if place < end && batch.leaving(place) & (1 << lane) == 0 {
                self.spare.push(self.entries[place]);
            }
        }
        self.entries[first..end].copy_from_slice(&self.spare);
        self.note_places(first..end);
    }

    /// Sorts it by start, which changes no time, so that neighbours in it are neighbours in time.
    pub fn sort(&mut self, ends: &[i32]) {
        self.entries.sort_by_key(|entry| ends[entry.op as usize] - entry.time);
        self.note_places(0..self.entries.len());
    }

    fn note_places(&mut self, places: std::ops::Range<usize>) {
        places.for_each(|place| self.places[self.entries[place].op as usize] = place as u32);
    }
}

impl Assigned {
    #[inline]
    fn new(tables: &Tables, op: usize, machine: usize) -> Self {
        let table = tables.ops[op];
        Self { op: op as u32, machine: machine as u32, time: tables.time(&table, machine), table }
    }
}
