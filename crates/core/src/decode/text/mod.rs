//! The inside of strings and keys.

pub mod canonical;
mod string_reader;
mod text_buffer;
pub mod unescape;
mod wide;

pub use string_reader::{Ending, HEX_VALUES, SHORT_ESCAPES, StringReader, next_stop};
pub use text_buffer::{Text, TextRef};
pub use wide::ascii_stops;
