//! Holds every entry of the layout to values whose content is known, before anything relies on it.
//!
//! Nothing here trusts the layout: a word is followed only once it has the look of a pointer, and
//! is compared with a known value wherever there is one. `src/encode/direct/self-test.ts` makes the
//! samples, and afterwards compares what is written for a value of every kind.
#![allow(unsafe_code)]

use std::ffi::c_void;

use crate::layout::{Branch, common};
use crate::value::{WORD, integer_in};

/// A `napi_value`.
pub type Handle = *const c_void;

pub const SAMPLE_COUNT: usize = 21;
const SAMPLE_INTEGER: usize = 123_456_789;
const ALPHABET: [u8; 26] = *b"abcdefghijklmnopqrstuvwxyz";
const TIME: f64 = 1.5e12;
/// The sample objects have a hidden property and an accessor at these places.
const HIDDEN: usize = 3;
const ACCESSOR: usize = 4;

/// Shows that the running V8 has passed the self-test.
#[derive(Clone, Copy)]
pub struct Proof(Branch);

/// The error says what was not as expected.
type Checked<T = ()> = Result<T, &'static str>;

fn expect(holds: bool, what: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(what) }
}

impl Proof {
    /// # Safety
    /// The handles belong to the running call, and are the samples that the module's comment names.
    pub unsafe fn earn(branch: Branch, handles: [Handle; SAMPLE_COUNT]) -> Checked<Self> {
        // Where handles are direct, this one is the integer itself, and no address.
        let first = handles[0].addr();
        let is_address =
            first as u64 != (SAMPLE_INTEGER as u64) << 32 && first != SAMPLE_INTEGER << 1;
        expect(is_address && first.is_multiple_of(WORD), "handles")?;
        // SAFETY: a handle that is not direct points to a word.
        let word_of = |handle: Handle| unsafe { handle.cast::<usize>().read() };
        let word = word_of(handles[0]);
        expect(
            word as u64 == (SAMPLE_INTEGER as u64) << 32 && integer(word) == Ok(SAMPLE_INTEGER),
            "small integers",
        )?;

        let [
            _,
            thin,
            narrow,
            wide,
            rope,
            sliced,
            double,
            big_int,
            symbol,
            undefined,
            null,
            no,
            yes,
            doubles,
            frozen,
            names,
            date,
            prototype,
            fields,
            named,
            indexed,
        ] = handles.map(word_of);
        check_numbers(double, big_int)?;
        let layout = common();
        for (oddball, kind) in [
            (undefined, branch.undefined_kind),
            (null, layout.null_kind),
            (no, layout.false_kind),
            (yes, layout.true_kind),
        ] {
            let found = Seen::of_type(oddball, layout.oddball_type)?.word(layout.oddball_kind);
            expect(integer(found) == Ok(kind), "null, undefined and booleans")?;
        }
        Seen::of_type(symbol, layout.symbol_type)?;
        check_strings([narrow, wide, rope, sliced, thin])?;
        let hole = check_arrays(&branch, doubles, frozen, narrow)?;
        check_date(&branch, date)?;
        Seen::of_type(prototype, branch.object_prototype_type)?;
        let names = items_of(Seen::of_type(names, branch.array_type)?)?;
        expect(
            names.len() > ACCESSOR && names[..2] == [narrow, wide],
            "arrays",
        )?;
        check_fields(&branch, fields, prototype, &names)?;
        check_named_dictionary(named, &names, undefined, hole)?;
        check_indexed_dictionary(indexed)?;
        Ok(Self(branch))
    }

    #[inline(always)]
    pub(crate) fn branch(&self) -> &Branch {
        &self.0
    }
}

fn integer(word: usize) -> Checked<usize> {
    expect(word & 0xFFFF_FFFF == 0, "a small integer")?;
    Ok(integer_in(word).cast_unsigned() as usize)
}

/// An object that a sample is, or leads to.
#[derive(Clone, Copy)]
struct Seen(usize);

