//! The characters of V8's strings, a block at a time, with no read past their end.

use std::ops::Range;

use ujson_v8::HEADER;

use crate::encode::cursor::Cursor;
use crate::encode::escape::{Source, write_non_ascii};
use crate::encode::settings::Settings;
use crate::simd::{BLOCK, Block, Half, Simd, chunk_at};

const HALF: usize = BLOCK / 2;
const _: () = assert!(HEADER == HALF);

/// From index `n`, the shuffle that drops the first `n` bytes.
static DROP_FIRST: [u8; HALF + BLOCK] = {
    let (mut indexes, mut index) = ([0; HALF + BLOCK], 0);
    while index < 16 {
        indexes[index as usize] = index;
        index += 1;
    }
    indexes
};

/// The last `count` bytes, at most a block, and then anything. A header's worth lies before them.
#[inline(always)]
pub fn last_bytes<S: Simd>(simd: S, bytes: &[u8], count: usize) -> Block {
    let start = bytes.len() - count;
    let in_first = count.min(HALF);
    let first: Half = *chunk_at(bytes, start + in_first - HALF);
    let second: Half = *chunk_at(bytes, bytes.len() - HALF);
    if S::CAN_SHUFFLE {
        let first = simd.shuffle(first, *chunk_at(&DROP_FIRST, HALF - in_first));
        let second = simd.shuffle(second, *chunk_at(&DROP_FIRST, BLOCK - count));
        bytemuck::cast([first, second])
    } else {
        let drop_first = |half, dropped: usize| u128::from_le_bytes(half) >> (8 * (dropped % HALF));
        bytemuck::cast([
            drop_first(first, HALF - in_first),
            drop_first(second, BLOCK - count),
        ])
    }
}

/// `count` bytes from `at` characters' bytes after the header.
#[inline(always)]
fn block_at(simd: impl Simd, bytes: &[u8], at: usize, count: usize) -> Block {
    match bytes[HEADER + at..].first_chunk() {
        Some(block) => *block,
        None => last_bytes(simd, &bytes[..HEADER + at + count], count),
    }
}

/// The fields are those of [`ujson_v8::Chars`].
#[derive(Clone, Copy)]
pub struct Latin1<'heap>(pub &'heap [u8]);

#[derive(Clone, Copy)]
pub struct Utf16<'heap>(pub &'heap [u8], pub &'heap [u16]);

impl Source for Latin1<'_> {
    const STEP: usize = BLOCK;

    #[inline(always)]
    fn block(self, simd: impl Simd, at: usize, count: usize) -> Block {
        block_at(simd, self.0, at, count)
    }

    #[inline(always)]
    fn unit(self, at: usize) -> u16 {
        self.0[HEADER + at].into()
    }

    #[inline(always)]
    fn write_non_ascii(self, out: &mut Cursor, range: Range<usize>, settings: Settings) -> usize {
        write_non_ascii(out, &self.0[HEADER..][range], settings)
    }
}

impl Source for Utf16<'_> {
    const STEP: usize = HALF;

    #[inline(always)]
    fn block(self, simd: impl Simd, at: usize, count: usize) -> Block {
        simd.narrow(&block_at(simd, self.0, 2 * at, 2 * count))
    }

    #[inline(always)]
    fn unit(self, at: usize) -> u16 {
        self.1[at]
    }

    #[inline(always)]
    fn write_non_ascii(self, out: &mut Cursor, range: Range<usize>, settings: Settings) -> usize {
        write_non_ascii(out, &self.1[range], settings)
    }
}

#[test]
fn every_level_loads_the_last_bytes_of_every_length() {
    use crate::simd::{Level, dispatch};

    let all: Vec<u8> = (1..100).collect();
    for level in Level::available() {
        for (count, before) in (0..=BLOCK).flat_map(|count| [(count, HEADER), (count, 41)]) {
            let bytes = &all[..before + count];
            let block = dispatch!(level, simd => last_bytes(simd, bytes, count));
            assert_eq!(block[..count], bytes[before..], "{}", level.name());
        }
    }
}
