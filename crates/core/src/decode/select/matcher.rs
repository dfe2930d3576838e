//! Follows paths through a document, and says what becomes of each value on the way.
//!
//! It works in two stages. First it looks for an *item*: a value that is delivered by itself. That
//! is each document, unless there are paths to find. Inside an item it follows the paths to pick.

use std::ops::Range;
use std::sync::Arc;

use super::paths::{FIND_ROOT, Node, PICK_ROOT, Paths};
use crate::decode::settings::Settings;
use crate::tape::decode::scan_option::{AT_POINTER, CHECK_ONLY, FIND, PICK};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Fate {
    /// A path ends on it, so it is built whole.
    #[default]
    Build,
    /// Paths go on into it, if it is a container.
    Enter,
    /// It is only validated.
    Skip,
    /// It is only validated, and `null` keeps its place.
    Blank,
}

/// An open container that paths go through.
#[derive(Default)]
struct Level {
    /// The part of `Matcher::nodes` that has reached it.
    nodes: Range<usize>,
    items_begun: u64,
    items_wanted: u64,
    key_lengths: u64,
    has_wildcard: bool,
}

#[derive(Default)]
pub struct Matcher {
    /// Without this, every document is built whole and the scanner need not ask.
    pub is_active: bool,
    /// Of the current member of the innermost level.
    pub fate: Fate,
    /// How many containers lie around the item that is being read.
    pub item_depth: Option<usize>,
    /// Whether the array at the JSON Pointer has been read.
    pub has_left_array: bool,
    options: u32,
    paths: Option<Arc<Paths>>,
    /// The nodes of each level, and then those of the current member. With wildcards, several
    /// nodes can reach one value.
    nodes: Vec<usize>,
    levels: Vec<Level>,
}

fn tree(paths: &Option<Arc<Paths>>) -> &[Node] {
    paths.as_ref().map_or(&[], |paths| &paths.nodes)
}

impl Matcher {
    #[inline]
    pub fn start(&mut self, settings: &Settings, paths: Option<Arc<Paths>>) {
        self.is_active = settings.has(AT_POINTER | CHECK_ONLY | FIND | PICK)
            || settings.max_item_bytes != u64::MAX;
        (self.options, self.paths) = (settings.options, paths);
        self.has_left_array = false;
        self.abandon_document();
    }

    #[inline]
    pub fn abandon_document(&mut self) {
        self.levels.clear();
        self.item_depth = None;
    }

    /// How many open containers paths go through. Whatever lies deeper shares one fate.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    /// How many of those are only searched for items, and never built.
    #[inline(always)]
    pub fn searched_depth(&self) -> usize {
        self.item_depth.unwrap_or(self.depth())
    }

    pub fn begin_document(&mut self) {
        self.nodes.clear();
        self.fate = if self.options & CHECK_ONLY != 0 {
            Fate::Skip
        } else if self.options & (AT_POINTER | FIND) != 0 {
            self.nodes.push(FIND_ROOT);
            self.judge(0)
        } else {
            self.begin_item()
        };
    }

    /// Moves on to an array's next item, and returns its index.
    pub fn begin_element(&mut self) -> u64 {
        let level = self.levels.last_mut().expect("an array is open");
        let (index, holds_place) = (level.items_begun, level.items_begun < level.items_wanted);
        level.items_begun += 1;
        self.follow(|node| node.after_index(index));
        if self.fate == Fate::Skip && holds_place && self.item_depth.is_some() {
            self.fate = Fate::Blank;
        }
        index
    }

    pub fn begin_member(&mut self, key: &[u8]) {
        self.follow(|node| node.after_key(key));
    }

    /// The current member is complete. Until the next has been judged, it counts as skipped.
    pub fn end_member(&mut self) {
        self.fate = Fate::Skip;
        self.item_depth = self.item_depth.filter(|&depth| depth < self.levels.len());
    }

    /// Goes into the current member, which is a container.
    pub fn enter(&mut self) {
        let mut level = Level {
            nodes: self.first_member_node()..self.nodes.len(),
            ..Level::default()
        };
        for &node in &self.nodes[level.nodes.clone()] {
            let node = &tree(&self.paths)[node];
            level.items_wanted = level.items_wanted.max(node.items_wanted());
            level.key_lengths |= node.key_lengths;
            level.has_wildcard |= node.wildcard.is_some();
        }
        self.levels.push(level);
        self.fate = Fate::Skip;
    }

    pub fn leave(&mut self) {
        self.end_member();
        self.levels.pop();
        if self.options & AT_POINTER != 0 && self.item_depth.is_none() && !self.has_left_array {
            // A pointer names one array, even if a key on the way to it comes again.
            self.levels.fill_with(Level::default);
            self.has_left_array = true;
        }
    }

    /// Whether a path takes everything in the current member.
    pub fn member_has_wildcard(&self) -> bool {
        let nodes = &self.nodes[self.first_member_node()..];
        let has_wildcard = |&node: &usize| tree(&self.paths)[node].wildcard.is_some();
        nodes.iter().any(has_wildcard)
    }

    /// Whether a path takes everything in the innermost level.
    #[inline(always)]
    pub fn level_has_wildcard(&self) -> bool {
        self.levels.last().is_some_and(|level| level.has_wildcard)
    }

    /// Whether a path leads to some item of the innermost level that has yet to begin.
    #[inline(always)]
    pub fn wants_more_items(&self) -> bool {
        let level = self.levels.last();
        level.is_some_and(|level| level.items_begun < level.items_wanted)
    }

    /// A bit for the length of each key that a path names in the innermost level.
    #[inline(always)]
    pub fn key_lengths(&self) -> u64 {
        self.levels.last().map_or(0, |level| level.key_lengths)
    }

    /// Whether a path names this key in the innermost level.
    pub fn names_key(&self, key: &[u8]) -> bool {
        let names_it = |&node: &usize| tree(&self.paths)[node].after_key(key).is_some();
        let level = self.levels.last();
        level.is_some_and(|level| self.nodes[level.nodes.clone()].iter().any(names_it))
    }

    fn first_member_node(&self) -> usize {
        self.levels.last().map_or(0, |level| level.nodes.end)
    }

    /// Takes one step from each node of the innermost level, by name and by wildcard.
    #[inline(always)]
    fn follow(&mut self, by_name: impl Fn(&Node) -> Option<usize>) {
        let level = self.levels.last().map_or(0..0, |level| level.nodes.clone());
        self.nodes.truncate(level.end);
        for index in level.clone() {
            let node = &tree(&self.paths)[self.nodes[index]];
            self.nodes.extend(by_name(node));
            self.nodes.extend(node.wildcard);
        }
        self.fate = self.judge(level.end);
    }

    /// The fate of the value that the nodes from `first` on have reached.
    fn judge(&mut self, first: usize) -> Fate {
        let nodes = &self.nodes[first..];
        if nodes.is_empty() {
            Fate::Skip
        } else if !nodes.iter().any(|&node| tree(&self.paths)[node].ends_path) {
            Fate::Enter
        } else if self.item_depth.is_some() {
            Fate::Build
        } else {
            self.nodes.truncate(first);
            self.begin_item()
        }
    }

    fn begin_item(&mut self) -> Fate {
        self.item_depth = Some(self.depth());
        if self.options & PICK == 0 || tree(&self.paths)[PICK_ROOT].ends_path {
            return Fate::Build;
        }
        self.nodes.push(PICK_ROOT);
        Fate::Enter
    }
}
