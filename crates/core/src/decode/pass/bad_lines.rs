//! `on_error`: a bad line of JSON Lines is noted, and reading goes on with the next.

use super::Pass;
use crate::decode::error::Error;
use crate::decode::state::{Expect, Token};
use crate::simd::Simd;

impl<S: Simd> Pass<'_, S> {
    #[cold]
    pub fn abandon_line(&mut self, error: Error) {
        self.spill();
        let (steps, has_value) = (self.output.step_count(), self.expect() == Expect::End);
        self.reading.bad_lines.begin(error, steps, has_value);
        self.reading.abandon_document();
        self.reading.progress.set_token(Token::BadLine);
    }

    /// Passes over the rest of a bad line, malformed text and all, as far as the window has it.
    #[cold]
    pub fn pass_bad_line(&mut self, is_last_window: bool) {
        let (reading, window) = (&mut *self.reading, self.window);
        let rest = &window.bytes()[self.at..window.len()];
        let newline = memchr::memchr(b'\n', rest);
        self.at += newline.unwrap_or(rest.len());
        if newline.is_some() {
            reading.progress.set_token(Token::None);
        }
        let is_end = newline.is_some() || is_last_window;
        reading
            .bad_lines
            .reach(self.at, is_end, window, &reading.input);
        reading.input.pass_faults_up_to(self.at);
        // Or else each further bad line would count lines from the start of the window.
        reading.locator.advance(self.simd, window, self.at);
    }
}
