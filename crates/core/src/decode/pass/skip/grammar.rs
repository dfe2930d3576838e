//! The order of the tokens in a span. Only brackets are taken one by one.

use super::span::bits_of;
use super::tokens::Tokens;
use crate::decode::input::{Bytes, in_window};
use crate::decode::state::Expect;

/// The container that the lane began in, and those that it has opened since.
#[derive(Clone, Copy)]
pub struct Brackets {
    /// A bit for each, the innermost lowest: one for an object.
    kinds: u64,
    depth: usize,
    max_depth: usize,
}

#[derive(Default)]
pub struct Containers {
    pub opens: u64,
    /// The bytes whose innermost container is an object.
    pub in_object: u64,
    /// The bytes whose innermost container is the one that the lane began in.
    pub outermost: u64,
    /// The bracket that closes that one.
    pub end: u64,
    /// A bracket of the wrong kind, or too deep.
    pub irregular: u64,
}

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}

impl Brackets {
    #[inline(always)]
    pub fn new(in_object: bool, levels_allowed: usize) -> Self {
        Self {
            kinds: in_object.into(),
            depth: 0,
            max_depth: levels_allowed.min(63),
        }
    }

    /// Whether each container that the lane has left open is an object, from the outside in.
    #[inline(always)]
    pub fn opened(self) -> impl Iterator<Item = bool> {
        (0..self.depth)
            .rev()
            .map(move |bit| self.kinds >> bit & 1 == 1)
    }

    #[inline(always)]
    pub fn follow(&mut self, bytes: &Bytes, start: usize, brackets: u64) -> Containers {
        let mut found = Containers {
            in_object: all_if(self.kinds & 1 == 1),
            outermost: all_if(self.depth == 0),
            ..Containers::default()
        };
        for bit in bits_of(brackets) {
            let bracket = bytes[in_window(start + bit)];
            // In ASCII, one bit tells braces from square brackets, and another opening from closing.
            let (kind, opens) = (u64::from(bracket >> 5 & 1), bracket & 2 != 0);
            found.opens |= u64::from(opens) << bit;
            let is_mismatch = !opens & (self.kinds & 1 != kind);
            if is_mismatch | (self.depth == if opens { self.max_depth } else { 0 }) {
                match is_mismatch | opens {
                    true => found.irregular = 1 << bit,
                    false => found.end = 1 << bit,
                }
                break;
            }
            self.kinds = if opens {
                self.kinds << 1 | kind
            } else {
                self.kinds >> 1
            };
            self.depth = if opens {
                self.depth + 1
            } else {
                self.depth - 1
            };
            let later = !1 << bit;
            found.in_object = found.in_object & !later | all_if(self.kinds & 1 == 1) & later;
            found.outermost = found.outermost & !later | all_if(self.depth == 0) & later;
        }
        found
    }
}

pub struct Keys {
    pub opening_quotes: u64,
    pub closing_quotes: u64,
    /// From each opening quote up to, but without, the closing one.
    pub text: u64,
}

/// Checks each token against the one before it. Each field is a carry: one if the last span ended while
/// something was still to come.
pub struct Grammar {
    after_open: u64,
    wants_key: u64,
    in_key: u64,
    wants_colon: u64,
    wants_value: u64,
}

#[inline(always)]
fn add_with_carry(left: u64, right: u64, carry: &mut u64) -> u64 {
    let (sum, first) = left.overflowing_add(right);
    let (sum, second) = sum.overflowing_add(*carry);
    *carry = u64::from(first) + u64::from(second);
    sum
}

/// The first byte after each of `tokens` that is not in `gaps`. Adding a bit to a run of ones
/// carries it past the end of that run.
#[inline(always)]
fn next_after(tokens: u64, gaps: u64, carry: &mut u64) -> u64 {
    match gaps {
        0 => tokens << 1 | std::mem::replace(carry, tokens >> 63),
        _ => add_with_carry(tokens, tokens | gaps, carry) & !gaps,
    }
}

impl Grammar {
    #[inline(always)]
    pub fn new(expect: Expect) -> Self {
        Self {
            after_open: matches!(expect, Expect::FirstItem | Expect::FirstKey).into(),
            wants_key: (expect == Expect::NextKey).into(),
            in_key: 0,
            wants_colon: (expect == Expect::Colon).into(),
            wants_value: matches!(expect, Expect::NextItem | Expect::MemberValue).into(),
        }
    }

    /// One if the last span ended inside a key.
    #[inline(always)]
    pub fn in_key(&self) -> u64 {
        self.in_key
    }

    /// Returns the keys, and the tokens that may not stand where they do.
    #[inline(always)]
    pub fn check(&mut self, tokens: &Tokens, containers: &Containers) -> (Keys, u64) {
        // Minified text gets a copy of the code that is compiled for having no gaps.
        match tokens.whitespace {
            0 => self.check_across(0, tokens, containers),
            gaps => self.check_across(gaps, tokens, containers),
        }
    }

    #[inline(always)]
    fn check_across(&mut self, gaps: u64, tokens: &Tokens, containers: &Containers) -> (Keys, u64) {
        let in_object = containers.in_object;
        let closes = tokens.brackets & !containers.opens;
        let firsts = next_after(containers.opens, gaps, &mut self.after_open) & !closes;
        let keys =
            next_after(tokens.commas & in_object, gaps, &mut self.wants_key) | firsts & in_object;
        let before_values = tokens.colons | tokens.commas & !in_object;
        let values = next_after(before_values, gaps, &mut self.wants_value) | firsts;

        let key_starts = keys & tokens.string_starts;
        let sum = add_with_carry(key_starts, tokens.strings, &mut self.in_key);
        let key_ends = sum & !tokens.strings;
        let colons = next_after(key_ends, gaps, &mut self.wants_colon);

        // What is left over follows a value, and can only be a comma or a closing bracket.
        let starts = tokens.string_starts | tokens.word_starts | containers.opens;
        let misplaced = (starts ^ (keys | values)) | (keys ^ key_starts) | (colons ^ tokens.colons);
        let keys = Keys {
            opening_quotes: key_starts,
            closing_quotes: key_ends,
            text: tokens.strings & !sum,
        };
        (keys, misplaced)
    }
}
