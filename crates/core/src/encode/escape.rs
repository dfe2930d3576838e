//! Code units to the inside of a JSON string, as valid UTF-8.

use std::ops::Range;

use super::cursor::{Cursor, Padded};
use super::prefixes::copy_with_prefix;
use super::settings::Settings;
use super::text::Text;
use crate::simd::{BLOCK, Block, ByteSet, Simd, first_bits};
use crate::tape::encode::write_option;
use crate::utf16;

/// No unit takes more bytes than `\uXXXX`.
pub const WIDEST: usize = 6;

/// A code unit, or a byte of Latin-1.
pub trait Unit: Copy + Into<u16> {}
impl Unit for u8 {}
impl Unit for u16 {}

/// The two hex digits of each byte, the first in the lower half.
const HEX_PAIRS: [u16; 256] = {
    let digits = b"0123456789abcdef";
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = u16::from_le_bytes([digits[byte >> 4], digits[byte & 15]]);
        byte += 1;
    }
    table
};

#[inline(always)]
const fn unicode_escape(unit: u16) -> [u8; 8] {
    let high = HEX_PAIRS[unit as usize >> 8] as u64;
    let low = HEX_PAIRS[unit as usize & 0xFF] as u64;
    (low << 32 | high << 16 | u16::from_le_bytes(*b"\\u") as u64).to_le_bytes()
}

/// How to write each ASCII character, once it is known to need escaping.
const ESCAPES: [Padded<8>; 128] = {
    let mut table = [Padded::EMPTY; 128];
    let mut unit = 0;
    while unit < 128 {
        table[unit as usize] = Padded {
            bytes: unicode_escape(unit),
            len: 6,
        };
        unit += 1;
    }
    let (characters, names) = (b"\"\\/\x08\x0C\n\r\t", b"\"\\/bfnrt");
    let mut i = 0;
    while i < names.len() {
        table[characters[i] as usize] = Padded::new(&[b'\\', names[i]]);
        i += 1;
    }
    table
};

/// The options, as the vector loop wants them.
#[derive(Clone, Copy)]
pub struct Escaper {
    pub settings: Settings,
    /// The printable characters that are escaped.
    escaped: ByteSet,
}

/// By the bits for slashes, HTML and DEL, which lie side by side in the options.
static ESCAPED: [ByteSet; 8] = {
    use write_option::{ESCAPE_DELETE, ESCAPE_HTML, ESCAPE_SLASHES};
    let mut sets = [[[0; 16]; 2]; 8];
    let listed = [
        (0, b'"', 0),
        (0, b'\\', 0),
        (0, b'/', ESCAPE_SLASHES),
        (0, b'&', ESCAPE_HTML),
        (0, b'>', ESCAPE_HTML),
        (1, b'<', ESCAPE_HTML),
        (1, 0x7F, ESCAPE_DELETE),
    ];
    let mut index = 0;
    while index < 8 * listed.len() {
        let (table, byte, option) = listed[index / 8];
        let option = (option / ESCAPE_SLASHES) as usize;
        if (index % 8) & option == option {
            sets[index % 8][table][byte as usize % 16] = byte;
        }
        index += 1;
    }
    sets
};

impl Escaper {
    #[inline(always)]
    pub fn new(settings: Settings) -> Self {
        let escaped = ESCAPED[(settings.options / write_option::ESCAPE_SLASHES % 8) as usize];
        Self { settings, escaped }
    }

    /// Those of the first `count` bytes that cannot be copied as they are.
    #[inline(always)]
    pub fn find<S: Simd>(&self, simd: S, block: &Block, count: usize) -> u32 {
        let all = if S::CAN_SHUFFLE {
            simd.unprintable_or_in(block, &self.escaped)
        } else {
            let if_set = |option, bytes: &[u8]| match self.settings.has(option) {
                true => {
                    (bytes.iter()).fold(0, |all, &byte| all | simd.equal(block, &[byte; BLOCK]))
                }
                false => 0,
            };
            simd.string_stops(block)
                | if_set(write_option::ESCAPE_SLASHES, b"/")
                | if_set(write_option::ESCAPE_HTML, b"<>&")
                | if_set(write_option::ESCAPE_DELETE, b"\x7F")
        };
        all & first_bits(count)
    }

