//! The call in which the direct writer takes a turn.

use ujson_v8::{Heap, Value};

use super::Outcome;
use super::fields::Fields;
use super::write::take_text;
use crate::decode::TextRef;
use crate::encode::Writer;
use crate::encode::direct::{Task, Way};
use crate::simd::Level;
use crate::tape::encode::{stop_field, write_field as field, write_request as request};

/// What the call has asked for. It holds no part of V8's heap, so V8 may run between its steps.
pub struct DirectTurn<'a> {
    level: Level,
    writer: &'a mut Writer,
    task: Task,
    wants_text: bool,
    way: Way,
}

/// What a turn that has written all that it was given returns.
pub enum DirectResult<T> {
    Text(T),
    Pending(usize),
}

impl<'a> DirectTurn<'a> {
    #[inline(always)]
    pub(super) fn new(level: Level, writer: &'a mut Writer, tape: &[u64]) -> Self {
        let requested = tape.bits(field::REQUEST);
        let members = || tape.count(field::FIRST_MEMBER)..tape.count(field::MEMBERS_END);
        Self {
            level,
            writer,
            task: Task {
                rules: tape.bits(field::RULES),
                window_end: tape.count(field::WINDOW_END),
                deepest: tape.count(field::DEEPEST),
                members: (requested & request::MEMBERS != 0).then(members),
            },
            wants_text: requested & request::TAKE_TEXT != 0,
            way: Way::new(),
        }
    }

    /// Returns whether all has been written. `src/engine/interface.ts` says what the values are.
    #[inline(always)]
    pub fn write<'heap>(&mut self, heap: Heap<'heap>, values: [Value<'heap>; 4]) -> Outcome<bool> {
        Ok(self
            .writer
            .write_direct(self.level, heap, values, &self.task, &mut self.way)?)
    }

    #[inline(always)]
    pub fn finish<T>(self, make: impl FnOnce(TextRef) -> Outcome<T>) -> Outcome<DirectResult<T>> {
        let output = &mut self.writer.output;
        if self.wants_text {
            return take_text(output, make).map(DirectResult::Text);
        }
        Ok(DirectResult::Pending(output.pending().len()))
    }

    /// Says where the writer has stopped.
    pub fn report(self, stop: &mut [u64]) {
        stop.set_count(stop_field::PENDING, self.writer.output.pending().len());
        stop.set_count(stop_field::LEVELS, self.way.len());
        for (level, &index) in self.way.iter().enumerate() {
            stop.set_count(stop_field::WAY + level, index as usize);
        }
    }
}
