//! Changeovers for lanes whose machines have each had another family last.

use crate::Shop;
use crate::methods::search::tables::Tables;
use crate::shop::Family;
use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u8x16, u8x64};

/// A byte shuffle looks up so many rows at once.
const SHUFFLED_ROWS: usize = 16;

pub(in crate::methods::search::queues) struct Columns {
    /// The number that stands for a machine's state before its first operation. Lower ones are families.
    pub unused: i32,
    /// By machine and next family: the low and the high byte of the changeover after each family.
    /// Empty where the families are too many or the changeovers too long.
    bytes: Vec<[[u8; SHUFFLED_ROWS]; 2]>,
    needs_high_bytes: bool,
}

impl Columns {
    pub fn new(shop: &Shop, tables: &Tables) -> Self {
        let longest = tables.changeovers.iter().copied().max().unwrap_or(0);
        let mut columns =
            Self { unused: tables.families as i32, bytes: Vec::new(), needs_high_bytes: longest > u8::MAX.into() };
        if tables.families < SHUFFLED_ROWS && longest <= u16::MAX.into() {
            for machine in 0..shop.machines.len() {
                for family in 0..tables.families as Family {
                    let after =
                        |before: usize| columns.between(tables, machine, before.min(tables.families) as i32, family);
                    let column = [0, 8].map(|shift| std::array::from_fn(|before| (after(before) >> shift) as u8));
                    columns.bytes.push(column);
                }
            }
        }
        columns
    }

    #[inline(always)]
    fn between(&self, tables: &Tables, machine: usize, before: i32, family: Family) -> i32 {
        let machine = &tables.machines[machine];
        let row = if before == self.unused { machine.first_row } else { machine.row_after(before as Family) };
        tables.changeovers[(row + family) as usize]
    }

    /// What `machine` needs for `family` in each lane, after the families `before`.
    #[inline(always)]
    pub fn look_up<S: Simd>(
        &self,
        simd: S,
        tables: &Tables,
        machine: usize,
        before: i32x16<S>,
        family: Family,
    ) -> i32x16<S> {
        let Some([low, high]) = self.bytes.get(machine * tables.families + family as usize) else {
            let mut lanes = before.to_array();
            for lane in &mut lanes {
                *lane = self.between(tables, machine, *lane, family);
            }
            return i32x16::load_array(simd, lanes);
        };
        let times = shuffle(simd, low, before);
        if self.needs_high_bytes { times | (shuffle(simd, high, before) << 8) } else { times }
    }
}

#[inline(always)]
fn shuffle<S: Simd>(simd: S, bytes: &[u8; SHUFFLED_ROWS], rows: i32x16<S>) -> i32x16<S> {
    let table = u8x64::block_splat(u8x16::load_array_ref(simd, bytes));
    let indices: u8x64<S> = rows.bitcast();
    let found: i32x16<S> = table.swizzle_dyn_within_blocks(indices).bitcast();
    found & 0xFF
}
