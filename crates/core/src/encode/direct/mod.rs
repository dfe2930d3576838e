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
use self::plain::Plain;
use self::walk::Walk;
use super::error::Error;
use super::escape::Escaper;
use super::layout::Compact;
use super::writer::Writer;
use crate::simd::{Level, dispatch};
use crate::tape::encode::write_limit;

/// What one call is to write.
pub struct Task<'heap> {
    /// The rulebook's array of [`crate::tape::encode::known`] names and prototypes.
    pub known: Value<'heap>,
    pub value: Value<'heap>,
    /// Bits of [`crate::tape::encode::direct_rule`].
    pub rules: u32,
    /// No member is begun once so many bytes have been written.
    pub window: usize,
    /// No container is opened at this depth.
    pub deepest: usize,
    /// With these, the value is a container that the walker has opened, and will close.
    pub members: Option<Members<'heap>>,
}

pub struct Members<'heap> {
    /// An object's keys in the order of writing, or `undefined` for an array.
    pub keys: Value<'heap>,
    /// The containers that the walker has open.
    pub ancestors: Value<'heap>,
    pub range: Range<usize>,
}

/// Where the writer has stopped: the index of a member in each open container, the innermost first.
/// Keys count in the order of writing, whether or not their values are left out.
pub type Way = Vec<u32>;

/// A string that starts in the window may reach this far beyond it. The walker cuts up longer ones.
const OVERHANG: usize = 64 << 10;

impl Writer {
    /// Returns the way to where it has stopped, unless it has written all.
    #[inline(always)]
    pub fn write_direct<'heap>(
        &mut self,
        level: Level,
        heap: Heap<'heap>,
        task: &Task<'heap>,
    ) -> Result<Option<Way>, Error> {
        let Self {
            output,
            settings,
            layout,
            one_line,
            progress,
        } = self;
        let known = plain::known_in(&heap, task.known).ok_or(Error::MalformedTape)?;
        let ancestors = match &task.members {
            Some(members) => Ancestors::new(&heap, members.ancestors, progress.depth)
                .ok_or(Error::MalformedTape)?,
            None => Ancestors::default(),
        };
        output.append(
            task.window + OVERHANG + walk::SLACK,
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
                            deepest: task
                                .deepest
                                .min(progress.depth + write_limit::DIRECT_LEVELS),
                            after: progress.after,
                            listed: Vec::new(),
                            later_parts: Vec::new(),
                            way: Vec::new(),
                        };
                        let is_done = match &task.members {
                            None => walk.whole(out, task.value),
                            Some(members) => {
                                walk.rest(out, task.value, members.keys, members.range.clone())
                            }
                        };
                        (progress.depth, progress.after) = (walk.depth, walk.after);
                        (!is_done).then_some(walk.way)
                    }};
                }
                dispatch!(level, simd => match *one_line {
                    Some(spacing) if spacing.is_compact() => write!(simd, Compact),
                    _ => write!(simd, &*layout),
                })
            },
        )
    }
}
