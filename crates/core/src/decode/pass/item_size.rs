//! Holds each item to `max_bytes`. It is measured at its end, and at the end of each window.

use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::input::locator::Mark;
use crate::simd::Simd;

/// The size of the item being read, while there is a limit.
#[derive(Default)]
pub struct ItemSize {
    /// The index in the window up to which `bytes` counts.
    counted_to: Option<usize>,
    bytes: u64,
}

impl ItemSize {
    pub fn leave_window(&mut self) {
        self.counted_to = self.counted_to.map(|_| 0);
    }
}

impl<S: Simd> Pass<'_, S> {
    /// A value begins here, which may be an item.
    #[inline(always)]
    pub fn begin_item(&mut self) {
        if self.scanner.settings.max_item_bytes != u64::MAX
            && self.scanner.matcher.item_depth == Some(self.depth())
        {
            self.scanner.locator.item = Mark::InWindow(self.at);
            self.scanner.item_size = ItemSize {
                counted_to: Some(self.at),
                bytes: 0,
            };
        }
    }

    /// A value at `depth` ends here.
    #[inline(always)]
    pub fn end_item(&mut self, depth: usize) -> Outcome {
        if self.scanner.matcher.item_depth == Some(depth) {
            self.measure_item()?;
            self.scanner.item_size.counted_to = None;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn measure_item(&mut self) -> Outcome {
        let size = &mut self.scanner.item_size;
        let Some(from) = size.counted_to else {
            return Ok(());
        };
        size.counted_to = Some(self.at);
        size.bytes += self.window.utf8_len(from..self.at) as u64;
        let limit = self.scanner.settings.max_item_bytes;
        if size.bytes > limit {
            return self.fail(
                Fault::ItemTooLarge(limit),
                self.place(self.scanner.locator.item),
            );
        }
        Ok(())
    }
}
