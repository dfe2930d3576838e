//! The byte side of ujson-napi: a scanner that turns JSON into a tape, and a writer that turns a
//! tape into JSON. Both work a window at a time, never recurse, and know nothing of Node.

pub mod call;
pub mod decode;
pub mod encode;
pub mod simd;
pub mod tape;
mod utf16;
mod utf8;
