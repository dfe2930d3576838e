//! JSON to tape.
//!
//! A [`Scanner`] holds what one document needs between windows; a [`Workspace`] holds what all
//! documents share. `step` is the whole grammar, a token at a time. `fast` takes over for as long
//! as the tokens are ordinary, and leaves every other one, and every error, to `step`.
//! `skip` does the same for the values that the `matcher` does not want.

mod bad_lines;
mod comments;
mod containers;
mod digits;
mod doubles;
mod error;
mod fast;
mod input;
mod item_size;
mod keys;
mod locator;
mod long_keys;
mod matcher;
mod number;
mod partial;
mod pass;
mod paths;
mod records;
mod scanner;
mod selection;
mod settings;
mod shapes;
mod skip;
mod step;
mod string_pool;
mod string_reader;
mod text_buffer;
mod unescape;
mod unquoted;
mod window;

pub use bad_lines::BadLine;
pub use error::{Error, Fault};
pub use locator::Position;
pub use pass::Scanned;
pub use paths::Paths;
pub use scanner::{Scanner, Workspace};
pub use settings::Settings;
pub use text_buffer::TextRef;
