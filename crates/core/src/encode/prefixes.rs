//! Puts one byte before each marked byte of a block: a backslash in URLs, or UTF-8's lead in Latin-1.

use super::cursor::Cursor;
use crate::simd::{BLOCK, Block, Half, Simd, chunk_at, chunk_at_mut};

/// For the marks of eight bytes, the shuffle that spreads them out. Index 8 is the prefix.
static SPREADS: [Half; 256] = {
    let mut table = [[8; 16]; 256];
    let mut marks = 0;
    while marks < 256 {
        let (mut from, mut to) = (0, 0);
        while from < 8 {
            to += marks >> from & 1;
            table[marks][to] = from;
            (from, to) = (from + 1, to + 1);
        }
        marks += 1;
    }
    table
};

/// Copies the first `count` bytes, among which are all the marks.
/// The sizes here are such that one check of bounds serves all.
#[inline(always)]
pub fn copy_with_prefix<S: Simd>(
    simd: S,
    out: &mut Cursor,
    block: &Block,
    count: usize,
    mut marks: u32,
    prefix: u8,
) {
    let target = out.ahead::<{ 4 * BLOCK }>();
    let mut added = 0;
    if S::CAN_SHUFFLE {
        let eights: [u64; 4] = bytemuck::cast(*block);
        for (index, eight) in eights.into_iter().enumerate() {
            let marks = marks.to_le_bytes()[index];
            let bytes = bytemuck::cast([eight, u64::from(prefix)]);
            *chunk_at_mut(target, 8 * index + added) =
                simd.shuffle(bytes, SPREADS[usize::from(marks)]);
            added += marks.count_ones() as usize;
        }
    } else {
        let source: [u8; 2 * BLOCK] = bytemuck::cast([*block; 2]);
        *chunk_at_mut(target, 0) = *block;
        while marks != 0 {
            let from = marks.trailing_zeros() as usize % BLOCK;
            let to = (from + added) % (2 * BLOCK);
            target[to] = prefix;
            *chunk_at_mut(target, to + 1) = *chunk_at::<_, BLOCK>(&source, from);
            (added, marks) = (added + 1, marks & (marks - 1));
        }
    }
    out.at += count + added;
}
