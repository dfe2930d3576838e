//! Comparisons that must hold for any bytes. The property tests run them on seeded input, and
//! `crates/fuzz` on whatever the fuzzer finds. Each `check` panics on a difference.

pub mod any_tape;
pub mod round_trip;
pub mod scan;
pub mod skip;

pub mod choices;
mod documents;
pub mod encodings;
pub mod paths;
pub mod reader;
mod reference_parser;
mod reference_writer;
mod tape;
pub mod token;
