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
        /// The record is a string, and `size` is a [`numeral`], which says what to make of it.
        NUMERAL = -4,
        /// The record is a primitive, and the offsets of its source's start and end.
        SOURCED = -3,
        /// A step: opens a container that is built in parts; an object if the payload is 1.
        /// A step that is an array or `LISTED` adds its record to the innermost such container,
        /// or to the top-level values. A part of an object may end or begin after a key.
        OPEN = -2,
        /// A step: the innermost open container is complete, and so are as many more as the
        /// payload says. A key that still waits for its value is dropped.
        CLOSE = -1,
    }

    /// The values that JSON spells as words.
    constant: u32 {
        NULL = 0,
        FALSE = 1,
        TRUE = 2,
    }

    /// What to make of a number's text, or of a string that is converted.
    numeral: u16 {
        BIG_INT = 0,
        INT_HOOK = 1,
        FLOAT_HOOK = 2,
        /// This plus an index: the text goes to the converter of that path.
        PARSE_AT = 3,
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
        /// There are faults to ask for: an error, or bad lines.
        FAILED = 13,
        /// With `LINES`: the last value's line has not ended well, or not yet.
        LINE_IS_OPEN = 14,
        /// Names the document's paths; zero if it has none. If the scanner does not know them,
        /// it scans nothing, sets `FAILED`, and sets this to zero.
        PATHS = 15,
        /// With `FIRST_VALUE`: the offset at which the value ends, or zero until it does.
        VALUE_END = 16,
        /// With `OPEN_STRINGS`: if the window ends in a string value, the index of a slot with the
        /// whole characters that have been read of it since the last such slot. Otherwise zero.
        OPEN_STRING = 17,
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
        MULTIPLE_VALUES = 1 << 12,
        SKIP_BAD_LINES = 1 << 13,
        COMMENTS = 1 << 14,
        TRAILING_COMMAS = 1 << 15,
        PARTIAL = 1 << 16,
        /// With `PARTIAL`: an unfinished string value is kept.
        TRAILING_STRINGS = 1 << 17,
        /// The builder removes them, and `PICK` must leave it enough to tell.
        REMOVE_PROTO_KEYS = 1 << 18,
        /// Of each document or item, only what the paths to pick lead to is built.
        PICK = 1 << 19,
        /// The top-level values are what the paths to find lead to, among [`match_event`]s.
        FIND = 1 << 20,
        /// The one path to find is a JSON Pointer and a wildcard, and must lead to an array.
        AT_POINTER = 1 << 21,
        /// Numbers and strings at the paths to convert come as `NUMERAL`s.
        PARSE_AT = 1 << 22,
        /// The reading ends with the first value, whatever follows it.
        FIRST_VALUE = 1 << 23,
        /// Values are shown as early as can be: see `OPEN_STRING`. A literal does not wait for
        /// the character after it.
        OPEN_STRINGS = 1 << 24,
    }

    /// With `FIND`, an event is a top-level number: one of these, plus `KINDS` times a depth.
    match_event: u32 {
        /// Next comes the key or index of a member that may hold matches.
        ON_THE_WAY = 0,
        /// Next come a key or index, which is `null` at depth zero, and then the value.
        MATCH = 1,
        /// With `LINES`: the line with the last matches has ended well.
        LINE_END = 2,
        KINDS = 4,
    }

    /// What can be wrong with a document, and the details that come with it.
    fault_kind: u8 {
        /// A [`wanted`], and the code point that stands there.
        UNEXPECTED = 0,
        /// The start of the word.
        UNKNOWN_WORD = 1,
        NAN_REFUSED = 2,
        NO_DIGIT_AFTER_MINUS = 3,
        LEADING_ZERO = 4,
        NO_DIGIT_AFTER_POINT = 5,
        NO_DIGIT_IN_EXPONENT = 6,
        UNREADABLE_NUMBER = 7,
        /// The bracket that follows.
        TRAILING_COMMA = 8,
        /// Another value starts on a later line.
        SECOND_DOCUMENT = 9,
        /// With `LINES`: a line ends inside its value.
        LINE_ENDS_EARLY = 10,
        /// The same between the tokens of the first document, as in pretty-printed text.
        MAY_BE_ONE_DOCUMENT = 11,
        /// The character, which stands raw in a string.
        CONTROL_CHARACTER = 12,
        UNKNOWN_ESCAPE = 13,
        MALFORMED_UNICODE_ESCAPE = 14,
        EMPTY = 15,
        /// The input ends between tokens. A [`wanted`].
        CUT_OFF = 16,
        /// It ends inside a number or literal.
        CUT_WORD = 17,
        UNTERMINATED_STRING = 18,
        UNTERMINATED_COMMENT = 19,
        /// It ends inside a character. The 8, 16 or 32 of its encoding's name.
        CUT_CHARACTER = 20,
        /// The byte.
        MALFORMED_UTF8 = 21,
        /// The value.
        MALFORMED_UTF32 = 22,
        /// The limit.
        TOO_DEEP = 23,
        /// How many there are, and the limit.
        TOO_MANY_DIGITS = 24,
        /// The limit.
        ITEM_TOO_LARGE = 25,
        /// The limit.
        TOKEN_TOO_LONG = 26,
        OUT_OF_MEMORY = 27,
        /// The start of the key.
        DUPLICATE_KEY = 28,
        /// `__proto__`.
        PROTO_KEY = 29,
        /// `prototype`, in a `constructor`.
        PROTOTYPE_KEY = 30,
        /// The JSON Pointer leads nowhere.
        NOT_FOUND = 31,
        NOT_AN_ARRAY = 32,
        /// Their length, and the limit.
        TOO_MANY_LONG_KEYS = 33,
        /// In an RFC 7464 sequence, no white space follows a number, which may have lost digits.
        CUT_NUMBER = 34,
        /// The keys that have to be held outside any item take too much room. The limit.
        KEYS_TOO_LARGE = 35,
        /// A word and a colon stand where a document should start. The word.
        LABEL = 36,
        /// A `<` stands where a document should start. The start of the name after it, if any.
        TAG = 37,
    }

    /// What the grammar allows where a fault is.
    wanted: u8 {
        DOCUMENT = 0,
        VALUE = 1,
        KEY = 2,
        COLON = 3,
        COMMA_OR_BRACKET = 4,
        COMMA_OR_BRACE = 5,
        END_OF_INPUT = 6,
        END_OF_LINE = 7,
        /// With `MULTIPLE_VALUES`: something that parts a number or word from the next document.
        GAP = 8,
    }

    /// Sizes.
    scan_limit: usize {
        /// Code units in a window. With what is carried over, an index still fits 16 bits.
        WINDOW = 65_472,
        FIRST_RECORD = 18,
        /// No unit of input makes more than four.
        SLOTS = 4 * 65_536 + 256,
        SHAPES = 32_768,
    }
}

pub const fn int(value: i32) -> u64 {
    tagged(slot::INT, 0, value.cast_unsigned() as usize)
}

pub const fn word(constant: u32) -> u64 {
    tagged(slot::CONSTANT, 0, constant as usize)
}
