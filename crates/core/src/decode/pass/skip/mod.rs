//! The skip lane: validates what nobody wants, 64 bytes at a time, and makes nothing of it.
//!
//! It runs to the end of the innermost open container. At anything that is not plainly valid, and
//! at a key that a path names, it goes back to the last bracket, comma or colon and leaves the
//! rest to `step`, which is its plain twin and finds every fault.

mod grammar;
mod primitives;
mod span;
mod tokens;

use self::grammar::{Grammar, Keys, Nesting};
use self::span::{SPAN, bits_of};
use self::tokens::Tokenizer;
use crate::decode::input::locator::Mark;
use crate::decode::input::window::{Bytes, in_window};
use crate::decode::keys::long_keys::LONGEST_HASHED_KEY;
use crate::decode::keys::shapes::EMPTY;
use crate::decode::pass::Pass;
use crate::decode::pass::containers::{Frame, Kind};
use crate::decode::pass::step::Expect;
use crate::decode::select::matcher::{Fate, Matcher};
use crate::decode::select::paths::LONG_KEY_BIT;
use crate::simd::Simd;
use crate::tape::decode::scan_option;

impl<S: Simd> Pass<'_, S> {
    /// Whether the lane could get anywhere. At the floor, it cannot count items or take every key.
    #[inline(always)]
    pub fn can_skip(&self) -> bool {
        let matcher = &self.scanner.matcher;
        match self.frame().kind {
            _ if self.depth() > self.floor() => true,
            _ if self.depth() == 0 || matcher.fate != Fate::Skip => false,
            Kind::Array => !matcher.wants_more_items(),
            // `select_key` may have to see a `prototype` here.
            _ if self.scanner.frames[self.depth() - 1].is_at_constructor => false,
            _ => !matcher.level_has_wildcard() && matcher.key_lengths() & LONG_KEY_BIT == 0,
        }
    }

    #[inline(always)]
    pub fn run_skip_lane(&mut self) {
        let (simd, bytes, settings) = (self.simd, &*self.window.bytes, &self.scanner.settings);
        let matcher = &self.scanner.matcher;
        let mut names = NameFinder {
            matcher,
            lengths: if self.is_at_floor() {
                matcher.key_lengths()
            } else {
                0
            },
            earlier_quotes: 0,
        };
        let mut tokenizer =
            Tokenizer::new(settings.has(scan_option::LINES), settings.max_int_digits);
        let mut grammar = Grammar::new(self.scanner.expect);
        let in_object = self.frame().kind != Kind::Array;
        let mut nesting = Nesting::new(in_object, settings.max_depth - self.depth());
        let (mut start, mut last_punctuation) = (self.at, None);
        loop {
            let mut nesting_before = nesting;
            let tokens = tokenizer.next(simd, bytes, start);
            let containers = nesting.follow(bytes, start, tokens.brackets);
            let (keys, misplaced) = grammar.check(&tokens, &containers);
            let mut stops = tokens.irregular | containers.irregular | misplaced;
            if names.lengths != 0 {
                // A key with an escape could turn out to be any name.
                stops |= keys.text & tokens.backslashes & containers.outermost;
                stops |= names.find(bytes, start, &keys, containers.outermost);
            }
            let mut punctuation = tokens.brackets | tokens.commas | tokens.colons;
            // A very long key counts towards a limit, which `step` keeps.
            if start - last_punctuation.unwrap_or(self.at) > LONGEST_HASHED_KEY / 2 {
                stops |= grammar.in_key;
            }
            if stops | containers.end == 0 {
                last_punctuation = last_of(start, punctuation).or(last_punctuation);
                start += SPAN;
                start += tokenizer.rest_of_value(simd, bytes, start, grammar.in_key);
                continue;
            }

            let before_stop = (stops & stops.wrapping_neg()).wrapping_sub(1);
            if containers.end & before_stop != 0 {
                self.at = start + containers.end.trailing_zeros() as usize;
                self.scanner.expect = Expect::Separator;
                return;
            }
            punctuation &= before_stop;
            nesting_before.follow(bytes, start, tokens.brackets & before_stop);
            if let Some(last) = last_of(start, punctuation).or(last_punctuation) {
                self.resume_after(last, nesting_before);
            }
            return;
        }
    }

    /// Puts the scanner in the state that `step` would have reached after this punctuation.
    #[inline(always)]
    fn resume_after(&mut self, punctuation: usize, nesting: Nesting) {
        for is_object in nesting.opened() {
            let kind = if is_object { Kind::Listed } else { Kind::Array };
            self.scanner.frames.push(Frame::new(kind, self.top, EMPTY));
        }
        self.at = punctuation + 1;
        self.scanner.expect = match self.window.bytes[in_window(punctuation)] {
            b'[' => Expect::FirstItem,
            b'{' => Expect::FirstKey,
            b':' => Expect::MemberValue,
            b',' => {
                self.scanner.locator.comma = Mark::InWindow(punctuation);
                match self.frame().kind {
                    Kind::Array => Expect::NextItem,
                    _ => Expect::NextKey,
                }
            }
            _ => Expect::Separator,
        };
    }
}

#[inline(always)]
fn last_of(start: usize, mask: u64) -> Option<usize> {
    mask.checked_ilog2().map(|bit| start + bit as usize)
}

/// Looks for the keys that paths name in the container that the lane began in.
struct NameFinder<'a> {
    matcher: &'a Matcher,
    lengths: u64,
    /// The opening quotes of the keys in the last span.
    earlier_quotes: u64,
}

impl NameFinder<'_> {
    /// The closing quotes of those keys, and of any that only `step` can compare.
    #[inline(always)]
    fn find(&mut self, bytes: &Bytes, start: usize, keys: &Keys, outermost: u64) -> u64 {
        let earlier = std::mem::replace(&mut self.earlier_quotes, keys.opening_quotes);
        let mut found = 0;
        for len in bits_of(self.lengths) {
            let ends = keys.opening_quotes << 1 << len | earlier >> (SPAN - 1 - len);
            for bit in bits_of(ends & keys.closing_quotes & outermost) {
                let key = &bytes[start + bit - len..start + bit];
                found |= u64::from(!key.is_ascii() || self.matcher.names_key(key)) << bit;
            }
        }
        found
    }
}
