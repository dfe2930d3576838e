//! What can be wrong with a document. These are only kinds and details: each front end words them.

use crate::tape::decode::{fault_kind as kind, wanted};

/// Where an error is, as users see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// In bytes, or in code units for a string.
    pub offset: u64,
    /// From 1.
    pub line: u64,
    /// From 1, in code points.
    pub column: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub fault: Fault,
    pub position: Position,
}

/// What the grammar allows at some point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Wanted {
    Document = wanted::DOCUMENT,
    Value = wanted::VALUE,
    Key = wanted::KEY,
    Colon = wanted::COLON,
    CommaOrBracket = wanted::COMMA_OR_BRACKET,
    CommaOrBrace = wanted::COMMA_OR_BRACE,
    EndOfInput = wanted::END_OF_INPUT,
    EndOfLine = wanted::END_OF_LINE,
    Gap = wanted::GAP,
}

/// [`crate::tape::decode::fault_kind`] says what each of these means.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    Unexpected { wanted: Wanted, found: u32 },
    UnknownWord(Vec<u16>),
    NanRefused,
    NoDigitAfterMinus,
    LeadingZero,
    NoDigitAfterPoint,
    NoDigitInExponent,
    UnreadableNumber,
    TrailingComma(u8),
    SecondDocument,
    LineEndsEarly,
    MayBeOneDocument,
    ControlCharacter(u8),
    UnknownEscape,
    MalformedUnicodeEscape,
    Empty,
    CutOff(Wanted),
    CutWord,
    UnterminatedString,
    UnterminatedComment,
    CutCharacter { unit_bits: u8 },
    MalformedUtf8(u8),
    MalformedUtf32(u32),
    TooDeep(usize),
    TooManyDigits { digits: usize, limit: usize },
    ItemTooLarge(u64),
    TokenTooLong(usize),
    TooManyLongKeys { len: usize, limit: usize },
    OutOfMemory,
    DuplicateKey(Vec<u16>),
    ProtoKey,
    PrototypeKey,
    NotFound,
    NotAnArray,
    CutNumber,
    KeysTooLarge(u64),
    Label(Vec<u16>),
    Tag(Vec<u16>),
}

impl Fault {
    /// Its kind, and its details as numbers: a text is given as its code units.
    pub fn to_numbers(&self) -> (u8, Vec<u64>) {
        let units = |text: &[u16]| text.iter().map(|&unit| unit.into()).collect();
        match *self {
            Self::Unexpected { wanted, found } => {
                (kind::UNEXPECTED, vec![wanted as u64, found.into()])
            }
            Self::UnknownWord(ref word) => (kind::UNKNOWN_WORD, units(word)),
            Self::NanRefused => (kind::NAN_REFUSED, vec![]),
            Self::NoDigitAfterMinus => (kind::NO_DIGIT_AFTER_MINUS, vec![]),
            Self::LeadingZero => (kind::LEADING_ZERO, vec![]),
            Self::NoDigitAfterPoint => (kind::NO_DIGIT_AFTER_POINT, vec![]),
            Self::NoDigitInExponent => (kind::NO_DIGIT_IN_EXPONENT, vec![]),
            Self::UnreadableNumber => (kind::UNREADABLE_NUMBER, vec![]),
            Self::TrailingComma(bracket) => (kind::TRAILING_COMMA, vec![bracket.into()]),
            Self::SecondDocument => (kind::SECOND_DOCUMENT, vec![]),
            Self::LineEndsEarly => (kind::LINE_ENDS_EARLY, vec![]),
            Self::MayBeOneDocument => (kind::MAY_BE_ONE_DOCUMENT, vec![]),
            Self::ControlCharacter(byte) => (kind::CONTROL_CHARACTER, vec![byte.into()]),
            Self::UnknownEscape => (kind::UNKNOWN_ESCAPE, vec![]),
            Self::MalformedUnicodeEscape => (kind::MALFORMED_UNICODE_ESCAPE, vec![]),
            Self::Empty => (kind::EMPTY, vec![]),
            Self::CutOff(wanted) => (kind::CUT_OFF, vec![wanted as u64]),
            Self::CutWord => (kind::CUT_WORD, vec![]),
            Self::UnterminatedString => (kind::UNTERMINATED_STRING, vec![]),
            Self::UnterminatedComment => (kind::UNTERMINATED_COMMENT, vec![]),
            Self::CutCharacter { unit_bits } => (kind::CUT_CHARACTER, vec![unit_bits.into()]),
            Self::MalformedUtf8(byte) => (kind::MALFORMED_UTF8, vec![byte.into()]),
            Self::MalformedUtf32(value) => (kind::MALFORMED_UTF32, vec![value.into()]),
            Self::TooDeep(limit) => (kind::TOO_DEEP, vec![limit as u64]),
            Self::TooManyDigits { digits, limit } => {
                (kind::TOO_MANY_DIGITS, vec![digits as u64, limit as u64])
            }
            Self::ItemTooLarge(limit) => (kind::ITEM_TOO_LARGE, vec![limit]),
            Self::TokenTooLong(limit) => (kind::TOKEN_TOO_LONG, vec![limit as u64]),
            Self::TooManyLongKeys { len, limit } => {
                (kind::TOO_MANY_LONG_KEYS, vec![len as u64, limit as u64])
            }
            Self::OutOfMemory => (kind::OUT_OF_MEMORY, vec![]),
            Self::DuplicateKey(ref key) => (kind::DUPLICATE_KEY, units(key)),
            Self::ProtoKey => (kind::PROTO_KEY, vec![]),
            Self::PrototypeKey => (kind::PROTOTYPE_KEY, vec![]),
            Self::NotFound => (kind::NOT_FOUND, vec![]),
            Self::NotAnArray => (kind::NOT_AN_ARRAY, vec![]),
            Self::CutNumber => (kind::CUT_NUMBER, vec![]),
            Self::KeysTooLarge(limit) => (kind::KEYS_TOO_LARGE, vec![limit]),
            Self::Label(ref word) => (kind::LABEL, units(word)),
            Self::Tag(ref name) => (kind::TAG, units(name)),
        }
    }
}
