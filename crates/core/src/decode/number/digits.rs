//! Ordinary numbers, many digits at a time. Its plain twin is `grammar` with `numeral`.

use super::doubles::to_double;
use crate::decode::input::{Bytes, in_window};
use crate::simd::{Simd, chunk_at};

/// So many digits always fit 64 bits.
const MOST_DIGITS: usize = 19;

pub enum Number {
    Integer { negative: bool, magnitude: u64 },
    Float(f64),
}

/// Appends the digits at `at` to `value`, which may wrap, and returns their end.
#[inline(always)]
fn read_digits(simd: impl Simd, bytes: &Bytes, mut at: usize, value: &mut u64) -> usize {
    let mut digits = simd.leading_digits(chunk_at(bytes, in_window(at)));
    *value = digits.appended_to(*value);
    // Twice is enough: a number with more digits is not read here.
    if digits.count == 16 {
        at += 16;
        digits = simd.leading_digits(chunk_at(bytes, in_window(at)));
        *value = digits.appended_to(*value);
    }
    at + digits.count
}

/// The number at `start` and its end, if it is valid and has at most 19 digits that count. A long
/// run of zeros may end it early, so the caller checks what follows.
#[inline(always)]
pub fn read_number(simd: impl Simd, bytes: &Bytes, start: usize) -> Option<(Number, usize)> {
    let negative = bytes[in_window(start)] == b'-';
    let first = start + usize::from(negative);
    let mut mantissa = 0;
    let mut end = read_digits(simd, bytes, first, &mut mantissa);
    let mut count = end - first;
    let starts_with_zero = bytes[in_window(first)] == b'0';
    if count == 0 || count > MOST_DIGITS || starts_with_zero && count > 1 {
        return None;
    }

    let mut exponent = 0;
    if bytes[in_window(end)] == b'.' {
        let fraction = end + 1;
        end = read_digits(simd, bytes, fraction, &mut mantissa);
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
    } else if bytes[in_window(end)] | 0x20 != b'e' {
        return Some((
            Number::Integer {
                negative,
                magnitude: mantissa,
            },
            end,
        ));
    }

    if bytes[in_window(end)] | 0x20 == b'e' {
        let sign = bytes[in_window(end + 1)];
        let digits = end + 1 + usize::from(sign == b'-' || sign == b'+');
        let mut written = 0;
        end = read_digits(simd, bytes, digits, &mut written);
        if !(1..=4).contains(&(end - digits)) {
            return None;
        }
        exponent += if sign == b'-' {
            -written.cast_signed()
        } else {
            written.cast_signed()
        };
    }
    let magnitude = to_double(mantissa, exponent).or_else(|| by_lexical(&bytes[first..end]))?;
    Some((
        Number::Float(f64::from_bits(
            magnitude.to_bits() | u64::from(negative) << 63,
        )),
        end,
    ))
}

#[inline(never)]
fn by_lexical(text: &[u8]) -> Option<f64> {
    lexical_core::parse(text).ok()
}
