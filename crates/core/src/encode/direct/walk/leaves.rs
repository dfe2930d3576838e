//! Keys, and the values without members.

use ujson_v8::{BigInt, Chars, Literal, Object, Text};

use super::{Step, UNITS_IN_A_STEP, Walk};
use crate::encode::cursor::Cursor;
use crate::encode::direct::big_int::{MOST_DIGITS, is_safe_integer, write_big_int};
use crate::encode::direct::chars::{Latin1, Run, Utf16};
use crate::encode::direct::date::write_date;
use crate::encode::escape::Source;
use crate::encode::float::write_number;
use crate::encode::integer::write_integer;
use crate::encode::layout::{After, Spacing};
use crate::encode::writer::LITERALS;
use crate::simd::{BLOCK, Simd};
use crate::tape::encode::{direct_rule as rule, literal};
use crate::utf16::is_high_surrogate;

/// A rope of more parts is left to the walker, since V8 joins them sooner than they are written.
const MOST_PARTS: usize = 256;

impl<'heap, S: Simd, P: Spacing> Walk<'heap, '_, S, P> {
    #[inline(always)]
    pub(super) fn integer(&self, out: &mut Cursor, integer: i32) -> Step {
        // Unlike a float, an integer is seldom negative, so here a branch is the quicker way.
        if integer < 0 {
            out.byte(b'-');
        }
        write_integer(out, false, integer.unsigned_abs().into());
        Step::Written
    }

    #[inline(always)]
    pub(super) fn literal(&self, out: &mut Cursor, value: Literal) -> Step {
        let index = match value {
            Literal::Null => literal::NULL,
            Literal::False => literal::FALSE,
            Literal::True => literal::TRUE,
        };
        out.padded(&LITERALS[index as usize]);
        Step::Written
    }

    #[inline(always)]
    pub(super) fn number(&self, out: &mut Cursor, number: f64) -> Step {
        if !number.is_finite() {
            return out.aside(|out| self.non_finite(out, number));
        }
        write_number(out, number, self.settings);
        Step::Written
    }

    #[cold]
    fn non_finite(&self, out: &mut Cursor, number: f64) -> Step {
        let index = match number {
            _ if self.plain.has_rule(rule::NON_FINITE_AS_NULL) => literal::NULL,
            f64::INFINITY => literal::INFINITY,
            f64::NEG_INFINITY => literal::NEGATIVE_INFINITY,
            _ => literal::NAN,
        };
        out.padded(&LITERALS[index as usize]);
        Step::written_if(
            self.plain
                .has_rule(rule::NON_FINITE_AS_NULL | rule::NON_FINITE_AS_LITERAL),
        )
    }

    #[inline(always)]
    pub(super) fn date(&mut self, out: &mut Cursor, date: Object<'heap>, time: f64) -> Step {
        if !self.plain.is_date(date) {
            return Step::Declined;
        }
        write_date(out, time);
        Step::Written
    }

    #[inline(never)]
    pub(super) fn big_int(&mut self, out: &mut Cursor, number: BigInt) -> Step {
        let is_quoted = self.plain.has_rule(rule::QUOTE_BIG_INTS);
        let is_refused =
            self.plain.has_rule(rule::CANONICAL) && !is_quoted && !is_safe_integer(number);
        if is_refused || number.digits.len() > MOST_DIGITS || !self.plain.are_big_ints() {
            return Step::Declined;
        }
        out.first([b'"'], is_quoted.into());
        write_big_int(out, number);
        out.first([b'"'], is_quoted.into());
        Step::Written
    }

    /// A key, with what comes before and after it.
    #[inline(always)]
    pub(super) fn name(&mut self, out: &mut Cursor, name: Text<'heap>, after: After) -> bool {
        if let Some(bytes) = name.latin1()
            && self.usual_name(out, bytes, after)
        {
            return true;
        }
        self.spacing.before_member(out, after, self.depth);
        let is_written = self.any_string(out, name);
        self.spacing.after_key(out);
        is_written
    }

    /// The same for a key of at most a block, with nothing to escape. Any other is not written.
    #[inline(always)]
    pub(super) fn usual_name(&self, out: &mut Cursor, bytes: &[u8], after: After) -> bool {
        let length @ ..=BLOCK = Latin1(bytes).len() else {
            return false;
        };
        let block = Latin1(bytes).last_block(self.simd);
        let is_clean = self.escaper.find(self.simd, &block, length) == 0;
        if is_clean {
            self.spacing
                .bare_key(out, &block, length, after, self.depth);
        }
        is_clean
    }

    #[inline(always)]
    pub(super) fn index(&self, out: &mut Cursor, index: u32, after: After) -> bool {
        self.spacing.before_member(out, after, self.depth);
        out.byte(b'"');
        write_integer(out, false, index.into());
        out.byte(b'"');
        self.spacing.after_key(out);
        true
    }

    #[inline(always)]
    pub(super) fn string(&mut self, out: &mut Cursor, text: Text<'heap>) -> bool {
        match text.latin1() {
            Some(bytes) if Latin1(bytes).len() <= UNITS_IN_A_STEP => {
                out.byte(b'"');
                self.escaper.write(self.simd, out, Latin1(bytes));
                out.byte(b'"');
                true
            }
            _ => self.any_string(out, text),
        }
    }

    #[inline(always)]
    fn any_string(&mut self, out: &mut Cursor, text: Text<'heap>) -> bool {
        self.compiled(
            out,
            #[inline(always)]
            move |walk, out| {
                if out.at + text.length() >= walk.room_end {
                    return false;
                }
                out.byte(b'"');
                walk.later_parts.clear();
                let (mut part, mut parts) = (Some(text), 1);
                while let Some(text) = part {
                    let run = text.first_run(|later| {
                        walk.later_parts.push(later);
                        parts += 1;
                        parts <= MOST_PARTS
                    });
                    let is_written = match run {
                        Some(Chars::Latin1(bytes)) => walk.in_steps(out, Latin1(bytes)),
                        Some(Chars::Utf16(bytes, units)) => {
                            walk.may_write(units) && walk.in_steps(out, Utf16(bytes, units))
                        }
                        None => false,
                    };
                    if !is_written {
                        return false;
                    }
                    part = walk.later_parts.pop();
                }
                out.byte(b'"');
                true
            },
        )
    }

    /// The walker takes a surrogate pair that two parts of a rope share, and refuses lone ones.
    #[inline(always)]
    fn may_write(&self, units: &[u16]) -> bool {
        let may_be_cut =
            !self.later_parts.is_empty() && units.last().copied().is_some_and(is_high_surrogate);
        let is_well_formed =
            || char::decode_utf16(units.iter().copied()).all(|decoded| decoded.is_ok());
        !may_be_cut && (!self.plain.has_rule(rule::CANONICAL) || is_well_formed())
    }

    /// Returns false if the room runs out.
    #[inline(always)]
    fn in_steps(&self, out: &mut Cursor, mut chars: impl Run) -> bool {
        while out.at < self.room_end {
            let mut count = chars.len();
            if count > UNITS_IN_A_STEP {
                let is_in_pair = is_high_surrogate(chars.skip(UNITS_IN_A_STEP - 1).first());
                count = UNITS_IN_A_STEP - usize::from(is_in_pair);
            }
            self.escaper.write(self.simd, out, chars.take(count));
            if count == chars.len() {
                return true;
            }
            chars = chars.skip(count);
        }
        false
    }
}
