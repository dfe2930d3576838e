//! Numbers: their grammar and their values.

mod digits;
mod doubles;
mod grammar;
mod numeral;

pub use digits::{Number, read_number};
pub use grammar::NumberGrammar;
pub use numeral::{MAX_SAFE_INTEGER, Numeral, safe_integer_slot, signed_bits};
