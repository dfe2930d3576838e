//! The functions of `src/engine/wasm/exchange.ts`, made safe. None of them calls back into Rust.
#![allow(unsafe_code)]

use ujson_core::call::{Failure, Input, Outcome};
use ujson_core::decode::TextRef;

use crate::strings::Span;

mod raw {
    use super::Span;

    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        pub fn readBytes(start: usize, target: *mut u8, room: usize) -> usize;
        pub fn readUtf16(target: *mut u16, room: usize) -> usize;
        pub fn readLatin1(target: *mut u8, room: usize) -> usize;
        pub fn readRandom(target: *mut u8, len: usize);
        pub fn giveText(start: *const u8, len: usize, is_wide: bool) -> bool;
        pub fn giveStrings(spans: *const Span, count: usize);
        pub fn giveBytes(start: *const u8, len: usize) -> usize;
        pub fn giveFailure(start: *const u8, len: usize);
    }
}

/// The string or bytes that JavaScript has set aside for the running call.
pub struct Argument;

impl Input for Argument {
    fn read_bytes(&self, start: usize, target: &mut [u8]) -> Outcome<usize> {
        // SAFETY: JavaScript writes within the room that it is given.
        Ok(unsafe { raw::readBytes(start, target.as_mut_ptr(), target.len()) })
    }

    fn read_text(&self, target: &mut [u16]) -> Outcome<usize> {
        // SAFETY: JavaScript writes within the room that it is given.
        Ok(unsafe { raw::readUtf16(target.as_mut_ptr(), target.len().saturating_sub(1)) })
    }

    fn read_latin1(&self, target: &mut [u8]) -> Option<usize> {
        // SAFETY: JavaScript writes within the room that it is given.
        Some(unsafe { raw::readLatin1(target.as_mut_ptr(), target.len().saturating_sub(1)) })
    }
}

impl Argument {
    pub fn units(len: usize) -> Outcome<Vec<u16>> {
        let mut units = vec![0; len + 1];
        let count = Self.read_text(&mut units)?;
        units.truncate(count);
        Ok(units)
    }
}

/// Makes the string that the call returns.
pub fn give_text(text: TextRef) -> Outcome<()> {
    let (start, len, is_wide) = match text {
        TextRef::Latin1(bytes) => (bytes.as_ptr(), bytes.len(), false),
        TextRef::Utf16(units) => (units.as_ptr().cast(), units.len(), true),
    };
    // SAFETY: JavaScript only reads.
    let is_made = unsafe { raw::giveText(start, len, is_wide) };
    is_made.then_some(()).ok_or(Failure::TooLarge)
}

/// Makes the strings that `strings.rs` has laid out.
pub fn give_strings(spans: &[Span]) {
    // SAFETY: JavaScript only reads.
    unsafe { raw::giveStrings(spans.as_ptr(), spans.len()) }
}

/// Copies as much as fits into the call's bytes, and counts it.
pub fn give_bytes(bytes: &[u8]) -> usize {
    // SAFETY: JavaScript only reads.
    unsafe { raw::giveBytes(bytes.as_ptr(), bytes.len()) }
}

/// Has the call throw once it has returned.
#[cold]
pub fn give_failure(failure: Failure) {
    let text = [failure.code(), &failure.message()].join("\n");
    // SAFETY: JavaScript only reads.
    unsafe { raw::giveFailure(text.as_ptr(), text.len()) }
}

/// Where `getrandom` turns on a target that has no source of its own. It keys the hashing.
///
/// # Safety
/// `target` has room for `len` bytes.
#[unsafe(no_mangle)]
unsafe extern "Rust" fn __getrandom_v03_custom(
    target: *mut u8,
    len: usize,
) -> Result<(), getrandom::Error> {
    // SAFETY: JavaScript writes within the room that it is given.
    unsafe { raw::readRandom(target, len) };
    Ok(())
}
