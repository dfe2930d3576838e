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
mod walk;

use std::ops::Range;

use ujson_v8::{Heap, Value};

use self::walk::Walk;
use super::error::Error;
use super::layout::Compact;
use super::writer::Writer;
use crate::simd::{Level, dispatch};
use crate::tape::encode::write_limit;

/// What one call is to write.
pub struct Task {
    /// Bits of [`crate::tape::encode::direct_rule`].
    pub rules: u32,
    /// No member is begun once so many bytes are pending.
    pub window_end: usize,
    /// No container is opened at this depth.
    pub deepest: usize,
    /// With these, the value is a container that the walker has opened, and will close.
    pub members: Option<Range<usize>>,
}

/// Where the writer has stopped: the index of a member in each open container, the innermost first.
/// Keys count in the order of writing, whether or not their values are left out.
pub type Way = Vec<u32>;

/// A string that starts in the window may reach this far beyond it. The walker cuts up longer ones.
const OVERHANG: usize = 64 << 10;

impl Writer {
    /// Returns whether all has been written; if not, `way` says how much.
    #[inline(always)]
    pub fn write_direct<'heap>(
        &mut self,
        level: Level,
        heap: Heap<'heap>,
        [known, value, keys, ancestors]: [Value<'heap>; 4],
        task: &Task,
        way: &mut Way,
    ) -> Result<bool, Error> {
        let window = task.window_end.saturating_sub(self.output.pending().len());
        let Self {
            output,
            settings,
            layout,
            one_line,
            progress,
        } = self;
        let plain = plain::Plain::new(heap, known, task.rules).ok_or(Error::MalformedTape)?;
        let ancestors = ancestors::Ancestors::new(&heap, ancestors, progress.depth)
            .ok_or(Error::MalformedTape)?;
        output.append(window.saturating_add(OVERHANG + walk::SLACK), |out| {
            macro_rules! write {
                ($simd:expr, $spacing:expr) => {{
                    let mut walk = Walk {
                        simd: $simd,
                        spacing: $spacing,
                        settings: *settings,
                        escaper: super::escape::Escaper::new(*settings),
                        heap,
                        plain,
                        ancestors,
                        window_end: out.at + window,
                        room_end: out.at + window + OVERHANG,
                        depth: progress.depth,
                        deepest: task
                            .deepest
                            .min(progress.depth + write_limit::DIRECT_LEVELS),
                        after: progress.after,
                        listed: Vec::new(),
                        later_parts: Vec::new(),
                        way,
                    };
                    let is_done = match task.members.clone() {
                        None => walk.whole(out, value),
                        Some(members) => walk.rest(out, value, keys, members),
                    };
                    (progress.depth, progress.after) = (walk.depth, walk.after);
                    is_done
                }};
            }
            dispatch!(level, simd => match *one_line {
                Some(spacing) if spacing.is_compact() => write!(simd, Compact),
                _ => write!(simd, &*layout),
            })
        })
    }
}
