//! The input, a window at a time, and places in it.

mod encoding;
mod line_text;
mod loader;
mod locator;
mod window;

pub use line_text::LineText;
pub use loader::Input;
pub use locator::{Locator, Place};
pub use window::{Bytes, CAPACITY, Flavour, Window, in_window};
