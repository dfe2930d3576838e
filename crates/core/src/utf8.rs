//! Valid UTF-8 as UTF-16, a block at a time. The tests compare it with the standard library.

use crate::simd::{BLOCK, Block, Half, Simd, choose, chunk_at, chunk_at_mut};

/// So many units fill one vector of a shuffle.
const GROUP: usize = 8;

/// For each set of units in a group, the shuffle that moves them to its start.
static GATHER: [Half; 1 << GROUP] = {
    let (mut table, mut set) = ([[0; 2 * GROUP]; 1 << GROUP], 0);
    while set < table.len() {
        let (mut from, mut to) = (0, 0);
        while from < 8 {
            if set >> from & 1 == 1 {
                (table[set][to], table[set][to + 1]) = (2 * from, 2 * from + 1);
                to += 2;
            }
            from += 1;
        }
        set += 1;
    }
    table
};

/// Writes and counts the characters that start at the `wanted` bytes of a block. None may have four bytes.
#[inline(always)]
pub fn widen(
    simd: impl Simd,
    bytes: &[u8; BLOCK + 2],
    wanted: u32,
    target: &mut [u16; BLOCK],
) -> usize {
    let block = chunk_at(bytes, 0);
    let starts = wanted & !simd.between(block, 0x80, 0xBF);
    let units = units_at_each_byte(block, chunk_at(bytes, 1), chunk_at(bytes, 2));
    gather(simd, &units, starts, target);
    starts.count_ones() as usize
}

/// The character that would start at each byte. Compilers turn the loop into vector instructions.
#[inline(always)]
fn units_at_each_byte(leads: &Block, seconds: &Block, thirds: &Block) -> [u16; BLOCK] {
    let mut units = [0; BLOCK];
    for (index, unit) in units.iter_mut().enumerate() {
        let lead = u16::from(leads[index]);
        let of_two = (lead & 0x1F) << 6 | u16::from(seconds[index] & 0x3F);
        let of_three = of_two << 6 | u16::from(thirds[index] & 0x3F);
        *unit = choose(lead < 0x80, lead, choose(lead < 0xE0, of_two, of_three));
    }
    units
}

/// Puts the units that `wanted` has a bit for side by side.
#[inline(always)]
fn gather<S: Simd>(simd: S, units: &[u16; BLOCK], wanted: u32, target: &mut [u16; BLOCK]) {
    let mut len = 0;
    if S::CAN_SHUFFLE {
        for (group, set) in units
            .as_chunks::<GROUP>()
            .0
            .iter()
            .zip(wanted.to_le_bytes())
        {
            let gathered = simd.shuffle(bytemuck::cast(*group), GATHER[usize::from(set)]);
            *chunk_at_mut::<_, GROUP>(target, len) = bytemuck::cast(gathered);
            len += set.count_ones() as usize;
        }
    } else {
        for (index, &unit) in units.iter().enumerate() {
            target[len] = unit;
            len += (wanted >> index & 1) as usize;
        }
    }
}
