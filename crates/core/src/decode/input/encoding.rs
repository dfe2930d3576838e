//! Tells the encoding of bytes from the first few.

use crate::decode::settings::Settings;
use crate::tape::decode::scan_option;

/// `detect` never needs more bytes than this.
pub const LONGEST_START: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// Too few bytes have come to tell.
    #[default]
    Unknown,
    /// A JavaScript string.
    Text,
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
}

impl Encoding {
    /// The encoding, and the size of its byte-order mark. It is `Unknown` for as long as more
    /// bytes could change the answer, and no longer, since a short first line must not wait.
    #[inline]
    pub fn detect(start: &[u8], is_last: bool, settings: &Settings) -> (Self, usize) {
        if settings.has(scan_option::PLAIN_UTF8) || matches!(start, [1..=0x7F, 1..=0xFF, ..]) {
            return (Self::Utf8, 0);
        }
        if start.len() < 4 && !is_last {
            return (Self::Unknown, 0);
        }
        let (encoding, mark_size) = match settings.has(scan_option::PARTIAL) {
            true => Self::by_cut_start(start),
            false => Self::by_start(start),
        };
        if mark_size > 0 || encoding == Self::Utf8 || !settings.has(scan_option::LINES) {
            return (encoding, mark_size);
        }
        // The zeros may be a hole in a log, and a wrong guess would lose every line after it.
        match start.len() < 2 * encoding.unit_size() && !is_last {
            true => (Self::Unknown, 0),
            false if encoding.could_start_json(start) => (encoding, 0),
            false => (Self::Utf8, 0),
        }
    }

    /// Without a mark, the zeros in the first character tell, since that is ASCII (RFC 4627,
    /// section 3).
    fn by_start(start: &[u8]) -> (Self, usize) {
        match start {
            [0xEF, 0xBB, 0xBF, ..] => (Self::Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Self::Utf32 { big_endian: false }, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Self::Utf32 { big_endian: true }, 4),
            [0xFF, 0xFE, ..] => (Self::Utf16 { big_endian: false }, 2),
            [0xFE, 0xFF, ..] => (Self::Utf16 { big_endian: true }, 2),
            [0, 0, _, _, ..] => (Self::Utf32 { big_endian: true }, 0),
            [_, 0, 0, 0, ..] => (Self::Utf32 { big_endian: false }, 0),
            [0, _] | [0, _, _, _, ..] => (Self::Utf16 { big_endian: true }, 0),
            [_, 0] | [_, 0, _, _, ..] => (Self::Utf16 { big_endian: false }, 0),
            _ => (Self::Utf8, 0),
        }
    }

    /// The same for input that may be cut off. Part of a first character is skipped like a mark.
    fn by_cut_start(start: &[u8]) -> (Self, usize) {
        match start {
            [0xEF | 0xFE | 0xFF | 0] | [0xEF, 0xBB] | [0, 0] | [0, 0, 0 | 0xFE] => {
                (Self::Utf8, start.len())
            }
            [0, _, _] | [_, 0, _] => Self::by_start(&start[..2]),
            _ => Self::by_start(start),
        }
    }

    /// Whether the first two characters are likely ones, and not zeros next to UTF-8.
    fn could_start_json(self, start: &[u8]) -> bool {
        let mut units = self.units(start);
        match (units.next(), units.next()) {
            // Two bytes of UTF-8 look like such a character, and only a string may hold one.
            (Some(first), Some(0x100..0x8000)) if self.unit_size() == 2 => first == 0x22,
            (Some(1..=0xFF), None | Some(1..=0x10_FFFF)) => true,
            _ => false,
        }
    }

    /// In bytes.
    pub fn unit_size(self) -> usize {
        usize::from(self.unit_bits() / 8)
    }

    pub fn unit_bits(self) -> u8 {
        match self {
            Self::Utf16 { .. } => 16,
            Self::Utf32 { .. } => 32,
            _ => 8,
        }
    }

    /// The values of the whole code units in `bytes`.
    pub fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let big_endian = matches!(
            self,
            Self::Utf16 { big_endian: true } | Self::Utf32 { big_endian: true }
        );
        let append = |value, &byte| value << 8 | u32::from(byte);
        let groups = bytes.chunks_exact(self.unit_size());
        groups.map(move |group| match big_endian {
            true => group.iter().fold(0, append),
            false => group.iter().rev().fold(0, append),
        })
    }
}
