//! Keys: following the trie of shapes or leaving it, and the guards.

use super::{Outcome, Pass};
use crate::decode::buffers::clear_and_trim;
use crate::decode::error::Fault;
use crate::decode::keys::{Cue, EMPTY, LONGEST_HASHED_KEY};
use crate::decode::state::{Expect, Kind};
use crate::decode::text::canonical::{index_of, units_of, write_canonical};
use crate::simd::Simd;
use crate::tape::decode::{int, scan_option, slot, tagged};

/// As much of a key as an error shows.
const SHOWN: usize = 100;

/// V8 stores by an integer without making a string of it.
#[inline(always)]
pub fn index_slot(key: &[u8]) -> Option<u64> {
    Some(int(index_of(key)?.try_into().ok()?))
}

impl<S: Simd> Pass<'_, S> {
    /// Takes a key that stands in the window as plain ASCII.
    #[inline(always)]
    pub fn accept_plain_key(&mut self, start: usize, end: usize) -> Outcome {
        let bytes = self.window.bytes();
        if !self.place_key(&bytes[start..end])? {
            let key = self.output.strings().add_plain(bytes, start, end - start);
            self.output.push(key);
        }
        Ok(())
    }

    /// Takes the key that the string reader holds.
    pub fn accept_text_key(&mut self) -> Outcome {
        if self.reading.long_keys.is_in_key() {
            return self.accept_forgotten_key();
        }
        let mut key = std::mem::take(&mut self.reading.key_buffer);
        write_canonical(self.reading.string.text().get(), &mut key);
        if !self.place_key(&key)? {
            let key = self.output.strings().add_text(self.reading.string.text());
            self.output.push(key);
        }
        self.reading.string.clear();
        clear_and_trim(&mut key);
        self.reading.key_buffer = key;
        Ok(())
    }

    /// The string reader holds more of a key. Its memory must not grow without bound, so if the
    /// key is long, and nobody will ask for it, only its hash is kept.
    pub fn bound_key_in_hand(&mut self) -> Outcome {
        let cursor = self.reading.matcher.cursor();
        let is_needed = !self.output.is_discarding()
            || self.has(scan_option::REFUSE_DUPLICATE_KEYS)
            || self.is_at_matcher() && cursor.has_wildcard();
        let longest_compared = LONGEST_HASHED_KEY
            .max(cursor.longest_key())
            .max(self.reading.converters.cursor().longest_key());
        let (text, long_keys) = (self.reading.string.text(), &mut self.reading.long_keys);
        if is_needed {
            let size = text.size();
            return self.check_held_keys(size);
        }
        if text.len() > longest_compared || long_keys.is_in_key() {
            long_keys.add_part(text.units());
            text.clear();
        }
        Ok(())
    }

    /// No path names such a key and no guard minds it, so its member is passed over.
    #[cold]
    fn accept_forgotten_key(&mut self) -> Outcome {
        self.reading.progress.set_expect(Expect::Colon);
        self.reading.nesting.set_is_at_constructor(false);
        // The object is passed over too, and its shape would no longer match its values.
        if !self.is_at_matcher() {
            self.drop_shape(self.depth());
        }
        self.count_long_key()
    }

    #[cold]
    fn count_long_key(&mut self) -> Outcome {
        let counted = self.reading.long_keys.end_key();
        counted.or_else(|fault| self.fail_at_token(fault))
    }

    /// `key` is in canonical form. Returns false if it has yet to be pushed as a string.
    fn place_key(&mut self, key: &[u8]) -> Outcome<bool> {
        self.reading.progress.set_expect(Expect::Colon);
        if key.len() > LONGEST_HASHED_KEY {
            self.reading.long_keys.add_part(units_of(key));
            self.count_long_key()?;
        }
        if self.depth() == self.reading.converters.watched_depth() {
            self.reading.converters.begin_member(key);
        }
        if self.is_at_matcher() && !self.select_key(key) {
            self.guard(key)?;
            return Ok(!self.report_step());
        }
        if self.reading.nesting.innermost().kind != Kind::Listed && self.extend_shape(key) {
            return Ok(true);
        }
        if self.guards_keys() {
            self.guard(key)?;
        }
        Ok(index_slot(key)
            .map(|index| self.output.push(index))
            .is_some())
    }

    /// Adds `key` to the innermost object's shape. If that fails, the object goes on without one.
    #[inline(always)]
    fn extend_shape(&mut self, key: &[u8]) -> bool {
        let (nesting, shapes) = (&mut self.reading.nesting, &mut *self.shapes);
        let frame = nesting.innermost();
        let cue = match frame.shape {
            EMPTY => Cue::under(nesting.parent().shape),
            shape => Cue::after(shape),
        };
        // A large index is likely an id, which will not recur. The guards must see the special keys.
        let is_id = key.len() > 4 && index_of(key).is_some();
        let is_special = matches!(key, b"__proto__" | b"constructor" | b"prototype");
        if !is_id
            && !is_special
            && let Some(shape) = shapes.extend(frame.shape, key, cue)
        {
            nesting.set_shape(shape);
            if frame.kind == Kind::ShapedInParts {
                self.output.push(tagged(slot::KEY, shape.into(), 0));
            }
            return true;
        }
        if frame.kind == Kind::Shaped {
            let with_keys = |values: &[u64]| shapes.with_keys(frame.shape, values);
            self.output.rewrite(frame.base.into(), with_keys);
        }
        self.drop_shape(self.depth());
        false
    }

    /// The object at `depth` goes on without a shape, so a set must find its repeated keys.
    pub fn drop_shape(&mut self, depth: usize) {
        self.reading.nesting.make_listed(depth);
        if self.has(scan_option::REFUSE_DUPLICATE_KEYS) {
            let keys = self.shapes.keys(self.reading.nesting.at(depth).shape);
            self.reading.seen_keys.watch(depth, keys);
        }
    }

    fn guard(&mut self, key: &[u8]) -> Outcome {
        if self.has(scan_option::REFUSE_DUPLICATE_KEYS) {
            self.check_held_keys(key.len())?;
            if !self.reading.seen_keys.add(self.depth(), key) {
                let shown = units_of(key).take(SHOWN).collect();
                return self.fail_at_token(Fault::DuplicateKey(shown));
            }
        }
        if self.has(scan_option::REFUSE_PROTO_KEYS) {
            let nesting = &mut self.reading.nesting;
            nesting.set_is_at_constructor(key == b"constructor");
            if key == b"__proto__" {
                return self.fail_at_token(Fault::ProtoKey);
            }
            if key == b"prototype" && nesting.parent().is_at_constructor {
                return self.fail_at_token(Fault::PrototypeKey);
            }
        }
        Ok(())
    }
}
