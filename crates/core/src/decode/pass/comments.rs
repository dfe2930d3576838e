//! `//` and `/* */` comments, which count as white space. Nothing of them is kept.

use super::{Outcome, Pass, Reading};
use crate::decode::error::Fault;
use crate::decode::state::{Comment, Token};
use crate::simd::Simd;
use crate::tape::decode::scan_option;

impl<S: Simd> Pass<'_, S> {
    pub fn begin_comment(&mut self) -> Outcome<bool> {
        self.reading.locator.mark_token(self.at);
        self.reading.bad_lines.begin_comment();
        self.at += 1;
        self.continue_comment(Comment::AfterSlash)
    }

    /// Returns false if the window ends first.
    pub fn continue_comment(&mut self, mut state: Comment) -> Outcome<bool> {
        self.reading.progress.set_token(Token::None);
        while self.at < self.end {
            let rest = &self.window.bytes()[self.at..self.end];
            let (next, len) = match (state, rest[0]) {
                (Comment::AfterSlash, b'/') => (Comment::InLine, 1),
                (Comment::AfterSlash, b'*') => (Comment::InBlock, 1),
                (Comment::AfterSlash, _) => {
                    let (wanted, found) = (self.wanted(), b'/'.into());
                    return self.fail_at_token(Fault::Unexpected { wanted, found });
                }
                (Comment::InLine, b'\n' | b'\r') => return Ok(true),
                (Comment::InLine, _) => (state, len_before(b'\n', b'\r', rest)),
                (Comment::AfterStar, b'/') => {
                    self.at += 1;
                    return Ok(true);
                }
                (_, b'*') => (Comment::AfterStar, 1),
                (_, b'\n') => {
                    self.end_line()?;
                    if self.has(scan_option::SKIP_BAD_LINES) {
                        let Reading {
                            bad_lines, input, ..
                        } = self.reading;
                        bad_lines.end_line_in_comment(self.at, self.window, input);
                    }
                    (Comment::InBlock, 1)
                }
                _ => (Comment::InBlock, len_before(b'*', b'\n', rest)),
            };
            state = next;
            self.at += len;
        }
        self.reading.progress.set_token(Token::Comment(state));
        Ok(false)
    }
}

fn len_before(one: u8, other: u8, text: &[u8]) -> usize {
    memchr::memchr2(one, other, text).unwrap_or(text.len())
}
