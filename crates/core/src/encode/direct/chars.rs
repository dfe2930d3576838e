//! The characters of V8's strings, a block at a time, with no read past their end.

use ujson_v8::HEADER;

use super::transcode::{escape_run, transcode};
use crate::encode::cursor::Cursor;
use crate::encode::escape::{Escaper, Source, write_non_ascii};
use crate::simd::{BLOCK, Block, Half, Simd, chunk_at};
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
    fn write_non_ascii<S: Simd>(self, _: S, out: &mut Cursor, escaper: &Escaper) -> usize {
        out.aside(|out| write_non_ascii(out, &self.0[HEADER..], escaper.settings))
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
        if S::CAN_SHUFFLE {
            let units = bytemuck::cast(match self.0[HEADER..].first_chunk() {
                Some(block) => *block,
                None => last_bytes(simd, self.0),
            });
            let count = self.len().min(HALF);
            let written = match escaper.settings.has(write_option::ENSURE_ASCII) {
                true => escape_run(simd, out, units, count),
                false => transcode(simd, out, escaper, units, count),
            };
            if written > 0 {
                return written;
            }
        }
        out.aside(|out| write_non_ascii(out, self.1, escaper.settings))
    }
}

/// Characters that can be cut short.
pub trait Run: Source {
    fn take(self, count: usize) -> Self;
}

impl Run for Latin1<'_> {
    #[inline(always)]
    fn take(self, count: usize) -> Self {
        Self(&self.0[..HEADER + count])
    }
}

impl Run for Utf16<'_> {
    #[inline(always)]
    fn take(self, count: usize) -> Self {
        Self(&self.0[..HEADER + 2 * count], &self.1[..count])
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
