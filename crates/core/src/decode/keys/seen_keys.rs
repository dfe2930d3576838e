//! The keys seen so far at each depth, to find repeats in objects that have no shape.

use std::collections::HashSet;

use crate::decode::buffers::clear_and_trim;

/// What a key takes in its set, besides its text.
const ENTRY_SIZE: u64 = 16;

#[derive(Default)]
struct KeySet {
    keys: HashSet<Box<[u8]>, ahash::RandomState>,
    size: u64,
}

#[derive(Default)]
pub struct SeenKeys {
    by_depth: Vec<Option<Box<KeySet>>>,
    size: u64,
}

impl SeenKeys {
    #[inline]
    pub fn clear(&mut self) {
        clear_and_trim(&mut self.by_depth);
        self.size = 0;
    }

    /// In bytes, of all the keys that are held.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Starts to watch the object at `depth`, which has had these keys.
    pub fn watch<'a>(&mut self, depth: usize, keys: impl Iterator<Item = &'a [u8]>) {
        let len = self.by_depth.len().max(depth + 1);
        self.by_depth.resize_with(len, || None);
        self.by_depth[depth].get_or_insert_default();
        for key in keys {
            self.add(depth, key);
        }
    }

    /// Returns false if the object at `depth` is watched, and has had this key before.
    pub fn add(&mut self, depth: usize, key: &[u8]) -> bool {
        let Some(Some(set)) = self.by_depth.get_mut(depth) else {
            return true;
        };
        let size = key.len() as u64 + ENTRY_SIZE;
        set.size += size;
        self.size += size;
        set.keys.insert(key.into())
    }

    /// The container at `depth` has been closed.
    #[inline(always)]
    pub fn close(&mut self, depth: usize) {
        if depth < self.by_depth.len() {
            let closed = self.by_depth.drain(depth..).flatten();
            self.size -= closed.map(|set| set.size).sum::<u64>();
        }
    }
}
