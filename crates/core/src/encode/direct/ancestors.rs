//! The containers that the walker has open. To meet one again is a cycle, which the walker reports.
//!
//! A cycle among the containers that one call opens needs no check: it leads to the end of the
//! window or to the greatest depth, and the walker then finds it on the way there.

use ujson_v8::{Heap, Value};

use super::plain::words_of;

#[derive(Clone, Copy, Default)]
pub struct Ancestors<'heap> {
    open: &'heap [Value<'heap>],
    /// A bit for each one's address, which spares most containers the search.
    filter: u64,
}

#[inline(always)]
fn bit_of(value: Value) -> u64 {
    1 << ((value.address() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58)
}

impl<'heap> Ancestors<'heap> {
    #[inline(always)]
    pub fn new(heap: &Heap<'heap>, array: Value<'heap>, depth: usize) -> Option<Self> {
        let open = words_of(heap, array)?.get(..depth)?;
        let filter = open.iter().fold(0, |filter, &value| filter | bit_of(value));
        Some(Self { open, filter })
    }

    #[inline(always)]
    pub fn contain(&self, container: Value<'heap>) -> bool {
        self.filter != 0 && self.filter & bit_of(container) != 0 && self.open.contains(&container)
    }
}
