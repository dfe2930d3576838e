//! The grammar of a number. It keeps none of the text, so a number of any length can be checked
//! in pieces, at no cost in memory.

use crate::decode::error::Fault;

/// What was read last.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Part {
    #[default]
    Nothing,
    Minus,
    /// Only zeros so far in the integer part.
    Zero,
    Integer,
    /// The `-.` of a lenient `-.5`.
    PointAfterMinus,
    Point,
    Fraction,
    ExponentMark,
    ExponentSign,
    Exponent,
}

#[derive(Clone, Copy, Default)]
pub struct NumberGrammar {
    part: Part,
    len: u64,
    valid_len: u64,
    /// Of the integer part, without the zeros that lead it.
    digits: usize,
    is_float: bool,
}

impl NumberGrammar {
    /// Reads as much of `text` as goes on with the number, and returns how much that is.
    /// `is_lenient` also takes what ujson does: `007`, `1.` and `-.5`.
    pub fn read(&mut self, text: &[u8], is_lenient: bool) -> usize {
        use Part::*;
        let mut at = 0;
        while let Some(&byte) = text.get(at) {
            self.part = match (self.part, byte) {
                (Nothing, b'-') => Minus,
                (Zero, b'0'..=b'9') if !is_lenient => break,
                (Nothing | Minus | Zero, b'0') => Zero,
                (Nothing | Minus | Zero | Integer, b'0'..=b'9') => Integer,
                (Minus, b'.') if is_lenient => PointAfterMinus,
                (Zero | Integer, b'.') if is_lenient => Fraction,
                (Zero | Integer, b'.') => Point,
                (PointAfterMinus | Point | Fraction, b'0'..=b'9') => Fraction,
                (Zero | Integer | Fraction, b'e' | b'E') => ExponentMark,
                (ExponentMark, b'+' | b'-') => ExponentSign,
                (ExponentMark | ExponentSign | Exponent, b'0'..=b'9') => Exponent,
                _ => break,
            };
            let mut run = 1;
            if matches!(self.part, Integer | Fraction | Exponent) {
                let rest = text[at + 1..].iter();
                run += rest.take_while(|byte| byte.is_ascii_digit()).count();
            }
            at += run;
            self.len += run as u64;
            match self.part {
                Zero => {}
                Integer => self.digits = self.digits.saturating_add(run),
                Fraction | Exponent => self.is_float = true,
                _ => continue,
            }
            self.valid_len = self.len;
        }
        at
    }

    pub fn has_only_minus(&self) -> bool {
        self.part == Part::Minus
    }

    /// The length of the longest valid number at the start. A fault is blamed on what follows
    /// that, as CPython has it.
    pub fn valid_len(&self) -> u64 {
        self.valid_len
    }

    /// How many digits that number has, if it is an integer.
    pub fn integer_digits(&self) -> Option<usize> {
        (!self.is_float).then_some(self.digits.max(1))
    }

    /// What is wrong if the number stops before `next`, which is nothing at the end of the input.
    pub fn fault_before(&self, next: Option<u8>) -> Option<Fault> {
        Some(match (self.part, next) {
            (Part::Zero, Some(b'0'..=b'9')) => Fault::LeadingZero,
            (Part::Zero | Part::Integer | Part::Fraction | Part::Exponent, _) => return None,
            (_, None) => Fault::CutWord,
            (Part::Nothing | Part::Minus | Part::PointAfterMinus, _) => Fault::NoDigitAfterMinus,
            (Part::Point, _) => Fault::NoDigitAfterPoint,
            (Part::ExponentMark | Part::ExponentSign, _) => Fault::NoDigitInExponent,
        })
    }
}
