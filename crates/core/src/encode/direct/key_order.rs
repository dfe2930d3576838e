//! Sorts members by their keys, as `src/encode/rules/key-order.ts` does.

use std::cmp::Ordering;
use std::ops::Range;

use ujson_v8::{Chars, HEADER, Key, Member, Value};

use crate::encode::cursor::Cursor;
use crate::encode::integer::write_integer;
use crate::simd::chunk_at;

/// The order of the fields in the shapes that one call has lately sorted. Rows share their shape.
#[derive(Default)]
pub struct SortedShapes<'heap> {
    /// Each shape with its range of `fields`.
    shapes: Vec<Option<(Value<'heap>, Range<usize>)>>,
    fields: Vec<u16>,
}

const KEPT_SHAPES: usize = 64;

impl<'heap> SortedShapes<'heap> {
    #[inline]
    pub fn get(&self, shape: Value<'heap>) -> Option<&[u16]> {
        let (kept, range) = self
            .shapes
            .get(shape.address() / 8 % KEPT_SHAPES)?
            .as_ref()?;
        (*kept == shape).then(|| &self.fields[range.clone()])
    }

    pub fn add(&mut self, shape: Value<'heap>, sorted: &[Member]) {
        let start = self.fields.len();
        self.fields.extend(sorted.iter().map(|member| member.field));
        self.shapes.resize(KEPT_SHAPES, None);
        self.shapes[shape.address() / 8 % KEPT_SHAPES] = Some((shape, start..self.fields.len()));
    }
}

/// Gives up at a key whose characters cannot be read.
pub fn sort(members: &mut [Member], is_by_code_point: bool) -> Option<()> {
    let mut are_all_narrow = true;
    for member in &*members {
        are_all_narrow &= with_chars(member.key, |chars| matches!(chars, Chars::Latin1(_)))?;
    }
    sort_from(members, are_all_narrow.then_some(0), is_by_code_point);
    Some(())
}

/// Keys that are alike for longer than this are compared in full.
const LONGEST_PREFIX: usize = 32;

/// With `alike`, the keys are Latin-1 and have so many characters in common. They are then sorted by
/// their next eight as a number, which is much quicker than comparing them.
fn sort_from(members: &mut [Member], alike: Option<usize>, is_by_code_point: bool) {
    let Some(start @ ..LONGEST_PREFIX) = alike else {
        return members.sort_unstable_by(|left, right| {
            let compare_to =
                |left: Chars| with_chars(right.key, |right| compare(left, right, is_by_code_point));
            with_chars(left.key, compare_to)
                .flatten()
                .unwrap_or(Ordering::Equal)
        });
    };
    for member in &mut *members {
        let eight = with_chars(member.key, |chars| match chars {
            Chars::Latin1(bytes) => prefix_of(&bytes[start.min(bytes.len() - HEADER)..]),
            Chars::Utf16(..) => 0,
        });
        member.order = eight.unwrap_or(0);
    }
    members.sort_unstable_by_key(|member| member.order);
    let groups = members.chunk_by_mut(|left, right| left.order == right.order);
    for group in groups.filter(|group| group.len() > 1) {
        sort_from(group, Some(start + 8), is_by_code_point);
    }
}

#[inline(always)]
fn with_chars<R>(key: Key, read: impl FnOnce(Chars) -> R) -> Option<R> {
    let mut buffer = [0; 2 * HEADER + 8];
    Some(read(match key {
        Key::Name(name) => name.flat()?,
        Key::Index(index) => {
            let mut digits = Cursor {
                buffer: &mut buffer,
                at: HEADER,
            };
            write_integer(&mut digits, false, index.into());
            let end = digits.at;
            Chars::Latin1(&buffer[..end])
        }
    }))
}

/// The first eight characters as a number that sorts as they do.
fn prefix_of(bytes: &[u8]) -> u64 {
    let count = u32::try_from(bytes.len() - HEADER).unwrap_or(8).min(8);
    let last_eight = u64::from_be_bytes(*chunk_at(bytes, HEADER + count as usize - 8));
    last_eight.checked_shl(64 - 8 * count).unwrap_or(0)
}

fn compare(left: Chars, right: Chars, is_by_code_point: bool) -> Ordering {
    fn widened(bytes: &[u8]) -> impl Iterator<Item = u16> {
        bytes[HEADER..].iter().map(|&byte| byte.into())
    }
    fn code_points(units: &[u16]) -> impl Iterator<Item = u32> {
        let decoded = char::decode_utf16(units.iter().copied());
        decoded
            .map(|decoded| decoded.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from))
    }
    // The two orders differ only where both keys have units above 0xFF.
    match (left, right) {
        (Chars::Latin1(left), Chars::Latin1(right)) => left[HEADER..].cmp(&right[HEADER..]),
        (Chars::Latin1(left), Chars::Utf16(_, right)) => widened(left).cmp(right.iter().copied()),
        (Chars::Utf16(_, left), Chars::Latin1(right)) => left.iter().copied().cmp(widened(right)),
        (Chars::Utf16(_, left), Chars::Utf16(_, right)) if is_by_code_point => {
            code_points(left).cmp(code_points(right))
        }
        (Chars::Utf16(_, left), Chars::Utf16(_, right)) => left.cmp(right),
    }
}
