//! `on_error`: a bad line of JSON Lines is noted, and reading goes on with the next.

use super::Pass;
use super::step::{Expect, Token};
use crate::decode::error::Error;
use crate::simd::Simd;

#[derive(Debug)]
pub struct BadLine {
    pub error: Error,
    /// How many of the window's steps come before the fault. What they leave open is dropped.
    pub steps_before: usize,
    /// Whether the line's value was complete, and so is the last top-level value of those steps.
    pub has_value: bool,
}

impl<S: Simd> Pass<'_, S> {
    #[cold]
    pub fn abandon_line(&mut self, error: Error) {
        self.spill();
        self.scanner.bad_lines.push(BadLine {
            error,
            steps_before: self.steps.len(),
            has_value: self.scanner.expect == Expect::End,
        });
        self.scanner.abandon_document();
        self.scanner.token = Token::BadLine;
    }

    /// Passes over the rest of a bad line, malformed text and all, as far as the window has it.
    #[cold]
    pub fn pass_bad_line(&mut self) {
        let rest = &self.window.bytes[self.at..self.window.len];
        let newline = memchr::memchr(b'\n', rest);
        self.at += newline.unwrap_or(rest.len());
        if newline.is_some() {
            self.scanner.token = Token::None;
        }
        self.scanner.input.forget_faults_up_to(self.at);
        // Or else each further bad line would count lines from the start of the window.
        self.scanner
            .locator
            .advance(self.simd, self.window, self.at);
    }
}
