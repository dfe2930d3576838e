//! The own properties of an object.
#![allow(unsafe_code)]

use crate::array::{Elements, fixed_items};
use crate::dictionary::Dictionary;
use crate::layout::common;
use crate::string::{Text, latin1_of};
use crate::value::{Heap, Map, Value, WORD};

#[derive(Clone, Copy)]
pub struct Object<'heap> {
    pub(crate) value: Value<'heap>,
    pub(crate) map: Map<'heap>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Property<'heap> {
    Absent,
    Data(Value<'heap>),
    /// An accessor, or anything else that cannot be read here.
    Unknown,
}

#[derive(Clone, Copy)]
pub enum Key<'heap> {
    Index(u32),
    Name(Text<'heap>),
}

/// A property that `Object.keys` lists.
#[derive(Clone, Copy)]
pub struct Member<'heap> {
    pub key: Key<'heap>,
    /// Nothing for an accessor.
    pub value: Option<Value<'heap>>,
    /// Room for whatever a sort goes by.
    pub order: u64,
    /// Its index among the [`Fields`], if it is one of those.
    pub field: u16,
}

impl<'heap> Object<'heap> {
    /// # Safety
    /// `value` is a JavaScript object without interceptors, and this is its map.
    #[inline(always)]
    pub(crate) unsafe fn new(value: Value<'heap>, map: Map<'heap>) -> Self {
        Self { value, map }
    }

    #[inline(always)]
    pub fn value(self) -> Value<'heap> {
        self.value
    }

    /// An object, or `null`.
    #[inline(always)]
    pub fn prototype(self) -> Value<'heap> {
        self.map.prototype()
    }

    /// Objects of one shape have the same prototype and the same names. A dictionary has none.
    #[inline(always)]
    pub fn shape(self) -> Option<Value<'heap>> {
        (!self.is_dictionary()).then_some(self.map.0)
    }

    #[inline(always)]
    fn is_dictionary(self) -> bool {
        self.map.bits() & common().is_dictionary_bit != 0
    }

    #[inline(always)]
    fn properties(self) -> Value<'heap> {
        // SAFETY: every JavaScript object has this field.
        unsafe { self.value.read(common().object_properties) }
    }

    #[inline(always)]
    pub fn may_have_indexes(self) -> bool {
        // SAFETY: elements of every kind start with a length.
        !unsafe { fixed_items::<()>(self.elements_store()) }.is_empty()
    }

    /// The named properties, unless they are in a dictionary.
    #[inline(always)]
    pub fn fields(self, heap: &Heap<'heap>) -> Option<Fields<'heap>> {
        let inside = self.map.field_words();
        let count_inside = inside.end.wrapping_sub(inside.start);
        (!self.is_dictionary()).then(|| Fields {
            descriptors: self.map.descriptors().pointer(heap.branch.first_descriptor),
            count: common().own_descriptors(self.map.bits()),
            inside: self.value.pointer(WORD * inside.start),
            count_inside,
            outside: (self.properties().pointer::<Value>(common().fixed_items))
                .wrapping_sub(count_inside),
        })
    }

    fn names(self) -> Option<Dictionary<'heap>> {
        if !self.is_dictionary() {
            return None;
        }
        // SAFETY: the map says that the properties are a dictionary.
        unsafe { Dictionary::new(self.properties(), common().first_named_entry) }
    }

    /// The own property with this name, which is a symbol or a string that V8 has made unique,
    /// and no index.
    #[inline]
    pub fn own(self, heap: &Heap<'heap>, name: Value<'heap>) -> Property<'heap> {
        match self.fields(heap) {
            Some(fields) => fields
                .find(name)
                .map_or(Property::Absent, |index| fields.property(index)),
            None => self
                .names()
                .map_or(Property::Unknown, |names| names.find(heap, name)),
        }
    }

    /// Appends the members in the order of `Object.keys`, and counts the places that it has looked at.
    /// Gives up if a table has more than `most` places, or if the members cannot all be known.
    pub fn list(
        self,
        heap: &Heap<'heap>,
        most: usize,
        members: &mut Vec<Member<'heap>>,
    ) -> Option<usize> {
        let indexes = match self.may_have_indexes() {
            true => self.list_indexes(heap, most, members)?,
            false => 0,
        };
        match self.fields(heap) {
            Some(fields) => {
                members.try_reserve(fields.count).ok()?;
                members.extend((0..fields.count).filter_map(|index| fields.listed(index)));
                Some(indexes + fields.count)
            }
            None => Some(indexes + self.names()?.list(heap, most, members)?),
        }
    }

    fn list_indexes(
        self,
        heap: &Heap<'heap>,
        most: usize,
        members: &mut Vec<Member<'heap>>,
    ) -> Option<usize> {
        match self.elements() {
            Elements::Words(words) if words.len() <= most => {
                members.try_reserve(words.len()).ok()?;
                let present = (0..).zip(words).filter(|&(_, &word)| !heap.is_hole(word));
                members.extend(present.map(|(index, &word)| Member {
                    key: Key::Index(index),
                    value: Some(word),
                    order: 0,
                    field: 0,
                }));
                Some(words.len())
            }
            _ if self.map.elements_kind() == common().dictionary_elements => {
                // SAFETY: the map says that the elements are a dictionary.
                unsafe { Dictionary::new(self.elements_store(), common().first_indexed_entry) }?
                    .list(heap, most, members)
            }
            _ => None,
        }
    }
}

