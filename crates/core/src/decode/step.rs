//! The grammar, one token at a time.

use super::containers::Kind;
use super::error::{Fault, Wanted};
use super::locator::Mark;
use super::pass::{Outcome, Pass};
use super::string_reader::{Ending, next_stop};
use super::unquoted::is_word_byte;
use super::window::within;
use crate::simd::Simd;
use crate::tape::decode::{constant, pointing, scan_limit, scan_option, slot, word};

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
}

impl<S: Simd> Pass<'_, S> {
    /// Reads a token. Returns false at the end of the window.
    #[inline(always)]
    pub fn step(&mut self) -> Outcome<bool> {
        match self.scanner.token {
            Token::String => return self.continue_string(),
            Token::Word => return self.continue_word(),
            Token::None => {}
        }
        let byte = self.skip_whitespace()?;
        if self.at == self.window.len {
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
                let comma = self.place(self.scanner.locator.comma);
                return self.fail(Fault::TrailingComma(byte.into()), comma);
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
        match self.scanner.expect {
            _ if self.scanner.token == Token::String => {
                self.fail_at_token(Fault::UnterminatedString)
            }
            Expect::End => Ok(()),
            Expect::Document if self.has(scan_option::LINES) => Ok(()),
            Expect::Document => self.fail_here(Fault::Empty),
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
            match self.window.bytes[within(self.at)] {
                b' ' | b'\t' | b'\r' => {}
                b'\n' if self.has(scan_option::LINES) => match self.scanner.expect {
                    Expect::Document | Expect::End => self.scanner.expect = Expect::Document,
                    _ => return self.fail_here(Fault::RecordEndsEarly),
                },
                b'\n' => {
                    self.scanner.saw_newline_after_document = self.scanner.expect == Expect::End
                }
                byte => return Ok(byte),
            }
            self.at += 1;
        }
    }

    #[inline(always)]
    fn begin_value(&mut self, byte: u8) -> Outcome<bool> {
        self.begin_item();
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
        self.select_primitive()?;
        self.end_item(self.depth())?;
        if self.has(scan_option::SOURCES) {
            let offset = |mark| (self.scanner.locator.units_before(mark) as f64).to_bits();
            let record = [
                value,
                offset(self.scanner.locator.token),
                offset(Mark::InWindow(self.at)),
            ];
            value = pointing(slot::SOURCED, 0, self.records.add(&record));
        }
        self.push(value);
        self.scanner.expect = self.expect_after_value();
        Ok(())
    }

    #[inline(always)]
    pub fn expect_after_value(&self) -> Expect {
        if self.depth() == 0 {
            Expect::End
        } else {
            Expect::Separator
        }
    }

    fn is_reading_key(&self) -> bool {
        matches!(self.scanner.expect, Expect::FirstKey | Expect::NextKey)
    }

    #[inline(always)]
    fn begin_string(&mut self) -> Outcome<bool> {
        self.scanner.locator.token = Mark::InWindow(self.at);
        self.at += 1;
        let (start, bytes) = (self.at, &*self.window.bytes);
        let end = next_stop(self.simd, bytes, start);
        if bytes[within(end)] != b'"' {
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
                self.scanner
                    .reader
                    .read(self.simd, self.window, &mut self.at, raw_controls)
            },
        );
        let is_wanted = self.is_reading_key() || !self.scanner.selection.is_muted();
        if !is_wanted {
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
                self.fail_here(Fault::RecordEndsEarly)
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
                } else if is_wanted {
                    let value = self.strings.add_text(&mut self.scanner.reader.text);
                    self.accept_primitive(value)?;
                } else {
                    self.accept_primitive(word(constant::NULL))?;
                }
                Ok(true)
            }
        }
    }

    fn wanted(&self) -> Wanted {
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
