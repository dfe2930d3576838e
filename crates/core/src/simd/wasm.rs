//! WebAssembly's 128-bit vectors. A module that uses them does not load where they are missing.

use std::arch::wasm32::*;

use super::{Block, Simd};

#[derive(Clone, Copy, Debug)]
pub struct Simd128;

#[inline(always)]
fn mask(low: v128, high: v128) -> u32 {
    u32::from(u8x16_bitmask(low)) | u32::from(u8x16_bitmask(high)) << 16
}

impl Simd for Simd128 {
    #[inline(always)]
    fn equal(self, left: &Block, right: &Block) -> u32 {
        let left: [v128; 2] = bytemuck::cast(*left);
        let right: [v128; 2] = bytemuck::cast(*right);
        mask(u8x16_eq(left[0], right[0]), u8x16_eq(left[1], right[1]))
    }

    #[inline(always)]
    fn string_stops(self, block: &Block) -> u32 {
        let half = |bytes: v128| {
            let quotes = u8x16_eq(bytes, u8x16_splat(b'"'));
            let backslashes = u8x16_eq(bytes, u8x16_splat(b'\\'));
            // Compared as signed, non-ASCII bytes are below the space too.
            let others = i8x16_lt(bytes, i8x16_splat(0x20));
            v128_or(v128_or(quotes, backslashes), others)
        };
        let [low, high]: [v128; 2] = bytemuck::cast(*block);
        mask(half(low), half(high))
    }

    #[inline(never)]
    fn compiled<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}
