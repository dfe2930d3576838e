//! Doubles that were once short decimals, as most in JSON were. These are ryu's slowest.
//!
//! No two decimals of 15 digits or fewer have the same nearest double. So if one of them reads
//! back as the value, it is the shortest spelling, once the zeros that end it are dropped.

use super::cursor::Cursor;
use super::integer::{EIGHT_DIGITS, ZEROS, spread_digits, write_integer};

const DIGITS: usize = 15;

const POWERS: [i64; DIGITS + 2] = {
    let mut table = [1; DIGITS + 2];
    let mut i = 1;
    while i < table.len() {
        table[i] = 10 * table[i - 1];
        i += 1;
    }
    table
};

/// Writes `value` without an exponent, unless it is whole or needs more digits.
#[inline(always)]
#[expect(
    clippy::cast_possible_truncation,
    reason = "all are below 10^15, and checked by converting back"
)]
pub fn write_short_decimal(out: &mut Cursor, value: f64) -> bool {
    let magnitude = value.abs();
    // 1233 / 4096 is just under log10(2). This may count one digit too many, and never too few.
    let whole_bits = ((magnitude.to_bits() >> 52) as usize).saturating_sub(1022);
    let whole_digits = ((whole_bits * 1233) >> 12) + usize::from(whole_bits > 0);
    let Some(decimals) = DIGITS.checked_sub(whole_digits) else {
        return false;
    };
    let scale = POWERS[decimals];
    let digits = (magnitude * scale as f64 + 0.5) as i64;
    let whole = magnitude as i64;
    let fraction = digits - whole * scale;
    if digits as f64 / scale as f64 != magnitude || fraction == 0 {
        return false;
    }

    write_integer(out, value < 0.0, whole.cast_unsigned());
    let sixteen = (fraction * POWERS[16 - decimals]).cast_unsigned();
    let first = spread_digits(sixteen / EIGHT_DIGITS);
    let second = spread_digits(sixteen % EIGHT_DIGITS);
    let fraction = u128::from(second) << 64 | u128::from(first);
    let zeros = u128::from(ZEROS) << 64 | u128::from(ZEROS);
    out.byte(b'.');
    out.first(
        (fraction | zeros).to_le_bytes(),
        16 - fraction.leading_zeros() as usize / 8,
    );
    true
}
