//! The value and the spelling of a number that `grammar` has found valid.

use crate::tape::decode::int;

/// A number in its parts.
pub struct Numeral<'a> {
    text: &'a [u8],
    negative: bool,
    /// Without the zeros that lead it; never empty.
    integer: &'a [u8],
    fraction: Option<&'a [u8]>,
    /// With its `e` and sign; empty if there is none.
    exponent: &'a [u8],
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

impl<'a> Numeral<'a> {
    pub fn split(text: &'a [u8]) -> Self {
        let negative = text.starts_with(b"-");
        let (written, rest) = split_digits(&text[usize::from(negative)..]);
        let (fraction, exponent) = match rest.strip_prefix(b".").map(split_digits) {
            Some((digits, exponent)) => (Some(digits), exponent),
            None => (None, rest),
        };
        let first_significant = written.iter().position(|&digit| digit != b'0');
        Self {
            text,
            negative,
            integer: first_significant.map_or(b"0", |first| &written[first..]),
            fraction,
            exponent,
        }
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// The integer part, if it fits.
    pub fn magnitude(&self) -> Option<u64> {
        let append =
            |value: u64, digit: &u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
        self.integer.iter().try_fold(0, append)
    }

    /// The nearest double. lexical-core also takes each of the lenient spellings.
    pub fn to_double(&self) -> Option<f64> {
        lexical_core::parse(self.text).ok()
    }

    /// Gives `write` the number as valid JSON: as it was written, unless it was read leniently.
    pub fn spell(&self, mut write: impl FnMut(&[u8])) {
        if self.negative {
            write(b"-");
        }
        write(self.integer);
        if let Some(digits) = self.fraction {
            write(b".");
            write(if digits.is_empty() { b"0" } else { digits });
        }
        write(self.exponent);
    }
}

pub const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// The slot for an integer that a double holds exactly.
#[inline(always)]
pub fn safe_integer_slot(negative: bool, magnitude: u64) -> u64 {
    match i32::try_from(magnitude) {
        Ok(small) if !negative => int(small),
        Ok(small @ 1..) => int(-small),
        _ => (magnitude.cast_signed() as f64).to_bits() | u64::from(negative) << 63,
    }
}

/// The two's complement of an integer that fits 64 bits with its sign.
#[inline(always)]
pub fn signed_bits(negative: bool, magnitude: u64) -> Option<u64> {
    let fits = i64::try_from(magnitude).is_ok();
    fits.then(|| {
        if negative {
            magnitude.wrapping_neg()
        } else {
            magnitude
        }
    })
}
