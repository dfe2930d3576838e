//! What is remembered of the keys that have been read.

mod long_keys;
mod seen_keys;
mod shapes;

pub use long_keys::{LONGEST_HASHED_KEY, LongKeys};
pub use seen_keys::SeenKeys;
pub use shapes::{Cue, EMPTY, Shapes};
