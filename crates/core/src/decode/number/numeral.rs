//! The grammar of a number, for any length and with every way of being wrong.

use crate::decode::error::Fault;

/// The longest number at the start of a word, in parts.
pub struct Numeral<'a> {
    pub negative: bool,
    /// Without the zeros that lead it; never empty.
    pub integer: &'a [u8],
    pub fraction: Option<&'a [u8]>,
    /// With its `e` and sign; empty if there is none.
    pub exponent: &'a [u8],
    pub len: usize,
}

pub struct Malformed {
    pub fault: Fault,
    /// The offset to blame: the end of the longest valid number, as CPython has it.
    pub at: usize,
    /// Whether more input could have mended it.
    pub is_cut: bool,
}

fn digits_at(word: &[u8], start: usize) -> &[u8] {
    let rest = &word[start..];
    &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()]
}

impl<'a> Numeral<'a> {
    /// `lenient` also takes what ujson does: `007`, `1.` and `-.5`.
    pub fn parse(word: &'a [u8], lenient: bool) -> Result<Self, Malformed> {
        let malformed = |fault, at, reached| {
            Err(Malformed {
                fault,
                at,
                is_cut: reached == word.len(),
            })
        };
        let negative = word.starts_with(b"-");
        let first = usize::from(negative);
        let written = digits_at(word, first);
        let mut len = first + written.len();
        let fraction = (word.get(len) == Some(&b'.')).then(|| digits_at(word, len + 1));

        if written.is_empty() && !(lenient && fraction.is_some_and(|digits| !digits.is_empty())) {
            let reached = len + usize::from(lenient && fraction.is_some());
            return malformed(Fault::NoDigitAfterMinus, 0, reached);
        }
        if written.len() > 1 && written[0] == b'0' && !lenient {
            return malformed(Fault::LeadingZero, first + 1, 0);
        }
        if let Some(digits) = fraction {
            if digits.is_empty() && !lenient {
                return malformed(Fault::NoDigitAfterPoint, len, len + 1);
            }
            len += 1 + digits.len();
        }
        let exponent_start = len;
        if matches!(word.get(len), Some(b'e' | b'E')) {
            let digits = len + 1 + usize::from(matches!(word.get(len + 1), Some(b'+' | b'-')));
            match digits_at(word, digits).len() {
                0 => return malformed(Fault::NoDigitInExponent, len, digits),
                count => len = digits + count,
            }
        }
        let zeros = written.iter().take_while(|&&digit| digit == b'0').count();
        let integer = if zeros == written.len() {
            b"0"
        } else {
            &written[zeros..]
        };
        Ok(Self {
            negative,
            integer,
            fraction,
            exponent: &word[exponent_start..len],
            len,
        })
    }

    pub fn is_integer(&self) -> bool {
        self.fraction.is_none() && self.exponent.is_empty()
    }

    /// The integer part, if it fits.
    pub fn magnitude(&self) -> Option<u64> {
        let append =
            |value: u64, digit: &u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
        self.integer.iter().try_fold(0, append)
    }

    /// Appends the number as valid JSON: as it was written, unless it was read leniently.
    pub fn write(&self, text: &mut Vec<u8>) {
        if self.negative {
            text.push(b'-');
        }
        text.extend_from_slice(self.integer);
        if let Some(digits) = self.fraction {
            text.push(b'.');
            text.extend_from_slice(if digits.is_empty() { b"0" } else { digits });
        }
        text.extend_from_slice(self.exponent);
    }
}

pub const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// The slot for an integer that a double holds exactly.
#[inline(always)]
pub fn safe_integer_slot(negative: bool, magnitude: u64) -> u64 {
    match i32::try_from(magnitude) {
        Ok(small) if !negative => crate::tape::decode::int(small),
        Ok(small @ 1..) => crate::tape::decode::int(-small),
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
