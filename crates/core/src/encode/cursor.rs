//! Writing into room that has been made beforehand. Every write is bounds-checked, so too little
//! room would be a panic and never an overrun.

use crate::simd::chunk_at_mut;

pub struct Cursor<'a> {
    pub buffer: &'a mut [u8],
    pub at: usize,
}

/// Up to `N` bytes, which are copied as `N` since a fixed size needs no loop.
#[derive(Clone, Copy)]
pub struct Padded<const N: usize> {
    pub bytes: [u8; N],
    pub len: u8,
}

impl<const N: usize> Padded<N> {
    pub const EMPTY: Self = Self {
        bytes: [0; N],
        len: 0,
    };

    /// # Panics
    /// If `text` does not fit.
    pub const fn new(text: &[u8]) -> Self {
        let mut padded = Self::EMPTY;
        while (padded.len as usize) < text.len() {
            padded.bytes[padded.len as usize] = text[padded.len as usize];
            padded.len += 1;
        }
        padded
    }
}

impl Cursor<'_> {
    /// The next `N` bytes, to be written before `at` is moved.
    #[inline(always)]
    pub fn ahead<const N: usize>(&mut self) -> &mut [u8; N] {
        // No position has the top bit set. Saying so spares a check that the end does not wrap.
        chunk_at_mut(self.buffer, self.at & usize::MAX >> 1)
    }

    #[inline(always)]
    pub fn byte(&mut self, byte: u8) {
        self.buffer[self.at] = byte;
        self.at += 1;
    }

    /// Writes all of `bytes`, and keeps the first `len`.
    #[inline(always)]
    pub fn first<const N: usize>(&mut self, bytes: [u8; N], len: usize) {
        *self.ahead() = bytes;
        self.at += len;
    }

    #[inline(always)]
    pub fn padded<const N: usize>(&mut self, text: &Padded<N>) {
        self.first(text.bytes, text.len.into());
    }

    #[inline(always)]
    pub fn slice(&mut self, bytes: &[u8]) {
        self.buffer[self.at..][..bytes.len()].copy_from_slice(bytes);
        self.at += bytes.len();
    }

    /// Lends a copy to code that is not inlined, so that this one can stay in registers.
    #[inline(always)]
    pub fn aside<R>(&mut self, write: impl FnOnce(&mut Cursor) -> R) -> R {
        let mut copy = Cursor {
            buffer: self.buffer,
            at: self.at,
        };
        let result = write(&mut copy);
        self.at = copy.at;
        result
    }
}
