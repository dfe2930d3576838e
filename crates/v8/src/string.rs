//! Strings, which V8 keeps whole, as two halves, or as a reference to another string.
#![allow(unsafe_code)]

use crate::layout::common;
use crate::value::{Map, Value};

/// So many bytes of a string's own object lie before its characters. They let a vector be loaded
/// backwards from the end of a short string, without reading outside it.
pub const HEADER: usize = 16;

/// A run of characters. The bytes have [`HEADER`] others in front of them.
#[derive(Clone, Copy)]
pub enum Chars<'heap> {
    Latin1(&'heap [u8]),
    Utf16(&'heap [u8], &'heap [u16]),
}

#[derive(Clone, Copy)]
pub struct Text<'heap> {
    value: Value<'heap>,
    instance_type: usize,
}

impl<'heap> Text<'heap> {
    /// # Safety
    /// `value` is a string of this type.
    #[inline(always)]
    pub(crate) unsafe fn new(value: Value<'heap>, instance_type: usize) -> Self {
        Self {
            value,
            instance_type,
        }
    }

    #[inline(always)]
    pub fn of(value: Value<'heap>) -> Option<Self> {
        let instance_type = value.map()?.instance_type();
        (instance_type < common().symbol_type).then_some(Self {
            value,
            instance_type,
        })
    }

    /// In code units.
    #[inline(always)]
    pub fn length(self) -> usize {
        // SAFETY: every string has its length there.
        unsafe { self.value.read::<u32>(common().string_length) as usize }
    }

    #[inline(always)]
    fn form(self) -> usize {
        self.instance_type & common().string_form_mask
    }

    /// The characters after the header, if this is the usual string: whole, and a byte to a unit.
    #[inline(always)]
    pub fn latin1(self) -> Option<&'heap [u8]> {
        // SAFETY: this is a string.
        unsafe { latin1_of(self.value) }
    }

    /// All the characters, if the string is whole.
    #[inline(always)]
    pub fn flat(self) -> Option<Chars<'heap>> {
        self.part(0, self.length())
    }

    #[inline(always)]
    fn part(self, start: usize, len: usize) -> Option<Chars<'heap>> {
        let layout = common();
        if self.form() != layout.flat_form || start + len > self.length() {
            return None;
        }
        // SAFETY: the string holds these characters, and at least a header lies before them.
        Some(unsafe {
            if self.instance_type & layout.one_byte_bit != 0 {
                Chars::Latin1(
                    self.value
                        .slice(layout.string_chars + start - HEADER, HEADER + len),
                )
            } else {
                let first = layout.string_chars + 2 * start;
                Chars::Utf16(
                    self.value.slice(first - HEADER, HEADER + 2 * len),
                    self.value.slice(first, len),
                )
            }
        })
    }

    /// The first run of characters. What follows it is given to `keep`, the nearest last.
    /// Nothing means that `keep` has refused a part, or a form that is not read, such as a string that
    /// lies outside the heap.
    #[inline(always)]
    pub fn first_run(mut self, mut keep: impl FnMut(Self) -> bool) -> Option<Chars<'heap>> {
        let layout = common();
        let (mut start, mut len) = (0, self.length());
        loop {
            let Self { value, .. } = self;
            // SAFETY: each arm reads only what a string of its form has.
            let inner = unsafe {
                match self.form() {
                    form if form == layout.flat_form => return self.part(start, len),
                    form if form == layout.thin_form => value.read(layout.thin_actual),
                    form if form == layout.sliced_form => {
                        start += value.read::<Value>(layout.sliced_offset).as_count();
                        value.read(layout.sliced_parent)
                    }
                    form if form == layout.rope_form && len == self.length() => {
                        let second = Self::of(value.read(layout.rope_second))?;
                        len = len.checked_sub(second.length())?;
                        if second.length() > 0 && !keep(second) {
                            return None;
                        }
                        value.read(layout.rope_first)
                    }
                    _ => return None,
                }
            };
            self = Self::of(inner)?;
        }
    }
}

/// See [`Text::latin1`].
///
/// # Safety
/// `name` is a string or a symbol.
#[inline(always)]
pub(crate) unsafe fn latin1_of(name: Value<'_>) -> Option<&[u8]> {
    let layout = common();
    // The symbol's type is a single bit, which no string has.
    let telling_bits = layout.symbol_type | layout.string_form_mask | layout.one_byte_bit;
    // SAFETY: a name is an object. If it is such a string, it is its header and then its characters.
    unsafe {
        if Map(name.read(0)).instance_type() & telling_bits
            != layout.flat_form | layout.one_byte_bit
        {
            return None;
        }
        let length = name.read::<u32>(layout.string_length) as usize;
        Some(name.slice(layout.string_chars - HEADER, HEADER + length))
    }
}

/// What a dictionary files a string or a symbol under, unless that has not been worked out in place.
#[inline(always)]
pub(crate) fn hash_of(name: Value) -> Option<usize> {
    if name.map()?.instance_type() > common().symbol_type {
        return None;
    }
    // SAFETY: strings and symbols have this field.
    let field = unsafe { name.read::<u32>(common().name_hash) } as usize;
    (field & 1 == 0).then_some(field >> common().name_hash_shift)
}
