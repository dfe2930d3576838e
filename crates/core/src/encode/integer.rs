//! Integers, eight digits at a time and without a branch on their length.

use super::cursor::Cursor;

pub const EIGHT_DIGITS: u64 = 100_000_000;
pub const TWO_TO_THE_52: f64 = 4_503_599_627_370_496.0;
pub const ZEROS: u64 = 0x3030_3030_3030_3030;

/// The digits of a value below 10^8, one to a byte, the first in the lowest.
///
/// Each step splits every lane in two: fours, pairs, then digits. A table would be as quick in a
/// loop of numbers, but between messages it leaves the cache.
#[inline(always)]
pub fn spread_digits(value: u64) -> u64 {
    let value = value & 0xFFFF_FFFF;
    let high = value / 10_000;
    let fours = high | (value - high * 10_000) << 32;
    // These divide by 100 and by 10, exactly for all that a lane can hold.
    let high = (fours * 10_486) >> 20 & 0x0000_007F_0000_007F;
    let pairs = high | (fours - high * 100) << 16;
    let high = (pairs * 103) >> 10 & 0x000F_000F_000F_000F;
    high | (pairs - high * 10) << 8
}

/// The integer nearest to a `magnitude` below 2^52, in both forms. Adding 2^52 leaves it in the
/// lower bits, which is quicker than a cast and the cast back.
#[inline(always)]
pub fn nearest_integer(magnitude: f64) -> (u64, f64) {
    let sum = magnitude + TWO_TO_THE_52;
    (
        sum.to_bits().wrapping_sub(TWO_TO_THE_52.to_bits()),
        sum - TWO_TO_THE_52,
    )
}

#[inline(always)]
fn write_leading_digits(out: &mut Cursor, value: u64) {
    let digits = spread_digits(value);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    out.first(((digits | ZEROS) >> (8 * zeros)).to_le_bytes(), 8 - zeros);
}

/// Most integers in JSON are below 100, and two digits need only one step.
#[inline(always)]
fn write_pair(out: &mut Cursor, value: u64) {
    let (tens, is_short) = ((value * 103) >> 10, value < 10);
    let pair = (tens | (value - 10 * tens) << 8 | ZEROS) >> (8 * u8::from(is_short));
    out.first(pair.to_le_bytes(), 2 - usize::from(is_short));
}

/// `magnitude` is below 10^16.
#[inline(always)]
pub fn write_integer(out: &mut Cursor, negative: bool, magnitude: u64) {
    out.first([b'-'], negative.into());
    if magnitude < 100 {
        return write_pair(out, magnitude);
    } else if magnitude < EIGHT_DIGITS {
        return write_leading_digits(out, magnitude);
    }
    let high = magnitude / EIGHT_DIGITS;
    if high < 100 {
        write_pair(out, high)
    } else {
        write_leading_digits(out, high)
    }
    out.first(
        (spread_digits(magnitude % EIGHT_DIGITS) | ZEROS).to_le_bytes(),
        8,
    );
}

#[test]
fn integers_are_spelled_as_the_standard_library_spells_them() {
    let mut random = fastrand::Rng::with_seed(2);
    let edges = (0..16).flat_map(|power| [10_u64.pow(power), 10_u64.pow(power + 1) - 1]);
    let others = (0..200_000).map(|_| random.u64(..1 << 53) >> random.u32(..53));
    for magnitude in (0..20_000).chain(edges).chain(others) {
        let negative = magnitude % 3 == 1;
        let mut out = Cursor {
            buffer: &mut [0; 32],
            at: 0,
        };
        write_integer(&mut out, negative, magnitude);
        let expected = format!("{}{magnitude}", if negative { "-" } else { "" });
        assert_eq!(&out.buffer[..out.at], expected.as_bytes());
    }
}
