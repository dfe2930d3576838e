//! V8 hashes a very long string by its length alone. Many different keys of one such length would
//! all collide, and take quadratic time to store, so their number is limited.

use std::collections::HashMap;

use ahash::RandomState;

use crate::decode::error::Fault;
use crate::decode::text::canonical::units_of;

/// In code units. V8 hashes a string of up to this length by its content.
pub const LONGEST_HASHED_KEY: usize = 16_383;
const MOST_OF_ONE_LENGTH: usize = 256;

/// By length, the hashes of the long keys in one input.
#[derive(Default)]
pub struct LongKeys(HashMap<usize, Vec<u64>, RandomState>);

impl LongKeys {
    /// `key` is in canonical form.
    #[cold]
    pub fn admit(&mut self, key: &[u8]) -> Result<(), Fault> {
        let len = units_of(key).count();
        if len <= LONGEST_HASHED_KEY {
            return Ok(());
        }
        let hash = self.0.hasher().hash_one(key);
        let known = self.0.entry(len).or_default();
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
