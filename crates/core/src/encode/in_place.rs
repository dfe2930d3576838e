//! ryu's digits, written where they are wanted.
#![allow(unsafe_code)]

/// Writes a finite `value` at the start of `target`, and returns its length.
#[inline(always)]
pub fn format_in_place(value: f64, target: &mut [u8; 32]) -> usize {
    // SAFETY: ryu writes at most 24 bytes, for any bits.
    unsafe { ryu::raw::format64(value, target.as_mut_ptr()) }
}
