//! The grammar, one token at a time.

use super::comments::Comment;
use super::containers::Kind;
use super::unquoted::is_word_byte;
use super::{Outcome, Pass};
use crate::decode::error::{Fault, Wanted};
use crate::decode::input::locator::Mark;
use crate::decode::input::window::in_window;
use crate::decode::text::string_reader::{Ending, next_stop};
use crate::simd::Simd;
use crate::tape::decode::{scan_limit, scan_option, slot, tagged};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Expect {
    /// A top-level value.
    #[default]
    Document,
    FirstItem,
    NextItem,
    FirstKey,
    NextKey,
    Colon,
    MemberValue,
    /// A comma, or the container's end.
    Separator,
    /// Nothing more, in the input or on the line.
    End,
}

/// The token that the last window ended in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Token {
    #[default]
    None,
    String,
    Word,
    Comment(Comment),
    /// The rest of a line that has had its fault.
    BadLine,
}

/// RFC 7464 puts this before each document.
const RECORD_SEPARATOR: u8 = 0x1E;

impl<S: Simd> Pass<'_, S> {
    /// Reads a token. Returns false at the end of the window.
    #[inline(always)]
    pub fn step(&mut self) -> Outcome<bool> {
        match self.scanner.token {
            Token::String => return self.continue_string(),
            Token::Word => return self.continue_word(),
            Token::Comment(state) => return self.continue_comment(state),
            Token::BadLine => return Ok(false),
            Token::None => {}
        }
        let byte = self.skip_whitespace()?;
        if self.at == self.end {
            return Ok(false);
        }
        let in_array = self.frame().kind == Kind::Array;
        match (self.scanner.expect, byte) {
            (Expect::FirstItem, b']') | (Expect::FirstKey, b'}') => self.close()?,
            (Expect::Separator, b']' | b'}') if in_array == (byte == b']') => self.close()?,
            (Expect::Separator, b',') => {
                self.scanner.locator.comma = Mark::InWindow(self.at);
                self.pass_to(if in_array {
                    Expect::NextItem
                } else {
                    Expect::NextKey
                });
            }
            (Expect::NextItem, b']') | (Expect::NextKey, b'}') => {
                if !self.has(scan_option::TRAILING_COMMAS) {
                    let comma = self.place(self.scanner.locator.comma);
                    return self.fail(Fault::TrailingComma(byte), comma);
                }
                self.close()?;
            }
            (_, b'/') if self.has(scan_option::COMMENTS) => return self.begin_comment(),
            (Expect::Document, RECORD_SEPARATOR) if self.has(scan_option::MULTIPLE_VALUES) => {
                self.at += 1
            }
            (Expect::FirstKey | Expect::NextKey, b'"') => return self.begin_string(),
            (Expect::Colon, b':') => self.pass_to(Expect::MemberValue),
            (Expect::Document | Expect::FirstItem | Expect::NextItem | Expect::MemberValue, _) => {
                return self.begin_value(byte);
            }
            (Expect::End, b'{' | b'[' | b'"' | b'-' | b'0'..=b'9' | b't' | b'f' | b'n')
                if self.scanner.saw_newline_after_document =>
            {
                return self.fail_here(Fault::SecondDocument);
            }
            _ => return self.fail_unexpected(),
        }
        Ok(true)
    }

    pub fn end_input(&self) -> Outcome {
        let is_sequence = self.has(scan_option::LINES | scan_option::MULTIPLE_VALUES);
        match (self.scanner.token, self.scanner.expect) {
            (Token::String, _) => self.fail_at_token(Fault::UnterminatedString),
            (Token::Comment(state), _) if state != Comment::InLine => {
                self.fail_at_token(Fault::UnterminatedComment)
            }
            (_, Expect::End) => Ok(()),
            (_, Expect::Document) if is_sequence => Ok(()),
            (_, Expect::Document) => self.fail_here(Fault::Empty),
            _ => self.fail_here(Fault::CutOff(self.wanted())),
        }
    }

    /// Passes one character.
    #[inline(always)]
    pub fn pass_to(&mut self, expect: Expect) {
        self.at += 1;
        self.scanner.expect = expect;
    }

    #[inline(always)]
    fn skip_whitespace(&mut self) -> Outcome<u8> {
        loop {
            match self.window.bytes[in_window(self.at)] {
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
        match self.scanner.expect {
            expect if !self.has(scan_option::LINES) => {
                self.scanner.saw_newline_after_document = expect == Expect::End;
            }
            Expect::Document => {}
            Expect::End => {
                self.scanner.expect = Expect::Document;
                if self.has(scan_option::FIND) {
                    self.report_line_end();
                }
            }
            _ if self.scanner.has_read_document => return self.fail_here(Fault::LineEndsEarly),
            _ => return self.fail_here(Fault::MayBeOneDocument),
        }
        Ok(())
    }

    #[inline(always)]
    fn begin_value(&mut self, byte: u8) -> Outcome<bool> {
        if self.is_at_floor() {
            self.select_value();
        }
        match byte {
            b'"' => self.begin_string(),
            b'[' => self.open(Kind::Array).map(|()| true),
            b'{' => self.open(Kind::Shaped).map(|()| true),
            _ if is_word_byte(byte) => {
                self.scanner.locator.token = Mark::InWindow(self.at);
                self.continue_word()
            }
            _ => self.fail_unexpected(),
        }
    }

    /// Takes a primitive that ends here.
    #[inline(always)]
    pub fn accept_primitive(&mut self, mut value: u64) -> Outcome {
        let is_at_floor = self.is_at_floor();
        if is_at_floor {
            self.select_primitive()?;
        }
        if self.has(scan_option::SOURCES) {
            let offset = |mark| (self.scanner.locator.units_before(mark) as f64).to_bits();
            let record = [
                value,
                offset(self.scanner.locator.token),
                offset(Mark::InWindow(self.at)),
            ];
            value = tagged(slot::SOURCED, 0, self.records.add(&record));
        }
        self.push(value);
        self.end_value();
        if is_at_floor {
            self.end_selected_value();
        }
        Ok(())
    }

    #[inline(always)]
    pub fn end_value(&mut self) {
        self.scanner.expect = self.expect_after_value();
        self.scanner.has_read_document |= self.depth() == 0;
    }

    #[inline(always)]
    pub fn expect_after_value(&self) -> Expect {
        match self.depth() {
            0 if self.has(scan_option::MULTIPLE_VALUES) => Expect::Document,
            0 => Expect::End,
            _ => Expect::Separator,
        }
    }

    pub fn is_reading_key(&self) -> bool {
        matches!(self.scanner.expect, Expect::FirstKey | Expect::NextKey)
    }

    #[inline(always)]
    fn begin_string(&mut self) -> Outcome<bool> {
        self.scanner.locator.token = Mark::InWindow(self.at);
        self.at += 1;
        let (start, bytes) = (self.at, &*self.window.bytes);
        let end = next_stop(self.simd, bytes, start);
        if bytes[in_window(end)] != b'"' {
            return self.continue_string();
        }
        self.at = end + 1;
        if self.is_reading_key() {
            self.accept_plain_key(start, end)?;
        } else {
            let value = self.strings.add_plain(bytes, start, end - start);
            self.accept_primitive(value)?;
        }
        Ok(true)
    }

    fn continue_string(&mut self) -> Outcome<bool> {
        let raw_controls = match (self.has(scan_option::LENIENT), self.has(scan_option::LINES)) {
            (false, _) => 0,
            (true, false) => u32::MAX,
            (true, true) => !(1 << b'\n'),
        };
        let ending = self.simd.compiled(
            #[inline(always)]
            || {
                self.scanner.reader.read(
                    self.simd,
                    self.window,
                    &mut self.at,
                    self.end,
                    raw_controls,
                )
            },
        );
        if self.scanner.is_muted && !self.is_reading_key() {
            self.scanner.reader.text.clear();
        }
        let longest = self.scanner.settings.max_string_length;
        match ending {
            _ if self.scanner.reader.text.len() > longest => {
                self.fail_at_token(Fault::TokenTooLong(longest))
            }
            Ending::Faulty(Fault::ControlCharacter(b'\n' | b'\r'), _)
                if self.has(scan_option::LINES) =>
            {
                self.fail_here(Fault::LineEndsEarly)
            }
            Ending::Faulty(fault, back) => {
                self.fail(fault, self.place(Mark::InWindow(self.at)).moved(-back))
            }
            Ending::WindowEnd => {
                self.scanner.token = Token::String;
                match self.scanner.reader.text.try_reserve(scan_limit::WINDOW) {
                    Ok(()) => Ok(false),
                    Err(_) => self.fail_at_token(Fault::OutOfMemory),
                }
            }
            Ending::Closed => {
                self.scanner.token = Token::None;
                if self.is_reading_key() {
                    self.accept_text_key()?;
                } else {
                    self.accept_string()?;
                }
                Ok(true)
            }
        }
    }

    /// Takes the value that the string reader holds.
    pub fn accept_string(&mut self) -> Outcome {
        let value = self.strings.add_text(&mut self.scanner.reader.text);
        self.accept_primitive(value)
    }

    pub fn wanted(&self) -> Wanted {
        self.wanted_when(self.scanner.expect)
    }

    pub fn wanted_when(&self, expect: Expect) -> Wanted {
        match expect {
            Expect::Document => Wanted::Document,
            Expect::FirstItem | Expect::NextItem | Expect::MemberValue => Wanted::Value,
            Expect::FirstKey | Expect::NextKey => Wanted::Key,
            Expect::Colon => Wanted::Colon,
            Expect::Separator if self.frame().kind == Kind::Array => Wanted::CommaOrBracket,
            Expect::Separator => Wanted::CommaOrBrace,
            Expect::End if self.has(scan_option::LINES) => Wanted::EndOfLine,
            Expect::End => Wanted::EndOfInput,
        }
    }

    #[cold]
    fn fail_unexpected<T>(&self) -> Outcome<T> {
        let found = self.window.code_point_at(self.at);
        self.fail_here(Fault::Unexpected {
            wanted: self.wanted(),
            found,
        })
    }
}
