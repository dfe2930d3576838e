//! Where some paths have got to in a document.

use std::ops::Range;
use std::sync::Arc;

use super::paths::{Node, Paths, initial_bit, length_bit};

/// An open container that paths go through.
#[derive(Default)]
struct Level {
    /// The part of `Cursor::nodes` that has reached it.
    nodes: Range<usize>,
    items_begun: u64,
    items_wanted: u64,
    key_lengths: u64,
    key_initials: u64,
    has_wildcard: bool,
}

/// "The member" is the value that is being read in the innermost level, or at the paths' root.
#[derive(Default)]
pub struct Cursor {
    paths: Option<Arc<Paths>>,
    /// The nodes of each level, and then those of the member. With wildcards, several nodes can
    /// reach one value.
    nodes: Vec<usize>,
    levels: Vec<Level>,
}

fn tree(paths: &Option<Arc<Paths>>) -> &[Node] {
    paths.as_ref().map_or(&[], |paths| &paths.nodes)
}

/// What the scanner may ask about the innermost level, to tell which members it can hurry past.
impl Cursor {
    /// How many levels there are.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    /// Whether a path takes every member.
    #[inline(always)]
    pub fn has_wildcard(&self) -> bool {
        self.levels.last().is_some_and(|level| level.has_wildcard)
    }

    /// Whether a path leads to an item that has yet to begin.
    #[inline(always)]
    pub fn wants_more_items(&self) -> bool {
        let level = self.levels.last();
        level.is_some_and(|level| level.items_begun < level.items_wanted)
    }

    /// A bit for the length of each key that a path names.
    #[inline(always)]
    pub fn key_lengths(&self) -> u64 {
        self.levels.last().map_or(0, |level| level.key_lengths)
    }

    /// Whether a path names this key, which is plain ASCII.
    #[inline(always)]
    pub fn names_key(&self, key: &[u8]) -> bool {
        let could_name = |level: &Level| {
            (level.key_lengths & length_bit(key.len()) != 0)
                & (level.key_initials & initial_bit(key) != 0)
        };
        self.levels.last().is_some_and(could_name) && self.has_edge_for(key)
    }

    /// In code units. No path names a longer key, at any level.
    pub fn longest_key(&self) -> usize {
        self.paths.as_ref().map_or(0, |paths| paths.longest_key)
    }

    #[inline(never)]
    fn has_edge_for(&self, key: &[u8]) -> bool {
        let names_it = |&node: &usize| self.node(node).after_key(key).is_some();
        self.nodes[self.level_nodes()].iter().any(names_it)
    }
}

/// Only the matcher and the converters move a cursor.
impl Cursor {
    #[inline]
    pub(super) fn set_paths(&mut self, paths: Option<Arc<Paths>>) {
        self.paths = paths;
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.levels.clear();
        self.nodes.clear();
    }

    pub(super) fn node(&self, node: usize) -> &Node {
        &tree(&self.paths)[node]
    }

    /// The nodes that have reached the member.
    #[inline(always)]
    pub(super) fn member(&self) -> impl Iterator<Item = &Node> {
        let nodes = self.nodes[self.level_nodes().end..].iter();
        nodes.map(|&node| self.node(node))
    }

    /// Makes the member the `$` of the paths at `root`, and of no others.
    pub(super) fn begin_at(&mut self, root: usize) {
        self.nodes.truncate(self.level_nodes().end);
        self.nodes.push(root);
    }

    /// Moves on to an array's next item, and returns its index.
    pub(super) fn begin_element(&mut self) -> u64 {
        let level = self.levels.last_mut().expect("an array is open");
        let index = level.items_begun;
        level.items_begun += 1;
        self.follow(|node| node.after_index(index));
        index
    }

    pub(super) fn begin_member(&mut self, key: &[u8]) {
        self.follow(|node| node.after_key(key));
    }

    /// Goes into the member, which is a container.
    pub(super) fn enter(&mut self) {
        let mut level = Level {
            nodes: self.level_nodes().end..self.nodes.len(),
            ..Level::default()
        };
        for node in self.member() {
            level.items_wanted = level.items_wanted.max(node.items_wanted());
            level.key_lengths |= node.key_lengths;
            level.key_initials |= node.key_initials;
            level.has_wildcard |= node.wildcard.is_some();
        }
        self.levels.push(level);
    }

    pub(super) fn leave(&mut self) {
        self.levels.pop();
    }

    /// From now on, no path leads anywhere in the containers that are open.
    pub(super) fn drop_paths(&mut self) {
        self.levels.fill_with(Level::default);
    }

    #[inline(always)]
    fn level_nodes(&self) -> Range<usize> {
        self.levels.last().map_or(0..0, |level| level.nodes.clone())
    }

    /// Takes one step from each node of the innermost level, by name and by wildcard.
    #[inline(always)]
    fn follow(&mut self, by_name: impl Fn(&Node) -> Option<usize>) {
        let level = self.level_nodes();
        self.nodes.truncate(level.end);
        for index in level {
            let node = &tree(&self.paths)[self.nodes[index]];
            self.nodes.extend(by_name(node));
            self.nodes.extend(node.wildcard);
        }
    }
}
