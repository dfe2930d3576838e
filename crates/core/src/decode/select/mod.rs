//! Paths, and following them through a document.

mod converters;
mod cursor;
mod matcher;
mod paths;

pub use converters::Converters;
pub use cursor::Cursor;
pub use matcher::{Fate, Matcher};
pub use paths::{LONG_KEY_BIT, Paths};
