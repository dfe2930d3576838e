//! The state of one call, and the loop over a container's members.

mod containers;
mod leaves;

use std::ops::Range;

use ujson_v8::{Heap, Kind, Member, Text, Value};

use super::ancestors::Ancestors;
use super::key_order::SortedShapes;
use super::plain::{Plain, words_of};
use super::{Members, Stop};
use crate::encode::cursor::Cursor;
use crate::encode::escape::{Escaper, WIDEST};
use crate::encode::layout::{After, Spacing};
use crate::encode::settings::Settings;
use crate::simd::Simd;

/// A longer string is written in steps of so many units, with a check of the room before each.
const UNITS_IN_A_STEP: usize = 1024;
/// A container whose indent and separators take more bytes is left to the walker.
const MOST_SPACING: usize = 4096;
/// It takes about as long as writing so many bytes.
const COST_OF_AN_ABSENT_MEMBER: usize = 16;
/// What can be written between two checks of the room: a step of a key and of its value, and spacing.
pub const SLACK: usize = 2 * WIDEST * UNITS_IN_A_STEP + 2 * MOST_SPACING + 2048;

pub struct Walk<'heap, 'call, S, P> {
    pub simd: S,
    pub spacing: P,
    pub settings: Settings,
    pub escaper: Escaper,
    pub heap: Heap<'heap>,
    pub plain: Plain<'heap>,
    pub ancestors: Ancestors<'heap>,
    /// Positions in the buffer: no member is begun past the first, and nothing at all past the second.
    pub window_end: usize,
    pub room_end: usize,
    pub depth: usize,
    pub deepest: usize,
    /// The last token before this call, and at its end the last token of all.
    pub after: After,
    /// The members of those open objects that had to be listed or sorted.
    pub listed: Vec<Member<'heap>>,
    pub sorted_shapes: SortedShapes<'heap>,
    /// What is left of the rope that is being written.
    pub later_parts: Vec<Text<'heap>>,
    pub stop: &'call mut Stop,
}

/// What became of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Written,
    /// It has no JSON form. In an object, its key is taken back.
    Absent,
    /// It is the walker's, and whatever was written for it is taken back.
    Declined,
    /// It is a container that has been opened, and the way says where the writer stopped in it.
    Stopped,
}

impl Step {
    #[inline(always)]
    fn written_if(is_written: bool) -> Self {
        if is_written {
            Self::Written
        } else {
            Self::Declined
        }
    }
}

impl<'heap, S: Simd, P: Spacing> Walk<'heap, '_, S, P> {
    /// Writes a document. If that is declined outright, the way is empty.
    #[inline(always)]
    pub fn whole(&mut self, out: &mut Cursor, value: Value<'heap>) -> bool {
        let start = out.at;
        let step = match self.heap.kind(value) {
            Kind::Object(object) => self.object(out, object),
            _ => self.value_aside(out, value),
        };
        match step {
            Step::Written => self.after = After::Value,
            Step::Absent | Step::Declined => out.at = start,
            Step::Stopped => {}
        }
        step == Step::Written
    }

    /// If none of a container's members can be read, the way is empty.
    #[inline(always)]
    pub fn rest(
        &mut self,
        out: &mut Cursor,
        inner: &Members<'heap>,
        outer: Option<&Members<'heap>>,
    ) -> bool {
        if self.spacing.room(self.depth) > MOST_SPACING || !self.rest_of(out, inner) {
            return false;
        }
        let Some(outer) = outer else { return true };
        let bracket = if words_of(&self.heap, inner.keys).is_some() {
            b'}'
        } else {
            b']'
        };
        if self.close(out, bracket, Some(self.after), inner.range.end) == Step::Stopped {
            return false;
        }
        (self.after, self.stop.is_in_outer) = (After::Value, true);
        self.rest_of(out, outer)
    }

    fn rest_of(&mut self, out: &mut Cursor, members: &Members<'heap>) -> bool {
        let range = members.range.clone();
        let last = match (
            self.heap.kind(members.container),
            words_of(&self.heap, members.keys),
        ) {
            (Kind::Array(array), None) => self.rest_of_array(out, array, range),
            (Kind::Object(object), Some(keys)) => self.rest_of_object(out, object, keys, range),
            _ => None,
        };
        self.after = last.unwrap_or(self.after);
        last.is_some()
    }

    /// Has `write` write each member in the range, and returns the last token unless it had to stop.
    #[inline(always)]
    fn members(
        &mut self,
        out: &mut Cursor,
        range: Range<usize>,
        mut after: After,
        mut write: impl FnMut(&mut Self, &mut Cursor, usize, After) -> Step,
    ) -> Option<After> {
        for index in range {
            let start = out.at;
            let step = if start < self.window_end {
                write(self, out, index, after)
            } else {
                Step::Declined
            };
            match step {
                Step::Written => after = After::Value,
                Step::Absent => {
                    out.at = start;
                    self.charge(COST_OF_AN_ABSENT_MEMBER);
                }
                Step::Declined => {
                    out.at = start;
                    self.stop_before(index, after);
                    return None;
                }
                Step::Stopped => {
                    self.note_way(index);
                    return None;
                }
            }
        }
        Some(after)
    }

    /// Shortens the window for work that has written nothing, so that a turn's time is bounded too.
    #[inline(always)]
    fn charge(&mut self, bytes: usize) {
        self.window_end = self.window_end.saturating_sub(bytes);
    }

    #[cold]
    fn stop_before(&mut self, index: usize, after: After) {
        self.after = after;
        self.note_way(index);
    }

    #[cold]
    fn note_way(&mut self, index: usize) {
        self.stop
            .way
            .push(index.try_into().expect("V8 counts members in 32 bits"));
    }

    #[inline(always)]
    fn value(&mut self, out: &mut Cursor, value: Value<'heap>) -> Step {
        match self.heap.kind(value) {
            Kind::Integer(integer) => self.integer(out, integer),
            Kind::String(text) => Step::written_if(self.string(out, text)),
            Kind::Literal(literal) => self.literal(out, literal),
            Kind::Double(number) => self.number(out, number),
            Kind::Object(object) => out.aside(|out| self.object(out, object)),
            Kind::Array(array) if self.empty_array(out, array) => Step::Written,
            Kind::Array(array) => out.aside(|out| self.array(out, array)),
            Kind::Date(date, time) => out.aside(|out| self.date(out, date, time)),
            Kind::BigInt(number) => out.aside(|out| self.big_int(out, number)),
            Kind::Undefined | Kind::Symbol => Step::Absent,
            Kind::Unknown => Step::Declined,
        }
    }

    /// The same as a function of its own, for where another copy of the code would not pay.
    #[inline(always)]
    fn value_aside(&mut self, out: &mut Cursor, value: Value<'heap>) -> Step {
        self.compiled(
            out,
            #[inline(always)]
            move |walk, out| walk.value(out, value),
        )
    }

    /// Runs `write` as a function of its own with vector instructions, and with the cursor in registers.
    #[inline(always)]
    fn compiled<R>(
        &mut self,
        out: &mut Cursor,
        write: impl FnOnce(&mut Self, &mut Cursor) -> R,
    ) -> R {
        out.aside(
            #[inline(always)]
            |out| {
                self.simd.compiled(
                    #[inline(always)]
                    move || {
                        out.aside(
                            #[inline(always)]
                            |out| write(self, out),
                        )
                    },
                )
            },
        )
    }
}
