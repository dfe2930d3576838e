//! The doubles at the head of a tape. Numbers cross faster there than as arguments.

use crate::tape::count_from_double;

pub trait Fields {
    fn count(&self, field: usize) -> usize;
    /// A count that may pass 32 bits, which `usize` cannot in WebAssembly.
    fn wide_count(&self, field: usize) -> u64;
    fn set_count(&mut self, field: usize, count: usize);

    fn bits(&self, field: usize) -> u32 {
        u32::try_from(self.count(field)).unwrap_or(0)
    }
}

impl Fields for [u64] {
    fn count(&self, field: usize) -> usize {
        count_from_double(f64::from_bits(self[field]))
    }

    #[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss)]
    fn wide_count(&self, field: usize) -> u64 {
        f64::from_bits(self[field]) as u64
    }

    fn set_count(&mut self, field: usize, count: usize) {
        self[field] = (count as f64).to_bits();
    }
}
