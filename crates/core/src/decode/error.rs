//! What can be wrong with a document, and how it is put to the user.

use std::fmt::{self, Display, Formatter};

use super::input::Encoding;
use super::locator::Position;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub fault: Fault,
    pub position: Position,
}

/// What the grammar allows at some point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Document,
    Value,
    Key,
    Colon,
    CommaOrBracket,
    CommaOrBrace,
    EndOfInput,
    EndOfLine,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    Unexpected { wanted: Wanted, found: u32 },
    UnknownWord(String),
    NanRefused,
    MalformedNumber(&'static str),
    TrailingComma(char),
    SecondDocument,
    RecordEndsEarly,
    ControlCharacter(u8),
    UnknownEscape,
    MalformedUnicodeEscape,
    Empty,
    CutOff(Wanted),
    CutWord,
    UnterminatedString,
    CutCharacter(Encoding),
    MalformedUtf8(u8),
    MalformedUtf32(u32),
    TooDeep(usize),
    TooManyDigits { digits: usize, limit: usize },
    ItemTooLarge(u64),
    TokenTooLong(usize),
    OutOfMemory,
    DuplicateKey(String),
    ProtoKey(&'static str),
    NotFound(String),
    NotAnArray(String),
}

impl Fault {
    /// The public `code`, without its prefix.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Empty | Self::CutOff(_) | Self::CutWord | Self::UnterminatedString => "TRUNCATED",
            Self::CutCharacter(_) | Self::MalformedUtf8(_) | Self::MalformedUtf32(_) => "ENCODING",
            Self::TooDeep(_) => "DEPTH",
            Self::TooManyDigits { .. } => "INT_DIGITS",
            Self::ItemTooLarge(_) => "MAX_BYTES",
            Self::TokenTooLong(_) | Self::OutOfMemory => "TOO_LARGE",
            Self::DuplicateKey(_) => "DUPLICATE_KEY",
            Self::ProtoKey(_) => "PROTO_KEY",
            Self::NotFound(_) | Self::NotAnArray(_) => "NOT_FOUND",
            _ => "SYNTAX",
        }
    }
}

impl Display for Wanted {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Document | Self::Value => "a value",
            Self::Key => "a key in double quotes",
            Self::Colon => "':' after the key",
            Self::CommaOrBracket => "',' or ']'",
            Self::CommaOrBrace => "',' or '}'",
            Self::EndOfInput => "the end of the input",
            Self::EndOfLine => "the end of the line",
        })
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unexpected { wanted, found } => {
                write!(f, "Expected {wanted}, found {}", Shown(*found))?;
                cure_for_character(*wanted, *found).map_or(Ok(()), |cure| write!(f, ": {cure}"))
            }
            Self::UnknownWord(word) => {
                write!(f, "Expected a value, found '{word}': {}", cure_for_word(word))
            }
            Self::NanRefused => f.write_str(
                "NaN and Infinity are not standard JSON; loads reads them when allow_nan is true",
            ),
            Self::MalformedNumber(why) => write!(f, "Malformed number: {why}"),
            Self::TrailingComma(close) => write!(f, "Trailing comma before '{close}': remove it"),
            Self::SecondDocument => f.write_str(
                "Extra data after the document: if this is JSON Lines, \
                 read it with iterload and lines: true",
            ),
            Self::RecordEndsEarly => f.write_str(
                "The line ends before its value does: JSON Lines has one whole value on each line",
            ),
            Self::ControlCharacter(byte) => write!(
                f,
                "Raw control character {} in a string: escape it, or read with strict: false",
                Shown((*byte).into())
            ),
            Self::UnknownEscape => f.write_str("Invalid escape: a backslash itself is written \\\\"),
            Self::MalformedUnicodeEscape => f.write_str("Invalid escape: \\u takes four hex digits"),
            Self::Empty => f.write_str("Expected a value, but the input is empty"),
            Self::CutOff(wanted) => write!(f, "Expected {wanted}, but the input is cut off"),
            Self::CutWord => f.write_str("The input is cut off in the middle of a value"),
            Self::UnterminatedString => {
                f.write_str("Unterminated string: the input is cut off, or a quote is missing")
            }
            Self::CutCharacter(encoding) => {
                let name = match encoding {
                    Encoding::Utf16 { .. } => "UTF-16",
                    Encoding::Utf32 { .. } => "UTF-32",
                    _ => "UTF-8",
                };
                write!(f, "Malformed {name}: the input is cut off in the middle of a character")
            }
            Self::MalformedUtf8(byte) => write!(
                f,
                "The text is not UTF-8 (byte 0x{byte:02X}): if it is in a legacy code page \
                 such as Windows-1252, convert it or save it as UTF-8"
            ),
            Self::MalformedUtf32(value) => write!(f, "Malformed UTF-32: 0x{value:X} is no character"),
            Self::TooDeep(limit) => write!(f, "Nested deeper than max_depth ({limit})"),
            Self::TooManyDigits { digits, limit } => {
                write!(f, "An integer of {digits} digits is longer than max_int_digits ({limit})")
            }
            Self::ItemTooLarge(limit) => write!(f, "The item is larger than max_bytes ({limit})"),
            Self::TokenTooLong(limit) => write!(
                f,
                "The value is longer than the longest string that the engine allows \
                 ({limit} characters)"
            ),
            Self::OutOfMemory => f.write_str("The value is too large for the memory that is left"),
            Self::DuplicateKey(key) => write!(f, "Duplicate key {key:?}, refused by duplicate_keys"),
            Self::ProtoKey(key) => write!(f, "The key {key} is refused by proto_keys"),
            Self::NotFound(pointer) => write!(f, "The document has nothing at {pointer:?}"),
            Self::NotAnArray(pointer) if pointer.is_empty() => f.write_str(
                "The document is not an array: name one with at, or read JSON Lines with lines: true",
            ),
            Self::NotAnArray(pointer) => write!(f, "The value at {pointer:?} is not an array"),
        }
    }
}

