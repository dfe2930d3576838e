//! Two short cuts from digits and a power of ten to the nearest double. What they leave goes to
//! lexical-core, which would have to read the digits again.

/// Returns nothing where it takes lexical-core to tell.
#[inline(always)]
pub fn to_double(mantissa: u64, exponent: i64) -> Option<f64> {
    by_exact_operands(mantissa, exponent).or_else(|| by_one_product(mantissa, exponent))
}

/// The powers of ten that a double holds exactly.
const EXACT_POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// Clinger's case: with two exact operands, the one rounding is the right one. Reading
/// mesh.json is a fifth faster for it.
#[inline(always)]
fn by_exact_operands(mantissa: u64, exponent: i64) -> Option<f64> {
    let power = EXACT_POWERS.get(usize::try_from(exponent.unsigned_abs()).ok()?)?;
    let exact = mantissa.cast_signed() as f64;
    match exponent {
        _ if mantissa > 1 << 53 => None,
        ..=0 => Some(exact / power),
        _ => Some(exact * power),
    }
}

/// The leading 64 bits of 5^-1 to 5^-27, the last of which has a 64-bit divisor.
const INVERSE_POWERS_OF_FIVE: [u64; 27] = {
    let (mut table, mut divisor, mut i) = ([0; 27], 1_u128, 0);
    while i < table.len() {
        divisor *= 5;
        table[i] = (((1 << (64 + divisor.ilog2())) / divisor) & 0xFFFF_FFFF_FFFF_FFFF) as u64;
        i += 1;
    }
    table
};

/// The usual case of Eisel and Lemire's method, for fractions of 16 to 19 digits. Reading
/// canada.json is half again as fast for it.
#[inline(always)]
fn by_one_product(mantissa: u64, exponent: i64) -> Option<f64> {
    let power = *INVERSE_POWERS_OF_FIVE.get(usize::try_from(-1 - exponent).ok()?)?;
    let zeros = mantissa.leading_zeros();
    let product = u128::from(mantissa.checked_shl(zeros)?) * u128::from(power);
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

#[test]
fn the_short_cuts_round_as_the_standard_library_does() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut products = 0;
    for round in 0..400_000 {
        let (mantissa, exponent) = if round % 2 == 0 {
            (random.u64(..) >> random.u32(..64), random.i64(-30..25))
        } else {
            // At and beside the middle between two doubles.
            let (middle, places) = (random.u64(1 << 53..1 << 54) | 1, random.u32(..4));
            let digits = middle * 5_u64.pow(places) + random.u64(..3) - 1;
            (digits, -i64::from(places))
        };
        let expected: f64 = format!("{mantissa}e{exponent}").parse().unwrap();
        let by_product = by_one_product(mantissa, exponent);
        products += usize::from(by_product.is_some());
        for found in [by_product, by_exact_operands(mantissa, exponent)]
            .iter()
            .flatten()
        {
            assert_eq!(found.to_bits(), expected.to_bits(), "{mantissa}e{exponent}");
        }
    }
    assert!(products > 100_000);
}
