//! The characters of V8's strings, a block at a time, with no read past their end.

use ujson_v8::HEADER;

use super::transcode::{escape_units, non_ascii, transcode};
use crate::encode::cursor::Cursor;
use crate::encode::escape::{Escaper, Source, write_non_ascii};
use crate::encode::prefixes::copy_with_prefix;
use crate::simd::{BLOCK, Block, Half, Simd, chunk_at, first_bits};
use crate::tape::encode::write_option;

const HALF: usize = BLOCK / 2;
const _: () = assert!(HEADER == HALF);

/// For each length, the shuffles that move the characters of both halves to their places.
static TO_THE_FRONT: [[Half; 2]; BLOCK + 1] = {
    let mut table = [[[0; HALF]; 2]; BLOCK + 1];
    let mut length = 0_u8;
    while length as usize <= BLOCK {
        let mut index = 0;
        while index < length {
            let end = if index < 16 && length > 16 {
                16
            } else {
                length
            };
            table[length as usize][index as usize / HALF][index as usize % HALF] = 16 + index - end;
            index += 1;
        }
        length += 1;
    }
    table
};

/// The bytes after the header, which are at most a block, and then anything.
#[inline(always)]
fn last_bytes<S: Simd>(simd: S, bytes: &[u8]) -> Block {
    let end = bytes.len();
    assert!((HEADER..=HEADER + BLOCK).contains(&end));
    let first_end = end.min(HEADER + HALF);
    let first: Half = *chunk_at(bytes, first_end - HALF);
    let second: Half = *chunk_at(bytes, end - HALF);
    if S::CAN_SHUFFLE {
        let shuffles = &TO_THE_FRONT[end - HEADER];
        bytemuck::cast([
            simd.shuffle(first, shuffles[0]),
            simd.shuffle(second, shuffles[1]),
        ])
    } else {
        let drop_first = |half, dropped: usize| u128::from_le_bytes(half) >> (8 * (dropped % HALF));
        bytemuck::cast([
            drop_first(first, HEADER + HALF - first_end),
            drop_first(second, HEADER + BLOCK - end),
        ])
    }
}

/// The fields are those of [`ujson_v8::Chars`]. What is skipped serves as the header of the rest.
#[derive(Clone, Copy)]
pub struct Latin1<'heap>(pub &'heap [u8]);

#[derive(Clone, Copy)]
pub struct Utf16<'heap>(pub &'heap [u8], pub &'heap [u16]);

impl Source for Latin1<'_> {
    const STEP: usize = BLOCK;

    #[inline(always)]
    fn len(self) -> usize {
        self.0.len() - HEADER
    }

    #[inline(always)]
    fn skip(self, count: usize) -> Self {
        Self(&self.0[count..])
    }

    #[inline(always)]
    fn first(self) -> u16 {
        self.0[HEADER].into()
    }

    #[inline(always)]
    fn full_block(self, _: impl Simd) -> Block {
        *chunk_at(self.0, HEADER)
    }

    #[inline(always)]
    fn last_block(self, simd: impl Simd) -> Block {
        last_bytes(simd, self.0)
    }

    #[inline(always)]
    fn write_non_ascii<S: Simd>(self, simd: S, out: &mut Cursor, escaper: &Escaper) -> usize {
        // This is a function of its own, since so much code would slow the loop over members.
        let written = out.aside(|out| {
            simd.compiled(
                #[inline(always)]
                move || {
                    out.aside(
                        #[inline(always)]
                        |out| match write_letters(simd, out, escaper, self) {
                            0 => write_in_bulk(simd, out, escaper, self),
                            written => written,
                        },
                    )
                },
            )
        });
        match written {
            0 => out.aside(|out| write_non_ascii(out, &self.0[HEADER..], escaper.settings)),
            written => written,
        }
    }
}

impl Source for Utf16<'_> {
    const STEP: usize = HALF;

    #[inline(always)]
    fn len(self) -> usize {
        self.1.len()
    }

    #[inline(always)]
    fn skip(self, count: usize) -> Self {
        Self(&self.0[2 * count..], &self.1[count..])
    }

    #[inline(always)]
    fn first(self) -> u16 {
        self.1[0]
    }

    #[inline(always)]
    fn full_block(self, simd: impl Simd) -> Block {
        simd.narrow(chunk_at(self.0, HEADER))
    }

    #[inline(always)]
    fn last_block(self, simd: impl Simd) -> Block {
        simd.narrow(&last_bytes(simd, self.0))
    }

    #[inline(always)]
    fn write_non_ascii<S: Simd>(self, simd: S, out: &mut Cursor, escaper: &Escaper) -> usize {
        match write_in_bulk(simd, out, escaper, self) {
            0 => out.aside(|out| write_non_ascii(out, self.1, escaper.settings)),
            written => written,
        }
    }
}

