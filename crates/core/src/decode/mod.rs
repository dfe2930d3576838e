//! JSON to tape.
//!
//! A [`Scanner`] holds what one document needs between windows; a [`Workspace`] holds what all
//! documents share. `step` is the whole grammar, a token at a time. `fast` takes over for as long
//! as the tokens are ordinary, and leaves every other one, and every error, to `step`.
//! `skip` does the same for the values that the `matcher` does not want.

mod error;
mod input;
mod keys;
mod number;
mod output;
mod pass;
mod scanner;
mod select;
mod settings;
mod text;

pub use error::{Error, Fault};
pub use input::locator::Position;
pub use pass::Scanned;
pub use pass::bad_lines::BadLine;
pub use scanner::{Scanner, Workspace};
pub use select::paths::Paths;
pub use settings::Settings;
pub use text::text_buffer::TextRef;
