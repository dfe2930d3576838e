//! Does what the matcher decides, so that only the chosen values reach the tape.
//!
//! Between them the output is discarding. The text there is read by the same rules, and so has the
//! same faults. Most of it goes through `skip`, which makes nothing in the first place.

use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::number::safe_integer_slot;
use crate::decode::select::Fate;
use crate::decode::state::Kind;
use crate::simd::Simd;
use crate::tape::decode::{constant, int, match_event, scan_option, word};

impl<S: Simd> Pass<'_, S> {
    /// Whether the matcher judges each member of the innermost container, or each document.
    #[inline(always)]
    pub fn is_at_matcher(&self) -> bool {
        self.reading.matcher.is_active() && self.depth() == self.reading.matcher.depth()
    }

    /// A value begins at the matcher. A member of an object has been judged by its key already.
    pub fn select_value(&mut self) {
        if self.depth() == 0 {
            self.reading.matcher.begin_document();
            if self.reading.matcher.is_in_item() && self.report_step() {
                self.output.push(word(constant::NULL));
            }
        } else if self.is_in_array() {
            let index = self.reading.matcher.begin_element();
            if self.report_step() {
                self.output.push(safe_integer_slot(false, index));
            }
        }
        self.begin_item();
        let matcher = &self.reading.matcher;
        match matcher.fate() {
            Fate::Build | Fate::Enter if matcher.is_in_item() => self.output.stop_discarding(),
            _ => self.output.start_discarding(),
        }
    }

    /// A value begins, and the matcher has had its say. Tells the converters where it is.
    pub fn follow_converters(&mut self) {
        let (depth, in_array) = (self.depth(), self.is_in_array());
        let converters = &mut self.reading.converters;
        if self.reading.matcher.has_item_at(depth) {
            converters.begin_item();
        } else if in_array && depth > 0 && depth == converters.watched_depth() {
            converters.begin_element();
        }
        if self.output.is_discarding() {
            converters.end_member();
        }
    }

    /// A key at the matcher. Says whether its member is part of an object that is being built.
    pub fn select_key(&mut self, key: &[u8]) -> bool {
        let reading = &mut *self.reading;
        let is_in_item = reading.matcher.is_in_item();
        reading.matcher.begin_member(key);
        if reading.settings.has(scan_option::REMOVE_PROTO_KEYS) {
            reading.nesting.set_is_at_constructor(key == b"constructor");
            // The builder removes a `constructor` only if it sees the `prototype` in it.
            if key == b"prototype" && reading.nesting.parent().is_at_constructor {
                reading.matcher.hold_place();
            }
        }
        let is_built = is_in_item && reading.matcher.fate() != Fate::Skip;
        if is_built {
            self.output.stop_discarding();
        }
        is_built
    }

    /// Tells `iterfind` that the current member is a match, or on the way to one. If this returns
    /// true, the member's key or index must be pushed next.
    pub fn report_step(&mut self) -> bool {
        let (matcher, depth) = (&self.reading.matcher, self.depth());
        let is_searching = matcher.searched_depth() == depth;
        if !self.has(scan_option::FIND) || matcher.fate() == Fate::Skip || !is_searching {
            return false;
        }
        let kind = match matcher.is_in_item() {
            true => match_event::MATCH,
            false => match_event::ON_THE_WAY,
        };
        self.report(depth as u64 * u64::from(match_event::KINDS) + u64::from(kind));
        true
    }

    /// Tells `iterfind` that the line with the last matches has ended well.
    pub fn report_line_end(&mut self) {
        self.report(match_event::LINE_END.into());
        self.output.start_discarding();
    }

    fn report(&mut self, event: u64) {
        self.output.stop_discarding();
        // The stack has a slot for each unit of input, and reports can come faster than that.
        if self.output.top() > self.at {
            self.spill();
        }
        let event = i32::try_from(event).map_or((event as f64).to_bits(), int);
        self.output.push(event);
    }

    /// A primitive ends at the matcher, and is about to be pushed.
    pub fn select_primitive(&mut self) -> Outcome {
        let matcher = &self.reading.matcher;
        if matcher.is_on_way_to_array() {
            return self.fail_at_token(match matcher.must_be_array() {
                true => Fault::NotAnArray,
                false => Fault::NotFound,
            });
        }
        self.end_item(self.depth())
    }

    /// Opens a container that the matcher's paths go through.
    pub fn open_on_path(&mut self, kind: Kind) -> Outcome {
        if kind != Kind::Array && self.reading.matcher.must_be_array() {
            return self.fail_here(Fault::NotAnArray);
        }
        let is_built = self.reading.matcher.is_in_item();
        if is_built {
            self.push_frame(kind);
        } else {
            self.output.stop_discarding();
            self.reading.nesting.push_searched(kind);
        }
        // A shape would have only the keys that are picked, and the guards must see them all.
        if kind != Kind::Array && (!is_built || self.guards_keys()) {
            self.drop_shape(self.depth());
        }
        self.reading.matcher.enter();
        self.output.start_discarding();
        Ok(())
    }

    /// Refuses to close a container in which the JSON Pointer has found nothing.
    #[inline(always)]
    pub fn check_pointer_was_found(&self) -> Outcome {
        match self.reading.matcher.is_dead_end(self.depth()) {
            true => self.fail_here(Fault::NotFound),
            false => Ok(()),
        }
    }

    /// Closes the container that the matcher is in, or one of that container's members.
    pub fn close_selected(&mut self) -> Outcome {
        let depth = self.depth();
        self.end_item(depth - 1)?;
        if depth > self.reading.matcher.depth() {
            self.build_container();
        } else {
            self.output.stop_discarding();
            match depth > self.reading.matcher.searched_depth() {
                true => self.build_container(),
                false => self.pop_frame(),
            }
            self.reading.matcher.leave();
        }
        self.end_selected_value();
        Ok(())
    }

    /// A value at the matcher is complete.
    pub fn end_selected_value(&mut self) {
        if self.reading.matcher.fate() == Fate::Placeholder {
            self.output.stop_discarding();
            self.output.push(word(constant::NULL));
        }
        self.reading.matcher.end_member();
        self.output.start_discarding();
    }
}
