//! Many code units at once as UTF-8, or as escapes. The plain twin of both is `write_non_ascii`,
//! which the portable writer uses.

use crate::encode::cursor::Cursor;
use crate::encode::escape::Escaper;
use crate::simd::{BLOCK, Half, Simd, choose, chunk_at_mut};
use crate::utf16::is_surrogate;

const UNITS: usize = BLOCK / 2;

/// The shuffle that joins four characters of up to three bytes. The low four bits of the index say
/// which have a second byte, and the high four which have a third.
static JOIN: [Half; 256] = {
    let (mut table, mut widths) = ([[0; 16]; 256], 0);
    while widths < table.len() {
        let (mut from, mut to) = (0, 0);
        while from < 16 {
            let (character, byte) = (from / 4, from % 4);
            if byte == 0 || byte < 3 && widths >> (character + 4 * (byte - 1)) & 1 == 1 {
                table[widths][to] = from;
                to += 1;
            }
            from += 1;
        }
        widths += 1;
    }
    table
};

/// Writes and counts the first `count` units, up to a surrogate or whatever may need an escape.
#[inline(always)]
pub fn transcode(
    simd: impl Simd,
    out: &mut Cursor,
    escaper: &Escaper,
    units: [u16; UNITS],
    count: usize,
) -> usize {
    let (mut stand_ins, mut widths, mut bytes) = ([0; UNITS], [0; UNITS], [[0; 2]; UNITS]);
    for (index, unit) in units.into_iter().enumerate() {
        let (has_two, has_three) = (unit >= 0x80, unit >= 0x800);
        let is_special = is_surrogate(unit) | (unit | 1 == 0x2029);
        stand_ins[index] = choose(has_two, choose(is_special, 0, 0x20), unit);
        widths[index] = u16::from(has_two) + u16::from(has_three);
        let last = 0x80 | unit & 0x3F;
        let of_two = 0xC0 | unit >> 6 | last << 8;
        let of_three = 0x80E0 | unit >> 12 | unit << 2 & 0x3F00;
        bytes[index] = [
            choose(has_two, choose(has_three, of_three, of_two), unit),
            last,
        ];
    }
    let stops = escaper.find(simd, &simd.narrow(&bytemuck::cast(stand_ins)), count);
    let count = count.min(stops.trailing_zeros() as usize);
    let widths = simd.narrow(&bytemuck::cast(widths));
    let wanted = (1 << count) - 1;
    let (seconds, thirds) = (
        !simd.equal(&widths, &[0; BLOCK]) & wanted,
        simd.equal(&widths, &[2; BLOCK]) & wanted,
    );

    let (target, mut added) = (out.ahead::<{ 3 * BLOCK }>(), 0);
    let fours: [Half; 4] = bytemuck::cast(bytes);
    for (index, four) in fours.into_iter().enumerate() {
        let widths = seconds >> (4 * index) & 15 | (thirds >> (4 * index) & 15) << 4;
        *chunk_at_mut(target, 4 * index + added) = simd.shuffle(four, JOIN[widths as usize]);
        added += widths.count_ones() as usize;
    }
    out.at += count + added;
    count
}

/// For each 16 bytes of eight escapes: the shuffles that place the first and the second hex digit of
/// each byte of the units, and the backslashes and `u`s between them.
static ESCAPE_PARTS: [[Half; 3]; 3] = {
    let (mut parts, mut at) = ([[[0x80; 16], [0x80; 16], [0; 16]]; 3], 0_u8);
    while at < 48 {
        let (part, lane) = (at as usize / 16, at as usize % 16);
        match at % 6 {
            0 => parts[part][2][lane] = b'\\',
            1 => parts[part][2][lane] = b'u',
            digit => parts[part][digit as usize % 2][lane] = at / 6 * 2 + (digit < 4) as u8,
        }
        at += 1;
    }
    parts
};

/// Writes as `\uXXXX`, and counts, the first `count` units up to one that is ASCII.
/// A word before a space is left to the plain loop, which goes on through spaces and so is quicker.
#[inline(always)]
pub fn escape_run(simd: impl Simd, out: &mut Cursor, units: [u16; UNITS], count: usize) -> usize {
    let mut clamped = units;
    for unit in &mut clamped {
        *unit = (*unit).min(0x80);
    }
    let non_ascii = simd.equal(&simd.narrow(&bytemuck::cast(clamped)), &[0x80; BLOCK]);
    let count = count.min(non_ascii.trailing_ones() as usize);
    if units.get(count) == Some(&0x20) {
        return 0;
    }
    let target = out.ahead::<{ 6 * UNITS }>();
    let halves: [Half; 2] = bytemuck::cast(units);
    for (half, bytes) in halves.into_iter().enumerate() {
        let (mut high, mut low) = (bytes, bytes);
        for index in 0..bytes.len() {
            (high[index], low[index]) = (bytes[index] >> 4, bytes[index] & 15);
        }
        let (high, low) = (
            simd.shuffle(*b"0123456789abcdef", high),
            simd.shuffle(*b"0123456789abcdef", low),
        );
        for (part, [of_high, of_low, between]) in ESCAPE_PARTS.iter().enumerate() {
            let (mut joined, low) = (simd.shuffle(high, *of_high), simd.shuffle(low, *of_low));
            for index in 0..joined.len() {
                joined[index] |= low[index] | between[index];
            }
            *chunk_at_mut(target, 48 * half + 16 * part) = joined;
        }
    }
    out.at += 6 * count;
    count
}
