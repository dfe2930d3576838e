//! A string being unescaped: Latin-1 for as long as it can be, as V8 stores it.

use std::collections::TryReserveError;
use std::ops::Range;

use crate::decode::buffers::clear_and_trim;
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

/// At most one of the two buffers has content.
#[derive(Default)]
pub struct Text {
    latin1: Vec<u8>,
    utf16: Vec<u16>,
}

impl Text {
    #[inline]
    pub fn clear(&mut self) {
        clear_and_trim(&mut self.latin1);
        clear_and_trim(&mut self.utf16);
    }

    pub fn len(&self) -> usize {
        self.latin1.len() + self.utf16.len()
    }

    /// In bytes of memory.
    pub fn size(&self) -> usize {
        self.latin1.len() + 2 * self.utf16.len()
    }

    pub fn units(&self) -> impl Iterator<Item = u16> {
        let narrow = self.latin1.iter().map(|&byte| byte.into());
        narrow.chain(self.utf16.iter().copied())
    }

    /// Moves the text to the end of the store of its width, and returns where it starts there.
    pub fn move_to(&mut self, latin1: &mut Vec<u8>, utf16: &mut Vec<u16>) -> usize {
        match self.utf16.is_empty() {
            true => move_to_end(&mut self.latin1, latin1),
            false => move_to_end(&mut self.utf16, utf16),
        }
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

    /// The room for more units, once the text has one that is beyond Latin-1.
    #[inline(always)]
    pub(super) fn as_wide(&mut self) -> Option<&mut Vec<u16>> {
        (!self.utf16.is_empty()).then_some(&mut self.utf16)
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

    /// Its length without a last high surrogate, whose other half may be yet to come.
    pub fn whole_len(&self) -> usize {
        let last = self.utf16.last();
        self.len() - usize::from(last.is_some_and(|&unit| utf16::is_high_surrogate(unit)))
    }

    /// Appends these units of `other`.
    pub fn push_part_of(&mut self, other: &Self, range: Range<usize>) {
        match other.get() {
            TextRef::Latin1(bytes) => self.push_latin1(&bytes[range]),
            TextRef::Utf16(units) => units[range].iter().for_each(|&unit| self.push(unit)),
        }
    }

    /// The string has been cut off, perhaps between the halves of a character.
    pub fn drop_last_high_surrogate(&mut self) {
        self.utf16.truncate(self.whole_len());
    }

    fn widen_and_push(&mut self, unit: u16) {
        self.utf16
            .extend(self.latin1.iter().map(|&byte| u16::from(byte)));
        self.utf16.push(unit);
        clear_and_trim(&mut self.latin1);
    }
}

/// A string that spanned windows is the first of its last one, so a huge one is never copied.
fn move_to_end<T>(source: &mut Vec<T>, store: &mut Vec<T>) -> usize {
    let start = store.len();
    if start == 0 && source.len() > store.capacity() {
        std::mem::swap(source, store);
    } else {
        store.append(source);
    }
    start
}
