//! A read-only view of JavaScript values, where they lie in V8's heap.
//!
//! That layout is private to V8, and a wrong read cannot be caught. So this crate is a fence:
//!
//! - [`Branch`] is a closed list of V8's versions, and [`Proof`] is had only by passing a self-test.
//! - Nothing is written, and nothing is read outside an object.
//! - Every address carries the lifetime of a [`Heap`], during which V8 must not run.
//! - Whatever is not known is declined.

mod array;
mod dictionary;
mod layout;
mod object;
mod self_test;
mod string;
mod value;

pub use array::{Array, Elements, StoredDouble};
pub use layout::Branch;
pub use object::{Fields, Key, Member, Object, Property};
pub use self_test::{Handle, Proof, SAMPLE_COUNT};
pub use string::{Chars, HEADER, Text};
pub use value::{BigInt, Heap, Kind, Literal, Value};
