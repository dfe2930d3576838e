//! The inside of a string: plain runs, escapes and non-ASCII, resumable anywhere.

use super::text_buffer::Text;
use super::wide::widen_block;
use crate::decode::error::Fault;
use crate::decode::input::{Bytes, Flavour, Window, in_window};
use crate::simd::{BLOCK, Simd, chunk_at};
use crate::utf16;

/// The index of the next quote, backslash, control or non-ASCII byte, or of the window's end.
#[inline(always)]
pub fn next_stop(simd: impl Simd, bytes: &Bytes, mut at: usize) -> usize {
    loop {
        let stops = simd.string_stops(chunk_at(bytes, in_window(at)));
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += BLOCK;
    }
}

pub enum Ending {
    /// The closing quote has been passed.
    Closed,
    WindowEnd,
    /// The fault lies so many ASCII characters before the point reached.
    Faulty(Fault, u8),
}

#[derive(Default)]
pub struct StringReader {
    text: Text,
    /// How much of the text `next_piece` has given, and the room for that piece.
    shown: usize,
    piece: Text,
    /// The characters read of an unfinished escape, and the value of its hex digits.
    escape_len: u8,
    escape_value: u16,
}

impl StringReader {
    #[inline]
    pub fn clear(&mut self) {
        self.text.clear();
        self.begin();
    }

    #[inline(always)]
    pub fn begin(&mut self) {
        (self.shown, self.escape_len) = (0, 0);
    }

    /// What has been read. Whoever takes it, or does not want it, empties it.
    #[inline(always)]
    pub fn text(&mut self) -> &mut Text {
        &mut self.text
    }

    /// A copy of the whole characters that have been read since this was last called.
    pub fn next_piece(&mut self) -> &mut Text {
        let end = self.text.whole_len();
        let start = std::mem::replace(&mut self.shown, end);
        self.piece.clear();
        self.piece.push_part_of(&self.text, start..end);
        &mut self.piece
    }

    pub fn is_in_escape(&self) -> bool {
        self.escape_len > 0
    }

    /// Appends to `text` from `at`, which is moved on, up to `end` at most. `raw_controls` has a
    /// bit for each control character that may stand unescaped.
    #[inline(always)]
    pub fn read(
        &mut self,
        simd: impl Simd,
        window: &Window,
        at: &mut usize,
        end: usize,
        raw_controls: u32,
    ) -> Ending {
        let bytes = window.bytes();
        if self.is_in_escape()
            && let Some(ending) = self.continue_escape(window, at, end)
        {
            return ending;
        }
        loop {
            let stop = self.read_run(simd, window, *at);
            *at = stop;
            match bytes[in_window(stop)] {
                b'"' => {
                    *at += 1;
                    return Ending::Closed;
                }
                b'\\' => {
                    *at += 1;
                    self.escape_len = 1;
                    if let Some(ending) = self.continue_escape(window, at, end) {
                        return ending;
                    }
                }
                0x80.. => *at = self.read_character(window, stop),
                _ if stop == end => return Ending::WindowEnd,
                control if raw_controls >> control & 1 == 1 => {
                    self.text.push(control.into());
                    *at += 1;
                }
                control => return Ending::Faulty(Fault::ControlCharacter(control), 0),
            }
        }
    }

    /// Returns nothing once the escape is whole. Surrogates need no pairing: text is UTF-16.
    #[inline(always)]
    fn continue_escape(&mut self, window: &Window, at: &mut usize, end: usize) -> Option<Ending> {
        while *at < end {
            let byte = window.bytes()[in_window(*at)];
            if self.escape_len > 1 {
                let digit = HEX_VALUES[usize::from(byte)];
                if digit > 15 {
                    let back_to_u = self.escape_len - 1;
                    return Some(Ending::Faulty(Fault::MalformedUnicodeEscape, back_to_u));
                }
                self.escape_value = self.escape_value << 4 | u16::from(digit);
            } else if byte != b'u' {
                match SHORT_ESCAPES[usize::from(byte)] {
                    0 => return Some(Ending::Faulty(Fault::UnknownEscape, 1)),
                    meaning => (self.escape_value, self.escape_len) = (meaning.into(), 5),
                }
            }
            *at += 1;
            self.escape_len += 1;
            if self.escape_len == 6 {
                self.escape_len = 0;
                self.text.push(self.escape_value);
                return None;
            }
        }
        Some(Ending::WindowEnd)
    }

    /// Reads as far as characters need no care one by one, and returns where that is.
    #[inline(always)]
    fn read_run(&mut self, simd: impl Simd, window: &Window, mut at: usize) -> usize {
        let Some(units) = self.text.as_wide() else {
            let stop = next_stop(simd, window.bytes(), at);
            self.text.push_latin1(&window.bytes()[at..stop]);
            return stop;
        };
        loop {
            let mut block = [0; BLOCK];
            let (passed, written) = widen_block(simd, window, at, &mut block);
            let len = units.len() + written;
            // A copy of a fixed size needs no call.
            units.extend_from_slice(&block);
            units.truncate(len);
            if passed < BLOCK {
                return at + passed;
            }
            at += BLOCK;
        }
    }

    /// Reads a non-ASCII character, and returns its end.
    #[inline(always)]
    fn read_character(&mut self, window: &Window, at: usize) -> usize {
        let (high, unit, width) = decode_character(window, at);
        if let Some(high) = high {
            self.text.push(high);
        }
        self.text.push(unit);
        at + width
    }
}

/// The non-ASCII character at `at`: its high surrogate if it needs one, its last unit, its width.
#[inline(always)]
pub fn decode_character(window: &Window, at: usize) -> (Option<u16>, u16, usize) {
    let [lead, second, third, fourth] = *chunk_at(&window.bytes()[..], in_window(at));
    let tail = |byte: u8| u16::from(byte & 0x3F);
    match window.flavour() {
        Flavour::Latin1 => (None, lead.into(), 1),
        Flavour::Utf16 => (None, window.units()[in_window(at)], 1),
        Flavour::Utf8 if lead < 0xE0 => (None, u16::from(lead & 0x1F) << 6 | tail(second), 2),
        Flavour::Utf8 if lead < 0xF0 => (
            None,
            u16::from(lead) << 12 | tail(second) << 6 | tail(third),
            3,
        ),
        Flavour::Utf8 => {
            let upper = u32::from(lead & 0x07) << 6 | u32::from(tail(second));
            let lower = u32::from(tail(third) << 6 | tail(fourth));
            let [high, low] = utf16::split_surrogates(upper << 12 | lower);
            (Some(high), low, 4)
        }
    }
}

/// What the byte after a backslash stands for; zero if nothing.
pub const SHORT_ESCAPES: [u8; 256] = {
    let (names, meanings) = (b"\"\\/bfnrt", b"\"\\/\x08\x0C\n\r\t");
    let mut table = [0; 256];
    let mut i = 0;
    while i < names.len() {
        table[names[i] as usize] = meanings[i];
        i += 1;
    }
    table
};

pub const HEX_VALUES: [u8; 256] = {
    let mut table = [0xFF; 256];
    let mut value = 0;
    while value < 16 {
        let digit = b"0123456789abcdef"[value as usize];
        table[digit as usize] = value;
        table[digit.to_ascii_uppercase() as usize] = value;
        value += 1;
    }
    table
};
