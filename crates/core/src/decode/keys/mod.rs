//! What is remembered of the keys that have been read.

pub mod long_keys;
pub mod shapes;