    #[inline(always)]
    pub fn write<T: Source>(&self, simd: impl Simd, out: &mut Cursor, mut text: T) {
        loop {
            while text.len() > T::STEP {
                let taken = self.write_block(simd, out, text, &text.full_block(simd), T::STEP);
                text = text.skip(taken);
            }
            let taken = self.write_block(simd, out, text, &text.last_block(simd), text.len());
            if taken == text.len() {
                return;
            }
            text = text.skip(taken);
        }
    }

    /// Writes `count` units, or up to and with the first that needs more than a backslash.
    #[inline(always)]
    fn write_block(
        &self,
        simd: impl Simd,
        out: &mut Cursor,
        text: impl Source,
        block: &Block,
        count: usize,
    ) -> usize {
        let found = self.find(simd, block, count);
        if found == 0 {
            out.first(*block, count);
            return count;
        }
        let marks = found & (simd.equal(block, &[b'/'; BLOCK]) | simd.equal(block, &[b'"'; BLOCK]));
        if marks == found {
            copy_with_prefix(simd, out, block, count, marks, b'\\');
            return count;
        }
        let stop = (found ^ marks).trailing_zeros() as usize;
        match marks & ((1 << stop) - 1) {
            0 => out.first(*block, stop),
            marks => copy_with_prefix(simd, out, block, stop, marks, b'\\'),
        }
        let rest = text.skip(stop);
        stop + match ESCAPES.get(usize::from(rest.first())) {
            Some(escape) => {
                out.padded(escape);
                1
            }
            None => rest.write_non_ascii(simd, out, self),
        }
    }
}

/// Characters that the escaper can take a block at a time. In a block, a unit that does not fit a
/// byte is a byte that needs an escape.
pub trait Source: Copy {
    /// How many units make a block.
    const STEP: usize;
    fn len(self) -> usize;
    fn skip(self, count: usize) -> Self;
    /// Any unit above 0xFF may be given as 0xFF.
    fn first(self) -> u16;
    /// The first units, where there are more than a step.
    fn full_block(self, simd: impl Simd) -> Block;
    /// All the units, where there are at most a step, and then anything.
    fn last_block(self, simd: impl Simd) -> Block;
    /// Writes and counts the first unit, which is not ASCII, and perhaps more.
    fn write_non_ascii<S: Simd>(self, simd: S, out: &mut Cursor, escaper: &Escaper) -> usize;
}

/// Writes the run of non-ASCII and spaces that `units` starts with, and returns its length.
#[inline(never)]
pub fn write_non_ascii(cursor: &mut Cursor, units: &[impl Unit], settings: Settings) -> usize {
    let mut out = Cursor {
        buffer: cursor.buffer,
        at: cursor.at,
    };
    let tail = |bits: u32| 0x80 | (bits & 0x3F) as u8;
    let mut at = 0;
    let (escapes_all, escapes_html) = (
        settings.has(write_option::ENSURE_ASCII),
        settings.has(write_option::ESCAPE_HTML),
    );
    let unit_at = |at: usize| units.get(at).map(|&unit| unit.into());
    if escapes_all {
        while let Some(unit @ (0x20 | 0x80..)) = unit_at(at) {
            // Choosing without a branch spares a misprediction at the end of each word.
            let (bytes, len) = std::hint::select_unpredictable(
                unit == 0x20,
                (0x20, 1),
                (u64::from_le_bytes(unicode_escape(unit)), 6),
            );
            out.first(bytes.to_le_bytes(), len);
            at += 1;
        }
    }
    while let Some(unit @ (0x20 | 0x80..)) = unit_at(at) {
        at += 1;
        let code = u32::from(unit);
        if unit == 0x20 {
            out.byte(b' ');
        } else if escapes_html && unit | 1 == 0x2029 {
            out.first(unicode_escape(unit), 6);
        } else if unit < 0x800 {
            out.first([0xC0 | (code >> 6 & 0x1F) as u8, tail(code)], 2);
        } else if !utf16::is_surrogate(unit) {
            out.first(
                [
                    0xE0 | (code >> 12 & 0x0F) as u8,
                    tail(code >> 6),
                    tail(code),
                    0,
                ],
                3,
            );
        } else if let Some(low) = unit_at(at)
            && utf16::is_high_surrogate(unit)
            && utf16::is_low_surrogate(low)
        {
            at += 1;
            let code = utf16::join_surrogates(unit, low);
            out.first(
                [
                    0xF0 | (code >> 18 & 0x07) as u8,
                    tail(code >> 12),
                    tail(code >> 6),
                    tail(code),
                ],
                4,
            );
        } else {
            out.first(unicode_escape(unit), 6);
        }
    }
    cursor.at = out.at;
    at
}

