//! Where the tokens are in a span.
//!
//! Strings are found as in Langdale and Lemire's simdjson: by a running XOR of the quotes.

use super::primitives::{is_plain_word, plain_decimals};
use super::span::{SPAN, Span, bits_of};
use crate::decode::input::{Bytes, in_window};
use crate::decode::text::{HEX_VALUES, SHORT_ESCAPES};
use crate::simd::{Simd, chunk_at};

/// With fewer in a span, it is quicker to check each by itself.
const MANY_WORDS: u32 = 3;

pub struct Tokens {
    /// From each opening quote up to, but without, the closing one.
    pub strings: u64,
    pub string_starts: u64,
    pub backslashes: u64,
    /// The first bytes of numbers and literals.
    pub word_starts: u64,
    pub whitespace: u64,
    pub brackets: u64,
    pub commas: u64,
    pub colons: u64,
    /// Where a token is not plainly valid. The zero that follows a window's content is such a place.
    pub irregular: u64,
}

pub struct Tokenizer {
    in_lines: bool,
    max_int_digits: usize,
    /// All ones if the last span ended inside a string.
    in_string: u64,
    /// One if it ended with the backslash of an escape.
    in_escape: u64,
    /// One if it ended with a byte of a number or literal.
    in_word: u64,
}

impl Tokenizer {
    /// For text that starts between two tokens.
    #[inline(always)]
    pub fn new(in_lines: bool, max_int_digits: usize) -> Self {
        Self {
            in_lines,
            max_int_digits,
            in_string: 0,
            in_escape: 0,
            in_word: 0,
        }
    }

    #[inline(always)]
    pub fn next(&mut self, simd: impl Simd, bytes: &Bytes, start: usize) -> Tokens {
        let span = Span::at(simd, bytes, start);
        let (mut quotes, mut whitespace, mut irregular) = (span.equal(b'"'), span.equal(b' '), 0);
        let backslashes = span.equal(b'\\');
        if backslashes | self.in_escape != 0 {
            quotes &= !self.escaped(bytes, start, backslashes, &mut irregular);
        }
        let strings = simd.running_xor(quotes) ^ self.in_string;
        // The top bit of `strings` says the same, but the next span would have to wait for it.
        self.in_string ^= u64::from(quotes.count_ones() % 2).wrapping_neg();
        let controls = span.between(0, 0x1F);
        if controls != 0 {
            irregular |= controls & strings;
            whitespace |= span.equal(b'\t') | span.equal(b'\r');
            match self.in_lines {
                true => irregular |= span.equal(b'\n'),
                false => whitespace |= span.equal(b'\n'),
            }
        }

        let outside = !(strings | quotes);
        let (brackets, commas, colons) = (span.brackets(), span.equal(b','), span.equal(b':'));
        let words = outside & !(whitespace | brackets | commas | colons);
        let word_starts = words & !(words << 1 | self.in_word);
        self.in_word = words >> 63;
        let mut unchecked = word_starts;
        if word_starts.count_ones() >= MANY_WORDS && self.max_int_digits >= SPAN {
            unchecked &= !plain_decimals(span, words, word_starts);
        }
        for bit in bits_of(unchecked) {
            let word = chunk_at(bytes, in_window(start + bit));
            irregular |= u64::from(!is_plain_word(simd, word, self.max_int_digits)) << bit;
        }
        Tokens {
            strings,
            string_starts: strings & quotes,
            backslashes,
            word_starts,
            whitespace: whitespace & outside,
            brackets: brackets & outside,
            commas: commas & outside,
            colons: colons & outside,
            irregular,
        }
    }

    #[inline(always)]
    pub fn is_in_escape(&self) -> bool {
        self.in_escape != 0
    }

    /// The bytes that follow the backslash of an escape. A faulty escape is `irregular`.
    #[inline(always)]
    fn escaped(&mut self, bytes: &Bytes, start: usize, all: u64, irregular: &mut u64) -> u64 {
        let mut escaped = std::mem::take(&mut self.in_escape);
        let mut backslashes = all & !escaped;
        while backslashes != 0 {
            let bit = backslashes.trailing_zeros() as usize;
            let is_valid = match *chunk_at::<u8, 6>(bytes, in_window(start + bit)) {
                [_, b'u', digits @ ..] => {
                    let or_value = |all, &digit: &u8| all | HEX_VALUES[usize::from(digit)];
                    digits.iter().fold(0, or_value) < 16
                }
                [_, name, ..] => SHORT_ESCAPES[usize::from(name)] != 0,
            };
            *irregular |= u64::from(!is_valid) << bit;
            escaped |= 2 << bit;
            backslashes &= !(3 << bit);
            self.in_escape = u64::from(bit == SPAN - 1);
        }
        escaped
    }
}
