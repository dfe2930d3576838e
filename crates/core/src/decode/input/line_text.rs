//! The text of the line that is being read, kept in case that line turns out to be bad.

use std::ops::Range;

use super::loader::Input;
use super::window::{Flavour, Window};
use crate::decode::error::Fault;
use crate::utf16;

/// As UTF-8. A longer line is cut, at a whole character.
const MOST_BYTES: usize = 1 << 16;
/// Enough to give `MOST_BYTES` after a byte-order mark, and to complete the character at the cut.
const MOST_COPIED: usize = MOST_BYTES + 8;
const REPLACEMENT: u16 = char::REPLACEMENT_CHARACTER as u16;

/// An input is UTF-8 throughout or not at all, so only one of the two buffers has content.
#[derive(Default)]
pub struct LineText {
    bytes: Vec<u8>,
    units: Vec<u16>,
    /// The index in the window up to which the line has been copied.
    copied_to: usize,
}

impl LineText {
    pub fn is_full(&self) -> bool {
        self.room() == 0
    }

    fn room(&self) -> usize {
        MOST_COPIED.saturating_sub(self.bytes.len() + self.units.len())
    }

    /// Makes this the text of the line that `end` is in, up to there.
    pub fn copy_up_to(&mut self, end: usize, window: &Window, input: &Input) {
        let mut start = std::mem::replace(&mut self.copied_to, end);
        if let Some(newline) = memchr::memrchr(b'\n', &window.bytes[start..end]) {
            start += newline + 1;
            self.bytes.clear();
            self.units.clear();
        }
        self.append(start..end.min(start + self.room()), window, input);
    }

    pub fn leave_window(&mut self, window: &Window, input: &Input) {
        self.copy_up_to(window.len, window, input);
        self.copied_to = 0;
    }

    fn append(&mut self, range: Range<usize>, window: &Window, input: &Input) {
        let first = self.bytes.len() + self.units.len();
        match window.flavour {
            Flavour::Utf8 => self.bytes.extend(&window.bytes[range.clone()]),
            Flavour::Latin1 => {
                let bytes = window.bytes[range.clone()].iter();
                self.units.extend(bytes.map(|&byte| u16::from(byte)));
            }
            Flavour::Utf16 => self.units.extend(&window.units[range.clone()]),
        }
        // The window has a zero where its text was malformed, and nothing of a last cut character.
        for (index, fault) in input.faults_in(range.start..=range.end) {
            let at = first + index - range.start;
            match *fault {
                Fault::CutCharacter { unit_bits: 8 } => self.bytes.push(0xFF),
                Fault::CutCharacter { .. } => self.units.push(REPLACEMENT),
                _ if *index == range.end => {}
                Fault::MalformedUtf8(byte) => self.bytes[at] = byte,
                _ => self.units[at] = REPLACEMENT,
            }
        }
    }

    /// The line without its byte-order mark and its end. U+FFFD stands for what is malformed.
    pub fn to_units(&self) -> Vec<u16> {
        let mut units = self.units.clone();
        units.extend(String::from_utf8_lossy(&self.bytes).encode_utf16());
        if units.first() == Some(&utf16::BYTE_ORDER_MARK) {
            units.remove(0);
        }
        units.pop_if(|last| *last == u16::from(b'\r'));
        let mut size = 0;
        let fitting = char::decode_utf16(units.iter().copied())
            .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
            .take_while(|character| {
                size += character.len_utf8();
                size <= MOST_BYTES
            });
        units.truncate(fitting.map(char::len_utf16).sum());
        units
    }
}
