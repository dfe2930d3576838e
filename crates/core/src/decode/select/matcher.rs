//! Follows the paths to find and to pick, and says what becomes of each value on the way.
//!
//! It works in two stages. First it looks for an *item*: a value that is delivered by itself. That
//! is each document, unless there are paths to find. Inside an item it follows the paths to pick.

use std::sync::Arc;

use super::cursor::Cursor;
use super::paths::{FIND_ROOT, PICK_ROOT, Paths};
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
    /// It is only validated, and `null` takes its place.
    Placeholder,
}

#[derive(Default)]
pub struct Matcher {
    is_active: bool,
    options: u32,
    cursor: Cursor,
    fate: Fate,
    item_depth: Option<usize>,
    /// Whether the array at the JSON Pointer has been read.
    has_left_array: bool,
}

impl Matcher {
    #[inline]
    pub fn start(&mut self, settings: &Settings, paths: Option<Arc<Paths>>) {
        self.is_active =
            settings.has(AT_POINTER | CHECK_ONLY | FIND | PICK) || settings.limits_items();
        self.options = settings.options;
        self.cursor.set_paths(paths);
        self.has_left_array = false;
    }

    #[inline]
    pub fn abandon_document(&mut self) {
        self.cursor.clear();
        self.item_depth = None;
    }

    /// If not, every document is built whole and the scanner need not ask.
    #[inline(always)]
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    #[inline(always)]
    pub fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    /// Of the current member of the innermost level.
    #[inline(always)]
    pub fn fate(&self) -> Fate {
        self.fate
    }

    /// How many open containers paths go through. Whatever lies deeper shares one fate.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.cursor.depth()
    }

    /// How many of those are only searched for items, and never built.
    #[inline(always)]
    pub fn searched_depth(&self) -> usize {
        self.item_depth.unwrap_or(self.depth())
    }

    #[inline(always)]
    pub fn is_in_item(&self) -> bool {
        self.item_depth.is_some()
    }

    /// Whether the value that is being read at `depth` is an item.
    #[inline(always)]
    pub fn has_item_at(&self, depth: usize) -> bool {
        match self.is_active {
            true => self.item_depth == Some(depth),
            false => depth == 0,
        }
    }

    pub fn begin_document(&mut self) {
        self.fate = if self.has(CHECK_ONLY) {
            Fate::Skip
        } else if self.has(AT_POINTER | FIND) {
            self.cursor.begin_at(FIND_ROOT);
            self.judge()
        } else {
            self.begin_item()
        };
    }

    /// Moves on to an array's next item, and returns its index.
    pub fn begin_element(&mut self) -> u64 {
        let is_before_wanted = self.cursor.wants_more_items();
        let index = self.cursor.begin_element();
        self.fate = self.judge();
        if is_before_wanted {
            self.hold_place();
        }
        index
    }

    pub fn begin_member(&mut self, key: &[u8]) {
        self.cursor.begin_member(key);
        self.fate = self.judge();
    }

    /// If the current member would be left out of an item, has `null` stand for it.
    pub fn hold_place(&mut self) {
        if self.fate == Fate::Skip && self.is_in_item() {
            self.fate = Fate::Placeholder;
        }
    }

    /// The current member is complete. Until the next has been judged, it counts as skipped.
    pub fn end_member(&mut self) {
        self.fate = Fate::Skip;
        self.item_depth = self.item_depth.filter(|&depth| depth < self.cursor.depth());
    }

    /// Goes into the current member, which is a container.
    pub fn enter(&mut self) {
        self.cursor.enter();
        self.fate = Fate::Skip;
    }

    pub fn leave(&mut self) {
        self.end_member();
        self.cursor.leave();
        if self.has(AT_POINTER) && !self.is_in_item() && !self.has_left_array {
            // A pointer names one array, even if a key on the way to it comes again.
            self.cursor.drop_paths();
            self.has_left_array = true;
        }
    }

    /// Whether the current member has to be the array at the JSON Pointer, or to hold it.
    pub fn is_on_way_to_array(&self) -> bool {
        self.has(AT_POINTER) && self.fate == Fate::Enter && !self.is_in_item()
    }

    /// Whether it has to be that array itself.
    pub fn must_be_array(&self) -> bool {
        self.is_on_way_to_array() && self.cursor.member().any(|node| node.wildcard.is_some())
    }

    /// Whether the JSON Pointer leads nowhere if the container at `depth` ends here.
    #[inline(always)]
    pub fn is_dead_end(&self, depth: usize) -> bool {
        self.has(AT_POINTER)
            && depth == self.searched_depth()
            && !self.has_left_array
            && !self.cursor.has_wildcard()
    }

    #[inline(always)]
    fn has(&self, options: u32) -> bool {
        self.options & options != 0
    }

    fn judge(&mut self) -> Fate {
        if self.cursor.member().next().is_none() {
            Fate::Skip
        } else if self.cursor.member().all(|node| node.ends_path.is_none()) {
            Fate::Enter
        } else if self.is_in_item() {
            Fate::Build
        } else {
            self.begin_item()
        }
    }

    fn begin_item(&mut self) -> Fate {
        self.item_depth = Some(self.depth());
        if !self.has(PICK) || self.cursor.node(PICK_ROOT).ends_path.is_some() {
            return Fate::Build;
        }
        self.cursor.begin_at(PICK_ROOT);
        Fate::Enter
    }
}
