//! V8 hashes a very long string by its length alone. Many different keys of one such length would
//! all collide, and take quadratic time to store, so a document may have only so many.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hasher};

use ahash::{AHasher, RandomState};

use crate::decode::error::Fault;

/// In code units. V8 hashes a string of up to this length by its content.
pub const LONGEST_HASHED_KEY: usize = 16_383;
const MOST_OF_ONE_LENGTH: usize = 256;

/// The long keys of one document. Most have none, so nothing is set up before the first.
#[derive(Default)]
pub struct LongKeys(Option<Box<Hashes>>);

#[derive(Default)]
struct Hashes {
    by_length: HashMap<usize, Vec<u64>, RandomState>,
    /// The hash and the length so far of the key that is being read.
    current: Option<(AHasher, usize)>,
}

impl LongKeys {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.0 = None;
    }

    /// Takes the next part of a key, whose text then need not be kept.
    #[cold]
    pub fn add_part(&mut self, units: impl Iterator<Item = u16>) {
        let Hashes { by_length, current } = &mut **self.0.get_or_insert_default();
        let (hasher, len) = current.get_or_insert_with(|| (by_length.hasher().build_hasher(), 0));
        // One unit at a time, so that the hash does not depend on where the parts were cut.
        for unit in units {
            hasher.write_u16(unit);
            *len = len.saturating_add(1);
        }
    }

    #[inline(always)]
    pub fn is_in_key(&self) -> bool {
        self.0.as_ref().is_some_and(|all| all.current.is_some())
    }

    /// Counts the key whose parts have been added.
    #[cold]
    pub fn end_key(&mut self) -> Result<(), Fault> {
        let Hashes { by_length, current } = &mut **self.0.get_or_insert_default();
        let Some((hasher, len)) = current.take().filter(|key| key.1 > LONGEST_HASHED_KEY) else {
            return Ok(());
        };
        let (known, hash) = (by_length.entry(len).or_default(), hasher.finish());
        if !known.contains(&hash) {
            if known.len() == MOST_OF_ONE_LENGTH {
                let limit = MOST_OF_ONE_LENGTH;
                return Err(Fault::TooManyLongKeys { len, limit });
            }
            known.push(hash);
        }
        Ok(())
    }
}
