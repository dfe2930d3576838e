//! The input, a window at a time, and places in it.

pub mod loader;
pub mod locator;
pub mod window;
