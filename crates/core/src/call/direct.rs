//! The calls in which the direct writer takes a turn. `src/engine/interface.ts` says what their
//! arguments are. Numbers are read where they lie too, which is quicker than asking Node-API.

use ujson_v8::{Heap, Kind, Value};

use super::fields::Fields;
use super::write::take_text;
use super::{Failure, Outcome, Writing};
use crate::decode::TextRef;
use crate::encode::direct::{Members, Stop, Subject, Task};
use crate::encode::{Settings, Writer};
use crate::simd::Level;
use crate::tape::encode::{stop_field, write_request as request};

/// A turn that has been taken. It holds no part of V8's heap, so V8 may run again.
pub struct DirectTurn<'a> {
    level: Level,
    writer: &'a mut Writer,
    wants_text: bool,
    /// Nothing if all has been written.
    stop: Option<&'a Stop>,
}

#[inline(always)]
fn integers<'heap, const N: usize>(
    heap: &Heap<'heap>,
    values: [Value<'heap>; N],
) -> Outcome<[u32; N]> {
    let mut integers = [0; N];
    for (integer, value) in integers.iter_mut().zip(values) {
        *integer = match value.as_integer() {
            Some(found) => found.cast_unsigned(),
            None => boxed_integer(heap.kind(value))?,
        };
    }
    Ok(integers)
}

/// V8 is free to box any number.
#[cold]
fn boxed_integer(kind: Kind) -> Outcome<u32> {
    let integer = match kind {
        Kind::Double(number) => crate::tape::count_from_double(number).try_into().ok(),
        _ => None,
    };
    integer.ok_or(Failure::Misuse("an argument is not an integer"))
}

impl Writing {
    #[inline(always)]
    pub fn offer_document<'heap>(
        &mut self,
        heap: Heap<'heap>,
        [known, value, numbers @ ..]: [Value<'heap>; 9],
    ) -> Outcome<DirectTurn<'_>> {
        let [id, rules, deepest, window, requested, options, precision] = integers(&heap, numbers)?;
        let (level, writer) = (self.workspace.level, self.writers.get(id as usize)?);
        if requested & request::FIRST != 0 {
            let precision = precision.try_into().unwrap_or(0);
            writer.start(Settings { options, precision });
            self.direct.equip(writer, window as usize);
        }
        let task = Task {
            known,
            rules,
            deepest: deepest as usize,
            window: window as usize,
            subject: Subject::Document(value),
        };
        let is_done = writer.write_direct(level, heap, &task, &mut self.direct)?;
        Ok(DirectTurn {
            level,
            writer,
            wants_text: requested & request::TAKE_TEXT != 0,
            stop: (!is_done).then_some(&self.direct.stop),
        })
    }

    #[inline(always)]
    pub fn offer_members<'heap>(
        &mut self,
        heap: Heap<'heap>,
        [
            known,
            ancestors,
            inner,
            inner_keys,
            outer,
            outer_keys,
            numbers @ ..,
        ]: [Value<'heap>; 14],
    ) -> Outcome<DirectTurn<'_>> {
        let [
            id,
            rules,
            deepest,
            window,
            inner_start,
            inner_end,
            outer_start,
            outer_end,
        ] = integers(&heap, numbers)?;
        let (level, writer) = (self.workspace.level, self.writers.get(id as usize)?);
        let members = |container, keys, start: u32, end: u32| Members {
            container,
            keys,
            range: start as usize..end as usize,
        };
        let subject = Subject::Rest {
            ancestors,
            inner: members(inner, inner_keys, inner_start, inner_end),
            outer: (outer_start < outer_end)
                .then(|| members(outer, outer_keys, outer_start, outer_end)),
        };
        let task = Task {
            known,
            rules,
            deepest: deepest as usize,
            window: window as usize,
            subject,
        };
        let is_done = writer.write_direct(level, heap, &task, &mut self.direct)?;
        Ok(DirectTurn {
            level,
            writer,
            wants_text: false,
            stop: (!is_done).then_some(&self.direct.stop),
        })
    }
}

/// What a turn that has written all that it was given returns.
pub enum DirectResult<T> {
    Text(T),
    Pending(usize),
}

impl DirectTurn<'_> {
    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.stop.is_none()
    }

    #[inline(always)]
    pub fn finish<T>(self, make: impl FnOnce(TextRef) -> Outcome<T>) -> Outcome<DirectResult<T>> {
        if self.wants_text {
            return take_text(self.writer, self.level, make).map(DirectResult::Text);
        }
        Ok(DirectResult::Pending(self.writer.output.pending().len()))
    }

    /// Says where the writer has stopped.
    pub fn report(self, stop: &mut [u64]) {
        let Some(Stop {
            is_window_full,
            is_in_outer,
            way,
        }) = self.stop
        else {
            return;
        };
        stop.set_count(stop_field::IS_WINDOW_FULL, (*is_window_full).into());
        stop.set_count(stop_field::IS_IN_OUTER, (*is_in_outer).into());
        stop.set_count(stop_field::PENDING, self.writer.output.pending().len());
        stop.set_count(stop_field::LEVELS, way.len());
        for (level, &index) in way.iter().enumerate() {
            stop.set_count(stop_field::WAY + level, index as usize);
        }
    }
}
