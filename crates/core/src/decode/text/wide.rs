//! Text beyond Latin-1 as UTF-16, a block at a time. The tests compare it with the standard library.

use std::array::from_fn;

use crate::decode::input::{Flavour, Window, in_window};
use crate::simd::{BLOCK, Block, Simd, chunk_at};
use crate::utf8;

/// The quotes, backslashes and controls, without what `string_stops` adds for non-ASCII.
#[inline(always)]
pub fn ascii_stops(simd: impl Simd, block: &Block) -> u32 {
    simd.string_stops(&from_fn(|index| block[index].min(0x7F)))
}

/// Writes the characters that start in the block at `at`, up to a quote, backslash, control or
/// four-byte character. Returns how many bytes it has passed, and how many units it has written.
/// If it has passed the whole block, it may stand inside a character, and must be called again.
#[inline(always)]
pub fn widen_block(
    simd: impl Simd,
    window: &Window,
    at: usize,
    target: &mut [u16; BLOCK],
) -> (usize, usize) {
    let (bytes, at) = (window.bytes(), in_window(at));
    let block = chunk_at(bytes, at);
    let stops = ascii_stops(simd, block);
    if window.flavour() != Flavour::Utf8 {
        *target = match window.flavour() {
            Flavour::Utf16 => *chunk_at(window.units(), at),
            _ => std::array::from_fn(|index| block[index].into()),
        };
        let len = stops.trailing_zeros() as usize;
        return (len, len);
    }
    let stops = stops | simd.between(block, 0xF0, 0xFF);
    let before_stop = !stops & stops.wrapping_sub(1);
    let units = utf8::widen(simd, chunk_at(bytes, at), before_stop, target);
    (stops.trailing_zeros() as usize, units)
}
