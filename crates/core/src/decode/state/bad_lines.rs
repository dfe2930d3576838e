//! The bad lines of JSON Lines, from their fault until JavaScript takes them.

use crate::decode::error::{Error, Fault};
use crate::decode::input::{Input, LineText, Window};

#[derive(Debug)]
pub struct BadLine {
    pub error: Error,
    /// How many of the window's steps come before the fault. What they leave open is dropped.
    pub steps_before: usize,
    /// Whether the line's value was complete, and so is the last top-level value of those steps.
    pub has_value: bool,
    pub text: Vec<u16>,
}

#[derive(Default)]
pub struct BadLines {
    complete: Vec<BadLine>,
    /// A bad line whose text is not all known yet.
    waiting: Option<BadLine>,
    text: LineText,
    /// The line on which the last comment began, once it has gone past that.
    comment_line: Option<Vec<u16>>,
}

impl BadLines {
    /// The line that is being read has a fault.
    pub fn begin(&mut self, error: Error, steps_before: usize, has_value: bool) {
        self.waiting = Some(BadLine {
            error,
            steps_before,
            has_value,
            text: Vec::new(),
        });
    }

    /// That line has been passed up to `at`, where it may end.
    pub fn reach(&mut self, at: usize, is_end: bool, window: &Window, input: &Input) {
        self.text.copy_up_to(at, window, input);
        if let Some(line) = self.waiting.take_if(|_| is_end || self.text.is_full()) {
            let is_comment = matches!(line.error.fault, Fault::UnterminatedComment);
            let text = self.comment_line.take().filter(|_| is_comment);
            let text = text.unwrap_or_else(|| self.text.to_units());
            self.complete.push(BadLine { text, ..line });
        }
    }

    pub fn begin_comment(&mut self) {
        self.comment_line = None;
    }

    /// If the comment has no end, its first line will be the bad one.
    pub fn end_line_in_comment(&mut self, at: usize, window: &Window, input: &Input) {
        if self.comment_line.is_none() {
            self.text.copy_up_to(at, window, input);
            self.comment_line = Some(self.text.to_units());
        }
    }

    pub fn leave_window(&mut self, window: &Window, input: &Input) {
        self.text.leave_window(window, input);
        if let Some(line) = &mut self.waiting {
            line.steps_before = 0;
        }
    }

    /// Whether the last value is from a bad line that has not been reported yet.
    #[inline]
    pub fn spoils_last_value(&self) -> bool {
        self.waiting.as_ref().is_some_and(|line| line.has_value)
    }

    #[inline]
    pub fn has_any(&self) -> bool {
        !self.complete.is_empty()
    }

    pub fn take(&mut self) -> Vec<BadLine> {
        std::mem::take(&mut self.complete)
    }
}
