//! `allow_partial`: a document that is cut off is read as far as it is whole.

use super::{Outcome, Pass};
use crate::decode::error::{Error, Fault};
use crate::decode::state::{Comment, Token};
use crate::simd::Simd;
use crate::tape::decode::scan_option;

impl<S: Simd> Pass<'_, S> {
    /// Closes what is open if `error` only says that the input has ended, and else returns it.
    #[cold]
    pub fn close_cut_document(&mut self, mut error: Box<Error>) -> Outcome {
        match error.fault {
            Fault::CutOff(_)
            | Fault::CutWord
            | Fault::UnterminatedString
            | Fault::UnterminatedComment => {}
            Fault::CutCharacter { .. } if self.allows_non_ascii() => {
                self.is_last = true;
                match self.end_input() {
                    Ok(()) => return Ok(()),
                    Err(cut_off) => error = cut_off,
                }
            }
            _ => return Err(error),
        }
        let is_in_value = self.token() == Token::String && !self.reading.progress.is_at_key();
        // A string that has been shown is not taken back.
        if is_in_value && (self.has(scan_option::TRAILING_STRINGS) || self.shows_open_string()) {
            self.reading.string.text().drop_last_high_surrogate();
            self.accept_text_string()?;
        }
        if self.depth() == 0 && !self.reading.progress.has_read_document() {
            return Err(error);
        }
        if self.reading.matcher.has_item_at(self.depth()) {
            // An item has begun, but nothing of it is whole.
            self.reading.item_size.end();
        }
        // Only a container that is handed over in parts may end with a key that has no value.
        self.spill();
        while self.depth() > 0 {
            self.check_pointer_was_found()?;
            self.end_container()?;
        }
        Ok(())
    }

    fn allows_non_ascii(&self) -> bool {
        match self.token() {
            Token::String => !self.reading.string.is_in_escape(),
            Token::Comment(state) => state != Comment::AfterSlash,
            _ => false,
        }
    }
}