impl Seen {
    fn pointer(word: usize) -> Checked<Self> {
        let is_plausible = word % WORD == 1 && (1 << 16..1 << 56).contains(&(word as u64));
        expect(is_plausible, "a pointer").map(|()| Self(word))
    }

    /// Every object leads by way of its map to the map of maps, which is its own map.
    fn object(word: usize) -> Checked<Self> {
        let object = Self::pointer(word)?;
        let map_of_maps = object.map()?.map()?;
        expect(map_of_maps.word(0) == map_of_maps.0, "maps").map(|()| object)
    }

    fn of_type(word: usize, expected: usize) -> Checked<Self> {
        let object = Self::object(word)?;
        expect(object.instance_type()? == expected, "the numbers of types").map(|()| object)
    }

    fn read<T: Copy>(self, offset: usize) -> T {
        // SAFETY: this is an object that the samples keep alive, and nothing allocates meanwhile. On a
        // listed branch, the offset is within it; it is these reads that would show otherwise.
        unsafe { std::ptr::with_exposed_provenance::<T>(self.0 - 1 + offset).read_unaligned() }
    }

    fn word(self, offset: usize) -> usize {
        self.read(offset)
    }

    /// A field that is to be followed. Parts of two words could look like a pointer by chance.
    fn link(self, offset: usize) -> Checked<usize> {
        expect(offset.is_multiple_of(WORD), "the places of fields").map(|()| self.word(offset))
    }

    fn byte(self, offset: usize) -> usize {
        self.read::<u8>(offset).into()
    }

    fn map(self) -> Checked<Self> {
        Self::pointer(self.word(0))
    }

    fn instance_type(self) -> Checked<usize> {
        Ok(self.map()?.read::<u16>(common().map_type).into())
    }

    fn map_bits(self) -> Checked<usize> {
        Ok(self.map()?.read::<u32>(common().map_bits) as usize)
    }

    fn elements_kind(self) -> Checked<usize> {
        Ok(self.map()?.byte(common().map_elements_kind) >> common().elements_kind_shift)
    }

    /// The items of the fixed array that the field at `offset` points to.
    fn fixed_array(self, offset: usize) -> Checked<Vec<usize>> {
        let array = Self::object(self.link(offset)?)?;
        let length = integer(array.word(common().fixed_length))?;
        expect(length <= 1024, "the length of a fixed array")?;
        Ok((0..length)
            .map(|index| array.word(common().fixed_items + WORD * index))
            .collect())
    }
}

fn items_of(array: Seen) -> Checked<Vec<usize>> {
    let mut items = array.fixed_array(common().object_elements)?;
    let length = integer(array.word(common().array_length))?;
    expect(length <= items.len(), "the length of an array")?;
    items.truncate(length);
    Ok(items)
}

fn check_numbers(double: usize, big_int: usize) -> Checked {
    let layout = common();
    let double = Seen::of_type(double, layout.double_type)?;
    expect(double.read::<f64>(layout.double_value) == 1.5, "doubles")?;
    let big_int = Seen::of_type(big_int, layout.big_int_type)?;
    expect(
        big_int.read::<u32>(layout.big_int_bits) == 2 << 1 | 1,
        "BigInts",
    )?;
    expect(
        big_int.read::<[u64; 2]>(layout.big_int_digits) == [7, 3],
        "BigInts",
    )
}

