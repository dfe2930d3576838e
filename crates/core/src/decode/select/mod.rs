//! Paths, and following them through a document.

pub mod matcher;
pub mod paths;
