//! The hash tables of objects that have many keys, sparse indexes, or a deleted property.
#![allow(unsafe_code)]

use crate::array::fixed_items;
use crate::layout::common;
use crate::object::{Key, Member, Property};
use crate::string::{Text, hash_of};
use crate::value::{Heap, Kind, Value, number_in};

#[derive(Clone, Copy)]
pub(crate) struct Dictionary<'heap> {
    /// The key of an empty entry is `undefined`, and that of a deleted one is the hole.
    entries: &'heap [Value<'heap>],
    capacity: usize,
}

/// The details end with the order of insertion, whose top bit V8 repeats as the integer's sign.
const DETAILS_MASK: usize = 0x7FFF_FFFF;

impl<'heap> Dictionary<'heap> {
    /// # Safety
    /// `table` is a dictionary.
    #[inline]
    pub(crate) unsafe fn new(table: Value<'heap>, first_entry: usize) -> Option<Self> {
        // SAFETY: a dictionary is a fixed array of words.
        let items = unsafe { fixed_items::<Value>(table) };
        let capacity = items.get(common().dictionary_capacity)?.as_count();
        let entries = items.get(first_entry..)?;
        let is_sound = capacity.is_power_of_two()
            && entries.len() == capacity * common().dictionary_entry_size;
        is_sound.then_some(Self { entries, capacity })
    }

    /// The key, the details and the value, which an accessor lacks.
    #[inline(always)]
    fn entry(self, index: usize) -> (Value<'heap>, usize, Option<Value<'heap>>) {
        let layout = common();
        let entry =
            &self.entries[index * layout.dictionary_entry_size..][..layout.dictionary_entry_size];
        let details = entry[layout.dictionary_details].as_count() & DETAILS_MASK;
        let value = (details & layout.accessor_bit == 0).then_some(entry[layout.dictionary_value]);
        (entry[0], details, value)
    }

    /// Probes as V8 does: each step is one longer than the last.
    pub(crate) fn find(self, heap: &Heap<'heap>, name: Value<'heap>) -> Property<'heap> {
        let Some(mut index) = hash_of(name) else {
            return Property::Unknown;
        };
        for step in 1..=self.capacity {
            index &= self.capacity - 1;
            let (key, _, value) = self.entry(index);
            if key == name {
                return value.map_or(Property::Unknown, Property::Data);
            } else if let Kind::Undefined = heap.kind(key) {
                return Property::Absent;
            }
            index += step;
        }
        Property::Unknown
    }

    /// Appends names in the order of insertion, or indexes in ascending order, and counts the places.
    pub(crate) fn list(
        self,
        heap: &Heap<'heap>,
        most: usize,
        members: &mut Vec<Member<'heap>>,
    ) -> Option<usize> {
        if self.capacity > most {
            return None;
        }
        members.try_reserve(self.capacity).ok()?;
        let start = members.len();
        for index in 0..self.capacity {
            let (key, details, value) = self.entry(index);
            let (key, order) = if let Some(name) = Text::of(key) {
                (Key::Name(name), details as u64)
            } else if let Kind::Undefined | Kind::Symbol = heap.kind(key) {
                continue;
            } else if heap.is_hole(key) {
                continue;
            } else {
                let index = as_index(number_in(key)?)?;
                (Key::Index(index), index.into())
            };
            if details & common().hidden_bit == 0 {
                members.push(Member {
                    key,
                    value,
                    order,
                    field: 0,
                });
            }
        }
        members[start..].sort_unstable_by_key(|member| member.order);
        Some(self.capacity)
    }
}

#[expect(
    clippy::cast_possible_truncation,
    clippy::cast_sign_loss,
    reason = "the cast is checked"
)]
fn as_index(number: f64) -> Option<u32> {
    Some(number as u32).filter(|&index| f64::from(index) == number)
}
