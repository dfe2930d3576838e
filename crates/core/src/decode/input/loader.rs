//! Fills a window with whole characters, whatever the encoding and wherever a chunk was cut.

use std::collections::VecDeque;

use super::locator::{Place, Position};
use super::window::{Flavour, Window};
use crate::decode::error::Fault;
use crate::simd::{Level, dispatch};
use crate::tape::decode::scan_limit::WINDOW;
use crate::utf16;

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
    /// The encoding and the size of its byte-order mark. Without a mark, the zeros in the first
    /// character tell, since that is ASCII (RFC 4627, section 3).
    fn detect(start: &[u8]) -> (Self, usize) {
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

    /// The same for input that may be cut off. Of one character or less, nothing is left to read.
    fn detect_in_cut(start: &[u8]) -> (Self, usize) {
        match start {
            [0xEF | 0xFE | 0xFF | 0] | [0xEF, 0xBB] | [0, 0] | [0, 0, 0 | 0xFE] => {
                (Self::Utf8, start.len())
            }
            [0, _, _] | [_, 0, _] => Self::detect(&start[..2]),
            _ => Self::detect(start),
        }
    }

    fn unit_bits(self) -> u8 {
        match self {
            Self::Utf16 { .. } => 16,
            Self::Utf32 { .. } => 32,
            _ => 8,
        }
    }

    /// Whether more bytes could not change what `detect` says. A short first line must not wait.
    fn is_evident(start: &[u8]) -> bool {
        matches!(start, [_, _, _, _, ..] | [1..=0x7F, 1..=0xFF, ..])
    }
}

#[derive(Default)]
pub struct Input {
    encoding: Encoding,
    mark_size: usize,
    cut_bytes: [u8; 4],
    cut_len: usize,
    cut_surrogate: Option<u16>,
    /// Where the window's text is malformed, in order. A zero stands at each such index, so that
    /// the scanner stops there as it does at the end.
    faults: VecDeque<(usize, Fault)>,
}

/// What a window needs to know about its place in the input.
#[derive(Clone, Copy)]
pub struct Context {
    pub is_last: bool,
    pub is_plain_utf8: bool,
    pub may_be_cut: bool,
}

impl Input {
    #[inline(always)]
    pub fn load_bytes(
        &mut self,
        level: Level,
        window: &mut Window,
        context: Context,
        fill: impl FnOnce(&mut [u8]) -> usize,
    ) {
        let carried = std::mem::take(&mut self.cut_len);
        window.bytes[..4].copy_from_slice(&self.cut_bytes);
        let mut len = carried + fill(&mut window.bytes[carried..carried + WINDOW]);

        if context.is_plain_utf8 {
            self.encoding = Encoding::Utf8;
        } else if self.encoding == Encoding::Unknown
            && (context.is_last || Encoding::is_evident(&window.bytes[..len]))
        {
            (self.encoding, self.mark_size) = match context.may_be_cut {
                true => Encoding::detect_in_cut(&window.bytes[..len]),
                false => Encoding::detect(&window.bytes[..len]),
            };
            if self.mark_size > 0 {
                window.bytes.copy_within(self.mark_size..len, 0);
                len -= self.mark_size;
            }
        }
        match self.encoding {
            Encoding::Utf8 => self.seal_utf8(window, len, context.is_last),
            Encoding::Utf16 { .. } | Encoding::Utf32 { .. } => {
                let units = self.transcode(window, len, context);
                self.seal_units(level, window, units, context.is_last);
            }
            Encoding::Unknown | Encoding::Text => {
                self.carry(&window.bytes[..len.min(3)]);
                window.seal(0, Flavour::Utf8);
            }
        }
    }

    #[inline(always)]
    pub fn load_text(
        &mut self,
        level: Level,
        window: &mut Window,
        context: Context,
        fill: impl FnOnce(&mut [u16]) -> usize,
    ) {
        let carried = self.restore_surrogate(window);
        // One spare unit, for the terminator that Node-API adds.
        let mut len = carried + fill(&mut window.units[carried..=carried + WINDOW]).min(WINDOW);
        if self.encoding == Encoding::Unknown && len > 0 {
            self.encoding = Encoding::Text;
            if window.units[0] == 0xFEFF && !context.is_plain_utf8 {
                window.units.copy_within(1..len, 0);
                self.mark_size = 1;
                len -= 1;
            }
        }
        self.seal_units(level, window, len, context.is_last);
    }

