//! Arrays, and the elements that any object may have.
#![allow(unsafe_code)]

use crate::layout::common;
use crate::object::Object;
use crate::value::{Map, Value};

/// Where the properties with an index for a key are kept. A hole among words is of no known kind.
#[derive(Clone, Copy)]
pub enum Elements<'heap> {
    Words(&'heap [Value<'heap>]),
    Doubles(&'heap [StoredDouble]),
    Other,
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct StoredDouble(u64);

impl StoredDouble {
    /// V8 marks a hole with a signalling NaN, and makes every NaN of a program's quiet.
    #[inline(always)]
    pub fn number(self) -> Option<f64> {
        let number = f64::from_bits(self.0);
        (!number.is_nan() || self.0 & 1 << 51 != 0).then_some(number)
    }
}

/// # Safety
/// `array` is a fixed array of `T`s, or an empty one.
#[inline(always)]
pub(crate) unsafe fn fixed_items<'heap, T>(array: Value<'heap>) -> &'heap [T] {
    // SAFETY: a fixed array has its length, and then as many items.
    unsafe {
        let len = array.read::<Value>(common().fixed_length).as_count();
        array.slice(common().fixed_items, len)
    }
}

impl<'heap> Object<'heap> {
    #[inline(always)]
    pub(crate) fn elements(self) -> Elements<'heap> {
        let doubles = common().doubles_elements;
        // SAFETY: the map says what the elements hold.
        unsafe {
            match self.map.elements_kind() {
                kind if kind & !1 == doubles => {
                    Elements::Doubles(fixed_items(self.elements_store()))
                }
                kind if kind <= common().last_frozen_elements => {
                    Elements::Words(fixed_items(self.elements_store()))
                }
                _ => Elements::Other,
            }
        }
    }

    #[inline(always)]
    pub(crate) fn elements_store(self) -> Value<'heap> {
        // SAFETY: every JavaScript object has this field.
        unsafe { self.value.read(common().object_elements) }
    }
}

#[derive(Clone, Copy)]
pub struct Array<'heap>(Object<'heap>);

impl<'heap> Array<'heap> {
    /// # Safety
    /// `value` is an array, and this is its map.
    #[inline(always)]
    pub(crate) unsafe fn new(value: Value<'heap>, map: Map<'heap>) -> Self {
        // SAFETY: an array is a JavaScript object.
        Self(unsafe { Object::new(value, map) })
    }

    #[inline(always)]
    pub fn object(self) -> Object<'heap> {
        self.0
    }

    /// Nothing if it is too long for a small integer.
    #[inline(always)]
    fn length(self) -> Option<i32> {
        // SAFETY: every array has this field.
        unsafe { self.0.value.read::<Value>(common().array_length) }.as_integer()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.length() == Some(0)
    }

    /// Exactly as many as its length says.
    #[inline(always)]
    pub fn items(self) -> Elements<'heap> {
        let items = self.length().and_then(|length| {
            let length = usize::try_from(length).ok()?;
            match self.0.elements() {
                Elements::Words(words) => words.get(..length).map(Elements::Words),
                Elements::Doubles(doubles) => doubles.get(..length).map(Elements::Doubles),
                Elements::Other => None,
            }
        });
        items.unwrap_or(Elements::Other)
    }
}
