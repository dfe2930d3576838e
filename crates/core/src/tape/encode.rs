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
        /// Significant digits, or zero for the shortest that read back the same; or decimal places.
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
        /// `PRECISION` counts decimal places.
        DECIMAL_PLACES = 128,
    }

    /// What the rulebook says of plain values under one call's options.
    direct_rule: u32 {
        SORT_BY_CODE_POINT = 1,
        SORT_BY_CODE_UNIT = 2,
        /// With neither of these, NaN and the infinities are left to the walker.
        NON_FINITE_AS_LITERAL = 4,
        NON_FINITE_AS_NULL = 8,
        /// Lone surrogates, and BigInts outside the safe range, are left to the walker.
        CANONICAL = 16,
        QUOTE_BIG_INTS = 32,
        /// A BigInt is asked for the hook, like an object.
        ASK_BIG_INTS = 64,
        /// An object is plain only without the telling names, unless it is a literal with keys;
        ASK_INSTANCES = 128,
        /// or even then.
        ASK_LITERALS = 256,
        /// An instance of a class is never plain.
        LEAVE_INSTANCES = 512,
    }

    /// The items of the array in which the rulebook gives its names and prototypes.
    known: usize {
        OBJECT_PROTOTYPE = 0,
        BIG_INT_PROTOTYPE = 1,
        /// The name of the hook that any object may have.
        HOOK = 2,
        /// The name that is read from a prototype which has none itself.
        CONSTRUCTOR = 3,
        /// An array of the names that make an instance special.
        TELLING_NAMES = 4,
        /// An array of the names that writing a Date looks up, each followed by the built-in function.
        DATE_METHODS = 5,
    }

    /// The doubles in which the direct writer says where it has stopped.
    stop_field: usize {
        PENDING = 0,
        IS_WINDOW_FULL = 1,
        /// 1 if it has closed the inner container that it was given, and gone on in the outer one.
        IS_IN_OUTER = 2,
        /// How many indexes follow: that of a member in each open container, the innermost first.
        LEVELS = 3,
        WAY = 4,
    }

    /// Sizes.
    write_limit: usize {
        FIRST_ENTRY = 8,
        KEYS = 16_384,
        /// In code units, for a key with an id.
        KEY_LENGTH = 64,
        /// Deeper containers are the walker's. This bounds the direct writer's recursion, and its
        /// search for cycles.
        DIRECT_LEVELS = 96,
    }
}