/// The named properties of an object whose map describes them, in the order of their making.
#[derive(Clone, Copy)]
pub struct Fields<'heap> {
    /// Maps share descriptors, so only the first `count` are this object's.
    descriptors: *const Value<'heap>,
    count: usize,
    inside: *const Value<'heap>,
    count_inside: usize,
    /// Where the first field would be, if those inside the object came before the others.
    outside: *const Value<'heap>,
}

impl<'heap> Fields<'heap> {
    #[inline(always)]
    pub fn count(self) -> usize {
        self.count
    }

    /// Starts to fetch the values of the fields inside the object, so that their cache misses overlap.
    /// That writes a service's traffic 5 to 10% faster.
    #[inline(always)]
    pub fn prefetch_values(self) {
        for field in 0..self.count.min(self.count_inside) {
            // SAFETY: the map says that the object has this word. What it points to is not read.
            unsafe { self.inside.add(field).read() }.prefetch();
        }
    }

    #[inline(always)]
    fn descriptor(self, index: usize, offset: usize) -> Value<'heap> {
        assert!(index < self.count);
        // SAFETY: the descriptor exists, and its key and details are words that keep their object alive.
        unsafe {
            self.descriptors
                .byte_add(index * common().descriptor_size + offset)
                .read()
        }
    }

    /// A string or a symbol.
    #[inline(always)]
    pub fn name(self, index: usize) -> Value<'heap> {
        self.descriptor(index, 0)
    }

    #[inline(always)]
    fn details(self, index: usize) -> usize {
        self.descriptor(index, common().descriptor_details)
            .as_count()
    }

    #[inline(always)]
    pub fn find(self, name: Value<'heap>) -> Option<usize> {
        (0..self.count).find(|&index| self.name(index) == name)
    }

    /// Quicker than [`Self::find`] where the name is missing, as it can be unrolled.
    #[inline(always)]
    pub fn lack(self, name: Value<'heap>) -> bool {
        (0..self.count).fold(true, |lack, index| lack & (self.name(index) != name))
    }

    #[inline(always)]
    fn value(self, index: usize) -> Option<Value<'heap>> {
        let details = self.details(index);
        if details & (common().accessor_bit | common().not_in_field_bit) != 0 {
            return None;
        }
        let field = common().field_index(details);
        let start = if field < self.count_inside {
            self.inside
        } else {
            self.outside
        };
        // SAFETY: the descriptor says that the object has this field.
        Some(unsafe { start.wrapping_add(field).read() })
    }

    #[inline(always)]
    pub fn property(self, index: usize) -> Property<'heap> {
        self.value(index).map_or(Property::Unknown, Property::Data)
    }

    /// The same as [`Self::member`] for the usual one: no accessor, and a key as in [`Text::latin1`].
    #[inline(always)]
    pub fn usual_member(self, index: usize) -> Option<(&'heap [u8], Value<'heap>)> {
        let unusual = common().hidden_bit | common().accessor_bit | common().not_in_field_bit;
        if self.details(index) & unusual != 0 {
            return None;
        }
        // SAFETY: a name is a string or a symbol.
        let key = unsafe { latin1_of(self.name(index)) }?;
        Some((key, self.value(index)?))
    }

    /// The key and the value, as in a [`Member`], if `Object.keys` lists the property.
    #[inline(always)]
    pub fn member(self, index: usize) -> Option<(Text<'heap>, Option<Value<'heap>>)> {
        let key = Text::of(self.name(index))?;
        (self.details(index) & common().hidden_bit == 0).then(|| (key, self.value(index)))
    }

    #[inline(always)]
    pub fn listed(self, index: usize) -> Option<Member<'heap>> {
        let (name, value) = self.member(index)?;
        Some(Member {
            key: Key::Name(name),
            value,
            order: 0,
            field: index.try_into().ok()?,
        })
    }
}
