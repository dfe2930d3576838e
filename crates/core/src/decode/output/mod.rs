//! What the scanner makes of a window.

pub mod records;
pub mod string_pool;
