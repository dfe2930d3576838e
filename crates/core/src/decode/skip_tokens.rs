//! Where the tokens are in 64 bytes, for the skip lane. Bit `i` of each mask stands for byte `i`.
//!
//! Strings are found as in Langdale and Lemire's simdjson: by a running XOR of the quotes.

use super::string_reader::{HEX_VALUES, SHORT_ESCAPES};
use super::window::{Bytes, within};
use crate::simd::{BLOCK, Block, Simd, chunk_at};

pub const SPAN: usize = 2 * BLOCK;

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

/// The indexes of the bits that are set, from the lowest.
#[inline(always)]
pub fn bits_of(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let bit = (mask != 0).then_some(mask.trailing_zeros() as usize);
            mask &= mask.wrapping_sub(1);
            bit
        },
    )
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
        let span: &[u8; SPAN] = chunk_at(bytes, within(start));
        let (low, high): (&Block, &Block) = (chunk_at(span, 0), chunk_at(span, BLOCK));
        macro_rules! mask {
            ($method:ident($($argument:expr),*)) => {
                u64::from(simd.$method(low, $($argument),*))
                    | u64::from(simd.$method(high, $($argument),*)) << BLOCK
            };
            ($byte:literal) => {
                mask!(equal(&[$byte; BLOCK]))
            };
        }

        let (mut quotes, mut whitespace, mut irregular) = (mask!(b'"'), mask!(b' '), 0);
        let backslashes = mask!(b'\\');
        if backslashes | self.in_escape != 0 {
            quotes &= !self.escaped(bytes, start, backslashes, &mut irregular);
        }
        let strings = simd.running_xor(quotes) ^ self.in_string;
        self.in_string = (strings.cast_signed() >> 63).cast_unsigned();
        let controls = mask!(between(0, 0x1F));
        if controls != 0 {
            irregular |= controls & strings;
            whitespace |= mask!(b'\t') | mask!(b'\r');
            match self.in_lines {
                true => irregular |= mask!(b'\n'),
                false => whitespace |= mask!(b'\n'),
            }
        }

        let outside = !(strings | quotes);
        let (brackets, commas, colons) = (mask!(brackets()), mask!(b','), mask!(b':'));
        let words = outside & !(whitespace | brackets | commas | colons);
        let word_starts = words & !(words << 1 | self.in_word);
        self.in_word = words >> 63;
        for bit in bits_of(word_starts) {
            let word = chunk_at(bytes, within(start + bit));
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

    /// The bytes that follow the backslash of an escape. A faulty escape is `irregular`.
    #[inline(always)]
    fn escaped(&mut self, bytes: &Bytes, start: usize, all: u64, irregular: &mut u64) -> u64 {
        let mut escaped = std::mem::take(&mut self.in_escape);
        let mut backslashes = all & !escaped;
        while backslashes != 0 {
            let bit = backslashes.trailing_zeros() as usize;
            let is_valid = match *chunk_at::<u8, 6>(bytes, within(start + bit)) {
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

/// Whether `text` starts with a literal or a standard number, and shows that it ends there.
#[inline(always)]
fn is_plain_word(simd: impl Simd, text: &Block, max_int_digits: usize) -> bool {
    let len = match &[text[0], text[1], text[2], text[3]] {
        [..=b'9', ..] => number_len(simd, text, max_int_digits),
        start => {
            // Without branches, since which literal comes next is hard to predict.
            let is_false = (start == b"fals") & (text[4] == b'e');
            (is_false | (start == b"true") | (start == b"null"))
                .then_some(4 + usize::from(is_false))
        }
    };
    let next = len.and_then(|len| text.get(len));
    matches!(
        next,
        Some(b',' | b']' | b'}' | b' ' | b'\n' | b'\r' | b'\t')
    )
}

#[inline(always)]
fn number_len(simd: impl Simd, text: &Block, max_int_digits: usize) -> Option<usize> {
    let digits = u64::from(simd.between(text, b'0', b'9'));
    let after_digits = |at: usize| {
        let count = (digits >> at).trailing_ones() as usize;
        (count > 0).then_some(at + count)
    };
    let first = usize::from(text[0] == b'-');
    let mut end = after_digits(first)?;
    if end - first > max_int_digits || text[first] == b'0' && end - first > 1 {
        return None;
    }
    if *text.get(end)? == b'.' {
        end = after_digits(end + 1)?;
    }
    if *text.get(end)? | 0x20 == b'e' {
        let has_sign = matches!(text.get(end + 1)?, b'+' | b'-');
        end = after_digits(end + 1 + usize::from(has_sign))?;
    }
    Some(end)
}
