//! The bytes that have been written and not yet taken.

use super::as_string::{PADDING, as_string};
use super::cursor::Cursor;
use super::error::{Error, grow};
use crate::decode::TextRef;
use crate::simd::{Level, Simd, dispatch};

/// Reused memory is faster than fresh, but no more than this is kept for reuse.
const KEPT: usize = 8 << 20;
/// Room is cleared when it is made, so only this much at a time: it is then in cache when used.
const STEP: usize = 32 << 10;

#[derive(Default)]
pub struct Output {
    /// Its length is the room that there is.
    buffer: Vec<u8>,
    taken: usize,
    end: usize,
    units: Vec<u16>,
}

impl Output {
    pub fn pending(&self) -> &[u8] {
        &self.buffer[self.taken..self.end]
    }

    pub fn consume(&mut self, count: usize) {
        self.taken += count.min(self.end - self.taken);
        if self.taken == self.end {
            self.clear();
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        (self.taken, self.end) = (0, 0);
        if self.buffer.capacity() > KEPT || self.units.capacity() > KEPT / 2 {
            self.free_excess();
        }
    }

    #[cold]
    fn free_excess(&mut self) {
        if self.buffer.capacity() > KEPT {
            self.buffer = Vec::new();
        }
        if self.units.capacity() > KEPT / 2 {
            self.units = Vec::new();
        }
    }

    pub(super) fn text(&mut self, level: Level) -> Result<TextRef<'_>, Error> {
        grow(&mut self.buffer, self.end + PADDING)?;
        let (bytes, len, units) = (
            &self.buffer[self.taken..],
            self.end - self.taken,
            &mut self.units,
        );
        dispatch!(level, simd => simd.compiled(#[inline(always)] || as_string(simd, bytes, len, units)))
    }

    #[inline(always)]
    pub(super) fn has_room(&self, room: usize) -> bool {
        self.buffer.len() - self.end >= room
    }

    /// Runs `write` with at least `room` bytes ahead of it.
    #[inline(always)]
    pub(super) fn append<R>(
        &mut self,
        room: usize,
        write: impl FnOnce(&mut Cursor) -> R,
    ) -> Result<R, Error> {
        if !self.has_room(room) {
            self.make_room(room)?;
        }
        let mut cursor = Cursor {
            buffer: &mut self.buffer,
            at: self.end,
        };
        let result = write(&mut cursor);
        self.end = cursor.at;
        Ok(result)
    }

    #[cold]
    fn make_room(&mut self, room: usize) -> Result<(), Error> {
        if self.taken >= self.end - self.taken {
            self.buffer.copy_within(self.taken..self.end, 0);
            (self.taken, self.end) = (0, self.end - self.taken);
        }
        let len = (self.end.saturating_add(room)).saturating_add(self.end.min(STEP));
        if self.end == 0 && len > self.buffer.capacity() {
            // Memory that comes cleared from the system costs nothing until it is used.
            self.buffer = bytemuck::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory)?;
        }
        grow(&mut self.buffer, len)
    }
}
