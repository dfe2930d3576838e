//! The unquoted token in hand: a number, or a name such as `true`. It is read in pieces, and
//! judged only once it is over, so a cut changes nothing.

use std::collections::TryReserveError;

use crate::decode::buffers::clear_and_trim;
use crate::decode::number::NumberGrammar;

/// No valid name is nearly so long, and an error shows no more.
const LONGEST_NAME: usize = 24;

pub const fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
}

#[derive(Default)]
pub struct Word {
    /// Nothing if it is a name.
    number: Option<NumberGrammar>,
    text: Vec<u8>,
}

impl Word {
    /// Starts a word, whose first byte `read` has yet to get.
    #[inline]
    pub fn begin(&mut self, first: u8) {
        self.text.clear();
        self.number = matches!(first, b'-' | b'0'..=b'9').then(NumberGrammar::default);
    }

    /// Reads as much of `rest` as belongs to the word, and returns how much that is.
    pub fn read(&mut self, rest: &[u8], is_lenient: bool) -> Result<usize, TryReserveError> {
        let mut len = 0;
        if let Some(number) = &mut self.number {
            len = number.read(rest, is_lenient);
            if number.has_only_minus() && rest.get(len).is_some_and(u8::is_ascii_alphabetic) {
                self.number = None;
            }
        } else if self.text.is_empty() {
            // The first byte may be the `<` of a tag.
            len = 1;
        }
        if self.number.is_none() {
            let room = LONGEST_NAME - self.text.len() - len;
            let more = rest[len..].iter().take(room);
            len += more.take_while(|&&byte| is_word_byte(byte)).count();
        }
        self.text.try_reserve(len)?;
        self.text.extend_from_slice(&rest[..len]);
        Ok(len)
    }

    pub fn number(&self) -> Option<NumberGrammar> {
        self.number
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The longest valid number at the start of the text, unless its digits have been forgotten.
    pub fn valid_number(&self) -> &[u8] {
        let len = self.number.map_or(0, |number| number.valid_len());
        &self.text[..usize::try_from(len).unwrap_or(usize::MAX)]
    }

    /// Nobody wants the value, so the digits can go. A minus stays, as it may yet start a name.
    pub fn forget_digits(&mut self) {
        if self.number.is_some() {
            self.text.truncate(1);
        }
    }

    #[inline]
    pub fn release(&mut self) {
        clear_and_trim(&mut self.text);
    }
}
