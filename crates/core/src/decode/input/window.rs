//! The stretch of input being scanned. It is a private copy: no other thread can change it, and
//! zeros follow it, which end every token, so that loops need not watch for the end.

use std::ops::Range;

use crate::simd::{BLOCK, Simd, chunk_at_mut};
use crate::utf16;

/// Any 16-bit index can start a block.
pub const CAPACITY: usize = (1 << 16) + 2 * BLOCK;
pub type Bytes = [u8; CAPACITY];

/// What a byte of 0x80 or more stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    /// Part of a whole, valid sequence.
    Utf8,
    Latin1,
    /// The code unit at the same index of `units`.
    Utf16,
}

pub struct Window {
    pub(super) bytes: Box<Bytes>,
    pub(super) units: Box<[u16; CAPACITY]>,
    pub(super) len: usize,
    pub(super) flavour: Flavour,
}

/// An index into a window, in a form that needs no bounds check.
#[inline(always)]
pub const fn in_window(index: usize) -> usize {
    index & 0xFFFF
}

impl Window {
    pub fn new() -> Self {
        Self {
            bytes: bytemuck::zeroed_box(),
            units: bytemuck::zeroed_box(),
            len: 0,
            flavour: Flavour::Latin1,
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &Bytes {
        &self.bytes
    }

    /// Of use only if the flavour is UTF-16.
    #[inline(always)]
    pub fn units(&self) -> &[u16; CAPACITY] {
        &self.units
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn flavour(&self) -> Flavour {
        self.flavour
    }

    /// How many bytes of the window a byte-order mark at `index` takes, if one stands there.
    pub fn byte_order_mark_at(&self, index: usize) -> Option<usize> {
        let len = if self.flavour == Flavour::Utf8 { 3 } else { 1 };
        (self.code_point_at(index) == utf16::BYTE_ORDER_MARK.into()).then_some(len)
    }

    /// Makes the first `len` of `bytes` the content.
    pub(super) fn seal(&mut self, len: usize, flavour: Flavour) {
        *chunk_at_mut(&mut self.bytes[..], len) = [0; BLOCK];
        self.len = len;
        self.flavour = flavour;
    }

    /// Makes the first `len` of `units` the content.
    pub(super) fn seal_units(&mut self, simd: impl Simd, len: usize) {
        let is_latin1 = simd.compiled(
            #[inline(always)]
            || utf16::narrow(&self.units[..len], &mut self.bytes[..len]),
        );
        self.seal(
            len,
            if is_latin1 {
                Flavour::Latin1
            } else {
                Flavour::Utf16
            },
        );
    }

    pub fn code_point_at(&self, index: usize) -> u32 {
        match self.flavour {
            Flavour::Latin1 => self.bytes[index].into(),
            Flavour::Utf8 => {
                let start = self.bytes[index..index + 4].utf8_chunks().next();
                start
                    .and_then(|start| start.valid().chars().next())
                    .map_or(0, u32::from)
            }
            Flavour::Utf16 => match self.units[index..self.len] {
                [high, low, ..]
                    if utf16::is_high_surrogate(high) && utf16::is_low_surrogate(low) =>
                {
                    utf16::join_surrogates(high, low)
                }
                _ => self.units[index].into(),
            },
        }
    }

    pub(super) fn count_characters(&self, simd: impl Simd, range: Range<usize>) -> usize {
        match self.flavour {
            Flavour::Latin1 => range.len(),
            Flavour::Utf8 => bytecount::num_chars(&self.bytes[range]),
            Flavour::Utf16 => simd.compiled(
                #[inline(always)]
                || range.len() - utf16::count_pairs(&self.units[range]),
            ),
        }
    }

    pub fn utf8_len(&self, range: Range<usize>) -> usize {
        match self.flavour {
            Flavour::Utf8 => range.len(),
            Flavour::Latin1 => {
                range.len() + self.bytes[range].iter().filter(|b| !b.is_ascii()).count()
            }
            Flavour::Utf16 => utf16::utf8_len(&self.units[range]),
        }
    }
}
