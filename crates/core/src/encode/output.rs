//! The bytes that have been written and not yet taken.

use super::cursor::Cursor;
use super::error::{Error, grow};
use crate::decode::TextRef;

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

    pub fn clear(&mut self) {
        (self.taken, self.end) = (0, 0);
        if self.buffer.capacity() > KEPT {
            self.buffer = Vec::new();
        }
        if self.units.capacity() > KEPT / 2 {
            self.units = Vec::new();
        }
    }

    /// What is pending, in one of V8's two forms of string.
    pub fn text(&mut self) -> Result<TextRef<'_>, Error> {
        let bytes = &self.buffer[self.taken..self.end];
        if is_ascii(bytes) {
            return Ok(TextRef::Latin1(bytes));
        }
        grow(&mut self.units, bytes.len() + 1)?;
        if encoding_rs::mem::is_utf8_latin1(bytes) {
            let latin1 = bytemuck::cast_slice_mut(&mut self.units);
            let len = encoding_rs::mem::convert_utf8_to_latin1_lossy(bytes, latin1);
            return Ok(TextRef::Latin1(&latin1[..len]));
        }
        let len = encoding_rs::mem::convert_utf8_to_utf16(bytes, &mut self.units);
        Ok(TextRef::Utf16(&self.units[..len]))
    }

    /// Runs `write` with at least `room` bytes ahead of it.
    #[inline(always)]
    pub(super) fn append<R>(
        &mut self,
        room: usize,
        write: impl FnOnce(&mut Cursor) -> R,
    ) -> Result<R, Error> {
        if self.buffer.len() - self.end < room {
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
        if self.end == 0 {
            // Memory that comes cleared from the system costs nothing until it is used.
            self.buffer = bytemuck::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory)?;
        }
        grow(&mut self.buffer, len)
    }
}

/// The standard library's has no vector code for WebAssembly, where it took 4% of `dumps`.
fn is_ascii(bytes: &[u8]) -> bool {
    let all_bits = |part: &[u8]| part.iter().fold(0, |all, byte| all | byte);
    bytes.chunks(4096).all(|part| all_bits(part).is_ascii())
}
