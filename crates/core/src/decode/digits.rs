//! Ordinary numbers, eight digits at a time. Its plain twin is `number`.

use lexical_parse_float::float::extended_to_float;
use lexical_parse_float::lemire::compute_float;

use super::window::{Bytes, within};
use crate::simd::chunk_at;

/// So many digits always fit 64 bits.
const MOST_DIGITS: usize = 19;

pub enum Number {
    Integer { negative: bool, magnitude: u64 },
    Float(f64),
}

const POWERS: [u64; 9] = [
    1,
    10,
    100,
    1000,
    10_000,
    100_000,
    1_000_000,
    10_000_000,
    100_000_000,
];

/// The powers of ten that a double holds exactly.
const EXACT_POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The value of eight digits, the first in the lowest byte: pairs, then fours, then all.
#[inline(always)]
fn eight_digits(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// Appends the digits at `at` to `value`, which may wrap, and returns their end.
#[inline(always)]
fn read_digits(bytes: &Bytes, mut at: usize, value: &mut u64) -> usize {
    loop {
        let digits = u64::from_le_bytes(*chunk_at(bytes, within(at))) ^ 0x3030_3030_3030_3030;
        let others = (digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xF0F0_F0F0_F0F0_F0F0;
        if others == 0 {
            *value = value
                .wrapping_mul(POWERS[8])
                .wrapping_add(eight_digits(digits));
            at += 8;
            continue;
        }
        let count = others.trailing_zeros() as usize / 8;
        // Two shifts, since one of 64 bits would be none.
        let aligned = digits << 8 << (56 - 8 * count);
        *value = value
            .wrapping_mul(POWERS[count])
            .wrapping_add(eight_digits(aligned));
        return at + count;
    }
}

/// The number at `start` and its end, if it is valid and has at most 19 digits that count.
#[inline(always)]
pub fn read_number(bytes: &Bytes, start: usize) -> Option<(Number, usize)> {
    let negative = bytes[within(start)] == b'-';
    let first = start + usize::from(negative);
    let mut mantissa = 0;
    let mut end = read_digits(bytes, first, &mut mantissa);
    let mut count = end - first;
    let starts_with_zero = bytes[within(first)] == b'0';
    if count == 0 || count > MOST_DIGITS || starts_with_zero && count > 1 {
        return None;
    }

    let mut exponent = 0;
    if bytes[within(end)] == b'.' {
        let fraction = end + 1;
        end = read_digits(bytes, fraction, &mut mantissa);
        count += end - fraction;
        if count > MOST_DIGITS && starts_with_zero {
            count -= 1 + bytes[fraction..end]
                .iter()
                .take_while(|&&byte| byte == b'0')
                .count();
        }
        if end == fraction || count > MOST_DIGITS {
            return None;
        }
        exponent = -((end - fraction) as u64).cast_signed();
    } else if bytes[within(end)] | 0x20 != b'e' {
        return Some((
            Number::Integer {
                negative,
                magnitude: mantissa,
            },
            end,
        ));
    }

    if bytes[within(end)] | 0x20 == b'e' {
        let sign = bytes[within(end + 1)];
        let digits = end + 1 + usize::from(sign == b'-' || sign == b'+');
        let mut written = 0;
        end = read_digits(bytes, digits, &mut written);
        if !(1..=4).contains(&(end - digits)) {
            return None;
        }
        exponent += if sign == b'-' {
            -written.cast_signed()
        } else {
            written.cast_signed()
        };
    }
    let magnitude = to_double(mantissa, exponent)?;
    Some((
        Number::Float(f64::from_bits(
            magnitude.to_bits() | u64::from(negative) << 63,
        )),
        end,
    ))
}

#[inline(always)]
fn to_double(mantissa: u64, exponent: i64) -> Option<f64> {
    // Clinger: with two exact operands, the one rounding is the right one.
    if mantissa <= 1 << 53 && exponent.unsigned_abs() <= 22 {
        let power = EXACT_POWERS[usize::try_from(exponent.unsigned_abs()).ok()?];
        let exact = mantissa.cast_signed() as f64;
        return Some(if exponent <= 0 {
            exact / power
        } else {
            exact * power
        });
    }
    let estimate = compute_float::<f64>(exponent, mantissa, false);
    (estimate.exp >= 0).then(|| extended_to_float(estimate))
}
