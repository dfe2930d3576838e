//! The state behind one copy of the JS. Nothing is global, so workers share nothing.

use ujson_core::simd::Level;
use ujson_core::{decode, encode};

use crate::call::{Failure, Outcome};

pub struct Engine {
    pub decoding: decode::Workspace,
    pub scanners: Slots<Job>,
    pub encoding: encode::Workspace,
    pub writers: Slots<encode::Writer>,
}

#[derive(Default)]
pub struct Job {
    pub scanner: decode::Scanner,
    /// Kept until JS asks for it.
    pub error: Option<Box<decode::Error>>,
}

impl Engine {
    pub fn new(level: Level) -> Self {
        Self {
            decoding: decode::Workspace::new(level),
            scanners: Slots(Vec::new()),
            encoding: encode::Workspace::new(level),
            writers: Slots(Vec::new()),
        }
    }
}

/// States by id. JS hands out the ids, and reuses them.
pub struct Slots<T>(Vec<Option<Box<T>>>);

/// More than could be in use at once; it keeps a wrong id from claiming all memory.
const MOST_IDS: usize = 1 << 24;

impl<T: Default> Slots<T> {
    #[inline]
    pub fn get(&mut self, id: usize) -> Outcome<&mut T> {
        if id >= self.0.len() {
            if id >= MOST_IDS {
                return Err(Failure::Misuse("too many documents at once"));
            }
            self.0.resize_with(id + 1, || None);
        }
        Ok(self.0[id].get_or_insert_default())
    }

    pub fn free(&mut self, id: usize) {
        if let Some(slot) = self.0.get_mut(id) {
            *slot = None;
        }
    }
}
