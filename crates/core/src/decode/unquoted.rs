//! Numbers and literals. A word is gathered whole before it is read, so a cut changes nothing.

use super::error::Fault;
use super::number::{MAX_SAFE_INTEGER, Numeral, safe_integer_slot, signed_bits};
use super::pass::{Outcome, Pass};
use super::step::Token;
use super::text_buffer::clear_and_trim;
use crate::simd::Simd;
use crate::tape::decode::{constant, numeral, pointing, scan_option, slot, word};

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

impl<S: Simd> Pass<'_, S> {
    pub fn continue_word(&mut self) -> Outcome<bool> {
        let rest = &self.window.bytes[self.at..self.window.len];
        let piece = &rest[..rest.iter().take_while(|&&byte| is_word_byte(byte)).count()];
        self.at += piece.len();
        let may_go_on = self.at == self.window.len && !self.is_last;
        if self.scanner.token == Token::None && !may_go_on {
            return self.accept_word(piece).map(|()| true);
        }

        let longest = self.scanner.settings.max_string_length;
        if self.scanner.word.len() + piece.len() > longest {
            return self.fail_at_token(Fault::TokenTooLong(longest));
        }
        if self.scanner.word.try_reserve(piece.len()).is_err() {
            return self.fail_at_token(Fault::OutOfMemory);
        }
        self.scanner.word.extend_from_slice(piece);
        self.scanner.token = if may_go_on { Token::Word } else { Token::None };
        if !may_go_on {
            let mut whole = std::mem::take(&mut self.scanner.word);
            self.accept_word(&whole)?;
            clear_and_trim(&mut whole);
            self.scanner.word = whole;
        }
        Ok(!may_go_on)
    }

    fn accept_word(&mut self, word: &[u8]) -> Outcome {
        let ends_input = self.at == self.window.len;
        let starts_number = match word {
            [b'-', b'A'..=b'Z' | b'a'..=b'z', ..] => false,
            [first, ..] => matches!(first, b'-' | b'0'..=b'9'),
            [] => false,
        };
        if !starts_number {
            let (value, len) = self.read_literal(word, ends_input)?;
            self.refuse_rest(word, len)?;
            return self.accept_primitive(value);
        }
        let numeral = match Numeral::parse(word, self.has(scan_option::LENIENT)) {
            Ok(numeral) => numeral,
            Err(flaw) if flaw.is_cut && ends_input => {
                return self.fail_in_word(Fault::CutWord, flaw.at);
            }
            Err(flaw) => return self.fail_in_word(Fault::MalformedNumber(flaw.why), flaw.at),
        };
        self.refuse_rest(word, numeral.len)?;
        if ends_input && self.depth() > 0 {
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
                let shown = String::from_utf8_lossy(&word[..word.len().min(SHOWN)]);
                self.fail_at_token(Fault::UnknownWord(shown.into_owned()))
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
            pointing(slot::BIG_INT, 0, self.records.add(&[bits]))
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
            Err(_) => self.fail_at_token(Fault::MalformedNumber("it cannot be read as a double")),
        }
    }

    fn text_slot(&mut self, number: &Numeral) -> u64 {
        number.write(&mut self.scanner.reader.text.latin1);
        self.strings.add_text(&mut self.scanner.reader.text)
    }

    fn numeral_slot(&mut self, number: &Numeral, kind: u16) -> u64 {
        let text = self.text_slot(number);
        pointing(slot::NUMERAL, kind.into(), self.records.add(&[text]))
    }
}
