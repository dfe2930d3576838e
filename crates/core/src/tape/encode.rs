//! The tape that the walker writes and the writer reads: a slot for each token, in order.
//!
//! The characters of strings travel beside it, joined into one *text*. A slot that is a double is
//! a number. In any other, a `size` that is not zero is the id of the key to write first.

pub use super::slots::*;

shared_constants! {
    /// The tags of its slots.
    entry: i16 {
        /// The payload is a signed integer.
        INT = -15,
        /// The payload is how many units of the text it takes.
        STRING = -14,
        /// The payload is a [`literal`].
        LITERAL = -13,
        /// Opens an object if the payload is 1, and otherwise an array.
        OPEN = -12,
        CLOSE = -11,
        /// Nothing but the key.
        KEY = -10,
        /// A key that has no id, from the text.
        TEXT_KEY = -9,
        /// The next slot is a double, to be spelled as a float even if it is whole.
        FLOAT = -8,
        /// JSON from the text.
        RAW = -7,
        /// More of the last `RAW`, or of an open string.
        RAW_PIECE = -6,
        STRING_PIECE = -5,
        /// Opens a string that comes in pieces. A `RAW_PIECE` closes it.
        OPEN_STRING = -4,
        /// Ends a top-level value.
        NEWLINE = -3,
    }

    /// The values that have one spelling.
    literal: u32 {
        NULL = 0,
        FALSE = 1,
        TRUE = 2,
        EMPTY_ARRAY = 3,
        EMPTY_OBJECT = 4,
        NAN = 5,
        INFINITY = 6,
        NEGATIVE_INFINITY = 7,
    }

    /// The doubles at the head of the tape, which carry a call's arguments and results.
    write_field: usize {
        WRITER = 0,
        REQUEST = 1,
        END = 2,
        TEXT_LENGTH = 3,
        OPTIONS = 4,
        /// Significant digits; zero for the shortest that read back the same.
        PRECISION = 5,
        PENDING = 6,
    }

    /// Bits of `REQUEST`.
    write_request: u32 {
        /// The window starts an output, with the settings in the fields.
        FIRST = 1,
        /// Return all that is pending as a string.
        TAKE_TEXT = 2,
        /// Each unit of the text fits a byte.
        LATIN1 = 4,
    }

    /// Bits of `OPTIONS`.
    write_option: u32 {
        ENSURE_ASCII = 1,
        ESCAPE_SLASHES = 2,
        ESCAPE_HTML = 4,
        ESCAPE_DELETE = 8,
        PAD_EXPONENT = 16,
        ECMASCRIPT_NUMBERS = 32,
        DROP_RAW_NEWLINES = 64,
    }

    /// Sizes.
    write_limit: usize {
        FIRST_ENTRY = 8,
        KEYS = 16_384,
        /// In code units, for a key with an id.
        KEY_LENGTH = 64,
    }
}
