//! The decimal digits of a BigInt.

use ujson_v8::BigInt;

use crate::encode::cursor::Cursor;
use crate::encode::integer::{EIGHT_DIGITS, ZEROS, spread_digits, write_integer};

/// Long division takes quadratic time, so V8 is left to spell one of more 64-bit digits.
pub const MOST_DIGITS: usize = 16;
const SIXTEEN_DIGITS: u64 = EIGHT_DIGITS * EIGHT_DIGITS;

pub fn is_safe_integer(number: BigInt) -> bool {
    matches!(number.digits, [] | [..0x20_0000_0000_0000])
}

/// # Panics
/// If it has more than [`MOST_DIGITS`].
pub fn write_big_int(out: &mut Cursor, number: BigInt) {
    let mut digits = [0; MOST_DIGITS];
    digits[..number.digits.len()].copy_from_slice(number.digits);
    let mut len = number.digits.len().max(1);
    // Each holds sixteen decimal digits, the least significant first.
    let (mut groups, mut count) = ([0; 2 * MOST_DIGITS], 0);
    while len > 1 || digits[0] >= SIXTEEN_DIGITS {
        groups[count] = divide(&mut digits[..len]);
        count += 1;
        len -= usize::from(len > 1 && digits[len - 1] == 0);
    }
    write_integer(out, number.is_negative, digits[0]);
    for group in groups[..count].iter().rev() {
        for half in [group / EIGHT_DIGITS, group % EIGHT_DIGITS] {
            out.first((spread_digits(half) | ZEROS).to_le_bytes(), 8);
        }
    }
}

/// Divides by [`SIXTEEN_DIGITS`] in place, and returns the remainder.
#[expect(
    clippy::cast_possible_truncation,
    reason = "the remainder is below the divisor"
)]
fn divide(digits: &mut [u64]) -> u64 {
    digits.iter_mut().rev().fold(0, |remainder, digit| {
        let dividend = u128::from(remainder) << 64 | u128::from(*digit);
        *digit = (dividend / u128::from(SIXTEEN_DIGITS)) as u64;
        (dividend % u128::from(SIXTEEN_DIGITS)) as u64
    })
}
