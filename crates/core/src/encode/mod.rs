//! Values to JSON: from a tape, or with `direct`, from where they lie.
//!
//! A [`Writer`] holds one output between windows; a [`Workspace`] holds what all outputs share.
//! Any tape is safe to write: one that makes no sense is an [`Error`], or gives senseless text.

mod as_string;
mod cursor;
#[cfg(feature = "direct")]
pub mod direct;
mod error;
mod escape;
mod float;
mod integer;
mod keys;
mod layout;
mod output;
mod part;
mod prefixes;
mod settings;
mod short_decimal;
mod text;
mod writer;

pub use error::Error;
pub use layout::Layout;
pub use output::Output;
pub use settings::Settings;
pub use writer::{Workspace, Writer};
