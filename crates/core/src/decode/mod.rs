//! JSON to tape.
//!
//! A [`Scanner`] holds what one input needs between windows, and a [`Workspace`] what all inputs
//! share. The modules are layers. Each imports only from those above it in this list, which
//! `tests/layers.rs` reads.
//!
//! - `buffers`: giving memory back.
//! - `error`: what can be wrong, and where.
//! - `settings`: the options of one reading.
//! - `input`: encodings, the window, lines and columns.
//! - `number`: the grammar and the values of numbers.
//! - `text`: the inside of strings and keys.
//! - `keys`: what is remembered of keys, for speed and for the guards.
//! - `select`: following paths through a document.
//! - `output`: the records, steps and strings that go on the tape.
//! - `state`: where a reading stands between two windows.
//! - `pass`: the grammar, which drives all of those through one window.
//! - `scanner`: the public face.

mod buffers;
mod error;
mod input;
mod keys;
mod number;
mod output;
mod pass;
mod scanner;
mod select;
mod settings;
mod state;
mod text;

pub use error::{Error, Fault, Position};
pub use pass::Scanned;
pub use scanner::{Scanner, Workspace};
pub use select::Paths;
pub use settings::Settings;
pub use state::BadLine;
pub use text::TextRef;
