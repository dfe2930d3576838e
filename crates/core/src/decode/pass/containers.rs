//! Opening and closing arrays and objects.
//!
//! Members gather on a stack and become one record when their container closes. A container that
//! outlasts its window, or holds very deep nesting, is *spilled*: JS builds it in parts instead.

use super::step::Expect;
use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::keys::shapes::EMPTY;
use crate::decode::select::matcher::Fate;
use crate::simd::Simd;
use crate::tape::decode::{scan_option, slot, tag_of, tagged};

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
        if self.is_at_floor() && self.scanner.matcher.fate == Fate::Enter {
            self.open_level(kind)?;
        } else if kind == Kind::Shaped && self.needs_no_keys() {
            self.push_frame(Kind::Listed);
        } else {
            self.push_frame(kind);
        }
        self.pass_to(if kind == Kind::Array {
            Expect::FirstItem
        } else {
            Expect::FirstKey
        });
        Ok(())
    }

    #[inline(always)]
    pub fn push_frame(&mut self, kind: Kind) {
        if self.depth() >= self.scanner.spilled + DEEPEST_RECORD {
            self.spill();
        }
        let frame = Frame::new(kind, self.top, self.frame().shape);
        self.scanner.frames.push(frame);
    }

    /// JS never hears of a container that is only searched, so its items are top-level values.
    pub fn push_searched_frame(&mut self, kind: Kind) {
        self.scanner.frames.push(Frame::new(kind, 0, EMPTY));
        self.scanner.spilled += 1;
    }

    pub fn pop_searched_frame(&mut self) {
        self.scanner.spilled -= 1;
        self.forget_frame();
    }

    pub fn close(&mut self) -> Outcome {
        self.check_pointer_was_found()?;
        self.at += 1;
        self.end_container()
    }

    #[inline(always)]
    pub fn end_container(&mut self) -> Outcome {
        if self.scanner.matcher.is_active && self.depth() <= self.floor() + 1 {
            return self.close_selected();
        }
        self.pop_frame();
        Ok(())
    }

    /// Makes a value of the innermost container.
    pub fn pop_frame(&mut self) {
        let frame = self.frame();
        if self.depth() == self.scanner.spilled {
            self.spill();
            self.scanner.spilled -= 1;
            if !self.scanner.is_muted {
                self.add_close_step();
            }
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
        self.forget_frame();
    }

    #[inline(always)]
    fn forget_frame(&mut self) {
        self.scanner.key_sets.truncate(self.depth());
        self.scanner.frames.pop();
        self.end_value();
    }

    /// Closings in a row share a step: a cut document can have more of them than the tape holds.
    fn add_close_step(&mut self) {
        match self.steps.last_mut() {
            Some(last) if tag_of(*last) == slot::CLOSE => *last += 1,
            _ => self.steps.push(tagged(slot::CLOSE, 0, 0)),
        }
    }

    /// Hands over every open container that is being built, with the members that it has so far.
    pub fn spill(&mut self) {
        let (first, last, was_muted) = (self.scanner.spilled, self.depth(), self.scanner.is_muted);
        self.unmute();
        let last_built = if was_muted { self.floor() } else { last };
        for depth in first..last_built + 1 {
            let frame = self.scanner.frames[depth];
            if depth > first {
                let is_object = frame.kind != Kind::Array;
                self.steps.push(tagged(slot::OPEN, 0, is_object.into()));
            }
            let end = match depth < last_built {
                true => self.scanner.frames[depth + 1].base.into(),
                false => self.top,
            };
            let members = &self.stack[frame.base.into()..end];
            let is_searched = depth <= self.scanner.matcher.searched_depth();
            let part = match frame.kind {
                Kind::Shaped => self
                    .records
                    .add_listed(&self.with_keys(frame.shape, members)),
                _ if members.is_empty() => continue,
                Kind::Tracked | Kind::Listed if !is_searched => self.records.add_listed(members),
                _ => self.records.add_array(members),
            };
            self.steps.push(part);
        }
        for depth in first..last + 1 {
            let frame = &mut self.scanner.frames[depth];
            frame.base = 0;
            if frame.kind == Kind::Shaped {
                frame.kind = Kind::Tracked;
                // The trie may start afresh before the object ends, and take its keys along.
                if self.has(scan_option::REFUSE_DUPLICATE_KEYS) {
                    self.leave_trie(depth);
                }
            }
        }
        self.top = 0;
        self.scanner.spilled = last;
        if was_muted {
            self.mute();
        }
    }
}
