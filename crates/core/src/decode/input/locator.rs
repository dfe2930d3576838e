//! Lines and columns. They are counted a window at a time, away from the scanner's loops.
//!
//! Counts that span windows are `u64`, since `usize` has only 32 bits in WebAssembly.

use std::ops::Range;

use super::window::Window;
use crate::simd::Simd;

/// How much lies before some point, after any byte-order mark.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub(super) units: u64,
    pub(super) characters: u64,
    pub(super) line: u64,
    pub(super) column: u64,
}

impl Place {
    /// This place, which is at the start of `range`, moved to its end.
    fn across(mut self, simd: impl Simd, window: &Window, range: Range<usize>) -> Self {
        let bytes = &window.bytes[range.clone()];
        let mut line_start = range.start;
        if let Some(newline) = memchr::memrchr(b'\n', bytes) {
            line_start += newline + 1;
            self.characters += window.count_characters(simd, range.start..line_start) as u64;
            self.line += bytecount::count(bytes, b'\n') as u64;
            self.column = 0;
        }
        let in_last_line = window.count_characters(simd, line_start..range.end) as u64;
        self.characters += in_last_line;
        self.column += in_last_line;
        self.units += range.len() as u64;
        self
    }

    /// This place, moved over ASCII within its line.
    pub fn moved(self, by: i64) -> Self {
        Self {
            units: self.units.saturating_add_signed(by),
            characters: self.characters.saturating_add_signed(by),
            line: self.line,
            column: self.column.saturating_add_signed(by),
        }
    }
}

/// A point that an error may yet refer to.
#[derive(Clone, Copy)]
enum Mark {
    InWindow(usize),
    Earlier(Place),
}

impl Default for Mark {
    fn default() -> Self {
        Self::Earlier(Place::default())
    }
}

#[derive(Default)]
pub struct Locator {
    /// The place of the window's index `counted_to`, from which the others are worked out.
    counted: Place,
    counted_to: usize,
    item: Mark,
    comma: Mark,
    token: Mark,
}

impl Locator {
    /// Where the next window starts, once this one has been left.
    pub fn reached(&self) -> Place {
        self.counted
    }

    #[inline(always)]
    pub fn mark_item(&mut self, at: usize) {
        self.item = Mark::InWindow(at);
    }

    #[inline(always)]
    pub fn mark_comma(&mut self, at: usize) {
        self.comma = Mark::InWindow(at);
    }

    #[inline(always)]
    pub fn mark_token(&mut self, at: usize) {
        self.token = Mark::InWindow(at);
    }

    pub fn item(&self, simd: impl Simd, window: &Window) -> Place {
        self.place(simd, window, self.item)
    }

    pub fn comma(&self, simd: impl Simd, window: &Window) -> Place {
        self.place(simd, window, self.comma)
    }

    pub fn token(&self, simd: impl Simd, window: &Window) -> Place {
        self.place(simd, window, self.token)
    }

    pub fn at(&self, simd: impl Simd, window: &Window, at: usize) -> Place {
        self.place(simd, window, Mark::InWindow(at))
    }

    /// The offsets in the scanned text of the marked token, which ends at `end`.
    pub fn token_range(&self, end: usize) -> Range<u64> {
        self.units_before(self.token)..self.units_before(Mark::InWindow(end))
    }

    fn place(&self, simd: impl Simd, window: &Window, mark: Mark) -> Place {
        match mark {
            Mark::InWindow(index) => self.counted.across(simd, window, self.counted_to..index),
            Mark::Earlier(place) => place,
        }
    }

    fn units_before(&self, mark: Mark) -> u64 {
        match mark {
            Mark::InWindow(index) => self.counted.units + (index - self.counted_to) as u64,
            Mark::Earlier(place) => place.units,
        }
    }

    /// Works out the marks while their text is still at hand.
    pub fn leave(&mut self, simd: impl Simd, window: &Window) {
        self.advance(simd, window, window.len);
        self.counted_to = 0;
    }

    /// Counts up to `end`, and works out the marks on the way.
    pub fn advance(&mut self, simd: impl Simd, window: &Window, end: usize) {
        let index_of = |mark: &Mark| match mark {
            Mark::InWindow(index) => Some(*index),
            Mark::Earlier(_) => None,
        };
        let mut marks = [&mut self.item, &mut self.comma, &mut self.token];
        marks.sort_unstable_by_key(|mark| index_of(mark));
        let (mut place, mut reached) = (self.counted, self.counted_to);
        for mark in marks {
            if let Some(index) = index_of(mark) {
                place = place.across(simd, window, reached..index);
                (*mark, reached) = (Mark::Earlier(place), index);
            }
        }
        (self.counted, self.counted_to) = (place.across(simd, window, reached..end), end);
    }
}
