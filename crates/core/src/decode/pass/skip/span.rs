//! The 64 bytes that the lane takes at a time. Bit `i` of each mask stands for byte `i`.

use crate::decode::input::{Bytes, in_window};
use crate::simd::{BLOCK, Block, Simd, chunk_at};

pub const SPAN: usize = 2 * BLOCK;

#[derive(Clone, Copy)]
pub struct Span<'a, S> {
    simd: S,
    low: &'a Block,
    high: &'a Block,
}

#[inline(always)]
fn join(low: u32, high: u32) -> u64 {
    u64::from(low) | u64::from(high) << BLOCK
}

impl<'a, S: Simd> Span<'a, S> {
    #[inline(always)]
    pub fn at(simd: S, bytes: &'a Bytes, start: usize) -> Self {
        let (low, high) = (
            chunk_at(bytes, in_window(start)),
            chunk_at(bytes, in_window(start) + BLOCK),
        );
        Self { simd, low, high }
    }

    #[inline(always)]
    pub fn equal(self, byte: u8) -> u64 {
        let wanted = &[byte; BLOCK];
        join(
            self.simd.equal(self.low, wanted),
            self.simd.equal(self.high, wanted),
        )
    }

    #[inline(always)]
    pub fn between(self, least: u8, most: u8) -> u64 {
        join(
            self.simd.between(self.low, least, most),
            self.simd.between(self.high, least, most),
        )
    }

    #[inline(always)]
    pub fn brackets(self) -> u64 {
        join(self.simd.brackets(self.low), self.simd.brackets(self.high))
    }
}

/// The indexes of the bits that are set, from the lowest.
#[inline(always)]
pub fn bits_of(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let bit = (mask != 0).then_some(mask.trailing_zeros() as usize);
            mask &= mask.wrapping_sub(1);
            bit
        },
    )
}