/// Whether some option would change this unit.
pub fn may_be_escaped(unit: u16) -> bool {
    !matches!(u8::try_from(unit), Ok(byte @ 0x20..0x7F) if !b"\"\\/<>&".contains(&byte))
}

/// The plain twin of [`Escaper::write`].
#[cfg(test)]
pub fn write_plainly(out: &mut Cursor, units: &[u16], settings: Settings) {
    write_each(out, units, settings, |out, byte| match byte {
        b'"' | b'\\' | ..0x20 => out.padded(&ESCAPES[usize::from(byte)]),
        b'/' if settings.has(write_option::ESCAPE_SLASHES) => out.slice(b"\\/"),
        _ => out.byte(byte),
    });
}

/// Writes JSON text. What the options forbid can only stand in its strings, where escapes work.
#[inline(never)]
pub fn write_raw(out: &mut Cursor, text: Text, range: Range<usize>, settings: Settings) {
    let ascii = |out: &mut Cursor, byte| match byte {
        b'\n' | b'\r' if settings.has(write_option::DROP_RAW_NEWLINES) => {}
        _ => out.byte(byte),
    };
    match text.wide {
        [] => write_each(out, &text.bytes[range], settings, ascii),
        wide => write_each(out, &wide[range], settings, ascii),
    }
}

#[inline(always)]
fn write_each(
    out: &mut Cursor,
    units: &[impl Unit],
    settings: Settings,
    ascii: impl Fn(&mut Cursor, u8),
) {
    let mut at = 0;
    while let Some(unit) = units.get(at).map(|&unit| unit.into()) {
        match u8::try_from(unit) {
            Ok(b'<' | b'>' | b'&') if settings.has(write_option::ESCAPE_HTML) => {
                out.first(unicode_escape(unit), 6)
            }
            Ok(0x7F) if settings.has(write_option::ESCAPE_DELETE) => {
                out.first(unicode_escape(unit), 6)
            }
            Ok(byte @ ..0x80) => ascii(out, byte),
            _ => at += write_non_ascii(out, &units[at..], settings) - 1,
        }
        at += 1;
    }
}

#[test]
fn every_level_escapes_as_the_plain_twin_does() {
    use super::text::PADDING;
    use crate::simd::{Level, dispatch};

    const ODD: [u16; 20] = [
        0, 8, 10, 0x1F, 0x22, 0x26, 0x2F, 0x3C, 0x3E, 0x5C, 0x7F, 0x80, 0xFF, 0x122, 0x800, 0x2028,
        0x8022, 0xD83D, 0xDE80, 0xFFFF,
    ];
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..20_000 {
        let rarity = random.usize(1..200);
        let units: Vec<u16> = (0..random.usize(1..120))
            .map(|_| {
                *ODD.get(random.usize(..ODD.len() + rarity * rarity / 40))
                    .unwrap_or(&0x61)
            })
            .collect();
        let mut bytes = vec![random.u8(..); units.len() + PADDING];
        let is_latin1 = utf16::narrow(&units, &mut bytes);
        let start = random.usize(..units.len());
        let range = start..random.usize(start..=units.len());
        let settings = Settings {
            options: random.u32(..16),
            precision: 0,
        };
        let mut plain = Cursor {
            buffer: &mut [0; 1024],
            at: 0,
        };
        write_plainly(&mut plain, &units[range.clone()], settings);
        for level in Level::available() {
            let mut out = Cursor {
                buffer: &mut [0; 1024],
                at: 0,
            };
            let text = Text {
                wide: if is_latin1 { &[] } else { &units },
                bytes: &bytes,
            };
            dispatch!(level, simd => Escaper::new(settings).write(simd, &mut out, text.part(range.clone())));
            assert_eq!(
                out.buffer[..out.at],
                plain.buffer[..plain.at],
                "{}",
                level.name()
            );
        }
    }
}
