//! Unescapes a string that lies whole in the window, a block at a time. Its plain twin is `string_reader`.

use super::string_reader::{HEX_VALUES, SHORT_ESCAPES, decode_character};
use crate::decode::input::{CAPACITY, Window, in_window};
use crate::simd::{BLOCK, Simd, chunk_at, chunk_at_mut};

/// A string is no longer than its source, so it fits at the same index.
pub type Store<Unit> = [Unit; CAPACITY];

pub enum Refusal {
    /// A character does not fit the kind of unit.
    TooWide,
    /// The string is faulty, or cut by the window's end.
    Irregular,
}

/// Writes the string whose content starts at `start` to `store`, at the same index. Returns the
/// index after its quote, and its end in `store`.
#[inline(always)]
pub fn unescape<Unit: From<u8> + TryFrom<u16>>(
    simd: impl Simd,
    window: &Window,
    start: usize,
    store: &mut Store<Unit>,
) -> Result<(usize, usize), Refusal> {
    let bytes = window.bytes();
    let (mut at, mut end) = (start, start);
    loop {
        let block = chunk_at(bytes, in_window(at));
        let target = chunk_at_mut::<_, BLOCK>(store, in_window(end));
        for (unit, &byte) in target.iter_mut().zip(block) {
            *unit = byte.into();
        }
        let stops = simd.string_stops(block);
        if stops == 0 {
            (at, end) = (at + BLOCK, end + BLOCK);
            continue;
        }
        let plain = stops.trailing_zeros() as usize;
        (at, end) = (at + plain, end + plain);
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
