//! Numbers and literals: whether they are valid where they stand, and what they become.

use super::step::RECORD_SEPARATOR;
use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::number::{
    MAX_SAFE_INTEGER, NumberGrammar, Numeral, safe_integer_slot, signed_bits,
};
use crate::decode::state::{Token, is_word_byte};
use crate::decode::text::TextRef;
use crate::simd::Simd;
use crate::tape::decode::{constant, numeral, scan_option, slot, tagged, word};

/// The last three need `ALLOW_NAN`.
const LITERALS: [(&[u8], u64); 6] = [
    (b"true", word(constant::TRUE)),
    (b"false", word(constant::FALSE)),
    (b"null", word(constant::NULL)),
    (b"NaN", f64::NAN.to_bits() << 1 >> 1),
    (b"Infinity", f64::INFINITY.to_bits()),
    (b"-Infinity", f64::NEG_INFINITY.to_bits()),
];

impl<S: Simd> Pass<'_, S> {
    pub fn begin_word(&mut self, first: u8) -> Outcome<bool> {
        self.reading.locator.mark_token(self.at);
        self.reading.word.begin(first);
        self.continue_word()
    }

    /// Returns false if the window ends first.
    pub fn continue_word(&mut self) -> Outcome<bool> {
        let rest = &self.window.bytes()[self.at..self.end];
        let is_lenient = self.has(scan_option::LENIENT);
        let word = &mut self.reading.word;
        let Ok(len) = word.read(rest, is_lenient) else {
            return self.fail_at_token(Fault::OutOfMemory);
        };
        self.at += len;
        if self.output.is_discarding() {
            word.forget_digits();
        }
        let longest = self.reading.settings.max_string_length;
        if word.text().len() > longest {
            return self.fail_at_token(Fault::TokenTooLong(longest));
        }
        if len == rest.len() && !self.is_last && !self.is_word_decided() {
            self.reading.progress.set_token(Token::Word);
            return Ok(false);
        }

        self.reading.progress.set_token(Token::None);
        // A word that is decided early sees the zero after the text, which belongs to no token.
        let is_at_input_end = len == rest.len() && self.is_last;
        let next = (!is_at_input_end).then(|| self.window.bytes()[self.at]);
        match self.reading.word.number() {
            Some(number) => self.accept_number(number, next)?,
            None => self.accept_name(next)?,
        }
        self.reading.word.release();
        Ok(true)
    }

    /// Whether a word that reaches the end of the text need not wait for the next character.
    fn is_word_decided(&self) -> bool {
        if self.takes_longest_start() {
            // What follows is malformed, and so no part of the word.
            return self.reading.input.next_fault_index().is_some();
        }
        let is_whole = |(name, _): &(&[u8], u64)| *name == self.reading.word.text();
        self.has(scan_option::OPEN_STRINGS)
            && !self.needs_gap()
            && self.allowed_literals().iter().any(is_whole)
    }

    /// Whether the value is the longest valid start of the word, as in CPython's `raw_decode`.
    fn takes_longest_start(&self) -> bool {
        self.has(scan_option::FIRST_VALUE) && self.depth() == 0
    }

    /// Whether another document may follow the word, which must then be seen to be over.
    fn needs_gap(&self) -> bool {
        self.has(scan_option::MULTIPLE_VALUES) && self.depth() == 0
    }

    fn allowed_literals(&self) -> &'static [(&'static [u8], u64)] {
        match self.has(scan_option::ALLOW_NAN) {
            true => &LITERALS,
            false => &LITERALS[..3],
        }
    }

    /// `next` follows the word, and is nothing at the end of the input.
    fn accept_name(&mut self, next: Option<u8>) -> Outcome {
        let text = self.reading.word.text();
        let mut literals = self.allowed_literals().iter();
        let Some(&(name, value)) = literals.find(|(name, _)| text.starts_with(name)) else {
            return self.fail_at_token(self.fault_of_name(text, next));
        };
        let len = name.len() as u64;
        if self.takes_longest_start() {
            return self.accept_longest_start(value, len);
        }
        self.check_what_follows(text.get(name.len()).copied().or(next), len)?;
        self.accept_primitive(value)
    }

    #[cold]
    fn fault_of_name(&self, text: &[u8], next: Option<u8>) -> Fault {
        let could_become = |(name, _): &(&[u8], u64)| name.starts_with(text);
        let units = |text| TextRef::Latin1(text).to_units();
        match (text, next) {
            _ if LITERALS.iter().any(|(name, _)| text.starts_with(name)) => Fault::NanRefused,
            (_, None) if self.allowed_literals().iter().any(could_become) => Fault::CutWord,
            ([b'<', name @ ..], _) => Fault::Tag(units(name)),
            (_, Some(b':')) if self.depth() == 0 => Fault::Label(units(text)),
            _ => Fault::UnknownWord(units(text)),
        }
    }

    fn accept_number(&mut self, number: NumberGrammar, next: Option<u8>) -> Outcome {
        let len = number.valid_len();
        if self.takes_longest_start() && len > 0 {
            let value = self.number_slot(number)?;
            return self.accept_longest_start(value, len);
        }
        if let Some(fault) = number.fault_before(next) {
            return self.fail_in_word(fault, len);
        }
        self.check_what_follows(next, len)?;
        self.check_number_is_whole(next)?;
        let value = self.number_slot(number)?;
        self.accept_primitive(value)
    }

    fn accept_longest_start(&mut self, value: u64, len: u64) -> Outcome {
        self.accept_primitive(value)?;
        self.value_end = Some(self.place_of_token().moved(len.cast_signed()));
        Ok(())
    }

    /// `next` follows a valid word of `len` bytes, and must not look like more of it. Between
    /// documents the rule is stricter, or `2024-12-24` and `12:30` would be read as numbers.
    fn check_what_follows(&self, next: Option<u8>, len: u64) -> Outcome {
        let found = match next {
            Some(byte) if is_word_byte(byte) => byte.into(),
            None | Some(RECORD_SEPARATOR | b'[' | b']' | b'{' | b'}' | b'"') => return Ok(()),
            Some(byte) if !self.needs_gap() || self.is_space(byte) => return Ok(()),
            Some(_) => self.window.code_point_at(self.at),
        };
        let wanted = self.wanted_after_word();
        self.fail_in_word(Fault::Unexpected { wanted, found }, len)
    }

    /// A number that may have lost digits must not be delivered.
    fn check_number_is_whole(&self, next: Option<u8>) -> Outcome {
        match next {
            None if self.has(scan_option::PARTIAL) => Ok(()),
            None if self.depth() > 0 => self.fail_here(Fault::CutOff(self.wanted_after_word())),
            Some(byte) if self.is_space(byte) => Ok(()),
            _ if self.needs_gap() && self.is_in_record(next) => {
                self.fail_at_token(Fault::CutNumber)
            }
            _ => Ok(()),
        }
    }

    /// Whether a number before `next` is held to RFC 7464, section 2.4. A log may have lost its
    /// start, so standing between two separators is enough.
    fn is_in_record(&self, next: Option<u8>) -> bool {
        let progress = &self.reading.progress;
        progress.starts_with_separator()
            || progress.has_passed_separator() && next == Some(RECORD_SEPARATOR)
    }

    fn is_space(&self, byte: u8) -> bool {
        matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
            || byte == b'/' && self.has(scan_option::COMMENTS)
    }

    fn fail_in_word(&self, fault: Fault, offset: u64) -> Outcome {
        self.fail(fault, self.place_of_token().moved(offset.cast_signed()))
    }

    fn number_slot(&mut self, number: NumberGrammar) -> Outcome<u64> {
        let (reading, output) = (&mut *self.reading, &mut self.output);
        let (digits, limit) = (number.integer_digits(), reading.settings.max_int_digits);
        if let Some(digits) = digits.filter(|&digits| digits > limit) {
            return self.fail_at_token(Fault::TooManyDigits { digits, limit });
        }
        if output.is_discarding() {
            return Ok(word(constant::NULL));
        }
        let has = |options| reading.settings.has(options);
        let parts = Numeral::split(reading.word.valid_number());
        let magnitude = digits.map(|_| parts.magnitude().unwrap_or(u64::MAX));
        // `Some(kind)` leaves the number to JavaScript, and `None` makes a string of it.
        let kind = match (reading.converters.current(), magnitude) {
            (Some(path), _) => Some(numeral::PARSE_AT + path),
            (_, None) if has(scan_option::FLOAT_HOOK) => Some(numeral::FLOAT_HOOK),
            (_, Some(_)) if has(scan_option::INT_HOOK) => Some(numeral::INT_HOOK),
            (_, Some(magnitude @ ..=MAX_SAFE_INTEGER)) => {
                return Ok(safe_integer_slot(parts.is_negative(), magnitude));
            }
            (_, Some(magnitude)) if !has(scan_option::BIG_INTS_AS_NUMBERS) => {
                match signed_bits(parts.is_negative(), magnitude) {
                    _ if has(scan_option::BIG_INTS_AS_STRINGS) => None,
                    Some(bits) => return Ok(tagged(slot::BIG_INT, 0, output.add_record(&[bits]))),
                    None => Some(numeral::BIG_INT),
                }
            }
            _ => {
                return match parts.to_double() {
                    Some(value) => Ok(value.to_bits()),
                    None => self.fail_at_token(Fault::UnreadableNumber),
                };
            }
        };
        let text = reading.string.text();
        parts.spell(|piece| text.push_latin1(piece));
        let text = output.strings().add_text(text);
        Ok(kind.map_or(text, |kind| output.add_numeral(kind, text)))
    }
}
