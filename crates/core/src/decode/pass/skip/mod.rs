//! The skip lane: validates what nobody wants, 64 bytes at a time, and makes nothing of it.
//!
//! It runs to the end of the innermost open container. At anything that is not plainly valid, and
//! at a key that a path names, it goes back to the last bracket, comma or colon and leaves the
//! rest to `step`, which is its plain twin and finds every fault.

mod grammar;
mod primitives;
mod span;
mod tokens;

use self::grammar::{Brackets, Grammar, Keys};
use self::span::{SPAN, bits_of};
use self::tokens::Tokenizer;
use super::Pass;
use crate::decode::input::{Bytes, in_window};
use crate::decode::keys::LONGEST_HASHED_KEY;
use crate::decode::select::{Cursor, Fate, LONG_KEY_BIT};
use crate::decode::state::{Expect, Kind};
use crate::decode::text::next_stop;
use crate::simd::Simd;
use crate::tape::decode::scan_option;

impl<S: Simd> Pass<'_, S> {
    /// Whether the lane could get anywhere. It cannot count items for the matcher, or give it every key.
    #[inline(always)]
    pub fn can_use_skip_lane(&self) -> bool {
        let (depth, matcher) = (self.depth(), &self.reading.matcher);
        let cursor = matcher.cursor();
        match self.reading.nesting.innermost().kind {
            _ if depth > matcher.depth() => true,
            _ if depth == 0 || matcher.fate() != Fate::Skip => false,
            Kind::Array => !cursor.wants_more_items(),
            // `select_key` may have to see a `prototype` here.
            _ if self.reading.nesting.parent().is_at_constructor => false,
            _ => !cursor.has_wildcard() && cursor.key_lengths() & LONG_KEY_BIT == 0,
        }
    }

    #[inline(always)]
    pub fn run_skip_lane(&mut self) {
        let (simd, bytes, settings) = (self.simd, self.window.bytes(), &self.reading.settings);
        let cursor = self.reading.matcher.cursor();
        let mut names = NameFinder {
            cursor,
            lengths: if self.is_at_matcher() {
                cursor.key_lengths()
            } else {
                0
            },
            earlier_quotes: 0,
        };
        let mut tokenizer =
            Tokenizer::new(settings.has(scan_option::LINES), settings.max_int_digits);
        let mut grammar = Grammar::new(self.expect());
        let in_object = !self.is_in_array();
        let mut brackets = Brackets::new(in_object, settings.max_depth - self.depth());
        let (mut start, mut last_punctuation) = (self.at, None);
        loop {
            let mut brackets_before = brackets;
            let tokens = tokenizer.next(simd, bytes, start);
            let containers = brackets.follow(bytes, start, tokens.brackets);
            // A very long key counts towards a limit, which `step` keeps.
            let is_far = start - last_punctuation.unwrap_or(self.at) > LONGEST_HASHED_KEY / 2;
            let in_long_key = grammar.in_key() & u64::from(is_far);
            let (keys, misplaced) = grammar.check(&tokens, &containers);
            let mut stops = tokens.irregular | containers.irregular | misplaced | in_long_key;
            if names.lengths != 0 && containers.outermost != 0 {
                // A key with an escape could turn out to be any name.
                stops |= keys.text & tokens.backslashes & containers.outermost;
                stops |= names.find(bytes, start, &keys, containers.outermost);
            }
            let mut punctuation = tokens.brackets | tokens.commas | tokens.colons;
            if stops | containers.end == 0 {
                last_punctuation = last_of(start, punctuation).or(last_punctuation);
                names.earlier_quotes = keys.opening_quotes;
                start += SPAN;
                // A long string is passed more quickly. Doing so for every string would make each
                // span wait for the one before it.
                if tokens.strings == u64::MAX && !tokenizer.is_in_escape() {
                    names.earlier_quotes = 0;
                    start = next_stop(simd, bytes, start);
                }
                continue;
            }

            let before_stop = (stops & stops.wrapping_neg()).wrapping_sub(1);
            if containers.end & before_stop != 0 {
                self.at = start + containers.end.trailing_zeros() as usize;
                self.reading.progress.set_expect(Expect::Separator);
                return;
            }
            punctuation &= before_stop;
            brackets_before.follow(bytes, start, tokens.brackets & before_stop);
            if let Some(last) = last_of(start, punctuation).or(last_punctuation) {
                self.resume_after(last, brackets_before);
            }
            return;
        }
    }

    /// Puts the scanner in the state that `step` would have reached after this punctuation.
    #[inline(always)]
    fn resume_after(&mut self, punctuation: usize, brackets: Brackets) {
        for is_object in brackets.opened() {
            let kind = if is_object { Kind::Listed } else { Kind::Array };
            self.reading.nesting.push(kind, self.output.top());
        }
        self.at = punctuation;
        match self.window.bytes()[in_window(punctuation)] {
            b'[' => self.pass_to(Expect::FirstItem),
            b'{' => self.pass_to(Expect::FirstKey),
            b':' => self.pass_to(Expect::MemberValue),
            b',' => self.pass_comma(),
            _ => self.pass_to(Expect::Separator),
        }
    }
}

#[inline(always)]
fn last_of(start: usize, mask: u64) -> Option<usize> {
    mask.checked_ilog2().map(|bit| start + bit as usize)
}

/// Looks for the keys that paths name in the container that the lane began in.
struct NameFinder<'a> {
    cursor: &'a Cursor,
    lengths: u64,
    /// The opening quotes of the keys in the last span.
    earlier_quotes: u64,
}

impl NameFinder<'_> {
    /// The closing quotes of those keys, and of any that only `step` can compare.
    #[inline(always)]
    fn find(&self, bytes: &Bytes, start: usize, keys: &Keys, outermost: u64) -> u64 {
        let earlier = self.earlier_quotes;
        let mut found = 0;
        for len in bits_of(self.lengths) {
            let ends = keys.opening_quotes << 1 << len | earlier >> (SPAN - 1 - len);
            for bit in bits_of(ends & keys.closing_quotes & outermost) {
                let key = &bytes[start + bit - len..start + bit];
                found |= u64::from(!key.is_ascii() || self.cursor.names_key(key)) << bit;
            }
        }
        found
    }
}
