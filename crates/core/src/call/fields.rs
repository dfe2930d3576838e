//! The doubles at the head of a tape. Numbers cross faster there than as arguments.

use crate::tape::count_from_double;

pub trait Fields {
    fn count(&self, field: usize) -> usize;
    fn set_count(&mut self, field: usize, count: usize);

    fn bits(&self, field: usize) -> u32 {
        u32::try_from(self.count(field)).unwrap_or(0)
    }
}

impl Fields for [u64] {
    fn count(&self, field: usize) -> usize {
        count_from_double(f64::from_bits(self[field]))
    }

    fn set_count(&mut self, field: usize, count: usize) {
        self[field] = (count as f64).to_bits();
    }
}
