//! `max_bytes` in an iterator: it bounds each item, and the keys that are held between items.

use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::simd::Simd;

/// Keys outside items may always take this many bytes. A limit that suits small items would
/// otherwise refuse the ordinary object that holds them.
const LEAST_ROOM_FOR_KEYS: u64 = 8 << 20;

impl<S: Simd> Pass<'_, S> {
    /// A value begins here, which may be an item.
    #[inline(always)]
    pub fn begin_item(&mut self) {
        let (depth, reading) = (self.depth(), &mut *self.reading);
        if reading.settings.limits_items() && reading.matcher.has_item_at(depth) {
            reading.locator.mark_item(self.at);
            reading.item_size.begin(self.at);
        }
    }

    /// A value at `depth` ends here.
    #[inline(always)]
    pub fn end_item(&mut self, depth: usize) -> Outcome {
        if self.reading.matcher.has_item_at(depth) {
            self.check_item_size()?;
            self.reading.item_size.end();
        }
        Ok(())
    }

    /// Runs at the end of each item, and of each window.
    #[inline(always)]
    pub fn check_item_size(&mut self) -> Outcome {
        let limit = self.reading.settings.max_item_bytes;
        if self.reading.item_size.measure(self.window, self.at) > limit {
            let start = self.reading.locator.item(self.simd, self.window);
            return self.fail(Fault::ItemTooLarge(limit), start);
        }
        Ok(())
    }

    /// `in_hand` is the size of a key that is being read, and cannot be forgotten.
    pub fn check_held_keys(&self, in_hand: usize) -> Outcome {
        let reading = &*self.reading;
        let limit = reading.settings.max_item_bytes.max(LEAST_ROOM_FOR_KEYS);
        if reading.seen_keys.size() + in_hand as u64 > limit && !reading.matcher.is_in_item() {
            return self.fail_at_token(Fault::KeysTooLarge(limit));
        }
        Ok(())
    }
}
