//! Doubles that were once short decimals, as most in JSON were. These are ryu's slowest: with
//! this in front of it, `dumpb` writes simdjson-data's mesh.json 1.6 times as fast, and USGS's
//! earthquakes 1.2 times.
//!
//! No two decimals of 15 digits or fewer have the same nearest double. So if one of them reads
//! back as the value, it is the shortest spelling, once the zeros that end it are dropped.

use super::cursor::Cursor;
use super::integer::{EIGHT_DIGITS, ZEROS, nearest_integer, spread_digits, write_integer};

const DIGITS: usize = 15;

const POWERS: [u64; DIGITS + 2] = {
    let mut table = [1; DIGITS + 2];
    let mut i = 1;
    while i < table.len() {
        table[i] = 10 * table[i - 1];
        i += 1;
    }
    table
};

const SCALES: [f64; DIGITS + 1] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

/// Writes `value` without an exponent, unless it is whole or needs more digits.
#[inline(always)]
pub fn write_short_decimal(out: &mut Cursor, value: f64) -> bool {
    let magnitude = value.abs();
    // 1233 / 4096 is just under log10(2). This may count one digit too many, and never too few.
    let whole_bits = ((magnitude.to_bits() >> 52) as usize).saturating_sub(1022);
    let whole_digits = ((whole_bits * 1233) >> 12) + usize::from(whole_bits > 0);
    let Some(decimals) = DIGITS.checked_sub(whole_digits) else {
        return false;
    };
    let scale = SCALES[decimals];
    let (digits, rounded) = nearest_integer(magnitude * scale);
    if rounded / scale != magnitude {
        return false;
    }
    let (nearest, rounded) = nearest_integer(magnitude);
    if rounded == magnitude {
        return false;
    }
    let whole = nearest - u64::from(rounded > magnitude);

    write_integer(out, value < 0.0, whole);
    let sixteen = (digits - whole * POWERS[decimals]) * POWERS[16 - decimals];
    let first = spread_digits(sixteen / EIGHT_DIGITS);
    out.byte(b'.');
    if sixteen.is_multiple_of(EIGHT_DIGITS) {
        out.first(
            (first | ZEROS).to_le_bytes(),
            8 - first.leading_zeros() as usize / 8,
        );
        return true;
    }
    let second = spread_digits(sixteen % EIGHT_DIGITS);
    let fraction = u128::from(second) << 64 | u128::from(first);
    let zeros = u128::from(ZEROS) << 64 | u128::from(ZEROS);
    out.first(
        (fraction | zeros).to_le_bytes(),
        16 - fraction.leading_zeros() as usize / 8,
    );
    true
}
