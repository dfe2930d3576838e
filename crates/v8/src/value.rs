//! A word of V8's heap, and what kind of value it is.
#![allow(unsafe_code)]

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use crate::array::Array;
use crate::layout::{Branch, common};
use crate::object::Object;
use crate::self_test::{Handle, Proof};
use crate::string::Text;

pub(crate) const WORD: usize = 8;

/// A small integer, or the address of a live object plus one. Equal words are the same value.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value<'heap> {
    word: usize,
    heap: PhantomData<&'heap Cell>,
}

/// Keeps a value on its thread.
type Cell = std::cell::Cell<()>;

impl<'heap> Value<'heap> {
    /// For hashing. It is no use once the heap has been left.
    #[inline(always)]
    pub fn address(self) -> usize {
        self.word
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<i32> {
        (self.word & 1 == 0).then(|| integer_in(self.word))
    }

    /// Asks the processor to bring the start of an object into its cache. This is a hint, not a read.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn prefetch(self) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // An integer is no address, and the search for its page would take time.
        let address = select_unpredictable(self.word & 1 != 0, self.pointer(0), c"".as_ptr());
        // SAFETY: every x86-64 has this instruction, and no address makes it fault.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address) }
    }

    /// The gain has been measured on x86-64 alone.
    #[cfg(not(target_arch = "x86_64"))]
    #[inline(always)]
    pub(crate) fn prefetch(self) {}

    /// The bits of a word that is known to be an integer and not negative.
    #[inline(always)]
    pub(crate) fn as_count(self) -> usize {
        integer_in(self.word).cast_unsigned() as usize
    }

    #[inline(always)]
    pub(crate) fn pointer<T>(self, offset: usize) -> *const T {
        std::ptr::with_exposed_provenance(self.word.wrapping_add(offset).wrapping_sub(1))
    }

    /// # Safety
    /// This is an object, and its layout has a `T` at `offset`.
    #[inline(always)]
    pub(crate) unsafe fn read<T: Copy>(self, offset: usize) -> T {
        // SAFETY: the object is alive and stays in place for `'heap`, and the caller vouches for the rest.
        unsafe { self.pointer::<T>(offset).read_unaligned() }
    }

    /// # Safety
    /// This is an object, and its layout has `len` aligned `T`s from `offset`.
    #[inline(always)]
    pub(crate) unsafe fn slice<T>(self, offset: usize, len: usize) -> &'heap [T] {
        // SAFETY: as for `read`. Only JavaScript on this thread could change them, and none runs.
        unsafe { std::slice::from_raw_parts(self.pointer(offset), len) }
    }

    /// The map of an object, and nothing for a small integer.
    #[inline(always)]
    pub(crate) fn map(self) -> Option<Map<'heap>> {
        // SAFETY: every object starts with its map.
        (self.word & 1 != 0).then(|| Map(unsafe { self.read(0) }))
    }
}

#[inline(always)]
#[expect(
    clippy::cast_possible_truncation,
    reason = "the upper half is the integer"
)]
pub(crate) fn integer_in(word: usize) -> i32 {
    ((word as u64 >> common().integer_shift) as u32).cast_signed()
}

/// V8's description of an object: its type, its prototype and where its properties lie.
#[derive(Clone, Copy)]
pub(crate) struct Map<'heap>(pub(crate) Value<'heap>);

impl<'heap> Map<'heap> {
    #[inline(always)]
    fn read<T: Copy>(self, offset: usize) -> T {
        // SAFETY: this is a map, and the methods below ask only for fields that every map has.
        unsafe { self.0.read(offset) }
    }

    #[inline(always)]
    pub(crate) fn instance_type(self) -> usize {
        self.read::<u16>(common().map_type).into()
    }

    #[inline(always)]
    pub(crate) fn elements_kind(self) -> usize {
        usize::from(self.read::<u8>(common().map_elements_kind)) >> common().elements_kind_shift
    }

    #[inline(always)]
    pub(crate) fn bits(self) -> usize {
        self.read::<u32>(common().map_bits) as usize
    }

    /// The words of an object that hold fields.
    #[inline(always)]
    pub(crate) fn field_words(self) -> std::ops::Range<usize> {
        let byte = |offset| usize::from(self.read::<u8>(offset));
        byte(common().map_first_field_word)..byte(common().map_size_in_words)
    }

    #[inline(always)]
    pub(crate) fn prototype(self) -> Value<'heap> {
        self.read(common().map_prototype)
    }

    #[inline(always)]
    pub(crate) fn descriptors(self) -> Value<'heap> {
        self.read(common().map_descriptors)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Literal {
    Null,
    False,
    True,
}

