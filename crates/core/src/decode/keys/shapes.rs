//! The trie of key sequences, which lives across documents.
//!
//! A shape is a node: its parent's keys and one more. Each remembers which keys came next, so the
//! usual key costs one vector compare against the input and is never hashed or allocated.

use ahash::RandomState;
use bytemuck::Zeroable;
use hashbrown::HashTable;

use crate::decode::input::{Bytes, in_window};
use crate::simd::{BLOCK, Block, Simd, chunk_at};
use crate::tape::decode::scan_limit::SHAPES;
use crate::tape::decode::{slot, tagged};

/// The shape of `{}`. No key leads to it, so it also stands for "no guess".
pub const EMPTY: u16 = 0;
/// V8 makes a dictionary of a larger object anyway.
const MOST_KEYS: u8 = 127;
const LONGEST_KEY: usize = 128;
/// A shape with this many successors takes another only when that has been seen before.
const TRUSTED_SUCCESSORS: u8 = 4;
/// A full trie starts afresh once it has turned this many keys away. That takes longer each
/// time, in case all the shapes are in use.
const FEWEST_REFUSALS_BEFORE_RESET: usize = 1 << 14;
const MOST_REFUSALS_BEFORE_RESET: usize = 1 << 20;
/// The size of the table that remembers keys which were seen once, but got no shape.
const SIGHTINGS: usize = 1 << 12;
/// More than any block can match.
const NEVER_MATCHES: u8 = u8::MAX;

#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(16))]
struct Node {
    /// The start of `"key":`, and the length of it all.
    pattern: Block,
    pattern_len: u8,
    key_count: u8,
    successors: u8,
    /// The last two shapes that came after this one, and that began an object under its key.
    guesses: [[u16; 2]; 2],
    parent: u16,
    key_len: u16,
    key_start: u32,
}

/// What the next key is guessed from: the shape so far, or for an object's first key, the shape
/// that ends with the key that the object stands under.
#[derive(Clone, Copy)]
pub struct Cue {
    shape: u16,
    is_first_key: bool,
}

impl Cue {
    #[inline(always)]
    pub fn after(shape: u16) -> Self {
        Self {
            shape,
            is_first_key: false,
        }
    }

    #[inline(always)]
    pub fn under(shape: u16) -> Self {
        Self {
            shape,
            is_first_key: true,
        }
    }
}

pub struct Shapes {
    nodes: Box<[Node; SHAPES]>,
    len: u16,
    keys: Vec<u8>,
    children: HashTable<u16>,
    /// Seeded at random, so that a client cannot choose keys that collide.
    hasher: RandomState,
    sightings: Box<[u16; SIGHTINGS]>,
    /// How many keys have been turned away because the trie is full.
    refusals: usize,
    /// JavaScript knows the shapes below this id.
    announced: u16,
    generation: usize,
}

impl Shapes {
    pub fn new() -> Self {
        // Zeroed lazily by the system, which an alignment above 16 would prevent.
        let mut nodes: Box<[Node; SHAPES]> = bytemuck::zeroed_box();
        nodes[0].pattern_len = NEVER_MATCHES;
        Self {
            nodes,
            len: 1,
            keys: Vec::new(),
            children: HashTable::new(),
            hasher: RandomState::new(),
            sightings: bytemuck::zeroed_box(),
            refusals: 0,
            announced: 1,
            generation: 0,
        }
    }

    /// Changes when ids lose their meaning.
    pub fn generation(&self) -> usize {
        self.generation
    }

    /// Whether the trie is full of shapes that the input no longer has.
    pub fn is_stale(&self) -> bool {
        self.refusals
            >= MOST_REFUSALS_BEFORE_RESET
                .min(FEWEST_REFUSALS_BEFORE_RESET << (2 * self.generation.min(8)))
    }

    /// An empty trie to take this one's place.
    pub fn next_generation(&self) -> Self {
        Self {
            generation: self.generation + 1,
            ..Self::new()
        }
    }

    #[inline(always)]
    fn node(&self, shape: u16) -> &Node {
        &self.nodes[usize::from(shape) % SHAPES]
    }

    pub fn parent(&self, shape: u16) -> u16 {
        self.node(shape).parent
    }

    fn key_count(&self, shape: u16) -> usize {
        self.node(shape).key_count.into()
    }

    pub fn key(&self, shape: u16) -> &[u8] {
        key_of(self.node(shape), &self.keys)
    }

    /// The shape and its ancestors, last key first.
    fn lineage(&self, shape: u16) -> impl Iterator<Item = u16> {
        std::iter::successors(Some(shape), |&shape| Some(self.parent(shape)))
            .take_while(|&shape| shape != EMPTY)
    }

    /// Last key first.
    pub fn keys(&self, shape: u16) -> impl Iterator<Item = &[u8]> {
        self.lineage(shape).map(|shape| self.key(shape))
    }