fn check_strings([narrow, wide, rope, sliced, thin]: [usize; 5]) -> Checked {
    let layout = common();
    let string = |word, form, length, what| {
        let string = Seen::object(word)?;
        let found = string.instance_type()?;
        let is_such = found < layout.symbol_type && found & layout.string_form_mask == form;
        expect(
            is_such && string.read::<u32>(layout.string_length) == length,
            what,
        )
        .map(|()| string)
    };
    let one_byte = string(narrow, layout.flat_form, 26, "strings")?;
    let two_byte = string(wide, layout.flat_form, 2, "strings")?;
    let (one, two) = (one_byte.instance_type()?, two_byte.instance_type()?);
    expect(
        one.wrapping_sub(two) == layout.one_byte_bit,
        "the width of strings",
    )?;
    expect(
        one_byte.read::<[u8; 26]>(layout.string_chars) == ALPHABET,
        "characters",
    )?;
    expect(
        two_byte.read::<[u16; 2]>(layout.string_chars) == [0x3B1, 0x3B2],
        "characters",
    )?;

    let rope = string(rope, layout.rope_form, 28, "ropes")?;
    expect(
        [layout.rope_first, layout.rope_second].map(|at| rope.word(at)) == [narrow, wide],
        "ropes",
    )?;
    let sliced = string(sliced, layout.sliced_form, 23, "slices")?;
    expect(
        sliced.word(layout.sliced_parent) == narrow
            && integer(sliced.word(layout.sliced_offset)) == Ok(3),
        "slices",
    )?;
    let thin = string(thin, layout.thin_form, 26, "thin strings")?;
    expect(thin.word(layout.thin_actual) == narrow, "thin strings")
}

/// Returns the hole.
fn check_arrays(branch: &Branch, doubles: usize, frozen: usize, narrow: usize) -> Checked<usize> {
    let layout = common();
    let doubles = Seen::of_type(doubles, branch.array_type)?;
    expect(
        doubles.elements_kind()? == layout.doubles_elements,
        "the kinds of elements",
    )?;
    let bits = items_of(doubles)?.into_iter().map(|word| word as u64);
    expect(bits.eq([1.5, 2.5].map(f64::to_bits)), "arrays of doubles")?;

    let frozen = Seen::of_type(frozen, branch.array_type)?;
    expect(
        frozen.elements_kind()? == layout.last_frozen_elements,
        "the kinds of elements",
    )?;
    let items = items_of(frozen)?;
    expect(items.len() == 2 && items[1] == narrow, "arrays")?;
    let hole = Seen::of_type(items[0], branch.hole_type)?;
    let is_oddball = branch.hole_type == layout.oddball_type;
    let kind = if is_oddball {
        integer(hole.word(layout.oddball_kind))?
    } else {
        0
    };
    expect(kind == branch.hole_kind, "holes").map(|()| hole.0)
}

fn check_date(branch: &Branch, date: usize) -> Checked {
    let layout = common();
    let date = Seen::of_type(date, branch.date_type)?;
    let time: f64 = match branch.has_boxed_time {
        0 => date.read(layout.date_time),
        1 => Seen::of_type(date.link(layout.date_time)?, layout.double_type)?
            .read(layout.double_value),
        _ => f64::NAN,
    };
    expect(time == TIME, "Dates")
}

fn check_attributes(details: usize, index: usize) -> Checked {
    let layout = common();
    let is_set_if = |bit: usize, is_set| bit.is_power_of_two() && (details & bit != 0) == is_set;
    expect(
        is_set_if(layout.hidden_bit, index == HIDDEN)
            && is_set_if(layout.accessor_bit, index == ACCESSOR),
        "the attributes of properties",
    )
}

/// The object has two fields inside it, then two outside, and an accessor. Each holds its index.
fn check_fields(branch: &Branch, object: usize, prototype: usize, names: &[usize]) -> Checked {
    let layout = common();
    let object = Seen::of_type(object, layout.object_type)?;
    let (map, bits) = (object.map()?, object.map_bits()?);
    expect(map.word(layout.map_prototype) == prototype, "prototypes")?;
    expect(
        [layout.map_first_field_word, layout.map_size_in_words].map(|at| map.byte(at)) == [3, 5],
        "the size of objects",
    )?;
    expect(
        bits & layout.is_dictionary_bit == 0 && layout.own_descriptors(bits) == ACCESSOR + 1,
        "the bits of a map",
    )?;

    let descriptors = Seen::object(map.link(layout.map_descriptors)?)?;
    let outside = Seen::object(object.link(layout.object_properties)?)?;
    for (index, &name) in names[..=ACCESSOR].iter().enumerate() {
        let at = branch.first_descriptor + index * layout.descriptor_size;
        expect(descriptors.word(at) == name, "descriptors")?;
        let details = integer(descriptors.word(at + layout.descriptor_details))?;
        check_attributes(details, index)?;
        let bit = layout.not_in_field_bit;
        expect(
            bit.is_power_of_two()
                && bit != layout.accessor_bit
                && (details & bit != 0) == (index == ACCESSOR),
            "the places of properties",
        )?;
        let value = match index {
            0 | 1 => object.word(WORD * (3 + index)),
            ACCESSOR => continue,
            _ => outside.word(layout.fixed_items + WORD * (index - 2)),
        };
        expect(
            layout.field_index(details) == index && integer(value) == Ok(index),
            "fields",
        )?;
    }
    Ok(())
}

