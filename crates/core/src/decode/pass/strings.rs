//! Strings, as keys or as values.

use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::input::in_window;
use crate::decode::state::Token;
use crate::decode::text::{Ending, next_stop};
use crate::simd::Simd;
use crate::tape::decode::{numeral, scan_limit, scan_option};

impl<S: Simd> Pass<'_, S> {
    #[inline(always)]
    pub fn begin_string(&mut self) -> Outcome<bool> {
        self.reading.locator.mark_token(self.at);
        self.at += 1;
        let (start, bytes) = (self.at, self.window.bytes());
        let end = next_stop(self.simd, bytes, start);
        if bytes[in_window(end)] != b'"' {
            self.reading.string.begin();
            return self.continue_string();
        }
        self.at = end + 1;
        if self.reading.progress.is_at_key() {
            self.accept_plain_key(start, end)?;
        } else {
            let text = self.output.strings().add_plain(bytes, start, end - start);
            self.accept_string(text)?;
        }
        Ok(true)
    }

    /// Returns false if the window ends first.
    pub fn continue_string(&mut self) -> Outcome<bool> {
        let raw_controls = match (self.has(scan_option::LENIENT), self.has(scan_option::LINES)) {
            (false, _) => 0,
            (true, false) => u32::MAX,
            (true, true) => !(1 << b'\n'),
        };
        let (simd, string) = (self.simd, &mut self.reading.string);
        let ending = simd.compiled(
            #[inline(always)]
            || string.read(simd, self.window, &mut self.at, self.end, raw_controls),
        );
        let is_key = self.reading.progress.is_at_key();
        if is_key {
            self.bound_key_in_hand()?;
        } else if self.output.is_discarding() {
            self.reading.string.text().clear();
        }
        let longest = self.reading.settings.max_string_length;
        if self.reading.string.text().len() > longest {
            return self.fail_at_token(Fault::TokenTooLong(longest));
        }
        match ending {
            Ending::Faulty(Fault::ControlCharacter(b'\n' | b'\r'), _)
                if self.has(scan_option::LINES) =>
            {
                self.fail_here(Fault::LineEndsEarly)
            }
            Ending::Faulty(fault, back) => {
                self.fail(fault, self.place_here().moved(-i64::from(back)))
            }
            Ending::WindowEnd => {
                self.reading.progress.set_token(Token::String);
                match self.reading.string.text().try_reserve(scan_limit::WINDOW) {
                    Ok(()) => Ok(false),
                    Err(_) => self.fail_at_token(Fault::OutOfMemory),
                }
            }
            Ending::Closed => {
                self.reading.progress.set_token(Token::None);
                match is_key {
                    true => self.accept_text_key()?,
                    false => self.accept_text_string()?,
                }
                Ok(true)
            }
        }
    }

    /// Takes the value that the string reader holds.
    pub fn accept_text_string(&mut self) -> Outcome {
        let text = self.output.strings().add_text(self.reading.string.text());
        self.accept_string(text)
    }

    #[inline(always)]
    fn accept_string(&mut self, text: u64) -> Outcome {
        let value = match self.reading.converters.current() {
            Some(path) => self.output.add_numeral(numeral::PARSE_AT + path, text),
            None => text,
        };
        self.accept_primitive(value)
    }

    /// Whether the token in hand is a string value that is shown as it grows.
    #[inline]
    pub fn shows_open_string(&self) -> bool {
        self.has(scan_option::OPEN_STRINGS)
            && self.token() == Token::String
            && !self.reading.progress.is_at_key()
            && !self.output.is_discarding()
            && self.reading.converters.current().is_none()
    }

    /// With `OPEN_STRINGS`, records what the window has added to a string value that it ends in.
    #[inline]
    pub fn show_open_string(&mut self) -> Option<usize> {
        self.shows_open_string().then(|| {
            let piece = self
                .output
                .strings()
                .add_text(self.reading.string.next_piece());
            self.output.add_record(&[piece])
        })
    }
}
