//! The output in one of V8's two forms of string.

use super::error::{Error, grow};
use crate::decode::TextRef;
use crate::simd::{BLOCK, Block, Simd, chunk_at, chunk_at_mut, first_bits};
use crate::{utf8, utf16};

/// So many bytes must follow the text, whatever they are.
pub const PADDING: usize = BLOCK + 2;

/// The first `len` bytes are valid UTF-8. `units` is room to work in.
#[inline(always)]
pub fn as_string<'a>(
    simd: impl Simd,
    bytes: &'a [u8],
    len: usize,
    units: &'a mut Vec<u16>,
) -> Result<TextRef<'a>, Error> {
    let highest = highest_byte(simd, bytes, len);
    let text = &bytes[..len];
    if highest == Highest::Ascii {
        return Ok(TextRef::Latin1(text));
    }
    grow(units, len + BLOCK)?;
    let count = widen(simd, bytes, len, units);
    if highest == Highest::Other {
        return Ok(TextRef::Utf16(&units[..count]));
    }
    // Each block of units is read before the bytes that replace it are written.
    for at in (0..count).step_by(BLOCK / 2) {
        let narrowed = simd.narrow(&bytemuck::cast(*chunk_at::<_, { BLOCK / 2 }>(units, at)));
        let half: [u16; BLOCK / 4] = bytemuck::cast(*chunk_at::<_, { BLOCK / 2 }>(&narrowed, 0));
        *chunk_at_mut(units, at / 2) = half;
    }
    Ok(TextRef::Latin1(&bytemuck::cast_slice(units)[..count]))
}

#[derive(PartialEq, Eq)]
enum Highest {
    Ascii,
    Latin1,
    Other,
}

#[inline(always)]
fn highest_byte(simd: impl Simd, bytes: &[u8], len: usize) -> Highest {
    let (blocks, _) = bytes[..len].as_chunks::<BLOCK>();
    let mut highest = [0; BLOCK];
    for block in blocks {
        for (highest, &byte) in highest.iter_mut().zip(block) {
            *highest = byte.max(*highest);
        }
    }
    let (last, in_last): (&Block, _) = (
        chunk_at(bytes, BLOCK * blocks.len()),
        first_bits(len % BLOCK),
    );
    if simd.between(&highest, 0x80, 0xFF) | simd.between(last, 0x80, 0xFF) & in_last == 0 {
        Highest::Ascii
    } else if simd.between(&highest, 0xC4, 0xFF) | simd.between(last, 0xC4, 0xFF) & in_last == 0 {
        Highest::Latin1
    } else {
        Highest::Other
    }
}

/// Returns how many units it has written.
#[inline(always)]
fn widen(simd: impl Simd, bytes: &[u8], len: usize, units: &mut [u16]) -> usize {
    let (mut at, mut count) = (0, 0);
    while at < len {
        let source: &[u8; PADDING] = chunk_at(bytes, at);
        let (block, wanted) = (chunk_at(source, 0), first_bits((len - at).min(BLOCK)));
        let target: &mut [u16; BLOCK] = chunk_at_mut(units, count);
        if simd.between(block, 0x80, 0xFF) == 0 {
            for (unit, &byte) in target.iter_mut().zip(block) {
                *unit = byte.into();
            }
            (at, count) = (at + BLOCK, count + (len - at).min(BLOCK));
            continue;
        }
        let long = simd.between(block, 0xF0, 0xFF) & wanted;
        if long == 0 {
            (at, count) = (
                at + BLOCK,
                count + utf8::widen(simd, source, wanted, target),
            );
            continue;
        }
        at += long.trailing_zeros() as usize;
        count += utf8::widen(simd, source, !long & (long - 1), target);
        let [lead, tail @ ..]: [u8; 4] = *chunk_at(bytes, at);
        let code_point = (tail.iter()).fold(u32::from(lead & 7), |code, byte| {
            code << 6 | u32::from(byte & 0x3F)
        });
        *chunk_at_mut(units, count) = utf16::split_surrogates(code_point);
        (at, count) = (at + 4, count + 2);
    }
    count
}

#[test]
fn every_level_makes_the_string_that_the_standard_library_makes() {
    use crate::simd::{Level, dispatch};

    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..10_000 {
        let odd = &[
            'a', '\u{80}', 'ÿ', '\u{100}', '\u{7FF}', '\u{800}', '\u{FFFF}', '🚀',
        ][..random.usize(1..9)];
        let rarity = random.usize(1..60);
        let pick = |_| {
            *odd.get(random.usize(..odd.len() + rarity - 1))
                .unwrap_or(&'z')
        };
        let text: String = (0..rarity * 7 % 150).map(pick).collect();
        let expected: Vec<u16> = text.encode_utf16().collect();
        let bytes = [text.as_bytes(), &[random.u8(..); PADDING]].concat();
        for level in Level::available() {
            let units = &mut Vec::new();
            let found = match dispatch!(level, simd => as_string(simd, &bytes, text.len(), units)) {
                Ok(TextRef::Latin1(bytes)) => {
                    (true, bytes.iter().map(|&byte| byte.into()).collect())
                }
                Ok(TextRef::Utf16(units)) => (false, units.to_vec()),
                Err(error) => panic!("{error}"),
            };
            assert_eq!(
                found,
                (expected.iter().all(|&unit| unit < 0x100), expected.clone()),
                "{}",
                level.name()
            );
        }
    }
}
