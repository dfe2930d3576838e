//! The tape that the scanner writes and the builder reads.
//!
//! A value is one slot. The members of a container lie side by side in a *record*, so a builder
//! needs no cursor. After the records come the *steps*, which say what to do with them.

pub use super::slots::*;

shared_constants! {
    /// The tags of its slots.
    slot: i16 {
        /// The payload is a signed integer.
        INT = -15,
        /// `size` characters of the pool, from the payload.
        POOLED = -14,
        /// The payload indexes the window's strings.
        STRING = -13,
        /// The payload is a [`constant`].
        CONSTANT = -12,
        /// An object with the keys of shape `size`. The record holds its values.
        SHAPED = -11,
        /// An object whose record holds `size` slots: key, value, key, value.
        LISTED = -10,
        /// An array whose record holds `size` values.
        ARRAY = -9,
        /// An array of nothing but `INT`s.
        INT_ARRAY = -8,
        /// An array of nothing but doubles.
        FLOAT_ARRAY = -7,
        /// The last key of shape `size`.
        KEY = -6,
        /// The record is a signed 64-bit integer.
        BIG_INT = -5,
        /// The record is a string with a number's text, and `size` is a [`numeral`].
        NUMERAL = -4,
        /// The record is a primitive, and the offsets of its source's start and end.
        SOURCED = -3,
        /// A step: opens a container that is built in parts; an object if the payload is 1.
        /// A step that is an array or `LISTED` adds its record to the innermost such container,
        /// or to the top-level values. A part of an object may end or begin after a key.
        OPEN = -2,
        /// A step: the innermost open container is complete.
        CLOSE = -1,
    }

    /// The values that JSON spells as words.
    constant: u32 {
        NULL = 0,
        FALSE = 1,
        TRUE = 2,
    }

    /// What to make of a number's text.
    numeral: u16 {
        BIG_INT = 0,
        INT_HOOK = 1,
        FLOAT_HOOK = 2,
    }

    /// The doubles at the head of the tape, which carry a call's arguments and results.
    scan_field: usize {
        SCANNER = 0,
        REQUEST = 1,
        /// Where the window starts in the bytes given.
        START = 2,
        OPTIONS = 3,
        MAX_DEPTH = 4,
        MAX_INT_DIGITS = 5,
        MAX_ITEM_BYTES = 6,
        MAX_STRING_LENGTH = 7,
        /// Changes when the shapes have started afresh.
        SHAPE_GENERATION = 8,
        /// A slot for each new shape, with its parent's id. Its key is among the strings.
        FIRST_DEFINITION = 9,
        FIRST_KEY_STRING = 10,
        FIRST_STEP = 11,
        END = 12,
        FAILED = 13,
        /// With `LINES`: the last value's line has not ended well, or not yet.
        LINE_IS_OPEN = 14,
    }

    /// Bits of `REQUEST`.
    scan_request: u32 {
        /// The window starts a document, with the settings in the fields.
        FIRST = 1,
        LAST = 2,
        /// JS may have missed some definitions.
        FORGET_SHAPES = 4,
        /// The input is a string, not bytes.
        TEXT = 8,
    }

    /// Bits of `OPTIONS`.
    scan_option: u32 {
        ALLOW_NAN = 1,
        LENIENT = 2,
        BIG_INTS_AS_NUMBERS = 4,
        BIG_INTS_AS_STRINGS = 8,
        INT_HOOK = 16,
        FLOAT_HOOK = 32,
        REFUSE_DUPLICATE_KEYS = 64,
        REFUSE_PROTO_KEYS = 128,
        SOURCES = 256,
        /// No byte-order mark, and bytes are UTF-8.
        PLAIN_UTF8 = 512,
        LINES = 1024,
        CHECK_ONLY = 2048,
    }

    /// Sizes.
    scan_limit: usize {
        /// Code units in a window. With what is carried over, an index still fits 16 bits.
        WINDOW = 65_472,
        FIRST_RECORD = 16,
        /// No unit of input makes more than four.
        SLOTS = 4 * 65_536 + 256,
        SHAPES = 32_768,
    }
}

pub const fn int(value: i32) -> u64 {
    pointing(slot::INT, 0, value.cast_unsigned() as usize)
}

pub const fn word(constant: u32) -> u64 {
    pointing(slot::CONSTANT, 0, constant as usize)
}
