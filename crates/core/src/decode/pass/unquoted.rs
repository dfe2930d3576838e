//! Numbers and literals. A word is gathered whole before it is read, so a cut changes nothing.

use std::collections::TryReserveError;

use super::step::Token;
use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::number::numeral::{MAX_SAFE_INTEGER, Numeral, safe_integer_slot, signed_bits};
use crate::decode::text::text_buffer::clear_and_trim;
use crate::simd::Simd;
use crate::tape::decode::{constant, numeral, scan_option, slot, tagged, word};

const LITERALS: [(&[u8], u64); 3] = [
    (b"true", word(constant::TRUE)),
    (b"false", word(constant::FALSE)),
    (b"null", word(constant::NULL)),
];

const NON_FINITE: [(&[u8], u64); 3] = [
    (b"NaN", f64::NAN.to_bits() << 1 >> 1),
    (b"Infinity", f64::INFINITY.to_bits()),
    (b"-Infinity", f64::NEG_INFINITY.to_bits()),
];

/// As much of an unknown word as an error shows.
const SHOWN: usize = 24;

pub const fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
}

fn starts_number(word: &[u8]) -> bool {
    match word {
        [b'-', b'A'..=b'Z' | b'a'..=b'z', ..] => false,
        [first, ..] => matches!(first, b'-' | b'0'..=b'9'),
        [] => false,
    }
}

/// A word that a window's end has cut.
#[derive(Default)]
pub struct CutWord {
    bytes: Vec<u8>,
    /// Whether its fault is settled, whatever follows. Of the rest, only the last byte is kept.
    is_spoiled: bool,
}

impl CutWord {
    pub fn clear(&mut self) {
        clear_and_trim(&mut self.bytes);
        self.is_spoiled = false;
    }

    fn append(&mut self, piece: &[u8], is_lenient: bool) -> Result<(), TryReserveError> {
        let Some(&last) = piece.last() else {
            return Ok(());
        };
        let len_before = self.bytes.len();
        if self.is_spoiled {
            self.bytes[len_before - 1] = last;
            return Ok(());
        }
        self.bytes.try_reserve(piece.len())?;
        self.bytes.extend_from_slice(piece);
        // Judged only each time that it has doubled, so that a long number takes linear time.
        let start = &self.bytes[..self.bytes.len() - 1];
        if start.len() >= SHOWN && self.bytes.len().leading_zeros() < len_before.leading_zeros() {
            self.is_spoiled = !starts_number(start)
                || match Numeral::parse(start, is_lenient) {
                    Ok(numeral) => numeral.len < start.len(),
                    Err(flaw) => !flaw.is_cut,
                };
        }
        Ok(())
    }
}

/// Whether `word` is a whole value and `next` starts another, as in `truefalse` or `1null`.
fn is_between_values<'a>(word: impl DoubleEndedIterator<Item = &'a u8> + Clone, next: u8) -> bool {
    let can_follow_number = matches!(next, b't' | b'f' | b'n' | b'N' | b'I' | b'-');
    let is_word = |(name, _): &(&[u8], u64)| word.clone().eq(name.iter());
    match (word.clone().next(), word.clone().next_back()) {
        (Some(b'-' | b'0'..=b'9'), Some(b'0'..=b'9')) => can_follow_number,
        _ => {
            (can_follow_number || next.is_ascii_digit())
                && LITERALS.iter().chain(&NON_FINITE).any(is_word)
        }
    }
}

impl<'a, S: Simd> Pass<'a, S> {
    pub fn continue_word(&mut self) -> Outcome<bool> {
        let piece = self.word_piece();
        self.at += piece.len();
        let may_go_on = self.at == self.end && !self.is_last;
        if self.scanner.token == Token::None && !may_go_on {
            return self.accept_word(piece).map(|()| true);
        }

        let is_lenient = self.has(scan_option::LENIENT);
        if self.scanner.word.append(piece, is_lenient).is_err() {
            return self.fail_at_token(Fault::OutOfMemory);
        }
        let longest = self.scanner.settings.max_string_length;
        if self.scanner.word.bytes.len() > longest {
            return self.fail_at_token(Fault::TokenTooLong(longest));
        }
        self.scanner.token = if may_go_on { Token::Word } else { Token::None };
        if !may_go_on {
            let mut whole = std::mem::take(&mut self.scanner.word);
            self.accept_word(&whole.bytes)?;
            whole.clear();
            self.scanner.word = whole;
        }
        Ok(!may_go_on)
    }