    /// A place, with its offset in the units of the input as it was given.
    pub fn position(&self, place: Place) -> Position {
        let offset = match self.encoding {
            Encoding::Utf16 { .. } => 2 * place.units,
            Encoding::Utf32 { .. } => 4 * place.characters,
            _ => place.units,
        };
        Position {
            offset: self.mark_size as u64 + offset,
            line: place.line + 1,
            column: place.column + 1,
        }
    }

    /// The index in the window of the next malformed text.
    #[inline(always)]
    pub fn next_fault_index(&self) -> Option<usize> {
        self.faults.front().map(|&(index, _)| index)
    }

    #[inline(always)]
    pub fn take_next_fault(&mut self) -> Option<Fault> {
        self.faults.pop_front().map(|(_, fault)| fault)
    }

    pub fn forget_faults_up_to(&mut self, index: usize) {
        while self.next_fault_index().is_some_and(|next| next <= index) {
            self.faults.pop_front();
        }
    }

    fn carry(&mut self, cut: &[u8]) {
        self.cut_bytes[..cut.len()].copy_from_slice(cut);
        self.cut_len = cut.len();
    }

    /// `cut` is the start of a character, which follows the window's content at `index`.
    fn carry_unless_last(&mut self, cut: &[u8], index: usize, is_last: bool) {
        if is_last && !cut.is_empty() {
            let unit_bits = self.encoding.unit_bits();
            self.faults
                .push_back((index, Fault::CutCharacter { unit_bits }));
        } else {
            self.carry(cut);
        }
    }

    fn seal_utf8(&mut self, window: &mut Window, mut len: usize, is_last: bool) {
        let mut start = 0;
        while let Err(error) = simdutf8::compat::from_utf8(&window.bytes[start..len]) {
            let index = start + error.valid_up_to();
            if error.error_len().is_none() {
                self.carry_unless_last(&window.bytes[index..len], index, is_last);
                len = index;
                break;
            }
            let byte = std::mem::take(&mut window.bytes[index]);
            self.faults.push_back((index, Fault::MalformedUtf8(byte)));
            // Whatever happens, nothing more of this line is read.
            start = memchr::memchr(b'\n', &window.bytes[index..len]).map_or(len, |n| index + n);
        }
        window.seal(len, Flavour::Utf8);
    }

    fn restore_surrogate(&mut self, window: &mut Window) -> usize {
        let Some(high) = self.cut_surrogate.take() else {
            return 0;
        };
        window.units[0] = high;
        1
    }

    fn seal_units(&mut self, level: Level, window: &mut Window, mut len: usize, is_last: bool) {
        if !is_last && len > 0 && utf16::is_high_surrogate(window.units[len - 1]) {
            len -= 1;
            self.cut_surrogate = Some(window.units[len]);
        }
        dispatch!(level, simd => window.seal_units(simd, len));
    }

    /// Turns the window's UTF-16 or UTF-32 bytes into its units, and counts those.
    fn transcode(&mut self, window: &mut Window, len: usize, context: Context) -> usize {
        let width = usize::from(self.encoding.unit_bits() / 8);
        let big_endian = matches!(
            self.encoding,
            Encoding::Utf16 { big_endian: true } | Encoding::Utf32 { big_endian: true }
        );
        let mut count = self.restore_surrogate(window);
        let groups = window.bytes[..len].chunks_exact(width);
        let cut = groups.remainder();
        for group in groups {
            let append = |value, &byte| value << 8 | u32::from(byte);
            let value = match big_endian {
                true => group.iter().fold(0, append),
                false => group.iter().rev().fold(0, append),
            };
            match u16::try_from(value) {
                Ok(unit) if width == 2 || !utf16::is_surrogate(unit) => {
                    window.units[count] = unit;
                    count += 1;
                }
                Err(_) if value <= char::MAX.into() => {
                    window.units[count..count + 2].copy_from_slice(&utf16::split_surrogates(value));
                    count += 2;
                }
                _ => {
                    self.faults.push_back((count, Fault::MalformedUtf32(value)));
                    window.units[count] = 0;
                    count += 1;
                }
            }
        }
        // Part of a unit can start any character, so in a document that may be cut it is dropped.
        self.carry_unless_last(cut, count, context.is_last && !context.may_be_cut);
        count
    }
}
