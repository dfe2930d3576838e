//! Unescapes a string that lies whole in the window, a block at a time. Its plain twin is `string_reader`.

use super::string_reader::{HEX_VALUES, SHORT_ESCAPES, decode_character};
use super::wide::widen_block;
use crate::decode::input::{CAPACITY, Window, in_window};
use crate::simd::{BLOCK, Simd, chunk_at, chunk_at_mut};

/// A string is no longer than its source, so it fits at the same index.
pub type Store<U> = [U; CAPACITY];

pub enum Refusal {
    /// A character does not fit the kind of unit.
    TooWide,
    /// The string is faulty, or cut by the window's end.
    Irregular,
}

/// A character of Latin-1, or a code unit of UTF-16.
pub trait Unit: TryFrom<u16> {
    /// Copies what needs no more than that from the block at `at`. Returns how many bytes it has
    /// passed, and how many units it has written.
    fn copy_block(
        simd: impl Simd,
        window: &Window,
        at: usize,
        target: &mut [Self; BLOCK],
    ) -> (usize, usize);
}

impl Unit for u8 {
    #[inline(always)]
    fn copy_block(
        simd: impl Simd,
        window: &Window,
        at: usize,
        target: &mut [u8; BLOCK],
    ) -> (usize, usize) {
        *target = *chunk_at(window.bytes(), in_window(at));
        let len = simd.string_stops(target).trailing_zeros() as usize;
        (len, len)
    }
}

impl Unit for u16 {
    #[inline(always)]
    fn copy_block(
        simd: impl Simd,
        window: &Window,
        at: usize,
        target: &mut [u16; BLOCK],
    ) -> (usize, usize) {
        widen_block(simd, window, at, target)
    }
}

/// Writes the string whose content starts at `start` to `store`, at the same index. Returns the
/// index after its quote, and its end in `store`.
#[inline(always)]
pub fn unescape<U: Unit>(
    simd: impl Simd,
    window: &Window,
    start: usize,
    store: &mut Store<U>,
) -> Result<(usize, usize), Refusal> {
    let bytes = window.bytes();
    let (mut at, mut end) = (start, start);
    loop {
        let (passed, written) =
            U::copy_block(simd, window, at, chunk_at_mut(store, in_window(end)));
        end += written;
        // A branch, so that the next block can be loaded before this one has been classified.
        if passed == BLOCK {
            at += BLOCK;
            continue;
        }
        at += passed;
        let mut push = |unit: u16| {
            store[in_window(end)] = unit.try_into().map_err(|_| Refusal::TooWide)?;
            end += 1;
            Ok(())
        };
        loop {
            match *chunk_at::<u8, 6>(bytes, in_window(at)) {
                [0x80..=0xFF, ..] => {
                    let (high, unit, width) = decode_character(window, at);
                    if let Some(high) = high {
                        push(high)?;
                    }
                    push(unit)?;
                    at += width;
                    // More of the like probably follow, which a wide block takes all at once.
                    if size_of::<U>() > 1 && high.is_none() {
                        break;
                    }
                }
                [b'"', ..] => return Ok((at + 1, end)),
                [b'\\', b'u', a, b, c, d] => {
                    let digits = [a, b, c, d].map(|digit| HEX_VALUES[usize::from(digit)]);
                    if digits.iter().fold(0, |all, digit| all | digit) > 15 {
                        return Err(Refusal::Irregular);
                    }
                    push(digits.iter().fold(0, |unit, &d| unit << 4 | u16::from(d)))?;
                    at += 6;
                }
                [b'\\', name, ..] if SHORT_ESCAPES[usize::from(name)] != 0 => {
                    push(SHORT_ESCAPES[usize::from(name)].into())?;
                    at += 2;
                }
                [b'\\' | ..0x20, ..] => return Err(Refusal::Irregular),
                _ => break,
            }
        }
    }
}
