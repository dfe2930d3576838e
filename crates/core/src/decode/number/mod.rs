//! Numbers: their grammar and their values.

pub mod digits;
pub mod doubles;
pub mod numeral;
