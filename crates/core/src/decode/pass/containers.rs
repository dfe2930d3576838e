//! Opening and closing arrays and objects, and spilling those that no one record can hold.

use super::{Outcome, Pass};
use crate::decode::error::Fault;
use crate::decode::select::Fate;
use crate::decode::state::{Expect, Kind};
use crate::simd::Simd;
use crate::tape::decode::scan_option;

impl<S: Simd> Pass<'_, S> {
    #[inline(always)]
    pub fn is_in_array(&self) -> bool {
        self.reading.nesting.innermost().kind == Kind::Array
    }

    pub fn open(&mut self, kind: Kind) -> Outcome {
        let limit = self.reading.settings.max_depth;
        if self.depth() >= limit {
            return self.fail_here(Fault::TooDeep(limit));
        }
        if self.is_at_matcher() && self.reading.matcher.fate() == Fate::Enter {
            self.open_on_path(kind)?;
        } else if kind == Kind::Shaped && self.needs_no_keys() {
            self.push_frame(Kind::Listed);
        } else {
            self.push_frame(kind);
        }
        self.reading.converters.open(self.depth());
        self.pass_to(match kind {
            Kind::Array => Expect::FirstItem,
            _ => Expect::FirstKey,
        });
        Ok(())
    }

    #[inline(always)]
    pub fn push_frame(&mut self, kind: Kind) {
        if self.depth() >= self.reading.nesting.depth_to_spill_at() {
            self.spill();
        }
        self.reading.nesting.push(kind, self.output.top());
    }

    pub fn close(&mut self) -> Outcome {
        self.check_pointer_was_found()?;
        self.at += 1;
        self.end_container()
    }

    #[inline(always)]
    pub fn end_container(&mut self) -> Outcome {
        let (depth, reading) = (self.depth(), &mut *self.reading);
        reading.converters.close(depth);
        if reading.matcher.is_active() && depth <= reading.matcher.depth() + 1 {
            return self.close_selected();
        }
        self.build_container();
        Ok(())
    }

    /// Makes a value of the innermost container.
    pub fn build_container(&mut self) {
        let frame = self.reading.nesting.innermost();
        if self.depth() == self.reading.nesting.spilled_depth() {
            self.spill();
            if !self.output.is_discarding() {
                self.output.add_close_step();
            }
        } else {
            let base = frame.base.into();
            self.output.fold(base, |records, members| match frame.kind {
                Kind::Array => records.add_array(members),
                Kind::Shaped => records.add_shaped(frame.shape, members),
                Kind::ShapedInParts | Kind::Listed => records.add_listed(members),
            });
        }
        self.pop_frame();
    }

    #[inline(always)]
    pub fn pop_frame(&mut self) {
        self.reading.seen_keys.close(self.depth());
        self.reading.nesting.pop();
        self.end_value();
    }

    /// Hands over every open container that is being built, with the members that it has so far.
    pub fn spill(&mut self) {
        let (first, last) = (self.reading.nesting.spilled_depth(), self.depth());
        let was_discarding = self.output.is_discarding();
        self.output.stop_discarding();
        let last_built = match was_discarding {
            true => self.reading.matcher.depth(),
            false => last,
        };
        for depth in first..last_built + 1 {
            let nesting = &self.reading.nesting;
            if depth > first {
                self.output
                    .add_open_step(nesting.at(depth).kind != Kind::Array);
            }
            let end = match depth < last_built {
                true => nesting.at(depth + 1).base.into(),
                false => self.output.top(),
            };
            self.hand_over_members(depth, end);
        }
        // The trie may start afresh before such an object ends, and take its keys along.
        if self.has(scan_option::REFUSE_DUPLICATE_KEYS) {
            for depth in first..last + 1 {
                if self.reading.nesting.at(depth).kind == Kind::Shaped {
                    self.drop_shape(depth);
                }
            }
        }
        self.reading.nesting.mark_spilled();
        self.output.set_top(0);
        if was_discarding {
            self.output.start_discarding();
        }
    }

    /// The container at `depth` has its members on the stack, up to `end`.
    #[inline(always)]
    fn hand_over_members(&mut self, depth: usize, end: usize) {
        let frame = self.reading.nesting.at(depth);
        let members = usize::from(frame.base)..end;
        // An object with a shape may have a key that waits for its value.
        if members.is_empty() && frame.kind != Kind::Shaped {
            return;
        }
        let is_searched = depth <= self.reading.matcher.searched_depth();
        let shapes = &*self.shapes;
        self.output
            .add_part_step(members, |records, members| match frame.kind {
                Kind::Shaped => records.add_listed(&shapes.with_keys(frame.shape, members)),
                Kind::ShapedInParts | Kind::Listed if !is_searched => records.add_listed(members),
                _ => records.add_array(members),
            });
    }
}
