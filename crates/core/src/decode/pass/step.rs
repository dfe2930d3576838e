//! The order of the tokens, taken one at a time.

use super::{Outcome, Pass};
use crate::decode::error::{Fault, Wanted};
use crate::decode::input::in_window;
use crate::decode::state::{Comment, Expect, Kind, Token, is_word_byte};
use crate::simd::Simd;
use crate::tape::decode::{scan_option, slot, tagged};

/// RFC 7464 puts this before each document.
pub const RECORD_SEPARATOR: u8 = 0x1E;

impl<S: Simd> Pass<'_, S> {
    /// Reads a token. Returns false if there is no more to read in the window.
    #[inline(always)]
    pub fn step(&mut self) -> Outcome<bool> {
        match self.token() {
            Token::String => return self.continue_string(),
            Token::Word => return self.continue_word(),
            Token::Comment(state) => return self.continue_comment(state),
            Token::BadLine | Token::Remainder => return Ok(false),
            Token::None => {}
        }
        let byte = self.skip_whitespace()?;
        if self.at == self.end {
            return Ok(false);
        }
        let in_array = self.is_in_array();
        match (self.expect(), byte) {
            (Expect::FirstItem, b']') | (Expect::FirstKey, b'}') => self.close()?,
            (Expect::Separator, b']' | b'}') if in_array == (byte == b']') => self.close()?,
            (Expect::Separator, b',') => self.pass_comma(),
            (Expect::NextItem, b']') | (Expect::NextKey, b'}') => {
                if !self.has(scan_option::TRAILING_COMMAS) {
                    let comma = self.reading.locator.comma(self.simd, self.window);
                    return self.fail(Fault::TrailingComma(byte), comma);
                }
                self.close()?;
            }
            (_, b'/') if self.has(scan_option::COMMENTS) => return self.begin_comment(),
            (Expect::Document, RECORD_SEPARATOR) if self.has(scan_option::MULTIPLE_VALUES) => {
                self.reading.progress.pass_record_separator();
                self.at += 1;
            }
            (Expect::Document, 0x80..) => self.pass_byte_order_mark()?,
            (Expect::FirstKey | Expect::NextKey, b'"') => return self.begin_string(),
            (Expect::Colon, b':') => self.pass_to(Expect::MemberValue),
            (Expect::Document | Expect::FirstItem | Expect::NextItem | Expect::MemberValue, _) => {
                return self.begin_value(byte);
            }
            (Expect::End, b'{' | b'[' | b'"' | b'-' | b'0'..=b'9' | b't' | b'f' | b'n')
                if self.reading.progress.is_on_later_line() =>
            {
                return self.fail_here(Fault::SecondDocument);
            }
            _ => return self.fail_unexpected(),
        }
        Ok(true)
    }

    pub fn end_input(&self) -> Outcome {
        match (self.token(), self.expect()) {
            (Token::String, _) => self.fail_at_token(Fault::UnterminatedString),
            (Token::Comment(state), _) if state != Comment::InLine => {
                self.fail_at_token(Fault::UnterminatedComment)
            }
            (_, Expect::End) => Ok(()),
            (_, Expect::Document) if self.is_sequence() => Ok(()),
            (_, Expect::Document) => self.fail_here(Fault::Empty),
            _ => self.fail_here(Fault::CutOff(self.wanted())),
        }
    }

    fn is_sequence(&self) -> bool {
        self.has(scan_option::LINES | scan_option::MULTIPLE_VALUES)
    }

    /// Passes one character.
    #[inline(always)]
    pub fn pass_to(&mut self, expect: Expect) {
        self.at += 1;
        self.reading.progress.set_expect(expect);
    }

    #[inline(always)]
    pub fn pass_comma(&mut self) {
        self.reading.locator.mark_comma(self.at);
        self.pass_to(match self.is_in_array() {
            true => Expect::NextItem,
            false => Expect::NextKey,
        });
    }

    /// Files that have been joined into one sequence may each start with a mark. Nothing else
    /// beyond ASCII can stand before a document.
    #[cold]
    fn pass_byte_order_mark(&mut self) -> Outcome {
        let is_allowed = self.is_sequence() && !self.has(scan_option::PLAIN_UTF8);
        match self.window.byte_order_mark_at(self.at) {
            Some(len) if is_allowed => self.at += len,
            _ => return self.fail_unexpected(),
        }
        Ok(())
    }

    #[inline(always)]
    fn skip_whitespace(&mut self) -> Outcome<u8> {
        loop {
            match self.window.bytes()[in_window(self.at)] {
                b' ' | b'\t' | b'\r' => {}
                b'\n' => self.end_line()?,
                byte => return Ok(byte),
            }
            self.at += 1;
        }
    }

    /// A newline stands here, between tokens or in a comment.
    #[inline(always)]
    pub fn end_line(&mut self) -> Outcome {
        match self.expect() {
            _ if !self.has(scan_option::LINES) => self.reading.progress.pass_newline(),
            Expect::Document => {}
            Expect::End => {
                self.reading.progress.set_expect(Expect::Document);
                if self.has(scan_option::FIND) {
                    self.report_line_end();
                }
            }
            _ if self.reading.progress.has_read_document() => {
                return self.fail_here(Fault::LineEndsEarly);
            }
            _ => return self.fail_here(Fault::MayBeOneDocument),
        }
        Ok(())
    }

    #[inline(always)]
    fn begin_value(&mut self, byte: u8) -> Outcome<bool> {
        if self.is_at_matcher() {
            self.select_value();
        }
        if self.reading.converters.is_active() {
            self.follow_converters();
        }
        match byte {
            b'"' => self.begin_string(),
            b'[' => self.open(Kind::Array).map(|()| true),
            b'{' => self.open(Kind::Shaped).map(|()| true),
            // A tag is no value, but its name tells what the input is instead.
            b'<' if self.depth() == 0 => self.begin_word(byte),
            _ if is_word_byte(byte) => self.begin_word(byte),
            _ => self.fail_unexpected(),
        }
    }

    /// Takes a primitive that ends here.
    #[inline(always)]
    pub fn accept_primitive(&mut self, mut value: u64) -> Outcome {
        let is_at_matcher = self.is_at_matcher();
        if is_at_matcher {
            self.select_primitive()?;
        }
        if self.has(scan_option::SOURCES) {
            let source = self.reading.locator.token_range(self.at);
            let [start, end] = [source.start, source.end].map(|offset| (offset as f64).to_bits());
            value = tagged(
                slot::SOURCED,
                0,
                self.output.add_record(&[value, start, end]),
            );
        }
        self.output.push(value);
        self.reading.converters.end_member();
        self.end_value();
        if is_at_matcher {
            self.end_selected_value();
        }
        Ok(())
    }

    #[inline(always)]
    pub fn end_value(&mut self) {
        self.reading.progress.set_expect(self.expect_after_value());
        if self.depth() == 0 {
            self.end_document();
        }
    }

    #[inline]
    fn end_document(&mut self) {
        self.reading.progress.end_document();
        self.reading.long_keys.clear();
        if self.has(scan_option::FIRST_VALUE) {
            self.value_end = Some(self.place_here());
            self.reading.progress.set_token(Token::Remainder);
        }
    }

    #[inline(always)]
    fn expect_after_value(&self) -> Expect {
        match self.depth() {
            0 if self.has(scan_option::MULTIPLE_VALUES) => Expect::Document,
            0 => Expect::End,
            _ => Expect::Separator,
        }
    }

    pub fn wanted(&self) -> Wanted {
        self.wanted_when(self.expect())
    }

    pub fn wanted_after_word(&self) -> Wanted {
        match self.expect_after_value() {
            Expect::Document => Wanted::Gap,
            expect => self.wanted_when(expect),
        }
    }

    fn wanted_when(&self, expect: Expect) -> Wanted {
        match expect {
            Expect::Document => Wanted::Document,
            Expect::FirstItem | Expect::NextItem | Expect::MemberValue => Wanted::Value,
            Expect::FirstKey | Expect::NextKey => Wanted::Key,
            Expect::Colon => Wanted::Colon,
            Expect::Separator if self.is_in_array() => Wanted::CommaOrBracket,
            Expect::Separator => Wanted::CommaOrBrace,
            Expect::End if self.has(scan_option::LINES) => Wanted::EndOfLine,
            Expect::End => Wanted::EndOfInput,
        }
    }

    #[cold]
    fn fail_unexpected<T>(&self) -> Outcome<T> {
        let (wanted, found) = (self.wanted(), self.window.code_point_at(self.at));
        self.fail_here(Fault::Unexpected { wanted, found })
    }
}
