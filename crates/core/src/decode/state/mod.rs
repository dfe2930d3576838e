//! Where a reading stands between two windows. Each struct keeps its own part consistent.

mod bad_lines;
mod item_size;
mod nesting;
mod progress;
mod word;

pub use bad_lines::{BadLine, BadLines};
pub use item_size::ItemSize;
pub use nesting::{Frame, Kind, Nesting};
pub use progress::{Comment, Expect, Progress, Token};
pub use word::{Word, is_word_byte};
