//! The fast lane: ordinary tokens, with the state in registers.
//!
//! It stops in front of anything else (a cut token, an unguessed key, a fault) and
//! leaves that to `step`, which is its plain twin.

use super::Pass;
use super::keys::index_slot;
use crate::decode::input::{Bytes, in_window};
use crate::decode::keys::{Cue, LONGEST_HASHED_KEY};
use crate::decode::number::{
    MAX_SAFE_INTEGER, Number, read_number, safe_integer_slot, signed_bits,
};
use crate::decode::state::{Expect, Frame, Kind, is_word_byte};
use crate::decode::text::next_stop;
use crate::simd::{BLOCK, Simd, chunk_at};
use crate::tape::decode::{constant, scan_option, slot, tagged, word};

/// The bytes that show a word to be over. Not zero, which may be the window's end.
const ENDS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = u8::MAX;
    while byte > 0 {
        table[byte as usize] = !is_word_byte(byte);
        byte -= 1;
    }
    table
};

/// The end of the whitespace at `at`, which is `at` itself if there is none.
#[inline(always)]
fn skip_whitespace(simd: impl Simd, bytes: &Bytes, mut at: usize, in_lines: bool) -> usize {
    loop {
        match bytes[in_window(at)] {
            b'!'.. => return at,
            b' ' | b'\t' | b'\r' => at += 1,
            b'\n' if !in_lines => {
                let indent = simd.equal(chunk_at(bytes, in_window(at + 1)), &[b' '; BLOCK]);
                at += 1 + indent.trailing_ones() as usize;
            }
            _ => return at,
        }
    }
}

/// The slot and the length of a literal at `at`, with its comma, if another seems to follow at once.
#[inline(always)]
fn literal_in_run(bytes: &Bytes, at: usize) -> Option<(u64, usize)> {
    let text: &[u8; 8] = chunk_at(bytes, in_window(at));
    let (value, len) = match text {
        _ if text.starts_with(b"true,") => (constant::TRUE, 5),
        _ if text.starts_with(b"null,") => (constant::NULL, 5),
        _ if text.starts_with(b"false,") => (constant::FALSE, 6),
        _ => return None,
    };
    (b'f'..=b't')
        .contains(&text[len])
        .then_some((word(value), len))
}

