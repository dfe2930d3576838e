//! Checks numbers and literals, without reading their values.

use super::span::Span;
use crate::simd::{Block, Simd};

/// The starts of the numbers that lie whole in the span, if all of them are valid and have no
/// exponent. Otherwise nothing. `words` has every byte of a number or literal.
#[inline(always)]
pub fn plain_decimals(span: Span<impl Simd>, words: u64, word_starts: u64) -> u64 {
    let (digits, minuses, points) = (span.between(b'0', b'9'), span.equal(b'-'), span.equal(b'.'));
    let before_last_word = u64::MAX.unbounded_shr(words.leading_ones());
    let starts = word_starts & before_last_word & (digits | minuses);
    // Adding a bit to a run of ones clears the run, and sets the bit after it.
    let text = words & !words.wrapping_add(starts);
    let signs = starts & minuses;
    let first_digits = starts & digits | signs << 1;
    let points = points & digits.wrapping_add(first_digits) & text;

    let lacks_digit = (first_digits | points << 1) & !digits;
    let follows_leading_zero = (first_digits & span.equal(b'0')) << 1 & digits;
    let others = text & !(digits | signs | points);
    if lacks_digit | follows_leading_zero | others == 0 {
        starts
    } else {
        0
    }
}

/// Whether `text` starts with a literal or a standard number, and shows that it ends there.
#[inline(always)]
pub fn is_plain_word(simd: impl Simd, text: &Block, max_int_digits: usize) -> bool {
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
