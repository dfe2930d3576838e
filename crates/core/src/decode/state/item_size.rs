//! The size of the item that is being read, while there is a limit on it.

use crate::decode::input::Window;

#[derive(Default)]
pub struct ItemSize {
    /// The index in the window up to which `bytes` counts. Nothing if no item is being measured.
    counted_to: Option<usize>,
    bytes: u64,
}

impl ItemSize {
    #[inline(always)]
    pub fn begin(&mut self, at: usize) {
        (self.counted_to, self.bytes) = (Some(at), 0);
    }

    #[inline(always)]
    pub fn end(&mut self) {
        self.counted_to = None;
    }

    /// The item's size up to `at`, as UTF-8. Zero if there is none.
    #[inline(always)]
    pub fn measure(&mut self, window: &Window, at: usize) -> u64 {
        let Some(from) = &mut self.counted_to else {
            return 0;
        };
        self.bytes += window.utf8_len(std::mem::replace(from, at)..at) as u64;
        self.bytes
    }

    pub fn leave_window(&mut self) {
        self.counted_to = self.counted_to.map(|_| 0);
    }
}
