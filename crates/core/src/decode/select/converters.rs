//! `parse_at`: follows the paths to convert through each item. Unlike the matcher, it has no say
//! in what is built.

use std::sync::Arc;

use super::cursor::Cursor;
use super::paths::{PARSE_AT_ROOT, Paths};
use crate::decode::settings::Settings;
use crate::tape::decode::scan_option;

#[derive(Default)]
pub struct Converters {
    is_active: bool,
    cursor: Cursor,
    /// The depth in the document of the cursor's innermost level, or zero if it has none.
    watched_depth: usize,
    /// Whether a path ends on the value that is being read, or goes on into it.
    is_on_path: bool,
}

impl Converters {
    #[inline]
    pub fn start(&mut self, settings: &Settings, paths: &Option<Arc<Paths>>) {
        self.is_active = settings.has(scan_option::PARSE_AT);
        let paths = paths.as_ref().filter(|_| self.is_active);
        self.cursor.set_paths(paths.cloned());
    }

    #[inline]
    pub fn abandon_document(&mut self) {
        self.cursor.clear();
        (self.watched_depth, self.is_on_path) = (0, false);
    }

    #[inline(always)]
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    #[inline(always)]
    pub fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    /// The depth of the container whose members must be announced here, or zero.
    #[inline(always)]
    pub fn watched_depth(&self) -> usize {
        self.watched_depth
    }

    /// Whether all that a path could lead to at `depth` stands behind a key that it names.
    #[inline(always)]
    pub fn waits_for_name(&self, depth: usize, in_array: bool) -> bool {
        match () {
            () if !self.is_active => true,
            () if self.is_on_path => false,
            () if depth > self.watched_depth => true,
            () if in_array => !self.cursor.wants_more_items(),
            () => !self.cursor.has_wildcard(),
        }
    }

    pub fn begin_item(&mut self) {
        self.cursor.begin_at(PARSE_AT_ROOT);
        self.is_on_path = true;
    }

    pub fn begin_element(&mut self) {
        self.cursor.begin_element();
        self.is_on_path = self.cursor.member().next().is_some();
    }

    pub fn begin_member(&mut self, key: &[u8]) {
        self.cursor.begin_member(key);
        self.is_on_path = self.cursor.member().next().is_some();
    }

    /// The index of the first listed path that ends on the value that is being read.
    #[inline(always)]
    pub fn current(&self) -> Option<u16> {
        match self.is_on_path {
            true => self.cursor.member().filter_map(|node| node.ends_path).min(),
            false => None,
        }
    }

    /// The value is complete, or is not being built.
    #[inline(always)]
    pub fn end_member(&mut self) {
        self.is_on_path = false;
    }

    /// The value is a container, whose members are at `depth`.
    #[inline(always)]
    pub fn open(&mut self, depth: usize) {
        if std::mem::take(&mut self.is_on_path) {
            self.cursor.enter();
            self.watched_depth = depth;
        }
    }

    #[inline(always)]
    pub fn close(&mut self, depth: usize) {
        if depth == self.watched_depth {
            self.cursor.leave();
            self.is_on_path = false;
            self.watched_depth = match self.cursor.depth() {
                0 => 0,
                _ => depth - 1,
            };
        }
    }
}
