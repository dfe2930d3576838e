//! Does what the matcher decides, so that only the chosen values reach the tape.
//!
//! Between them the scanner is *muted*. It reads by the same rules, and so finds the same faults,
//! but whatever it makes meanwhile is taken back. Most of that text goes through `skip`, which
//! makes nothing in the first place.

use super::containers::Kind;
use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::number::numeral::safe_integer_slot;
use crate::decode::output::string_pool::Extent;
use crate::decode::select::matcher::Fate;
use crate::simd::Simd;
use crate::tape::decode::{constant, int, match_event, scan_option, word};

/// How much had been made when the scanner was muted. Later records may stay: nothing points to them.
#[derive(Clone, Copy)]
pub struct Kept {
    pub top: usize,
    pub strings: Extent,
}

impl<S: Simd> Pass<'_, S> {
    /// The depth down to which the matcher must see each value, and the fast lane stays out.
    #[inline(always)]
    pub fn floor(&self) -> usize {
        self.scanner.matcher.depth()
    }

    #[inline(always)]
    pub fn is_at_floor(&self) -> bool {
        self.scanner.matcher.is_active && self.depth() == self.floor()
    }

    #[inline(always)]
    pub fn mute(&mut self) {
        if !std::mem::replace(&mut self.scanner.is_muted, true) {
            self.kept = Kept {
                top: self.top,
                strings: self.strings.extent(),
            };
        }
    }

    #[inline(always)]
    pub fn unmute(&mut self) {
        if std::mem::take(&mut self.scanner.is_muted) {
            self.top = self.kept.top;
            self.strings.truncate(self.kept.strings);
        }
    }

    /// A value begins at the floor. A member of an object has been judged by its key already.
    pub fn select_value(&mut self) {
        if self.depth() == 0 {
            self.scanner.matcher.begin_document();
            if self.scanner.matcher.item_depth.is_some() && self.report_step() {
                self.push(word(constant::NULL));
            }
        } else if self.frame().kind == Kind::Array {
            let index = self.scanner.matcher.begin_element();
            if self.report_step() {
                self.push(safe_integer_slot(false, index));
            }
        }
        self.begin_item();
        let matcher = &self.scanner.matcher;
        match matcher.fate {
            Fate::Build | Fate::Enter if matcher.item_depth.is_some() => self.unmute(),
            _ => self.mute(),
        }
    }

    /// A key at the floor. Says whether its member is part of an object that is being built.
    pub fn select_key(&mut self, key: &[u8]) -> bool {
        let is_in_item = self.scanner.matcher.item_depth.is_some();
        self.scanner.matcher.begin_member(key);
        if self.has(scan_option::REMOVE_PROTO_KEYS) {
            self.frame_mut().is_at_constructor = key == b"constructor";
            // The builder removes a `constructor` only if it sees the `prototype` in it.
            if key == b"prototype"
                && is_in_item
                && self.scanner.matcher.fate == Fate::Skip
                && self.scanner.frames[self.depth() - 1].is_at_constructor
            {
                self.scanner.matcher.fate = Fate::Blank;
            }
        }
        let is_kept = is_in_item && self.scanner.matcher.fate != Fate::Skip;
        if is_kept {
            self.unmute();
        }
        is_kept
    }

    /// Tells `iterfind` that the current member is a match, or on the way to one. If this returns
    /// true, the member's key or index must be pushed next.
    pub fn report_step(&mut self) -> bool {
        let (matcher, depth) = (&self.scanner.matcher, self.depth());
        let is_searching = matcher.searched_depth() == depth;
        if !self.has(scan_option::FIND) || matcher.fate == Fate::Skip || !is_searching {
            return false;
        }
        let kind = match matcher.item_depth {
            Some(_) => match_event::MATCH,
            None => match_event::ON_THE_WAY,
        };
        self.report(depth as u64 * u64::from(match_event::KINDS) + u64::from(kind));
        true
    }

    /// Tells `iterfind` that the line with the last matches has ended well.
    pub fn report_line_end(&mut self) {
        self.report(match_event::LINE_END.into());
        self.mute();
    }

    fn report(&mut self, event: u64) {
        self.unmute();
        // The stack has a slot for each unit of input, and reports can come faster than that.
        if self.top > self.at {
            self.spill();
        }
        self.push(i32::try_from(event).map_or((event as f64).to_bits(), int));
    }

    /// A primitive ends at the floor, and is about to be pushed.
    pub fn select_primitive(&mut self) -> Outcome {
        if self.is_on_way_to_array() {
            return self.fail_at_token(match self.scanner.matcher.member_has_wildcard() {
                true => Fault::NotAnArray,
                false => Fault::NotFound,
            });
        }
        self.end_item(self.depth())
    }

    /// Opens a container that paths go through.
    pub fn open_level(&mut self, kind: Kind) -> Outcome {
        if self.is_on_way_to_array()
            && kind != Kind::Array
            && self.scanner.matcher.member_has_wildcard()
        {
            return self.fail_here(Fault::NotAnArray);
        }
        let is_built = self.scanner.matcher.item_depth.is_some();
        if is_built {
            self.push_frame(kind);
        } else {
            self.unmute();
            self.push_searched_frame(kind);
        }
        // A shape would have only the keys that are kept, and the guards must see them all.
        if kind != Kind::Array && (!is_built || self.guards_keys()) {
            self.leave_trie(self.depth());
        }
        self.scanner.matcher.enter();
        self.mute();
        Ok(())
    }

    /// Refuses to close a container in which the JSON Pointer has found nothing.
    #[inline(always)]
    pub fn check_pointer_was_found(&self) -> Outcome {
        let matcher = &self.scanner.matcher;
        let is_dead_end = self.has(scan_option::AT_POINTER)
            && self.depth() == matcher.searched_depth()
            && !matcher.has_left_array
            && !matcher.level_has_wildcard();
        match is_dead_end {
            true => self.fail_here(Fault::NotFound),
            false => Ok(()),
        }
    }

    /// Closes a container at the floor, or one that is a member there.
    pub fn close_selected(&mut self) -> Outcome {
        let depth = self.depth();
        self.end_item(depth - 1)?;
        if depth > self.floor() {
            self.pop_frame();
        } else {
            self.unmute();
            match depth > self.scanner.matcher.searched_depth() {
                true => self.pop_frame(),
                false => self.pop_searched_frame(),
            }
            self.scanner.matcher.leave();
        }
        self.end_selected_value();
        Ok(())
    }

    /// A value at the floor is complete.
    pub fn end_selected_value(&mut self) {
        if self.scanner.matcher.fate == Fate::Blank {
            self.unmute();
            self.push(word(constant::NULL));
        }
        self.scanner.matcher.end_member();
        self.mute();
    }

    /// Whether the current member has to be the array at the JSON Pointer, or to hold it.
    fn is_on_way_to_array(&self) -> bool {
        let matcher = &self.scanner.matcher;
        self.has(scan_option::AT_POINTER)
            && matcher.fate == Fate::Enter
            && matcher.item_depth.is_none()
    }
}
