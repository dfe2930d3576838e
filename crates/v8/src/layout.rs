//! Where V8 keeps things. Offsets are in bytes from the start of an object, and a word has 8 bytes.

/// Defines a struct of numbers whose entries can be listed and changed by name.
macro_rules! table {
    ($(#[$about:meta])* $table:ident { $($(#[$doc:meta])* $name:ident,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy)]
        pub struct $table {
            $($(#[$doc])* pub(crate) $name: usize,)+
        }

        impl $table {
            fn entries_mut(&mut self) -> Vec<(&'static str, &mut usize)> {
                vec![$((stringify!($name), &mut self.$name)),+]
            }
        }
    };
}

table! {
    /// What is the same on every known branch.
    Common {
        /// A word with its low bit clear is an integer, shifted left by this.
        integer_shift,

        /// Every object starts with a pointer to its map, which describes it.
        map_size_in_words,
        map_first_field_word,
        map_type,
        /// The byte that holds the kind of the elements, above `elements_kind_shift` other bits.
        map_elements_kind,
        elements_kind_shift,
        map_bits,
        /// How many bits count descriptors or fields. The map's own are its second such group.
        descriptor_bits,
        is_dictionary_bit,
        map_prototype,
        map_descriptors,

        /// All the types of string are below this one.
        symbol_type,
        big_int_type,
        double_type,
        oddball_type,
        object_type,

        double_value,
        /// The sign is the low bit there, and the rest counts the 64-bit digits.
        big_int_bits,
        big_int_digits,
        oddball_kind,
        false_kind,
        true_kind,
        null_kind,

        /// Bits of a string's type.
        string_form_mask,
        flat_form,
        rope_form,
        sliced_form,
        thin_form,
        one_byte_bit,
        name_hash,
        name_hash_shift,
        string_length,
        string_chars,
        rope_first,
        rope_second,
        sliced_parent,
        sliced_offset,
        thin_actual,

        object_properties,
        object_elements,
        array_length,
        date_time,
        /// Elements, fields outside their object, and dictionaries are all fixed arrays.
        fixed_length,
        fixed_items,

        /// Each kind of elements comes as a pair, packed and then holey. Those before the doubles,
        /// and those after them up to the last frozen one, hold words.
        doubles_elements,
        last_frozen_elements,
        dictionary_elements,

        /// A descriptor is a key, its details and a value.
        descriptor_size,
        descriptor_details,
        /// Bits of the details.
        accessor_bit,
        hidden_bit,
        not_in_field_bit,
        field_index_shift,

        /// These count items. An entry of a dictionary is a key, its value and its details.
        dictionary_capacity,
        dictionary_entry_size,
        dictionary_value,
        dictionary_details,
        first_named_entry,
        first_indexed_entry,
    }
}

const COMMON: Common = Common {
    integer_shift: 32,

    map_size_in_words: 8,
    map_first_field_word: 9,
    map_type: 12,
    map_elements_kind: 15,
    elements_kind_shift: 2,
    map_bits: 16,
    descriptor_bits: 10,
    is_dictionary_bit: 1 << 21,
    map_prototype: 24,
    map_descriptors: 40,

    symbol_type: 128,
    big_int_type: 129,
    double_type: 130,
    oddball_type: 131,
    object_type: 1057,

    double_value: 8,
    big_int_bits: 8,
    big_int_digits: 16,
    oddball_kind: 40,
    false_kind: 0,
    true_kind: 1,
    null_kind: 3,

    string_form_mask: 7,
    flat_form: 0,
    rope_form: 1,
    sliced_form: 3,
    thin_form: 5,
    one_byte_bit: 8,
    name_hash: 8,
    name_hash_shift: 2,
    string_length: 12,
    string_chars: 16,
    rope_first: 16,
    rope_second: 24,
    sliced_parent: 16,
    sliced_offset: 24,
    thin_actual: 16,

    object_properties: 8,
    object_elements: 16,
    array_length: 24,
    date_time: 24,
    fixed_length: 8,
    fixed_items: 16,

    doubles_elements: 4,
    last_frozen_elements: 11,
    dictionary_elements: 13,

    descriptor_size: 24,
    descriptor_details: 8,
    accessor_bit: 1,
    hidden_bit: 8,
    not_in_field_bit: 32,
    field_index_shift: 19,

    dictionary_capacity: 2,
    dictionary_entry_size: 3,
    dictionary_value: 1,
    dictionary_details: 2,
    first_named_entry: 6,
    first_indexed_entry: 4,
};

table! {
    /// What differs between the branches of V8.
    Branch {
        first_descriptor,
        array_type,
        date_type,
        /// `Object.prototype` has a type of its own.
        object_prototype_type,
        /// What stands in place of a missing element or a deleted key.
        hole_type,
        /// Zero unless the hole is an oddball.
        hole_kind,
        undefined_kind,
        /// 1 if a Date holds its time as a JavaScript number, and 0 if as a bare double.
        has_boxed_time,
    }
}

/// The closed list. CONTRIBUTING.md says how to add to it.
const BRANCHES: [(&str, Branch); 4] = [
    (
        "11.3.244",
        Branch {
            first_descriptor: 24,
            array_type: 2113,
            date_type: 2118,
            object_prototype_type: 2085,
            hole_type: 131,
            hole_kind: 2,
            undefined_kind: 5,
            has_boxed_time: 1,
        },
    ),
    (
        "12.4.254",
        Branch {
            first_descriptor: 24,
            array_type: 2115,
            date_type: 2120,
            object_prototype_type: 2086,
            hole_type: 261,
            hole_kind: 0,
            undefined_kind: 4,
            has_boxed_time: 1,
        },
    ),
    (
        "13.6.233",
        Branch {
            first_descriptor: 24,
            array_type: 2119,
            date_type: 2124,
            object_prototype_type: 2085,
            hole_type: 269,
            hole_kind: 0,
            undefined_kind: 4,
            has_boxed_time: 0,
        },
    ),
    (
        "14.6.202",
        Branch {
            first_descriptor: 32,
            array_type: 2121,
            date_type: 2126,
            object_prototype_type: 2086,
            hole_type: 274,
            hole_kind: 0,
            undefined_kind: 4,
            has_boxed_time: 0,
        },
    ),
];

impl Common {
    #[inline(always)]
    pub(crate) fn own_descriptors(&self, map_bits: usize) -> usize {
        map_bits >> self.descriptor_bits & ((1 << self.descriptor_bits) - 1)
    }

    #[inline(always)]
    pub(crate) fn field_index(&self, details: usize) -> usize {
        details >> self.field_index_shift & ((1 << self.descriptor_bits) - 1)
    }
}

impl Branch {
    /// The branch of a version such as `12.4.254.21-node.57`, if it and the processor are listed.
    pub fn of(version: &str) -> Option<Self> {
        let is_listed_processor = cfg!(all(
            any(target_arch = "x86_64", target_arch = "aarch64"),
            target_endian = "little",
            target_pointer_width = "64"
        ));
        let is_named =
            |name| (version.strip_prefix(name)).is_some_and(|rest| rest.starts_with('.'));
        let &(_, branch) = BRANCHES.iter().find(|(name, _)| is_named(*name))?;
        #[cfg(feature = "wrong-layout")]
        let branch = falsified(branch, Self::entries_mut);
        is_listed_processor.then_some(branch)
    }

    /// The whole table by name, so that tests can hold it to V8's own account.
    pub fn entries(mut self) -> Vec<(&'static str, usize)> {
        let mut common = *common();
        let entries = common.entries_mut().into_iter().chain(self.entries_mut());
        entries.map(|(name, value)| (name, *value)).collect()
    }
}

#[cfg(not(feature = "wrong-layout"))]
#[inline(always)]
pub(crate) fn common() -> &'static Common {
    &COMMON
}

#[cfg(feature = "wrong-layout")]
pub(crate) fn common() -> &'static Common {
    static WRONG: std::sync::OnceLock<Common> = std::sync::OnceLock::new();
    WRONG.get_or_init(|| falsified(COMMON, Common::entries_mut))
}

/// Applies `UJSON_NAPI_WRONG_LAYOUT=name=value`.
#[cfg(feature = "wrong-layout")]
fn falsified<T>(mut table: T, entries: fn(&mut T) -> Vec<(&'static str, &mut usize)>) -> T {
    let setting = std::env::var("UJSON_NAPI_WRONG_LAYOUT").unwrap_or_default();
    for (name, entry) in entries(&mut table) {
        if let Some(value) = setting.strip_prefix(&format!("{name}=")) {
            *entry = value.parse().expect("the wrong value is a number");
        }
    }
    table
}

#[test]
fn only_the_listed_branches_are_known() {
    assert!(Branch::of("12.4.254.21-node.57").is_some());
    for version in ["12.4.2540.1", "12.4.25.4", "12.9.202.28", "15.0.1.1", ""] {
        assert!(Branch::of(version).is_none(), "{version}");
    }
}
