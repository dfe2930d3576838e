//! Lists of paths, merged into trees in which paths that start alike share their nodes.

use crate::decode::text::{Text, canonical};
use crate::tape::decode::numeral;
use crate::utf16;

/// The root of the paths to the values that are delivered one by one.
pub const FIND_ROOT: usize = 0;
/// The root of the paths to the parts that are built of each such value.
pub const PICK_ROOT: usize = 1;
/// The root of the paths to the numbers and strings that go to a converter.
pub const PARSE_AT_ROOT: usize = 2;

/// A slot has 16 bits to name a converter by.
const LAST_PATH_INDEX: u16 = u16::MAX - numeral::PARSE_AT;

/// Where some paths have got to, and the nodes that each further step leads to.
#[derive(Default)]
pub struct Node {
    /// Sorted by key, which is in canonical form.
    keys: Vec<(Vec<u8>, usize)>,
    /// Sorted by index.
    indexes: Vec<(u64, usize)>,
    pub wildcard: Option<usize>,
    /// The index in its list of the first path that ends here.
    pub ends_path: Option<u16>,
    /// The [`length_bit`] of each of `keys`, in code units and in bytes of UTF-8.
    pub key_lengths: u64,
    /// The [`initial_bit`] of each of `keys`.
    pub key_initials: u64,
}

/// Stands for every key that is too long to have a bit of its own.
pub const LONG_KEY_BIT: u64 = 1 << 63;

/// A set of these rules out most keys by their length alone.
#[inline(always)]
pub fn length_bit(len: usize) -> u64 {
    1 << len.min(63)
}

/// A set of these rules out most of the rest by their first byte.
#[inline(always)]
pub fn initial_bit(key: &[u8]) -> u64 {
    1 << (key.first().unwrap_or(&0) % 64)
}

impl Node {
    #[inline]
    pub fn after_key(&self, key: &[u8]) -> Option<usize> {
        // The same order as that of whole keys. Their first bytes mostly spare a call to `memcmp`.
        let compare = |known: &[u8]| known.first().cmp(&key.first()).then_with(|| known.cmp(key));
        let found = self.keys.binary_search_by(|(known, _)| compare(known));
        Some(self.keys[found.ok()?].1)
    }

    pub fn after_index(&self, index: u64) -> Option<usize> {
        let found = self.indexes.binary_search_by_key(&index, |edge| edge.0);
        Some(self.indexes[found.ok()?].1)
    }

    /// How many of an array's items reach up to the last one that a path leads to.
    pub fn items_wanted(&self) -> u64 {
        match (self.wildcard, self.indexes.last()) {
            (Some(_), _) => u64::MAX,
            (None, last) => last.map_or(0, |edge| edge.0.saturating_add(1)),
        }
    }
}

pub struct Paths {
    pub(super) nodes: Vec<Node>,
    /// In code units.
    pub(super) longest_key: usize,
}

impl Paths {
    /// Reads what `src/options/paths.ts` writes: the paths to find, to pick and to convert, with
    /// a `|` between the lists. Empty lists at the end may be left out.
    ///
    /// A path is `$` and its steps. A step is `/` and then `*`, or `#` and an index, or a letter
    /// and a key's code units with a `.` before each. The letter is `k`, or `p` for a segment of a
    /// JSON Pointer, which stands for an index as well.
    pub fn parse(text: &str) -> Option<Self> {
        let mut paths = Self {
            nodes: vec![Node::default(), Node::default(), Node::default()],
            longest_key: 0,
        };
        for (root, list) in [FIND_ROOT, PICK_ROOT, PARSE_AT_ROOT]
            .into_iter()
            .zip(text.split('|'))
        {
            for (index, path) in list.split('$').skip(1).enumerate() {
                let index = u16::try_from(index).unwrap_or(u16::MAX);
                if root == PARSE_AT_ROOT && index > LAST_PATH_INDEX {
                    return None;
                }
                let mut steps = path.split('/').skip(1);
                let end = steps.try_fold(root, |node, step| paths.add_step(node, step))?;
                paths.nodes[end].ends_path.get_or_insert(index);
            }
        }
        Some(paths)
    }

    fn add_step(&mut self, from: usize, step: &str) -> Option<usize> {
        let unused = self.nodes.len();
        let node = &mut self.nodes[from];
        let next = match step.split_at_checked(1)? {
            ("*", "") => *node.wildcard.get_or_insert(unused),
            ("#", index) => add_edge(&mut node.indexes, index.parse().ok()?, unused),
            (letter @ ("k" | "p"), units) => {
                let key = parse_key(units)?;
                let index = canonical::index_of(&key).filter(|_| letter == "p");
                let units: Vec<u16> = canonical::units_of(&key).collect();
                self.longest_key = self.longest_key.max(units.len());
                node.key_lengths |= length_bit(units.len()) | length_bit(utf16::utf8_len(&units));
                node.key_initials |= initial_bit(&key);
                let next = add_edge(&mut node.keys, key, unused);
                index.map_or(next, |index| add_edge(&mut node.indexes, index, next))
            }
            _ => return None,
        };
        if next == unused {
            self.nodes.push(Node::default());
        }
        Some(next)
    }
}

/// The node that `label` leads to, which is `target` if the edge is new.
fn add_edge<Label: Ord>(edges: &mut Vec<(Label, usize)>, label: Label, target: usize) -> usize {
    match edges.binary_search_by(|edge| edge.0.cmp(&label)) {
        Ok(found) => edges[found].1,
        Err(place) => {
            edges.insert(place, (label, target));
            target
        }
    }
}

fn parse_key(units: &str) -> Option<Vec<u8>> {
    let (mut text, mut key) = (Text::default(), Vec::new());
    for unit in units.split('.').skip(1) {
        text.push(unit.parse().ok()?);
    }
    canonical::write_canonical(text.get(), &mut key);
    Some(key)
}