/// The key, the value and the details of each entry.
fn entries_of(items: &[usize], first_entry: usize) -> Checked<Vec<[usize; 3]>> {
    let layout = common();
    let capacity = integer(
        *items
            .get(layout.dictionary_capacity)
            .ok_or("dictionaries")?,
    )?;
    let places = [0, layout.dictionary_value, layout.dictionary_details];
    let fits = places.iter().all(|&at| at < layout.dictionary_entry_size)
        && items.len() == first_entry + capacity * layout.dictionary_entry_size;
    expect(
        fits && capacity.is_power_of_two(),
        "the size of dictionaries",
    )?;
    let entries = items[first_entry..].chunks(layout.dictionary_entry_size);
    Ok(entries.map(|entry| places.map(|at| entry[at])).collect())
}

/// Each name holds its index, as in the object with fields, and one more has been deleted.
fn check_named_dictionary(
    object: usize,
    names: &[usize],
    undefined: usize,
    hole: usize,
) -> Checked {
    let layout = common();
    let object = Seen::of_type(object, layout.object_type)?;
    let bit = layout.is_dictionary_bit;
    expect(
        bit.is_power_of_two() && object.map_bits()? & bit != 0,
        "the bits of a map",
    )?;
    let entries = entries_of(
        &object.fixed_array(layout.object_properties)?,
        layout.first_named_entry,
    )?;
    let count = |key| entries.iter().filter(|entry| entry[0] == key).count();
    expect(
        count(hole) == 1 && count(undefined) + names.len() + 1 == entries.len(),
        "empty entries",
    )?;

    let mut last_details = 0;
    for (index, &name) in names.iter().enumerate() {
        let hash =
            Seen::object(name)?.read::<u32>(layout.name_hash) as usize >> layout.name_hash_shift;
        let probes =
            (0..entries.len()).map(|step| entries[(hash + step * (step + 1) / 2) % entries.len()]);
        let found = probes
            .take_while(|entry| entry[0] != undefined)
            .find(|entry| entry[0] == name);
        let [_, value, details] = found.ok_or("the hashes of names")?;
        let details = integer(details)?;
        check_attributes(details, index)?;
        expect(
            details > last_details && (index == ACCESSOR || integer(value) == Ok(index)),
            "the entries of dictionaries",
        )?;
        last_details = details;
    }
    Ok(())
}

/// Its one key is the sample integer, and holds 1.
fn check_indexed_dictionary(object: usize) -> Checked {
    let layout = common();
    let object = Seen::of_type(object, layout.object_type)?;
    expect(
        object.elements_kind()? == layout.dictionary_elements,
        "the kinds of elements",
    )?;
    let entries = entries_of(
        &object.fixed_array(layout.object_elements)?,
        layout.first_indexed_entry,
    )?;
    let found = entries
        .iter()
        .find(|entry| integer(entry[0]) == Ok(SAMPLE_INTEGER));
    let &[_, value, details] = found.ok_or("sparse elements")?;
    expect(integer(value) == Ok(1), "sparse elements")?;
    check_attributes(integer(details)?, 0)
}
