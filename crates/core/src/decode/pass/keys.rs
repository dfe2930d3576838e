//! Keys: following the trie or leaving it, and the guards.

use std::collections::HashSet;

use super::containers::Kind;
use super::step::Expect;
use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::keys::long_keys::LONGEST_HASHED_KEY;
use crate::decode::keys::shapes::{Cue, EMPTY};
use crate::decode::text::canonical::{index_of, units_of, write_canonical};
use crate::decode::text::text_buffer::clear_and_trim;
use crate::simd::Simd;
use crate::tape::decode::{int, scan_option, slot, tagged};

pub type KeySet = Box<HashSet<Box<[u8]>, ahash::RandomState>>;

/// As much of a key as an error shows.
const SHOWN: usize = 100;

/// V8 stores by an integer without making a string of it.
#[inline(always)]
pub fn index_slot(key: &[u8]) -> Option<u64> {
    Some(int(index_of(key)?.try_into().ok()?))
}

impl<S: Simd> Pass<'_, S> {
    #[inline(always)]
    pub fn accept_plain_key(&mut self, start: usize, end: usize) -> Outcome {
        let bytes = &*self.window.bytes;
        if !self.place_key(&bytes[start..end])? {
            let key = self.strings.add_plain(bytes, start, end - start);
            self.push(key);
        }
        Ok(())
    }

    /// Takes the key that the string reader holds.
    pub fn accept_text_key(&mut self) -> Outcome {
        let mut key = std::mem::take(&mut self.scanner.key);
        write_canonical(self.scanner.reader.text.get(), &mut key);
        if !self.place_key(&key)? {
            let key = self.strings.add_text(&mut self.scanner.reader.text);
            self.push(key);
        }
        self.scanner.reader.text.clear();
        clear_and_trim(&mut key);
        self.scanner.key = key;
        Ok(())
    }

    /// Returns false if the key has yet to be pushed as a string.
    fn place_key(&mut self, key: &[u8]) -> Outcome<bool> {
        self.scanner.expect = Expect::Colon;
        if key.len() > LONGEST_HASHED_KEY
            && let Err(fault) = self.scanner.long_keys.get_or_insert_default().admit(key)
        {
            return self.fail_at_token(fault);
        }
        if self.is_at_floor() && !self.select_key(key) {
            self.guard(key)?;
            return Ok(!self.report_step());
        }
        let (frame, depth) = (self.frame(), self.depth());
        // A large index is likely an id, which will not recur. The guards must see the special keys.
        let is_id = key.len() > 4 && index_of(key).is_some();
        let is_special = matches!(key, b"__proto__" | b"constructor" | b"prototype");
        if frame.kind != Kind::Listed {
            let cue = match frame.shape {
                EMPTY => Cue::under(self.scanner.frames[depth - 1].shape),
                shape => Cue::after(shape),
            };
            if !is_id
                && !is_special
                && let Some(shape) = self.shapes.extend(frame.shape, key, cue)
            {
                self.frame_mut().shape = shape;
                if frame.kind == Kind::Tracked {
                    self.push(tagged(slot::KEY, shape.into(), 0));
                }
                return Ok(true);
            }
            if frame.kind == Kind::Shaped {
                let members = self.with_keys(frame.shape, &self.stack[frame.base.into()..self.top]);
                self.top = frame.base.into();
                members.into_iter().for_each(|member| self.push(member));
            }
            self.leave_trie(depth);
        }
        if self.guards_keys() {
            self.guard(key)?;
        }
        Ok(index_slot(key).map(|index| self.push(index)).is_some())
    }

    /// A shape's keys, each followed by its value; the last may not have one yet.
    pub fn with_keys(&self, shape: u16, values: &[u64]) -> Vec<u64> {
        let count = self.shapes.key_count(shape);
        let mut members = vec![0; count + values.len()];
        for (index, key) in (0..count).rev().zip(self.shapes.lineage(shape)) {
            members[2 * index] = tagged(slot::KEY, key.into(), 0);
        }
        for (index, &value) in values.iter().enumerate() {
            members[2 * index + 1] = value;
        }
        members
    }

    pub fn leave_trie(&mut self, depth: usize) {
        self.scanner.frames[depth].kind = Kind::Listed;
        if self.has(scan_option::REFUSE_DUPLICATE_KEYS) {
            let lineage = self.shapes.lineage(self.scanner.frames[depth].shape);
            let keys = lineage.map(|shape| self.shapes.key(shape).into()).collect();
            let sets = &mut self.scanner.key_sets;
            sets.resize_with(sets.len().max(depth + 1), || None);
            sets[depth] = Some(Box::new(keys));
        }
    }

    fn guard(&mut self, key: &[u8]) -> Outcome {
        let depth = self.depth();
        if let Some(Some(seen)) = self.scanner.key_sets.get_mut(depth)
            && !seen.insert(key.into())
        {
            return self.fail_at_token(Fault::DuplicateKey(units_of(key).take(SHOWN).collect()));
        }
        if self.has(scan_option::REFUSE_PROTO_KEYS) {
            self.frame_mut().is_at_constructor = key == b"constructor";
            if key == b"__proto__" {
                return self.fail_at_token(Fault::ProtoKey);
            }
            if key == b"prototype" && self.scanner.frames[depth - 1].is_at_constructor {
                return self.fail_at_token(Fault::PrototypeKey);
            }
        }
        Ok(())
    }
}