impl<S: Simd> Pass<'_, S> {
    /// The lane asks neither the matcher nor the converters about a value. It only stops at the
    /// keys that the converters' paths name.
    #[inline(always)]
    pub fn can_use_fast_lane(&self) -> bool {
        let (depth, reading) = (self.depth(), &*self.reading);
        depth > reading.matcher.depth()
            && reading.converters.waits_for_name(depth, self.is_in_array())
    }

    #[inline(always)]
    pub fn run_fast_lane(&mut self) {
        let (simd, window, bytes) = (self.simd, self.window, self.window.bytes());
        let settings = self.reading.settings;
        let in_lines = settings.has(scan_option::LINES);
        // What can be spelled in more than one way needs its source, which `step` gives.
        let gives_sources = settings.has(scan_option::SOURCES);
        let reads_floats = !gives_sources && !settings.has(scan_option::FLOAT_HOOK);
        let integer_bound = match settings.max_int_digits {
            _ if settings.has(scan_option::INT_HOOK) => 0,
            ..15 => 0,
            15 => 10_u64.pow(15),
            _ => MAX_SAFE_INTEGER + 1,
        };
        let reads_big_ints = integer_bound > 0
            && settings.max_int_digits >= 19
            && !settings.has(scan_option::BIG_INTS_AS_NUMBERS | scan_option::BIG_INTS_AS_STRINGS);
        let reads_listed_keys =
            !settings.has(scan_option::REFUSE_DUPLICATE_KEYS | scan_option::REFUSE_PROTO_KEYS);
        let reading = &mut *self.reading;
        let converters = &reading.converters;
        let watched_depth = converters.watched_depth();
        // Only `can_use_fast_lane` can tell whether the lane may go on in the watched container.
        let is_in_watched_member = reading.nesting.depth() > watched_depth;
        // Containers are opened and closed here only between these depths.
        let lowest = (reading.nesting.spilled_depth())
            .max(reading.matcher.depth() + 1)
            .max(watched_depth + usize::from(is_in_watched_member));
        let highest = settings.max_depth.min(reading.nesting.depth_to_spill_at());

        let (mut at, mut top, mut expect) = (self.at, self.output.top(), reading.progress.expect());
        let mut comma = None;
        let (mut frame, mut outer) = reading.nesting.lend();
        let (stack, records, strings) = self.output.lend();
        let shapes = &*self.shapes;

        'lane: {
            macro_rules! stop {
                () => {
                    break 'lane
                };
            }
            macro_rules! read_key {
                ($cue:expr) => {{
                    at = skip_whitespace(simd, bytes, at, in_lines);
                    let Some((shape, len)) = shapes.guess(simd, $cue, bytes, at) else {
                        stop!()
                    };
                    if outer.depth() == watched_depth
                        && converters.cursor().names_key(shapes.key(shape))
                    {
                        stop!()
                    }
                    (frame.shape, expect) = (shape, Expect::MemberValue);
                    at += len;
                }};
            }
            macro_rules! string {
                () => {{
                    let (start, end) = (at + 1, next_stop(simd, bytes, at + 1));
                    if bytes[in_window(end)] == b'"' {
                        at = end + 1;
                        strings.add_plain(bytes, start, end - start)
                    } else if gives_sources {
                        stop!()
                    } else {
                        let whole = simd.compiled(
                            #[inline(always)]
                            || strings.add_whole(simd, window, start),
                        );
                        let Some((value, end)) = whole else { stop!() };
                        at = end;
                        value
                    }
                }};
            }
            macro_rules! literal {
                ($text:literal, $constant:expr) => {{
                    let end = at + $text.len();
                    if chunk_at(bytes, in_window(at)) != $text
                        || !ENDS_WORD[usize::from(bytes[in_window(end)])]
                    {
                        stop!()
                    }
                    at = end;
                    word($constant)
                }};
            }

            match expect {
                Expect::FirstKey if frame.kind == Kind::Shaped => {
                    read_key!(Cue::under(outer.parent_shape()));
                }
                Expect::Colon if bytes[in_window(at)] == b':' => {
                    (at, expect) = (at + 1, Expect::MemberValue)
                }
                Expect::FirstItem | Expect::NextItem | Expect::MemberValue | Expect::Separator => {}
                _ => stop!(),
            }
            let mut is_after_value = expect == Expect::Separator;
            'value: loop {
                if !std::mem::take(&mut is_after_value) {
                    let mut byte = bytes[in_window(at)];
                    if byte <= b' ' {
                        at = skip_whitespace(simd, bytes, at, in_lines);
                        byte = bytes[in_window(at)];
                    }
                    stack[in_window(top)] = if byte == b'"' {
                        string!()
                    } else if byte <= b'9' {
                        // The numbers of an array have a loop of their own. It need not note its
                        // commas, since a comma that a number follows is never a trailing one.
                        loop {
                            let Some((number, end)) = read_number(simd, bytes, at) else {
                                stop!()
                            };
                            let [next, after_next] = *chunk_at(bytes, in_window(end));
                            let value = match number {
                                _ if next != b',' && !ENDS_WORD[usize::from(next)] => stop!(),
                                Number::Float(value) if reads_floats => value.to_bits(),
                                Number::Integer {
                                    negative,
                                    magnitude,
                                } if magnitude < integer_bound => {
                                    safe_integer_slot(negative, magnitude)
                                }
                                Number::Integer {
                                    negative,
                                    magnitude,
                                } if reads_big_ints => {
                                    let Some(bits) = signed_bits(negative, magnitude) else {
                                        stop!()
                                    };
                                    tagged(slot::BIG_INT, 0, records.add(&[bits]))
                                }
                                _ => stop!(),
                            };
                            at = end;
                            if frame.kind != Kind::Array
                                || next != b','
                                || !matches!(after_next, b'-' | b'0'..=b'9')
                            {
                                break value;
                            }
                            stack[in_window(top)] = value;
                            (at, top, expect) = (end + 1, top + 1, Expect::NextItem);
                        }
                    } else if byte | 0x20 == b'{' {
                        if outer.depth() >= highest {
                            stop!()
                        }
                        // In ASCII, each closing bracket is two after its opening one.
                        if bytes[in_window(at + 1)] == byte + 2 {
                            at += 2;
                            tagged(
                                if byte == b'[' {
                                    slot::ARRAY
                                } else {
                                    slot::SHAPED
                                },
                                0,
                                0,
                            )
                        } else {
                            let parent_shape = frame.shape;
                            outer.push(frame);
                            at += 1;
                            if byte == b'[' {
                                frame = Frame::new(Kind::Array, top, parent_shape);
                                expect = Expect::FirstItem;
                            } else {
                                frame = Frame::new(Kind::Shaped, top, parent_shape);
                                expect = Expect::FirstKey;
                                read_key!(Cue::under(parent_shape));
                            }
                            continue 'value;
                        }
                    } else {
                        // The literals of an array have a loop of their own too.
                        while frame.kind == Kind::Array
                            && let Some((value, len)) = literal_in_run(bytes, at)
                        {
                            stack[in_window(top)] = value;
                            (at, top, expect) = (at + len, top + 1, Expect::NextItem);
                        }
                        match bytes[in_window(at)] {
                            b'n' => literal!(b"null", constant::NULL),
                            b'f' => literal!(b"false", constant::FALSE),
                            _ => literal!(b"true", constant::TRUE),
                        }
                    };
                    top += 1;
                    expect = Expect::Separator;
                }

                loop {
                    let byte = bytes[in_window(at)];
                    if byte == b',' {
                        comma = Some(at);
                        at += 1;
                        if frame.kind == Kind::Array {
                            expect = Expect::NextItem;
                            continue 'value;
                        }
                        expect = Expect::NextKey;
                        if frame.kind == Kind::Shaped {
                            read_key!(Cue::after(frame.shape));
                            continue 'value;
                        }
                        at = skip_whitespace(simd, bytes, at, in_lines);
                        let [quote, first] = *chunk_at(bytes, in_window(at));
                        // A key that starts with an escape may be an index too.
                        if frame.kind != Kind::Listed
                            || !reads_listed_keys
                            || outer.depth() == watched_depth
                            || quote != b'"'
                            || first == b'\\'
                        {
                            stop!()
                        }
                        let key_start = at;
                        stack[in_window(top)] = if first.is_ascii_digit() {
                            let (start, end) = (at + 1, next_stop(simd, bytes, at + 1));
                            if bytes[in_window(end)] != b'"' {
                                stop!()
                            }
                            at = end + 1;
                            index_slot(&bytes[start..end])
                                .unwrap_or_else(|| strings.add_plain(bytes, start, end - start))
                        } else {
                            string!()
                        };
                        if at - key_start > LONGEST_HASHED_KEY {
                            at = key_start;
                            stop!()
                        }
                        (top, expect) = (top + 1, Expect::Colon);
                        if bytes[in_window(at)] != b':' {
                            stop!()
                        }
                        (at, expect) = (at + 1, Expect::MemberValue);
                        continue 'value;
                    }
                    let base = usize::from(frame.base);
                    stack[base] = match (byte, frame.kind) {
                        (..=b' ', _) => {
                            let end = skip_whitespace(simd, bytes, at, in_lines);
                            if std::mem::replace(&mut at, end) == end {
                                stop!()
                            }
                            continue;
                        }
                        _ if outer.depth() <= lowest => stop!(),
                        (b']', Kind::Array) => records.add_array(&stack[base..top]),
                        (b'}', Kind::Shaped) => records.add_shaped(frame.shape, &stack[base..top]),
                        (b'}', Kind::Listed) if reads_listed_keys => {
                            records.add_listed(&stack[base..top])
                        }
                        _ => stop!(),
                    };
                    (at, top) = (at + 1, base + 1);
                    frame = outer.pop();
                }
            }
        }

        outer.push(frame);
        self.at = at;
        self.output.set_top(top);
        reading.progress.set_expect(expect);
        if let Some(comma) = comma {
            reading.locator.mark_comma(comma);
        }
    }
}
