//! WebAssembly's 128-bit vectors. A module that uses them does not load where they are missing.

use std::arch::wasm32::*;

use super::{Block, ByteSet, Digits, Half, Simd, chunk_at};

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

    #[inline(always)]
    fn leading_digits(self, text: &[u8; 16]) -> Digits {
        /// From index `n`, the swizzle that moves `n` bytes to the end, with zeros before them.
        const TO_THE_END: [i8; 32] = [
            -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 0, 1, 2, 3, 4, 5, 6, 7,
            8, 9, 10, 11, 12, 13, 14, 15,
        ];
        let digits = v128_xor(bytemuck::cast(*text), u8x16_splat(b'0'));
        let others = u8x16_bitmask(u8x16_add_sat(digits, u8x16_splat(0x7F - 9)));
        let count = others.trailing_zeros() as usize;
        let swizzle: [i8; 16] = *chunk_at(&TO_THE_END, count);
        let digits = u8x16_swizzle(digits, bytemuck::cast(swizzle));
        // The multiplication leaves ten times each first digit, plus the second, in the high byte.
        let pairs = u16x8_shr(u16x8_mul(digits, u16x8_splat(10 << 8 | 1)), 8);
        let fours = i32x4_dot_i16x8(pairs, i32x4_splat(1 << 16 | 100));
        let fours = i16x8_narrow_i32x4(fours, fours);
        let eights = i32x4_dot_i16x8(fours, i32x4_splat(1 << 16 | 10_000));
        let eights = u64x2_extract_lane::<0>(eights);
        Digits {
            count,
            value: (eights & 0xFFFF_FFFF) * 100_000_000 + (eights >> 32),
        }
    }

    const CAN_SHUFFLE: bool = true;

    #[inline(always)]
    fn shuffle(self, bytes: Half, indexes: Half) -> Half {
        bytemuck::cast(u8x16_swizzle(
            bytemuck::cast(bytes),
            bytemuck::cast(indexes),
        ))
    }

    #[inline(always)]
    fn unprintable_or_in(self, block: &Block, set: &ByteSet) -> u32 {
        let [first, second]: [v128; 2] = bytemuck::cast(*set);
        let half = |bytes: v128| {
            let indexes = v128_and(bytes, u8x16_splat(15));
            let first = u8x16_eq(u8x16_swizzle(first, indexes), bytes);
            let second = u8x16_eq(u8x16_swizzle(second, indexes), bytes);
            v128_or(v128_or(first, second), i8x16_lt(bytes, i8x16_splat(0x20)))
        };
        let [low, high]: [v128; 2] = bytemuck::cast(*block);
        mask(half(low), half(high))
    }

    #[inline(never)]
    fn compiled<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// Does as much of `utf16::narrow` as fills whole vectors. Returns how many units that was, and
/// all their bits. The compiler's own vector code for that loop takes over twice as long.
#[inline(always)]
pub fn narrow_vectors(units: &[u16], bytes: &mut [u8]) -> (usize, u16) {
    let (mut done, mut seen, most) = (0, u16x8_splat(0), u16x8_splat(0xFF));
    for (target, source) in bytes
        .as_chunks_mut::<16>()
        .0
        .iter_mut()
        .zip(units.as_chunks::<16>().0)
    {
        let [low, high]: [v128; 2] = bytemuck::cast(*source);
        *target = bytemuck::cast(u8x16_narrow_i16x8(
            u16x8_min(low, most),
            u16x8_min(high, most),
        ));
        (done, seen) = (done + 16, v128_or(seen, v128_or(low, high)));
    }
    let lanes: [u16; 8] = bytemuck::cast(seen);
    (done, lanes.iter().fold(0, |all, lane| all | lane))
}

#[test]
fn every_unit_is_narrowed_as_the_plain_loop_narrows_it() {
    for unit in 0..=u16::MAX {
        let (mut units, mut bytes) = ([0x61; 37], [0; 37]);
        units[usize::from(unit) % 37] = unit;
        assert_eq!(crate::utf16::narrow(&units, &mut bytes), unit <= 0xFF);
        assert_eq!(bytes.map(u16::from), units.map(|unit| unit.min(0xFF)));
    }
}
