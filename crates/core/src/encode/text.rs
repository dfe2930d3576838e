//! The characters of a window's strings, or of a key.

use super::error::{Error, grow};
use crate::simd::{BLOCK, Level, Simd, dispatch};
use crate::utf16;

/// Vector loads may reach this far past the end of a text.
pub const PADDING: usize = BLOCK;
/// A buffer with room for more units than this is not kept.
const KEPT: usize = 1 << 18;

#[derive(Clone, Copy)]
pub struct Text<'a> {
    /// A byte for each unit, with 0xFF for those that do not fit, and then the padding.
    pub bytes: &'a [u8],
    /// The units themselves; empty if the bytes say it all.
    pub wide: &'a [u16],
}

impl Text<'_> {
    /// How many units there are.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes.len() - PADDING
    }
}

pub struct TextBuffer {
    bytes: Vec<u8>,
    units: Vec<u16>,
    len: usize,
    is_wide: bool,
}

impl Default for TextBuffer {
    fn default() -> Self {
        Self {
            bytes: vec![0; PADDING],
            units: Vec::new(),
            len: 0,
            is_wide: false,
        }
    }
}

impl TextBuffer {
    pub fn load(
        &mut self,
        level: Level,
        len: usize,
        fill: impl FnOnce(&mut [u16]) -> usize,
    ) -> Result<(), Error> {
        grow(&mut self.units, len.saturating_add(1))?;
        grow(&mut self.bytes, len.saturating_add(PADDING))?;
        self.len = fill(&mut self.units[..=len]).min(len);
        self.is_wide = !dispatch!(level, simd => simd.compiled(
            #[inline(always)]
            || utf16::narrow(&self.units[..self.len], &mut self.bytes),
        ));
        Ok(())
    }

    pub fn load_latin1(
        &mut self,
        len: usize,
        fill: impl FnOnce(&mut [u8]) -> Option<usize>,
    ) -> Result<bool, Error> {
        grow(&mut self.bytes, len.saturating_add(PADDING))?;
        let count = fill(&mut self.bytes[..=len]);
        (self.len, self.is_wide) = (count.unwrap_or(0).min(len), false);
        Ok(count.is_some())
    }

    #[inline]
    pub fn text(&self) -> Text<'_> {
        Text {
            bytes: &self.bytes[..self.len + PADDING],
            wide: &self.units[..if self.is_wide { self.len } else { 0 }],
        }
    }

    #[inline]
    pub fn release(&mut self) {
        (self.len, self.is_wide) = (0, false);
        if self.bytes.len() > KEPT {
            *self = Self::default();
        }
    }
}
