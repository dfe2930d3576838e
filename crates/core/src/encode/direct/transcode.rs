//! Many code units at once as UTF-8, or as escapes. The plain twin of both is `write_non_ascii`,
//! which the portable writer uses.

use crate::encode::cursor::Cursor;
use crate::encode::escape::Escaper;
use crate::simd::{BLOCK, Half, Simd, choose, chunk_at_mut, first_bits};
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

/// For the first and the second pair of four units, by which of the two are not ASCII: the shuffle that
/// places their digits, and the backslashes and `u`s between those. An ASCII unit is its last digit.
static SPREAD: [[[Half; 2]; 4]; 2] = {
    let mut table = [[[[0x80; 16], [0; 16]]; 4]; 2];
    let mut entry = 0_u8;
    while entry < 8 {
        let [shuffle, between] = &mut table[entry as usize / 4][entry as usize % 4];
        let (mut from, mut to) = (0, 0);
        while from < 8 {
            let is_escaped = (entry % 4) >> (from / 4) & 1 == 1;
            if is_escaped && from % 4 == 0 {
                (between[to], between[to + 1]) = (b'\\', b'u');
                to += 2;
            }
            if is_escaped || from % 4 == 3 {
                shuffle[to] = entry / 4 * 8 + from;
                to += 1;
            }
            from += 1;
        }
        entry += 1;
    }
    table
};

/// Writes and counts the first `count` units, with `\uXXXX` for all but ASCII, up to any other escape.
#[inline(always)]
pub fn escape_units(
    simd: impl Simd,
    out: &mut Cursor,
    escaper: &Escaper,
    units: [u16; UNITS],
    count: usize,
) -> usize {
    let hex = |digit: u16| digit + choose(digit < 10, 0x30, 0x57);
    let (mut stand_ins, mut digits) = ([0; UNITS], [[0; 2]; UNITS]);
    for (index, unit) in units.into_iter().enumerate() {
        stand_ins[index] = choose(unit < 0x80, unit, 0x20);
        digits[index] = [
            hex(unit >> 12) | hex(unit >> 8 & 15) << 8,
            hex(unit >> 4 & 15) | choose(unit < 0x80, unit, hex(unit & 15)) << 8,
        ];
    }
    let stops = escaper.find(simd, &simd.narrow(&bytemuck::cast(stand_ins)), count);
    let count = count.min(stops.trailing_zeros() as usize);
    let escaped = non_ascii(simd, units) & first_bits(count);

    let (target, mut at) = (out.ahead::<{ 8 * UNITS }>(), 0);
    let fours: [Half; 4] = bytemuck::cast(digits);
    for pair in 0..UNITS / 2 {
        let kinds = escaped >> (2 * pair) & 3;
        let [shuffle, between] = SPREAD[pair % 2][kinds as usize];
        let mut text = simd.shuffle(fours[pair / 2], shuffle);
        for index in 0..text.len() {
            text[index] |= between[index];
        }
        *chunk_at_mut(target, at) = text;
        at += 2 + 5 * kinds.count_ones() as usize;
    }
    out.at += count + 5 * escaped.count_ones() as usize;
    count
}

/// A bit for each unit that is not ASCII.
#[inline(always)]
pub fn non_ascii(simd: impl Simd, mut units: [u16; UNITS]) -> u32 {
    for unit in &mut units {
        *unit = (*unit).min(0x80);
    }
    simd.equal(&simd.narrow(&bytemuck::cast(units)), &[0x80; BLOCK])
}
