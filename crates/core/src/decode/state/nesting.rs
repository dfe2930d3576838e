//! The containers that are open.
//!
//! One that outlasts its window, or holds very deep nesting, is *spilled*: what it has so far is
//! handed to JavaScript, which builds it in parts. The spilled containers are always the outer ones.

use crate::decode::buffers::clear_and_trim;
use crate::decode::keys::EMPTY;

/// JavaScript builds records by recursion, which this keeps shallow.
const DEEPEST_RECORD: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The top level gathers its values as an array does.
    Array,
    /// An object whose shape holds its keys, so that only its values are on the stack.
    Shaped,
    /// A spilled object that still has a shape, but puts its keys on the stack too.
    ShapedInParts,
    /// An object without a shape, whose keys are on the stack.
    Listed,
}

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Frame {
    /// Where its members start on the stack.
    pub base: u16,
    /// An object's shape, as far as it has one. An array passes its parent's on, so that the first
    /// keys of its items can be guessed.
    pub shape: u16,
    pub kind: Kind,
    /// Whether the member that is being read has the key `constructor`.
    pub is_at_constructor: bool,
}

impl Frame {
    const TOP_LEVEL: Self = Self::new(Kind::Array, 0, EMPTY);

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
}

#[derive(Default)]
pub struct Nesting {
    /// The top level, then each open container. Empty while no input is being read.
    frames: Vec<Frame>,
    spilled_depth: usize,
}

impl Nesting {
    /// Goes to the top level.
    #[inline]
    pub fn start(&mut self) {
        self.stop();
        self.frames.push(Frame::TOP_LEVEL);
    }

    #[inline]
    pub fn stop(&mut self) {
        clear_and_trim(&mut self.frames);
        self.spilled_depth = 0;
    }

    pub fn is_started(&self) -> bool {
        !self.frames.is_empty()
    }

    /// How many containers are open.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.frames.len() - 1
    }

    /// How many of them are spilled.
    #[inline(always)]
    pub fn spilled_depth(&self) -> usize {
        self.spilled_depth
    }

    /// At this depth, the open containers must be spilled before another is opened.
    #[inline(always)]
    pub fn depth_to_spill_at(&self) -> usize {
        self.spilled_depth + DEEPEST_RECORD
    }

    #[inline(always)]
    pub fn at(&self, depth: usize) -> Frame {
        self.frames[depth]
    }

    #[inline(always)]
    pub fn innermost(&self) -> Frame {
        self.at(self.depth())
    }

    /// What holds the innermost container.
    #[inline(always)]
    pub fn parent(&self) -> Frame {
        self.at(self.depth() - 1)
    }

    /// Opens a container whose members start at `top` on the stack.
    #[inline(always)]
    pub fn push(&mut self, kind: Kind, top: usize) {
        let frame = Frame::new(kind, top, self.innermost().shape);
        self.frames.push(frame);
    }

    /// Opens a container that is only searched. JavaScript never hears of it, so it counts as
    /// spilled, and the items in it are top-level values.
    pub fn push_searched(&mut self, kind: Kind) {
        self.frames.push(Frame::new(kind, 0, EMPTY));
        self.spilled_depth += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        self.frames.pop();
        self.spilled_depth = self.spilled_depth.min(self.depth());
    }

    /// Every open container has been handed over, and the stack is empty.
    #[inline(always)]
    pub fn mark_spilled(&mut self) {
        for frame in &mut self.frames[self.spilled_depth..] {
            frame.base = 0;
            if frame.kind == Kind::Shaped {
                frame.kind = Kind::ShapedInParts;
            }
        }
        self.spilled_depth = self.depth();
    }

    #[inline(always)]
    pub fn set_shape(&mut self, shape: u16) {
        let depth = self.depth();
        self.frames[depth].shape = shape;
    }

    pub fn set_is_at_constructor(&mut self, is_at_constructor: bool) {
        let depth = self.depth();
        self.frames[depth].is_at_constructor = is_at_constructor;
    }

    /// The object at `depth` goes on without a shape.
    pub fn make_listed(&mut self, depth: usize) {
        self.frames[depth].kind = Kind::Listed;
    }

    /// The shapes have started afresh, so their ids mean nothing any more.
    pub fn forget_shapes(&mut self) {
        for frame in &mut self.frames {
            frame.shape = EMPTY;
            if frame.kind != Kind::Array {
                frame.kind = Kind::Listed;
            }
        }
    }

    /// For the fast lane, which keeps the innermost frame in a register and must push it back.
    #[inline(always)]
    pub fn lend(&mut self) -> (Frame, OuterFrames<'_>) {
        let mut outer = OuterFrames(&mut self.frames);
        (outer.pop(), outer)
    }
}

/// Every frame but the innermost.
pub struct OuterFrames<'a>(&'a mut Vec<Frame>);

impl OuterFrames<'_> {
    /// The depth of the innermost frame.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn parent_shape(&self) -> u16 {
        self.0.last().map_or(EMPTY, |parent| parent.shape)
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) {
        self.0.push(frame);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Frame {
        self.0.pop().unwrap_or(Frame::TOP_LEVEL)
    }
}
