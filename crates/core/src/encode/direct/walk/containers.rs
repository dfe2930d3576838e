//! Arrays and objects.

use std::ops::Range;

use ujson_v8::{Array, Elements, Fields, Key, Object, Property, Text, Value};

use super::{MOST_SPACING, Step, Walk};
use crate::encode::cursor::Cursor;
use crate::encode::direct::key_order;
use crate::encode::layout::{After, Spacing};
use crate::simd::Simd;
use crate::tape::encode::direct_rule as rule;

/// The walker checks that the text of a longer array could fit, before it offers the items.
const LONGEST_ARRAY: usize = 0xFF_FFFF;
/// A table of members with more places than a window has room for would be listed in vain.
const BYTES_FOR_A_PLACE: usize = 4;
const PLACES_ALWAYS_LISTED: usize = 1024;

fn length_of(items: Elements) -> Option<usize> {
    match items {
        Elements::Words(words) => Some(words.len()),
        Elements::Doubles(doubles) => Some(doubles.len()),
        Elements::Other => None,
    }
}

impl<'heap, S: Simd, P: Spacing> Walk<'heap, '_, S, P> {
    #[inline(always)]
    fn may_open(&self, container: Object<'heap>) -> bool {
        self.depth < self.deepest
            && self.spacing.room(self.depth + 1) <= MOST_SPACING
            && !self.ancestors.contain(container.value())
    }

    #[inline(always)]
    fn open(&mut self, out: &mut Cursor, bracket: u8) {
        out.byte(bracket);
        self.depth += 1;
    }

    /// `last` is what the loop over `count` members has returned.
    #[inline(always)]
    pub(super) fn close(
        &mut self,
        out: &mut Cursor,
        bracket: u8,
        last: Option<After>,
        count: usize,
    ) -> Step {
        let Some(after) = last else {
            return Step::Stopped;
        };
        if out.at >= self.room_end {
            self.stop_before(count, after);
            return Step::Stopped;
        }
        self.depth -= 1;
        self.spacing.before_close(out, after, self.depth);
        out.byte(bracket);
        Step::Written
    }

    /// Writes an array if it is empty. Many are, and the call for one with items would take longer.
    #[inline(always)]
    pub(super) fn empty_array(&mut self, out: &mut Cursor, array: Array<'heap>) -> bool {
        let is_written = array.is_empty()
            && self.may_open(array.object())
            && self.plain.is_array(array.object());
        if is_written {
            out.first(*b"[]", 2);
        }
        is_written
    }

    #[inline(always)]
    pub(super) fn array(&mut self, out: &mut Cursor, array: Array<'heap>) -> Step {
        self.compiled(
            out,
            #[inline(always)]
            move |walk, out| {
                let items = array.items();
                let Some(length @ ..=LONGEST_ARRAY) = length_of(items) else {
                    return Step::Declined;
                };
                if !walk.may_open(array.object()) || !walk.plain.is_array(array.object()) {
                    return Step::Declined;
                }
                walk.open(out, b'[');
                let last = walk.items(out, items, 0..length, After::Open);
                walk.close(out, b']', last, length)
            },
        )
    }

    pub(super) fn rest_of_array(
        &mut self,
        out: &mut Cursor,
        array: Array<'heap>,
        range: Range<usize>,
    ) -> Option<After> {
        // User code may have made it shorter.
        length_of(array.items()).filter(|&length| length >= range.end)?;
        self.compiled(
            out,
            #[inline(always)]
            move |walk, out| walk.items(out, array.items(), range, walk.after),
        )
    }

    #[inline(always)]
    fn items(
        &mut self,
        out: &mut Cursor,
        items: Elements<'heap>,
        range: Range<usize>,
        after: After,
    ) -> Option<After> {
        match items {
            Elements::Words(words) => self.members(
                out,
                range,
                after,
                #[inline(always)]
                |walk, out, index, after| {
                    walk.spacing.before_member(out, after, walk.depth);
                    match walk.value(out, words[index]) {
                        Step::Absent => walk.literal(out, ujson_v8::Literal::Null),
                        step => step,
                    }
                },
            ),
            Elements::Doubles(doubles) => self.members(
                out,
                range,
                after,
                #[inline(always)]
                |walk, out, index, after| {
                    walk.spacing.before_member(out, after, walk.depth);
                    match doubles[index].number() {
                        Some(number) => walk.number(out, number),
                        None => Step::Declined,
                    }
                },
            ),
            Elements::Other => None,
        }
    }

    #[inline(always)]
    pub(super) fn object(&mut self, out: &mut Cursor, object: Object<'heap>) -> Step {
        self.compiled(
            out,
            #[inline(always)]
            move |walk, out| {
                if !walk.may_open(object) || !walk.plain.is_object(object) {
                    return Step::Declined;
                }
                let is_sorted = walk
                    .plain
                    .has_rule(rule::SORT_BY_CODE_POINT | rule::SORT_BY_CODE_UNIT);
                match object.fields(&walk.heap) {
                    Some(fields)
                        if !is_sorted
                            && !object.may_have_indexes()
                            && fields.count() > 0
                            && fields.member(0).is_some() =>
                    {
                        walk.fields(out, fields)
                    }
                    _ => walk.listed_object(out, object),
                }
            },
        )
    }

    /// The usual object, whose members can be written in the order in which they lie.
    #[inline(always)]
    fn fields(&mut self, out: &mut Cursor, fields: Fields<'heap>) -> Step {
        fields.prefetch_values();
        self.open(out, b'{');
        let last = self.members(
            out,
            0..fields.count(),
            After::Open,
            #[inline(always)]
            |walk, out, index, after| {
                let value = match fields.usual_member(index) {
                    Some((key, value)) if walk.usual_name(out, key, after) => value,
                    _ => match walk.compiled(
                        out,
                        #[inline(always)]
                        move |walk, out| walk.unusual_key(out, fields, index, after),
                    ) {
                        Ok(value) => value,
                        Err(step) => return step,
                    },
                };
                walk.value(out, value)
            },
        );
        let step = self.close(out, b'}', last, fields.count());
        if step == Step::Stopped {
            count_only_keys(&mut self.stop.way, fields);
        }
        step
    }

    /// Writes the key of a field and gives its value, or else says what becomes of the field.
    #[inline(always)]
    fn unusual_key(
        &mut self,
        out: &mut Cursor,
        fields: Fields<'heap>,
        index: usize,
        after: After,
    ) -> Result<Value<'heap>, Step> {
        match fields.member(index) {
            Some((key, Some(value))) if self.name(out, key, after) => Ok(value),
            Some(_) => Err(Step::Declined),
            None => Err(Step::Absent),
        }
    }

    #[inline(always)]
    fn listed_object(&mut self, out: &mut Cursor, object: Object<'heap>) -> Step {
        self.compiled(
            out,
            #[inline(always)]
            move |walk, out| {
                let start = walk.listed.len();
                let step = match walk.list(object, walk.window_end.saturating_sub(out.at)) {
                    Some(()) => walk.listed_members(out, start),
                    None => Step::Declined,
                };
                walk.listed.truncate(start);
                step
            },
        )
    }

    #[inline(never)]
    fn list(&mut self, object: Object<'heap>, room: usize) -> Option<()> {
        let start = self.listed.len();
        let shape = object.shape().filter(|_| !object.may_have_indexes());
        if let Some(order) = shape.and_then(|shape| self.sorted_shapes.get(shape)) {
            let fields = object.fields(&self.heap)?;
            (self.listed).extend(
                order
                    .iter()
                    .filter_map(|&index| fields.listed(index.into())),
            );
            return Some(());
        }
        let most = PLACES_ALWAYS_LISTED.max(room / BYTES_FOR_A_PLACE);
        let places = object.list(&self.heap, most, &mut self.listed)?;
        self.charge(places - (self.listed.len() - start));
        let members = &mut self.listed[start..];
        if members.is_empty() {
            return self.plain.is_empty_object(object).then_some(());
        }
        if self
            .plain
            .has_rule(rule::SORT_BY_CODE_POINT | rule::SORT_BY_CODE_UNIT)
        {
            key_order::sort(members, self.plain.has_rule(rule::SORT_BY_CODE_POINT))?;
            if let Some(shape) = shape {
                self.sorted_shapes.add(shape, members);
            }
        }
        Some(())
    }

    #[inline(always)]
    fn listed_members(&mut self, out: &mut Cursor, start: usize) -> Step {
        let count = self.listed.len() - start;
        self.open(out, b'{');
        let last = self.members(
            out,
            0..count,
            After::Open,
            #[inline(always)]
            |walk, out, index, after| {
                let member = walk.listed[start + index];
                let has_key = match member.key {
                    Key::Name(name) => walk.name(out, name, after),
                    Key::Index(index) => walk.index(out, index, after),
                };
                match member.value {
                    Some(value) if has_key => walk.value(out, value),
                    _ => Step::Declined,
                }
            },
        );
        self.close(out, b'}', last, count)
    }

    /// The keys are those that the object had when it was opened, and user code may have run since.
    /// So each is looked up, and any that is no longer a plain property is left to the walker.
    pub(super) fn rest_of_object(
        &mut self,
        out: &mut Cursor,
        object: Object<'heap>,
        keys: &[Value<'heap>],
        range: Range<usize>,
    ) -> Option<After> {
        let keys = keys.get(..range.end)?;
        let fields = object.fields(&self.heap);
        self.compiled(
            out,
            #[inline(always)]
            move |walk, out| {
                walk.members(
                    out,
                    range,
                    walk.after,
                    #[inline(always)]
                    |walk, out, index, after| {
                        let key = keys[index];
                        let property = match fields {
                            Some(fields) if index < fields.count() && fields.name(index) == key => {
                                fields.property(index)
                            }
                            _ => object.own(&walk.heap, key),
                        };
                        match (Text::of(key), property) {
                            (Some(name), Property::Data(value)) if walk.name(out, name, after) => {
                                walk.value(out, value)
                            }
                            _ => Step::Declined,
                        }
                    },
                )
            },
        )
    }
}

/// The way's last index has counted hidden properties and symbols too, which are no keys.
#[cold]
fn count_only_keys(way: &mut [u32], fields: Fields) {
    if let Some(index) = way.last_mut() {
        *index = (0..*index)
            .map(|index| u32::from(fields.member(index as usize).is_some()))
            .sum();
    }
}
