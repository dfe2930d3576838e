//! Digits and a power of ten to the nearest double.

use lexical_parse_float::float::extended_to_float;
use lexical_parse_float::lemire::compute_float;
use lexical_parse_float::table::{POWER_OF_FIVE_128, SMALLEST_POWER_OF_FIVE};

/// The powers of ten that a double holds exactly.
const EXACT_POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// Returns nothing if it would take the digits as text to tell.
#[inline(always)]
pub fn to_double(mantissa: u64, exponent: i64) -> Option<f64> {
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
    by_one_product(mantissa, exponent).or_else(|| by_lexical(mantissa, exponent))
}

/// The usual case of Eisel and Lemire's method, small enough to inline. Its twin is `by_lexical`.
#[inline(always)]
fn by_one_product(mantissa: u64, exponent: i64) -> Option<f64> {
    // With these, the result is a normal double.
    if mantissa == 0 || !(-300..=280).contains(&exponent) {
        return None;
    }
    let index = usize::try_from(exponent - i64::from(SMALLEST_POWER_OF_FIVE)).ok()?;
    let zeros = mantissa.leading_zeros();
    let product = u128::from(mantissa << zeros) * u128::from(POWER_OF_FIVE_128[index].0);
    let upper = (product >> 64) as u64;
    // `upper` is at most one too small. That, or a tie, matters only if its last bits are all alike.
    if upper.wrapping_add(1) & 0x1FE == 0 {
        return None;
    }
    let top = upper >> 63;
    let significand = ((upper >> (top + 9)) + 1) >> 1;
    // 217706 / 2^16 is log2(10). The significand's leading bit adds the last 1 of the bias.
    let biased = ((217_706 * exponent) >> 16) + 63 + 1022 - i64::from(zeros);
    Some(f64::from_bits(
        ((biased.cast_unsigned() + top) << 52) + significand,
    ))
}

#[cold]
fn by_lexical(mantissa: u64, exponent: i64) -> Option<f64> {
    let estimate = compute_float::<f64>(exponent, mantissa, false);
    (estimate.exp >= 0).then(|| extended_to_float(estimate))
}

#[test]
fn one_product_rounds_as_the_standard_library_does() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut decided = 0;
    for round in 0..400_000 {
        let (mantissa, exponent) = if round % 2 == 0 {
            (random.u64(..) >> random.u32(..64), random.i64(-310..290))
        } else {
            // At and beside the middle between two doubles.
            let (middle, places) = (random.u64(1 << 53..1 << 54) | 1, random.u32(..4));
            let digits = middle * 5_u64.pow(places) + random.u64(..3) - 1;
            (digits, -i64::from(places))
        };
        let expected: f64 = format!("{mantissa}e{exponent}").parse().unwrap();
        if let Some(found) = by_one_product(mantissa, exponent) {
            assert_eq!(found.to_bits(), expected.to_bits(), "{mantissa}e{exponent}");
            decided += 1;
        }
    }
    assert!(decided > 200_000);
}
