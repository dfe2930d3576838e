//! Code units to the inside of a JSON string, as valid UTF-8.

use std::ops::Range;

use super::backslashes::copy_with_backslashes;
use super::cursor::{Cursor, Padded};
use super::settings::Settings;
use super::text::Text;
use crate::simd::{BLOCK, Block, Simd, chunk_at};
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
    settings: Settings,
    /// Slashes; or, when those stay, quotes, which get a backslash anyway.
    slashes: Block,
}

impl Escaper {
    #[inline(always)]
    pub fn new(settings: Settings) -> Self {
        let slash = if settings.has(write_option::ESCAPE_SLASHES) {
            b'/'
        } else {
            b'"'
        };
        Self {
            settings,
            slashes: [slash; BLOCK],
        }
    }

    /// The bytes that cannot be copied as they are, slashes aside.
    #[inline(always)]
    fn stops(&self, simd: impl Simd, block: &Block) -> u32 {
        let mut stops = simd.string_stops(block);
        if self
            .settings
            .has(write_option::ESCAPE_DELETE | write_option::ESCAPE_HTML)
        {
            if self.settings.has(write_option::ESCAPE_DELETE) {
                stops |= simd.equal(block, &[0x7F; BLOCK]);
            }
            if self.settings.has(write_option::ESCAPE_HTML) {
                stops |= simd.equal(block, &[b'<'; BLOCK])
                    | simd.equal(block, &[b'>'; BLOCK])
                    | simd.equal(block, &[b'&'; BLOCK]);
            }
        }
        stops
    }

    /// Whether the first `count` bytes need no escape.
    #[cfg(feature = "direct")]
    #[inline(always)]
    pub fn is_clean(&self, simd: impl Simd, block: &Block, count: usize) -> bool {
        let stops = self.stops(simd, block) | simd.equal(block, &self.slashes);
        stops.trailing_zeros() as usize >= count
    }

    #[inline(always)]
    pub fn write<T: Source>(
        &self,
        simd: impl Simd,
        out: &mut Cursor,
        text: T,
        range: Range<usize>,
    ) {
        let Range { start: mut at, end } = range;
        loop {
            let most = (end - at).min(T::STEP);
            let block = &text.block(simd, at, most);
            let marks = simd.equal(block, &self.slashes) | simd.equal(block, &[b'"'; BLOCK]);
            let stop = (self.stops(simd, block) & !marks).trailing_zeros() as usize;
            if stop >= most {
                copy_with_backslashes(simd, out, block, most, marks);
                at += most;
            } else {
                copy_with_backslashes(simd, out, block, stop, marks);
                at += stop;
                if let Some(escape) = ESCAPES.get(usize::from(text.unit(at))) {
                    out.padded(escape);
                    at += 1;
                } else {
                    at += out.aside(|out| text.write_non_ascii(out, at..end, self.settings));
                }
            }
            if at == end {
                return;
            }
        }
    }
}

/// Characters that the escaper can take a block at a time.
pub trait Source: Copy {
    /// How many units make a block.
    const STEP: usize;
    /// A byte for each of `count` units, and then anything. A unit that does not fit is a byte
    /// that needs an escape.
    fn block(self, simd: impl Simd, at: usize, count: usize) -> Block;
    /// Any above 0xFF may be given as 0xFF.
    fn unit(self, at: usize) -> u16;
    /// Passes the range on to [`write_non_ascii`].
    fn write_non_ascii(self, out: &mut Cursor, range: Range<usize>, settings: Settings) -> usize;
}

impl Source for Text<'_> {
    const STEP: usize = BLOCK;

    #[inline(always)]
    fn block(self, _: impl Simd, at: usize, _: usize) -> Block {
        *chunk_at(self.bytes, at)
    }

    #[inline(always)]
    fn unit(self, at: usize) -> u16 {
        self.bytes[at].into()
    }

    #[inline(always)]
    fn write_non_ascii(self, out: &mut Cursor, range: Range<usize>, settings: Settings) -> usize {
        match self.wide {
            [] => write_non_ascii(out, &self.bytes[range], settings),
            wide => write_non_ascii(out, &wide[range], settings),
        }
    }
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
    while let Some(unit @ (0x20 | 0x80..)) = unit_at(at) {
        at += 1;
        let code = u32::from(unit);
        if unit == 0x20 {
            out.byte(b' ');
        } else if escapes_all || escapes_html && unit | 1 == 0x2029 {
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
fn write_plainly(out: &mut Cursor, units: &[u16], settings: Settings) {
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
            dispatch!(level, simd => Escaper::new(settings).write(simd, &mut out, text, range.clone()));
            assert_eq!(
                out.buffer[..out.at],
                plain.buffer[..plain.at],
                "{}",
                level.name()
            );
        }
    }
}
