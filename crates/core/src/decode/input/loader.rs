//! Fills a window with whole characters, whatever the encoding and wherever a chunk was cut.

use std::ops::RangeInclusive;

use super::encoding::{Encoding, LONGEST_START};
use super::locator::Place;
use super::window::{Flavour, Window};
use crate::decode::error::{Fault, Position};
use crate::decode::settings::Settings;
use crate::simd::{Level, dispatch};
use crate::tape::decode::scan_limit::WINDOW;
use crate::tape::decode::scan_option;
use crate::utf16;

#[derive(Default)]
pub struct Input {
    encoding: Encoding,
    mark_size: usize,
    cut_bytes: [u8; LONGEST_START],
    cut_len: usize,
    cut_surrogate: Option<u16>,
    /// Where the window's text is malformed, in order. A zero stands at each such index, so that
    /// the scanner stops there as it does at the end.
    faults: Vec<(usize, Fault)>,
    faults_passed: usize,
}

impl Input {
    #[inline(always)]
    pub fn load_bytes(
        &mut self,
        level: Level,
        window: &mut Window,
        settings: &Settings,
        is_last: bool,
        fill: impl FnOnce(&mut [u8]) -> usize,
    ) {
        self.forget_faults();
        let carried = std::mem::take(&mut self.cut_len);
        window.bytes[..LONGEST_START].copy_from_slice(&self.cut_bytes);
        let mut len = carried + fill(&mut window.bytes[carried..carried + WINDOW]);

        if self.encoding == Encoding::Unknown {
            (self.encoding, self.mark_size) =
                Encoding::detect(&window.bytes[..len], is_last, settings);
            if self.mark_size > 0 {
                window.bytes.copy_within(self.mark_size..len, 0);
                len -= self.mark_size;
            }
        }
        match self.encoding {
            Encoding::Utf8 => self.seal_utf8(window, len, is_last),
            Encoding::Utf16 { .. } | Encoding::Utf32 { .. } => {
                // Part of a unit can start any character, so a document that may be cut drops it.
                let units =
                    self.transcode(window, len, is_last && !settings.has(scan_option::PARTIAL));
                self.seal_units(level, window, units, is_last);
            }
            Encoding::Unknown | Encoding::Text => {
                self.carry(&window.bytes[..len.min(LONGEST_START)]);
                window.seal(0, Flavour::Utf8);
            }
        }
    }

    /// Returns false if the text must be loaded as code units after all.
    #[inline(always)]
    pub fn load_latin1(
        &mut self,
        window: &mut Window,
        fill: impl FnOnce(&mut [u8]) -> Option<usize>,
    ) -> bool {
        if self.cut_surrogate.is_some() {
            return false;
        }
        let Some(len @ 1..) = fill(&mut window.bytes[..=WINDOW]) else {
            return false;
        };
        self.forget_faults();
        if self.encoding == Encoding::Unknown {
            self.encoding = Encoding::Text;
        }
        window.seal(len.min(WINDOW), Flavour::Latin1);
        true
    }

    #[inline(always)]
    pub fn load_text(
        &mut self,
        level: Level,
        window: &mut Window,
        settings: &Settings,
        is_last: bool,
        fill: impl FnOnce(&mut [u16]) -> usize,
    ) {
        self.forget_faults();
        let carried = self.restore_surrogate(window);
        // One spare unit, for the terminator that Node-API adds.
        let mut len = carried + fill(&mut window.units[carried..=carried + WINDOW]).min(WINDOW);
        if self.encoding == Encoding::Unknown && len > 0 {
            self.encoding = Encoding::Text;
            if window.units[0] == utf16::BYTE_ORDER_MARK && !settings.has(scan_option::PLAIN_UTF8) {
                window.units.copy_within(1..len, 0);
                self.mark_size = 1;
                len -= 1;
            }
        }
        self.seal_units(level, window, len, is_last);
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
        self.faults.get(self.faults_passed).map(|&(index, _)| index)
    }

    #[inline(always)]
    pub fn next_fault(&self) -> Option<Fault> {
        self.faults
            .get(self.faults_passed)
            .map(|(_, fault)| fault.clone())
    }

    pub fn pass_faults_up_to(&mut self, index: usize) {
        while self.next_fault_index().is_some_and(|next| next <= index) {
            self.faults_passed += 1;
        }
    }

    pub(super) fn faults_in(&self, range: RangeInclusive<usize>) -> &[(usize, Fault)] {
        let first = self
            .faults
            .partition_point(|fault| fault.0 < *range.start());
        let end = self.faults.partition_point(|fault| fault.0 <= *range.end());
        &self.faults[first..end]
    }

    #[inline(always)]
    fn forget_faults(&mut self) {
        self.faults.clear();
        self.faults_passed = 0;
    }

    fn carry(&mut self, cut: &[u8]) {
        self.cut_bytes[..cut.len()].copy_from_slice(cut);
        self.cut_len = cut.len();
    }

    /// `cut` is the start of a character, which follows the window's content at `index`.
    fn carry_unless_last(&mut self, cut: &[u8], index: usize, is_last: bool) {
        if is_last && !cut.is_empty() {
            let unit_bits = self.encoding.unit_bits();
            self.faults.push((index, Fault::CutCharacter { unit_bits }));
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
            self.faults.push((index, Fault::MalformedUtf8(byte)));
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
    fn transcode(&mut self, window: &mut Window, len: usize, must_be_whole: bool) -> usize {
        let width = self.encoding.unit_size();
        let mut count = self.restore_surrogate(window);
        for value in self.encoding.units(&window.bytes[..len]) {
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
                    self.faults.push((count, Fault::MalformedUtf32(value)));
                    window.units[count] = 0;
                    count += 1;
                }
            }
        }
        self.carry_unless_last(&window.bytes[len - len % width..len], count, must_be_whole);
        count
    }
}
