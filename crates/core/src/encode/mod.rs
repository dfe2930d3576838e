//! Tape to JSON.
//!
//! A [`Writer`] holds one output between windows; a [`Workspace`] holds what all outputs share.
//! Any tape is safe to write: one that makes no sense is an [`Error`], or gives senseless text.

mod cursor;
mod escape;
mod float;
mod in_place;
mod integer;
mod keys;
mod layout;
mod output;
mod short_decimal;
mod writer;

pub use layout::Layout;
pub use output::Output;
pub use writer::{Error, Settings, Workspace, Writer};