    /// A shape's keys, each followed by its value; the last may not have one yet.
    pub fn with_keys(&self, shape: u16, values: &[u64]) -> Vec<u64> {
        let count = self.key_count(shape);
        let mut members = vec![0; count + values.len()];
        for (index, key) in (0..count).rev().zip(self.lineage(shape)) {
            members[2 * index] = tagged(slot::KEY, key.into(), 0);
        }
        for (index, &value) in values.iter().enumerate() {
            members[2 * index + 1] = value;
        }
        members
    }

    /// The shapes that JS has not been told of.
    pub fn take_unannounced(&mut self) -> std::ops::Range<u16> {
        std::mem::replace(&mut self.announced, self.len)..self.len
    }

    /// If a guessed `"key":` stands at `at`, its shape and its length.
    #[inline(always)]
    pub fn guess(
        &self,
        simd: impl Simd,
        cue: Cue,
        bytes: &Bytes,
        at: usize,
    ) -> Option<(u16, usize)> {
        let input = chunk_at(bytes, in_window(at));
        for shape in self.node(cue.shape).guesses[usize::from(cue.is_first_key)] {
            let node = self.node(shape);
            let matching = simd.equal(input, &node.pattern).trailing_ones() as usize;
            let len = usize::from(node.pattern_len);
            if matching >= len || matching == BLOCK && self.long_key_matches(node, bytes, at) {
                return Some((shape, len));
            }
        }
        None
    }

    fn long_key_matches(&self, node: &Node, bytes: &Bytes, at: usize) -> bool {
        let rest = bytes[at + 1..].strip_prefix(key_of(node, &self.keys));
        node.pattern_len != NEVER_MATCHES && rest.is_some_and(|rest| rest.starts_with(b"\":"))
    }

    /// The shape that `key` makes of `parent`, unless the trie does not want it.
    pub fn extend(&mut self, parent: u16, key: &[u8], cue: Cue) -> Option<u16> {
        if key.len() > LONGEST_KEY || self.node(parent).key_count == MOST_KEYS {
            return None;
        }
        let hash = self.hasher.hash_one((parent, key));
        let is_it = |&shape: &u16| self.parent(shape) == parent && self.key(shape) == key;
        let shape = match self.children.find(hash, is_it) {
            Some(&shape) => shape,
            None => self.admit(parent, key, hash)?,
        };
        let guesses =
            &mut self.nodes[usize::from(cue.shape)].guesses[usize::from(cue.is_first_key)];
        if guesses[0] != shape {
            *guesses = [shape, guesses[0]];
        }
        Some(shape)
    }

    fn admit(&mut self, parent: u16, key: &[u8], hash: u64) -> Option<u16> {
        if self.node(parent).successors >= TRUSTED_SUCCESSORS && !self.was_seen(hash) {
            return None;
        }
        if usize::from(self.len) == SHAPES {
            self.refusals += 1;
            return None;
        }
        // No shape repeats a key, so an object that has a shape needs no check for duplicates.
        if self.keys(parent).any(|earlier| earlier == key) {
            return None;
        }
        let (pattern, pattern_len) = pattern_of(key);
        let shape = self.len;
        self.nodes[usize::from(shape)] = Node {
            pattern,
            pattern_len,
            key_count: self.node(parent).key_count + 1,
            parent,
            key_len: key.len().try_into().ok()?,
            key_start: self.keys.len().try_into().ok()?,
            ..Node::zeroed()
        };
        self.len += 1;
        self.keys.extend_from_slice(key);
        let successors = &mut self.nodes[usize::from(parent)].successors;
        *successors = successors.saturating_add(1);
        self.children.insert_unique(hash, shape, |&shape| {
            let node = &self.nodes[usize::from(shape)];
            self.hasher
                .hash_one((node.parent, key_of(node, &self.keys)))
        });
        Some(shape)
    }

    fn was_seen(&mut self, hash: u64) -> bool {
        let [index, fingerprint, ..]: [u16; 4] = bytemuck::cast(hash);
        let sighting = &mut self.sightings[usize::from(index) % SIGHTINGS];
        std::mem::replace(sighting, fingerprint) == fingerprint
    }
}

fn key_of<'a>(node: &Node, keys: &'a [u8]) -> &'a [u8] {
    &keys[node.key_start as usize..][..node.key_len.into()]
}

/// Only a key that is its own spelling, in any flavour of window, can be matched as it stands.
fn pattern_of(key: &[u8]) -> (Block, u8) {
    let mut pattern = [0; BLOCK];
    if key
        .iter()
        .any(|byte| matches!(byte, b'"' | b'\\' | ..0x20 | 0x80..))
    {
        return (pattern, NEVER_MATCHES);
    }
    for (target, &byte) in pattern
        .iter_mut()
        .zip(b"\"".iter().chain(key).chain(b"\":"))
    {
        *target = byte;
    }
    (
        pattern,
        u8::try_from(key.len() + 3).unwrap_or(NEVER_MATCHES),
    )
}
