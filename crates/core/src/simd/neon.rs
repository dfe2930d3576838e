//! NEON, which every aarch64 processor that Node runs on has.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::{Block, ByteSet, Half, Simd};

#[derive(Clone, Copy, Debug)]
pub struct Neon;

/// NEON has no instruction for this: each lane keeps its own bit, and neighbours are added up.
#[inline(always)]
fn mask(low: uint8x16_t, high: uint8x16_t) -> u32 {
    // SAFETY: NEON is enabled on every aarch64 target with a standard library.
    unsafe {
        let bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let pairs = vpaddq_u8(vandq_u8(low, bits), vandq_u8(high, bits));
        let fours = vpaddq_u8(pairs, pairs);
        vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
    }
}

#[inline(always)]
fn load(block: &Block) -> uint8x16x2_t {
    // SAFETY: NEON is enabled, and a block is the 32 bytes that this reads, at any alignment.
    unsafe { vld1q_u8_x2(block.as_ptr()) }
}

impl Simd for Neon {
    #[inline(always)]
    fn equal(self, left: &Block, right: &Block) -> u32 {
        let (left, right) = (load(left), load(right));
        // SAFETY: NEON is enabled on every aarch64 target with a standard library.
        unsafe { mask(vceqq_u8(left.0, right.0), vceqq_u8(left.1, right.1)) }
    }

    #[inline(always)]
    fn string_stops(self, block: &Block) -> u32 {
        // SAFETY: NEON is enabled on every aarch64 target with a standard library.
        let half = |bytes: uint8x16_t| unsafe {
            let quotes = vceqq_u8(bytes, vdupq_n_u8(b'"'));
            let backslashes = vceqq_u8(bytes, vdupq_n_u8(b'\\'));
            // Compared as signed, non-ASCII bytes are below the space too.
            let others = vcltq_s8(vreinterpretq_s8_u8(bytes), vdupq_n_s8(0x20));
            vorrq_u8(vorrq_u8(quotes, backslashes), others)
        };
        let bytes = load(block);
        mask(half(bytes.0), half(bytes.1))
    }

    const CAN_SHUFFLE: bool = true;

    #[inline(always)]
    fn shuffle(self, bytes: Half, indexes: Half) -> Half {
        let mut picked = Half::default();
        // SAFETY: NEON is enabled, and each load and store is of one whole array of 16 bytes.
        unsafe {
            let (bytes, indexes) = (vld1q_u8(bytes.as_ptr()), vld1q_u8(indexes.as_ptr()));
            vst1q_u8(picked.as_mut_ptr(), vqtbl1q_u8(bytes, indexes));
        }
        picked
    }

    #[inline(always)]
    fn unprintable_or_in(self, block: &Block, set: &ByteSet) -> u32 {
        let (bytes, tables) = (load(block), load(bytemuck::cast_ref(set)));
        // SAFETY: NEON is enabled on every aarch64 target with a standard library.
        let half = |bytes: uint8x16_t| unsafe {
            let indexes = vandq_u8(bytes, vdupq_n_u8(15));
            let first = vceqq_u8(vqtbl1q_u8(tables.0, indexes), bytes);
            let second = vceqq_u8(vqtbl1q_u8(tables.1, indexes), bytes);
            let others = vcltq_s8(vreinterpretq_s8_u8(bytes), vdupq_n_s8(0x20));
            vorrq_u8(vorrq_u8(first, second), others)
        };
        mask(half(bytes.0), half(bytes.1))
    }

    #[inline(always)]
    fn narrow(self, units: &Block) -> Block {
        let (units, mut bytes) = (load(units), Block::default());
        // SAFETY: NEON is enabled, and the store is of the first half of `bytes`.
        unsafe {
            let low = vqmovun_s16(vreinterpretq_s16_u8(units.0));
            vst1q_u8(
                bytes.as_mut_ptr(),
                vqmovun_high_s16(low, vreinterpretq_s16_u8(units.1)),
            );
        }
        bytes
    }

    #[inline(never)]
    fn compiled<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}
