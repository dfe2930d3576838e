//! A string being unescaped: Latin-1 for as long as it can be, as V8 stores it.

use std::collections::TryReserveError;

use crate::utf16;

/// The content of a string, ready for JavaScript.
#[derive(Clone, Copy, Debug)]
pub enum TextRef<'a> {
    Latin1(&'a [u8]),
    Utf16(&'a [u16]),
}

impl TextRef<'_> {
    pub fn to_units(self) -> Vec<u16> {
        match self {
            Self::Latin1(bytes) => bytes.iter().map(|&byte| byte.into()).collect(),
            Self::Utf16(units) => units.to_vec(),
        }
    }
}

/// Capacity beyond this is given back once it has been used.
const KEPT_CAPACITY: usize = 1 << 18;

pub fn clear_and_trim<T>(buffer: &mut Vec<T>) {
    buffer.clear();
    if buffer.capacity() > KEPT_CAPACITY / size_of::<T>() {
        *buffer = Vec::new();
    }
}

/// At most one of the two buffers has content.
#[derive(Default)]
pub struct Text {
    pub latin1: Vec<u8>,
    pub utf16: Vec<u16>,
}

impl Text {
    pub fn clear(&mut self) {
        clear_and_trim(&mut self.latin1);
        clear_and_trim(&mut self.utf16);
    }

    pub fn len(&self) -> usize {
        self.latin1.len() + self.utf16.len()
    }

    pub fn get(&self) -> TextRef<'_> {
        match self.utf16.is_empty() {
            true => TextRef::Latin1(&self.latin1),
            false => TextRef::Utf16(&self.utf16),
        }
    }

    /// Lets a string that outlasts its window fail for lack of memory, where growing would abort.
    pub fn try_reserve(&mut self, more: usize) -> Result<(), TryReserveError> {
        match self.utf16.is_empty() {
            true => self.latin1.try_reserve(more),
            false => self.utf16.try_reserve(more),
        }
    }

    #[inline(always)]
    pub fn push_latin1(&mut self, bytes: &[u8]) {
        match self.utf16.is_empty() {
            true => self.latin1.extend_from_slice(bytes),
            false => self.utf16.extend(bytes.iter().map(|&byte| u16::from(byte))),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, unit: u16) {
        if !self.utf16.is_empty() {
            self.utf16.push(unit);
        } else if let Ok(byte) = u8::try_from(unit) {
            self.latin1.push(byte);
        } else {
            self.widen_and_push(unit);
        }
    }

    /// The string has been cut off, perhaps between the halves of a character.
    pub fn drop_last_high_surrogate(&mut self) {
        self.utf16.pop_if(|unit| utf16::is_high_surrogate(*unit));
    }

    fn widen_and_push(&mut self, unit: u16) {
        self.utf16
            .extend(self.latin1.iter().map(|&byte| u16::from(byte)));
        self.utf16.push(unit);
        clear_and_trim(&mut self.latin1);
    }
}
