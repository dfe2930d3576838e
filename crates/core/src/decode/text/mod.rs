//! The inside of strings and keys.

pub mod canonical;
pub mod string_reader;
pub mod text_buffer;
pub mod unescape;
