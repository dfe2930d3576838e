//! Opening and closing arrays and objects.
//!
//! Members gather on a stack and become one record when their container closes. A container that
//! outlasts its window, or holds very deep nesting, is *spilled*: JS builds it in parts instead.

use super::error::Fault;
use super::pass::{Outcome, Pass};
use super::shapes::EMPTY;
use super::step::Expect;
use crate::simd::Simd;
use crate::tape::decode::{pointing, scan_option, slot};

/// JS builds records by recursion, which this keeps shallow.
pub const DEEPEST_RECORD: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The top level gathers its values as an array does.
    Array,
    /// An object whose shape holds its keys.
    Shaped,
    /// A spilled object that still has a shape, but lists its keys on the stack.
    Tracked,
    /// An object that has left the trie.
    Listed,
}

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Frame {
    /// Where its members start on the stack.
    pub base: u16,
    /// An object's shape, as far as it has one. An array passes its parent's on, as a cue.
    pub shape: u16,
    pub kind: Kind,
    pub is_at_constructor: bool,
}

impl Frame {
    pub const TOP_LEVEL: Self = Self::new(Kind::Array, 0, EMPTY);

    #[inline(always)]
    pub const fn new(kind: Kind, top: usize, parent_shape: u16) -> Self {
        let shape = if matches!(kind, Kind::Array) {
            parent_shape
        } else {
            EMPTY
        };
        Self {
            base: (top as u64 & 0xFFFF) as u16,
            shape,
            kind,
            is_at_constructor: false,
        }
    }

    pub fn forget_shape(&mut self) {
        self.shape = EMPTY;
        if self.kind != Kind::Array {
            self.kind = Kind::Listed;
        }
    }
}

impl<S: Simd> Pass<'_, S> {
    /// How many containers are open.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.scanner.frames.len() - 1
    }

    #[inline(always)]
    pub fn frame(&self) -> Frame {
        self.scanner.frames[self.depth()]
    }

    #[inline(always)]
    pub fn frame_mut(&mut self) -> &mut Frame {
        let depth = self.depth();
        &mut self.scanner.frames[depth]
    }

    pub fn open(&mut self, kind: Kind) -> Outcome {
        let limit = self.scanner.settings.max_depth;
        if self.depth() >= limit {
            return self.fail_here(Fault::TooDeep(limit));
        }
        let is_selected = self.select_container(kind)?;
        if is_selected || self.depth() >= self.scanner.spilled + DEEPEST_RECORD {
            self.spill();
        }
        let frame = Frame::new(kind, self.top, self.frame().shape);
        self.scanner.frames.push(frame);
        if is_selected {
            self.enter_selection();
        }
        self.pass_to(if kind == Kind::Array {
            Expect::FirstItem
        } else {
            Expect::FirstKey
        });
        Ok(())
    }

    pub fn close(&mut self) -> Outcome {
        let (frame, depth) = (self.frame(), self.depth());
        let ends_selection = self.select_close()?;
        self.at += 1;
        self.end_item(depth - 1)?;
        if depth == self.scanner.spilled {
            self.spill();
            self.scanner.spilled -= 1;
            if ends_selection {
                self.leave_selection();
            }
            self.add_step(pointing(slot::CLOSE, 0, 0));
        } else {
            let members = &self.stack[frame.base.into()..self.top];
            let value = match frame.kind {
                Kind::Array => self.records.add_array(members),
                Kind::Shaped => self.records.add_shaped(frame.shape, members),
                Kind::Tracked | Kind::Listed => self.records.add_listed(members),
            };
            self.top = frame.base.into();
            self.push(value);
        }
        self.scanner.frames.pop();
        self.scanner.key_sets.truncate(depth);
        self.scanner.expect = self.expect_after_value();
        Ok(())
    }

    /// Hands over every open container with the members that it has so far.
    pub fn spill(&mut self) {
        let (first, last) = (self.scanner.spilled, self.depth());
        for depth in first..=last {
            let frame = self.scanner.frames[depth];
            if depth > first {
                self.add_step(pointing(slot::OPEN, 0, (frame.kind != Kind::Array).into()));
            }
            let end = self
                .scanner
                .frames
                .get(depth + 1)
                .map_or(self.top, |inner| inner.base.into());
            let members = &self.stack[frame.base.into()..end];
            let part = match frame.kind {
                Kind::Shaped => {
                    self.scanner.frames[depth].kind = Kind::Tracked;
                    Some(
                        self.records
                            .add_listed(&self.with_keys(frame.shape, members)),
                    )
                }
                _ if members.is_empty() => None,
                Kind::Array => Some(self.records.add_array(members)),
                Kind::Tracked | Kind::Listed => Some(self.records.add_listed(members)),
            };
            if let Some(part) = part {
                self.add_step(part);
            }
            self.scanner.frames[depth].base = 0;
            // The trie may start afresh before the object ends, and take its keys along.
            if frame.kind == Kind::Shaped && self.has(scan_option::REFUSE_DUPLICATE_KEYS) {
                self.leave_trie(depth);
            }
        }
        self.top = 0;
        self.scanner.spilled = last;
    }

    fn add_step(&mut self, step: u64) {
        if !self.scanner.selection.is_muted() {
            self.steps.push(step);
        }
    }
}
