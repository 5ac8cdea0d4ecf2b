//! The partial orders that a beam holds at one depth.

use super::timing::Floor;
use crate::vectors::LaneTimes;
use std::collections::HashSet;

/// A node knows of so many places of the known order, counted round, whether it holds their jobs, and when they end.
pub(super) const RING: usize = u64::BITS as usize;
/// An odd number with well-mixed bits, for hashing.
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// Of its jobs' ends and changeovers.
    pub cost: f32,
    pub makespan: i32,
    pub taken: u64,
}

pub(super) struct Level {
    pub nodes: Vec<Node>,
    /// Node by node, its machines, and with `after` the ring of its jobs' ends.
    rows: Vec<i32>,
    for_machines: usize,
    pub row_length: usize,
}

impl Level {
    /// One node, with the machines in the first lane of `floor`.
    pub fn of(root: Node, floor: &Floor, has_ring: bool) -> Self {
        let for_machines = floor.row_length();
        let row_length = for_machines + if has_ring { RING } else { 0 };
        let mut rows = vec![0; row_length];
        floor.write_row(0, &mut rows);
        Self { nodes: vec![root], rows, for_machines, row_length }
    }

    /// A level of the same kind, with so many blank `nodes`.
    pub fn blank(&self, nodes: usize) -> Self {
        Self { nodes: vec![Node::default(); nodes], rows: vec![0; nodes * self.row_length], ..*self }
    }

    #[inline(always)]
    pub fn row(&self, node: usize) -> &[i32] {
        &self.rows[node * self.row_length..][..self.row_length]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, node: usize) -> &mut [i32] {
        &mut self.rows[node * self.row_length..][..self.row_length]
    }

    /// Writes to `ends` when the job at `place` ends in each of `nodes`.
    #[inline(always)]
    pub fn read_ends(&self, nodes: &[u32], place: usize, ends: &mut LaneTimes) {
        for (end, &node) in ends.0.iter_mut().zip(nodes) {
            *end = self.row(node as usize)[self.for_machines + place % RING];
        }
    }

    #[inline(always)]
    pub fn note_end(&mut self, node: usize, place: usize, end: i32) {
        let column = self.for_machines + place % RING;
        self.row_mut(node)[column] = end;
    }

    /// Becomes the first `width` of `children`, and returns which they are. Of twins it takes one: they have the same
    /// jobs, and machines that fall free at the same times but for so many `ignored_bits`.
    pub fn take_best(&mut self, children: &Self, width: usize, ignored_bits: u32) -> Vec<usize> {
        let lowest = children.nodes.first().map_or(0.0, |node| node.cost);
        let mix = |key: u64, number: u64| (key.rotate_left(u64::BITS / 2) ^ number).wrapping_mul(MIXER);
        let with_machine =
            |key, &[free, family]: &[i32; 2]| mix(key, (free as u64 >> ignored_bits) << u32::BITS | family as u64);
        let mut seen = HashSet::with_capacity(width.min(children.nodes.len()));
        let mut kept = Vec::new();
        self.nodes.clear();
        self.rows.clear();
        for (child, node) in children.nodes.iter().enumerate() {
            if kept.len() == width {
                break;
            }
            let row = children.row(child);
            let (machines, _) = row[..self.for_machines].as_chunks();
            if seen.insert(machines.iter().fold(mix(0, node.taken), with_machine)) {
                self.nodes.push(Node { cost: node.cost - lowest, ..*node });
                self.rows.extend_from_slice(row);
                kept.push(child);
            }
        }
        kept
    }
}