#[derive(Clone, Copy)]
pub enum Kind<'heap> {
    Integer(i32),
    Double(f64),
    BigInt(BigInt<'heap>),
    String(Text<'heap>),
    Literal(Literal),
    Undefined,
    Symbol,
    Array(Array<'heap>),
    /// An ordinary object: no function, proxy, or other built-in kind.
    Object(Object<'heap>),
    /// With its time in milliseconds.
    Date(Object<'heap>, f64),
    Unknown,
}

#[derive(Clone, Copy)]
pub struct BigInt<'heap> {
    pub is_negative: bool,
    /// The least significant first.
    pub digits: &'heap [u64],
}

/// V8's heap, while nothing in it moves or changes.
#[derive(Clone, Copy)]
pub struct Heap<'heap> {
    pub(crate) branch: &'heap Branch,
    lifetime: PhantomData<Value<'heap>>,
}

impl<'heap> Heap<'heap> {
    /// Lends the heap, and the values behind `handles`, to `read`. Its result cannot hold either.
    ///
    /// # Safety
    /// The handles belong to the running call, and `read` cannot call into V8: anything that
    /// allocates there may move every object.
    #[inline(always)]
    pub unsafe fn lend<const N: usize, R>(
        proof: &Proof,
        handles: [Handle; N],
        read: impl for<'lent> FnOnce(Heap<'lent>, [Value<'lent>; N]) -> R,
    ) -> R {
        // SAFETY: the self-test has shown that a handle points to its value's word.
        let values = handles.map(|handle| unsafe { handle.cast::<Value>().read() });
        read(
            Heap {
                branch: proof.branch(),
                lifetime: PhantomData,
            },
            values,
        )
    }

    #[inline(always)]
    pub fn kind(&self, value: Value<'heap>) -> Kind<'heap> {
        let layout = common();
        let Some(map) = value.map() else {
            return Kind::Integer(integer_in(value.word));
        };
        // SAFETY: each arm reads only what an object of its type has.
        unsafe {
            match map.instance_type() {
                of if of < layout.symbol_type => Kind::String(Text::new(value, of)),
                of if of == layout.oddball_type => self.oddball(value.read(layout.oddball_kind)),
                of if of == layout.object_type => Kind::Object(Object::new(value, map)),
                of if of == layout.double_type => Kind::Double(value.read(layout.double_value)),
                of if of == self.branch.array_type => Kind::Array(Array::new(value, map)),
                of if of == self.branch.date_type => {
                    let time = match self.branch.has_boxed_time {
                        0 => Some(value.read(layout.date_time)),
                        _ => number_in(value.read(layout.date_time)),
                    };
                    time.map_or(Kind::Unknown, |time| {
                        Kind::Date(Object::new(value, map), time)
                    })
                }
                of if of == layout.big_int_type => {
                    let bits = value.read::<u32>(layout.big_int_bits) as usize;
                    Kind::BigInt(BigInt {
                        is_negative: bits & 1 != 0,
                        digits: value.slice(layout.big_int_digits, bits >> 1),
                    })
                }
                of if of == layout.symbol_type => Kind::Symbol,
                _ => Kind::Unknown,
            }
        }
    }

    #[inline(always)]
    fn oddball(&self, kind: Value) -> Kind<'heap> {
        let kind = kind.as_count();
        let (is_null, is_true) = (kind == common().null_kind, kind == common().true_kind);
        // Which of the three comes next is hard to predict, so no branch tells them apart.
        if is_null | is_true | (kind == common().false_kind) {
            let boolean = select_unpredictable(is_true, Literal::True, Literal::False);
            Kind::Literal(select_unpredictable(is_null, Literal::Null, boolean))
        } else if kind == self.branch.undefined_kind {
            Kind::Undefined
        } else {
            Kind::Unknown
        }
    }

    /// A prototype, if looking a name up in it can run no code.
    #[inline(always)]
    pub fn ordinary(&self, value: Value<'heap>) -> Option<Object<'heap>> {
        let map = value.map()?;
        let Branch {
            object_prototype_type,
            array_type,
            ..
        } = *self.branch;
        let is_ordinary = [object_prototype_type, array_type, common().object_type]
            .contains(&map.instance_type());
        // SAFETY: all three types are JavaScript objects.
        is_ordinary.then(|| unsafe { Object::new(value, map) })
    }

    #[inline(always)]
    pub(crate) fn is_hole(&self, value: Value<'heap>) -> bool {
        let Branch {
            hole_type,
            hole_kind,
            ..
        } = *self.branch;
        value
            .map()
            .is_some_and(|map| map.instance_type() == hole_type)
            && (hole_type != common().oddball_type
                // SAFETY: it is an oddball.
                || unsafe { value.read::<Value>(common().oddball_kind) }.as_count() == hole_kind)
    }
}

#[inline(always)]
pub(crate) fn number_in(value: Value) -> Option<f64> {
    let Some(map) = value.map() else {
        return Some(integer_in(value.word).into());
    };
    // SAFETY: it is a boxed double.
    (map.instance_type() == common().double_type)
        .then(|| unsafe { value.read(common().double_value) })
}