/// A code point, in a form that is safe to print and can be told from its look-alikes.
struct Shown(u32);

impl Display for Shown {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match char::from_u32(self.0) {
            Some('\'') => f.write_str("\"'\""),
            Some(c) if c.is_ascii_graphic() => write!(f, "'{c}'"),
            Some(c) if c.is_alphanumeric() || is_curly_quote(c) => {
                write!(f, "'{c}' (U+{:04X})", self.0)
            }
            _ => write!(f, "U+{:04X}", self.0),
        }
    }
}

fn is_curly_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201F}' | '«' | '»')
}

fn cure_for_character(wanted: Wanted, found: u32) -> Option<&'static str> {
    let after_member = matches!(wanted, Wanted::CommaOrBracket | Wanted::CommaOrBrace);
    Some(match char::from_u32(found)? {
        '/' | '#' => "JSON has no comments; remove them",
        '`' if wanted == Wanted::Document => "if this is a Markdown code fence, remove it",
        '\'' | '`' => "JSON takes double quotes, not single quotes",
        c if is_curly_quote(c) => "replace curly quotes with straight double quotes",
        '<' if wanted == Wanted::Document => "this looks like an HTML page or XML, not JSON",
        '\u{1F}' if wanted == Wanted::Document => "this may be gzip data; decompress it first",
        '\u{FEFF}' => "remove the byte-order mark",
        c if c.is_whitespace() || c == '\u{200B}' => "replace it with an ordinary space",
        '"' | '{' | '[' if after_member => "a comma may be missing, or a quote unescaped",
        _ if wanted == Wanted::EndOfInput => "there is extra data after the document",
        _ if wanted == Wanted::EndOfLine => {
            "JSON Lines has one value on each line, and a line ends in LF or CRLF"
        }
        _ => return None,
    })
}

fn cure_for_word(word: &str) -> &'static str {
    match word {
        "True" => "this is Python's spelling; JSON has true",
        "False" => "this is Python's spelling; JSON has false",
        "None" => "this is Python's spelling; JSON has null",
        "undefined" => "JSON has no undefined; write null",
        "nan" | "inf" | "-inf" | "-NaN" | "+Infinity" => "write NaN, Infinity or -Infinity",
        _ if word.starts_with(['+', '.', '-']) => {
            "a number starts with a digit, or '-' and a digit"
        }
        _ => "text needs double quotes, and true, false and null are in lower case",
    }
}
