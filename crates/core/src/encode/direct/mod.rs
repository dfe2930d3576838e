//! Writes values from where they lie in V8's heap, for as long as that needs no user code.
//!
//! At anything else, and when its window is full, it stops before the member in question, keeps
//! what it has written, and gives the way there. The walker in TypeScript carries on from that.

mod ancestors;
mod big_int;
mod chars;
mod date;
mod key_order;
mod plain;
mod transcode;
mod walk;

use std::ops::Range;

use ujson_v8::{Heap, Value};

use self::ancestors::Ancestors;
use self::key_order::SortedShapes;
use self::plain::Plain;
use self::walk::Walk;
use super::error::Error;
use super::escape::Escaper;
use super::layout::Compact;
use super::output::Output;
use super::writer::Writer;
use crate::simd::{Level, dispatch};
use crate::tape::encode::write_limit;

/// What one call is to write.
pub struct Task<'heap> {
    /// The rulebook's array of [`crate::tape::encode::known`] names and prototypes.
    pub known: Value<'heap>,
    /// Bits of [`crate::tape::encode::direct_rule`].
    pub rules: u32,
    /// No member is begun once so many bytes have been written.
    pub window: usize,
    /// No container is opened at this depth.
    pub deepest: usize,
    pub subject: Subject<'heap>,
}

pub enum Subject<'heap> {
    Document(Value<'heap>),
    /// The rest of the innermost of the `ancestors`, which the walker has open. With an `outer`, the
    /// writer closes that and goes on in the next, so that a hook in each row takes one call a row.
    Rest {
        ancestors: Value<'heap>,
        inner: Members<'heap>,
        outer: Option<Members<'heap>>,
    },
}

pub struct Members<'heap> {
    pub container: Value<'heap>,
    /// An object's keys in the order of writing, or `undefined` for an array.
    pub keys: Value<'heap>,
    pub range: Range<usize>,
}

/// Where the writer has stopped.
#[derive(Default)]
pub struct Stop {
    pub is_window_full: bool,
    /// Whether it has closed the inner container, so that the way starts in the outer one.
    pub is_in_outer: bool,
    /// The index of a member in each open container, the innermost first. Keys count in the order of
    /// writing, whether or not their values are left out.
    pub way: Vec<u32>,
}

/// What all outputs share.
#[derive(Default)]
pub struct Shared {
    pub stop: Stop,
    spare: Output,
    /// Room for a long window, while no writer has it.
    long: Output,
}

impl Shared {
    /// Readies a writer that has just started for windows of this size. Room for a long one passes from
    /// writer to writer, and never to a stream, which could be abandoned with it.
    #[inline(always)]
    pub fn equip(&mut self, writer: &mut Writer, window: usize) {
        if window <= LONGEST_WINDOW_ASIDE {
            self.reclaim(writer);
        } else if !writer.has_long_room {
            writer.output = std::mem::take(&mut self.long);
            writer.has_long_room = true;
        }
    }

    #[inline(always)]
    pub fn reclaim(&mut self, writer: &mut Writer) {
        if std::mem::take(&mut writer.has_long_room) {
            self.long = std::mem::take(&mut writer.output);
            self.long.clear();
        }
    }
}

/// Thousands of streams may be open at once, and most write little. So a window as short as theirs is
/// written aside and copied, unless the output has the room already.
const LONGEST_WINDOW_ASIDE: usize = 128 << 10;
/// A string that starts in the window may reach this far beyond it. The walker cuts up longer ones.
const OVERHANG: usize = 64 << 10;

impl Writer {
    /// Returns whether it has written all. If not, `stop` says how much.
    #[inline(always)]
    pub fn write_direct<'heap>(
        &mut self,
        level: Level,
        heap: Heap<'heap>,
        task: &Task<'heap>,
        Shared { stop, spare, .. }: &mut Shared,
    ) -> Result<bool, Error> {
        let Self {
            output,
            settings,
            layout,
            one_line,
            progress,
            ..
        } = self;
        let known = plain::known_in(&heap, task.known).ok_or(Error::MalformedTape)?;
        let ancestors = match task.subject {
            Subject::Document(_) => Ancestors::default(),
            Subject::Rest { ancestors, .. } => {
                Ancestors::new(&heap, ancestors, progress.depth).ok_or(Error::MalformedTape)?
            }
        };
        stop.is_in_outer = false;
        stop.way.clear();
        let room = task.window + OVERHANG + walk::SLACK;
        let is_aside = task.window <= LONGEST_WINDOW_ASIDE && !output.has_room(room);
        let target = if is_aside {
            spare.clear();
            &mut *spare
        } else {
            &mut *output
        };
        let is_done = target.append(
            room,
            #[inline(always)]
            |out| {
                macro_rules! write {
                    ($simd:expr, $spacing:expr) => {{
                        let mut walk = Walk {
                            simd: $simd,
                            spacing: $spacing,
                            settings: *settings,
                            escaper: Escaper::new(*settings),
                            heap,
                            plain: Plain::new(heap, known, task.rules),
                            ancestors,
                            window_end: out.at + task.window,
                            room_end: out.at + task.window + OVERHANG,
                            depth: progress.depth,
                            deepest: task.deepest.min(write_limit::DIRECT_LEVELS),
                            after: progress.after,
                            listed: Vec::new(),
                            sorted_shapes: SortedShapes::default(),
                            later_parts: Vec::new(),
                            stop,
                        };
                        let is_done = match &task.subject {
                            Subject::Document(value) => walk.whole(out, *value),
                            Subject::Rest { inner, outer, .. } => {
                                walk.rest(out, inner, outer.as_ref())
                            }
                        };
                        walk.stop.is_window_full = out.at >= walk.window_end;
                        (progress.depth, progress.after) = (walk.depth, walk.after);
                        is_done
                    }};
                }
                dispatch!(level, simd => match *one_line {
                    Some(spacing) if spacing.is_compact() => write!(simd, Compact),
                    _ => write!(simd, &*layout),
                })
            },
        )?;
        if is_aside {
            output.append(spare.pending().len(), |out| out.slice(spare.pending()))?;
        }
        Ok(is_done)
    }
}