/// Writes and counts blocks as UTF-8, for as long as they hold only plain ASCII and accented letters.
#[inline(always)]
fn write_letters<S: Simd>(simd: S, out: &mut Cursor, escaper: &Escaper, text: Latin1) -> usize {
    let mut written = 0;
    while written < text.len() && !escaper.settings.has(write_option::ENSURE_ASCII) {
        let rest = text.skip(written);
        let (mut block, count) = match rest.len() {
            count @ ..=BLOCK => (rest.last_block(simd), count),
            _ => (rest.full_block(simd), BLOCK),
        };
        let letters = simd.between(&block, 0xC0, 0xFF) & first_bits(count);
        if escaper.find(simd, &block, count) != letters {
            break;
        }
        // In UTF-8, each of those letters is 0xC3 and then its own byte without the second bit.
        for byte in &mut block {
            *byte &= !(*byte >> 1 & 0x40);
        }
        copy_with_prefix(simd, out, &block, count, letters, 0xC3);
        written += count;
    }
    written
}

/// Writes and counts half blocks, for as long as each has a unit that is not ASCII and needs no other
/// escape. Text that has some seldom stops having them, and this loop need not wait for each count.
#[inline(always)]
fn write_in_bulk<S: Simd>(simd: S, out: &mut Cursor, escaper: &Escaper, text: impl Run) -> usize {
    let mut written = 0;
    while S::CAN_SHUFFLE && written < text.len() {
        let rest = text.skip(written);
        let (units, count) = (rest.first_units(simd), rest.len().min(HALF));
        if non_ascii(simd, units) == 0 {
            break;
        }
        let taken = match escaper.settings.has(write_option::ENSURE_ASCII) {
            true => escape_units(simd, out, escaper, units, count),
            false => transcode(simd, out, escaper, units, count),
        };
        if taken < HALF {
            return written + taken;
        }
        written += HALF;
    }
    written
}

/// Characters that can be cut short.
pub trait Run: Source {
    fn take(self, count: usize) -> Self;
    /// The first half block of units, or all that there are and then anything.
    fn first_units(self, simd: impl Simd) -> [u16; HALF];
}

impl Run for Latin1<'_> {
    #[inline(always)]
    fn take(self, count: usize) -> Self {
        Self(&self.0[..HEADER + count])
    }

    #[inline(always)]
    fn first_units(self, simd: impl Simd) -> [u16; HALF] {
        let bytes: Half = match self.0[HEADER..].first_chunk() {
            Some(half) => *half,
            None => *chunk_at(&last_bytes(simd, self.0), 0),
        };
        let mut units = [0; HALF];
        for (unit, byte) in units.iter_mut().zip(bytes) {
            *unit = byte.into();
        }
        units
    }
}

impl Run for Utf16<'_> {
    #[inline(always)]
    fn take(self, count: usize) -> Self {
        Self(&self.0[..HEADER + 2 * count], &self.1[..count])
    }

    #[inline(always)]
    fn first_units(self, simd: impl Simd) -> [u16; HALF] {
        bytemuck::cast(match self.0[HEADER..].first_chunk() {
            Some(block) => *block,
            None => last_bytes(simd, self.0),
        })
    }
}

#[test]
fn every_level_loads_the_last_bytes_of_every_length() {
    use crate::simd::{Level, dispatch};

    let all: Vec<u8> = (1..100).collect();
    for level in Level::available() {
        for count in 0..=BLOCK {
            let bytes = &all[..HEADER + count];
            let block = dispatch!(level, simd => last_bytes(simd, bytes));
            assert_eq!(block[..count], bytes[HEADER..], "{}", level.name());
        }
    }
}

#[test]
fn every_level_escapes_both_forms_as_the_plain_twin_does() {
    use crate::encode::escape::write_plainly;
    use crate::encode::settings::Settings;
    use crate::simd::{Level, dispatch};

    const UNITS: [u16; 18] = [
        0x61, 0xE9, 0x20, 0xC0, 0xFF, 0x80, 0xBF, 0x2F, 0x0A, 0x7F, 0x3C, 0x434, 0x7FF, 0x800,
        0x2028, 0xD83D, 0xDE80, 0xFFFF,
    ];
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..20_000 {
        let (kinds, usual) = (random.usize(2..=UNITS.len()), random.usize(..UNITS.len()));
        let rarity = random.usize(..60);
        let mut pick = || UNITS[..kinds].get(random.usize(..kinds + rarity)).copied();
        let units: Vec<u16> = (0..rarity * 7 % 130)
            .map(|_| pick().unwrap_or(UNITS[usual]))
            .collect();
        let settings = Settings {
            options: random.u32(..16),
            precision: 0,
        };
        let written = |write: &dyn Fn(&mut Cursor)| {
            let mut out = Cursor {
                buffer: &mut [0; 1024],
                at: 0,
            };
            write(&mut out);
            out.buffer[..out.at].to_vec()
        };
        let expected = written(&|out| write_plainly(out, &units, settings));
        let wide = [&[0xFF; HEADER], bytemuck::cast_slice(&units)].concat();
        let narrow = [0xFF; HEADER]
            .iter()
            .chain(&units)
            .map(|&unit| u8::try_from(unit).ok());
        let (narrow, escaper): (Option<Vec<u8>>, _) = (narrow.collect(), Escaper::new(settings));
        for level in Level::available() {
            let found = written(
                &|out| dispatch!(level, simd => escaper.write(simd, out, Utf16(&wide, &units))),
            );
            assert_eq!(found, expected, "{} on {units:x?}", level.name());
            let Some(bytes) = &narrow else { continue };
            let found =
                written(&|out| dispatch!(level, simd => escaper.write(simd, out, Latin1(bytes))));
            assert_eq!(found, expected, "{} on {bytes:x?}", level.name());
        }
    }
}