    /// As much of the word as this window has.
    #[inline(always)]
    fn word_piece(&self) -> &'a [u8] {
        let rest = &self.window.bytes[self.at..self.end];
        let len = if self.has(scan_option::MULTIPLE_VALUES) && self.depth() == 0 {
            let before = |len| self.scanner.word.bytes.iter().chain(&rest[..len]);
            let goes_on = |&len: &usize| {
                is_word_byte(rest[len]) && !is_between_values(before(len), rest[len])
            };
            (0..rest.len()).take_while(goes_on).count()
        } else {
            rest.iter().take_while(|&&byte| is_word_byte(byte)).count()
        };
        &rest[..len]
    }

    fn accept_word(&mut self, word: &[u8]) -> Outcome {
        let ends_input = self.at == self.end;
        if !starts_number(word) {
            let (value, len) = self.read_literal(word, ends_input)?;
            self.refuse_rest(word, len)?;
            return self.accept_primitive(value);
        }
        let numeral = match Numeral::parse(word, self.has(scan_option::LENIENT)) {
            Ok(numeral) => numeral,
            Err(flaw) if flaw.is_cut && ends_input => {
                return self.fail_in_word(Fault::CutWord, flaw.at);
            }
            Err(flaw) => return self.fail_in_word(flaw.fault, flaw.at),
        };
        self.refuse_rest(word, numeral.len)?;
        if ends_input && self.depth() > 0 && !self.has(scan_option::PARTIAL) {
            // The number may have lost digits, so it must not be delivered as an item.
            return self.fail_here(Fault::CutOff(self.wanted_when(self.expect_after_value())));
        }
        let value = self.number_slot(&numeral)?;
        self.accept_primitive(value)
    }

    fn read_literal(&self, word: &[u8], ends_input: bool) -> Outcome<(u64, usize)> {
        let find = |table: &[(&[u8], u64)]| {
            let entry = table.iter().find(|(name, _)| word.starts_with(name));
            entry.map(|(name, value)| (*value, name.len()))
        };
        let starts = |table: &[(&[u8], u64)]| table.iter().any(|(name, _)| name.starts_with(word));
        let allows_nan = self.has(scan_option::ALLOW_NAN);
        match (find(&LITERALS), find(&NON_FINITE)) {
            (Some(literal), _) => Ok(literal),
            (_, Some(number)) if allows_nan => Ok(number),
            (_, Some(_)) => self.fail_at_token(Fault::NanRefused),
            _ if ends_input && (starts(&LITERALS) || allows_nan && starts(&NON_FINITE)) => {
                self.fail_at_token(Fault::CutWord)
            }
            _ => {
                let shown = word.iter().take(SHOWN).map(|&byte| byte.into());
                self.fail_at_token(Fault::UnknownWord(shown.collect()))
            }
        }
    }

    /// No character of a word can follow a value.
    fn refuse_rest(&self, word: &[u8], len: usize) -> Outcome {
        let Some(&found) = word.get(len) else {
            return Ok(());
        };
        let wanted = self.wanted_when(self.expect_after_value());
        self.fail_in_word(
            Fault::Unexpected {
                wanted,
                found: found.into(),
            },
            len,
        )
    }

    fn fail_in_word(&self, fault: Fault, offset: usize) -> Outcome {
        self.fail(
            fault,
            self.place(self.scanner.locator.token)
                .moved(offset.cast_signed()),
        )
    }

    fn number_slot(&mut self, number: &Numeral) -> Outcome<u64> {
        if !number.is_integer() {
            return match self.has(scan_option::FLOAT_HOOK) {
                true => Ok(self.numeral_slot(number, numeral::FLOAT_HOOK)),
                false => self.double_slot(number),
            };
        }
        let (digits, limit) = (number.integer.len(), self.scanner.settings.max_int_digits);
        if digits > limit {
            return self.fail_at_token(Fault::TooManyDigits { digits, limit });
        }
        if self.has(scan_option::INT_HOOK) {
            return Ok(self.numeral_slot(number, numeral::INT_HOOK));
        }
        let magnitude = number.magnitude().unwrap_or(u64::MAX);
        Ok(if magnitude <= MAX_SAFE_INTEGER {
            safe_integer_slot(number.negative, magnitude)
        } else if self.has(scan_option::BIG_INTS_AS_NUMBERS) {
            self.double_slot(number)?
        } else if self.has(scan_option::BIG_INTS_AS_STRINGS) {
            self.text_slot(number)
        } else if let Some(bits) = signed_bits(number.negative, magnitude) {
            tagged(slot::BIG_INT, 0, self.records.add(&[bits]))
        } else {
            self.numeral_slot(number, numeral::BIG_INT)
        })
    }

    fn double_slot(&mut self, number: &Numeral) -> Outcome<u64> {
        let text = &mut self.scanner.reader.text;
        number.write(&mut text.latin1);
        let parsed = lexical_core::parse::<f64>(&text.latin1);
        text.clear();
        match parsed {
            Ok(value) => Ok(value.to_bits()),
            Err(_) => self.fail_at_token(Fault::UnreadableNumber),
        }
    }

    fn text_slot(&mut self, number: &Numeral) -> u64 {
        number.write(&mut self.scanner.reader.text.latin1);
        self.strings.add_text(&mut self.scanner.reader.text)
    }

    fn numeral_slot(&mut self, number: &Numeral, kind: u16) -> u64 {
        let text = self.text_slot(number);
        tagged(slot::NUMERAL, kind.into(), self.records.add(&[text]))
    }
}
