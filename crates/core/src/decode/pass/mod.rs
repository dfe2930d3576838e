//! The grammar: one reading's way through one window.
//!
//! `step` reads any token, and finds every fault. After each token one of two *lanes* may take
//! over, for as long as the text is ordinary: `fast` for what is built, and `skip` for what is only
//! validated. A lane stops in front of whatever it does not know, so a new feature needs only to
//! work in `step` and to keep the lanes away. The tests compare them with `step` alone.

mod bad_lines;
mod comments;
mod containers;
mod fast;
mod keys;
mod limits;
mod partial;
mod reading;
mod selection;
mod skip;
mod step;
mod strings;
mod words;

pub use reading::Reading;

use crate::decode::error::{Error, Fault};
use crate::decode::input::{Place, Window};
use crate::decode::keys::Shapes;
use crate::decode::output::{Output, OutputMemory, Sections};
use crate::decode::state::{Expect, Token};
use crate::simd::Simd;
use crate::tape::decode::scan_option;

type Outcome<T = ()> = Result<T, Box<Error>>;

/// A window to scan, and where the result goes.
pub struct Request<'a> {
    pub window: &'a Window,
    pub is_last: bool,
    pub shapes: &'a mut Shapes,
    pub memory: &'a mut OutputMemory,
    pub tape: &'a mut [u64],
    pub uses_lanes: bool,
}

/// What has come of a window. After an error, the tape holds what came before it.
#[derive(Debug)]
pub struct Scanned {
    pub sections: Sections,
    pub error: Option<Box<Error>>,
    pub has_bad_lines: bool,
    /// The last value's line has not ended well, or not yet.
    pub line_is_open: bool,
    /// With `FIRST_VALUE`: the offset at which the value ends. The reading is then over.
    pub value_end: Option<u64>,
    /// With `OPEN_STRINGS`: where on the tape the next piece of a cut string is.
    pub open_string: Option<usize>,
}

struct Pass<'a, S> {
    simd: S,
    reading: &'a mut Reading,
    window: &'a Window,
    at: usize,
    /// Where the text that can be read ends: with the window, or at something malformed.
    end: usize,
    /// Whether the input ends there.
    is_last: bool,
    output: Output<'a>,
    shapes: &'a mut Shapes,
    uses_lanes: bool,
    /// With `FIRST_VALUE`: where the value ends, once it has.
    value_end: Option<Place>,
}

/// # Panics
/// If the reading has not been started, or is over.
#[inline(always)]
pub fn scan(simd: impl Simd, reading: &mut Reading, request: Request) -> Scanned {
    assert!(reading.nesting.is_started(), "no document is being read");
    reading.follow_shapes(request.shapes.generation());
    let window = request.window;
    let mut pass = Pass {
        simd,
        output: Output::new(request.memory, request.tape, window, reading.was_discarding),
        reading,
        window,
        at: 0,
        end: 0,
        is_last: request.is_last,
        shapes: request.shapes,
        uses_lanes: request.uses_lanes,
        value_end: None,
    };
    pass.run()
}

impl<S: Simd> Pass<'_, S> {
    fn run(&mut self) -> Scanned {
        let is_last_window = self.is_last;
        let error = loop {
            let mut outcome = self.read(is_last_window);
            if self.has(scan_option::PARTIAL) {
                outcome = outcome.or_else(|error| self.close_cut_document(error));
            }
            match outcome {
                Err(error) if self.has(scan_option::SKIP_BAD_LINES) => self.abandon_line(*error),
                _ => break outcome.err(),
            }
        };
        self.spill();

        let is_over = is_last_window || error.is_some() || self.value_end.is_some();
        let open_string = if is_over {
            None
        } else {
            self.show_open_string()
        };
        let is_after_value = self.has(scan_option::LINES) && self.expect() == Expect::End;
        let reading = &mut *self.reading;
        reading.was_discarding = self.output.is_discarding();
        if is_over {
            reading.release();
        }
        Scanned {
            sections: self.output.finish(self.shapes),
            has_bad_lines: reading.bad_lines.has_any(),
            line_is_open: is_after_value && (error.is_some() || !self.is_last)
                || reading.bad_lines.spoils_last_value(),
            value_end: self.value_end.map(|end| reading.input.position(end).offset),
            open_string,
            error,
        }
    }

    /// Reads on to the end of the window, or to a fault.
    #[inline(always)]
    fn read(&mut self, is_last_window: bool) -> Outcome {
        if self.token() == Token::BadLine {
            self.pass_bad_line(is_last_window);
        }
        let malformed = self.reading.input.next_fault_index();
        self.end = malformed.unwrap_or(self.window.len());
        self.is_last = is_last_window && malformed.is_none();
        let outcome = self.simd.compiled(
            #[inline(always)]
            || self.read_tokens(),
        );
        // An item's size is known only now and then, but it was passed before any other fault.
        self.check_item_size()?;
        outcome.and_then(|()| self.end_window())
    }

    #[inline(always)]
    fn read_tokens(&mut self) -> Outcome {
        while self.step()? {
            if !self.uses_lanes {
                continue;
            }
            if self.needs_no_keys() {
                if self.can_use_skip_lane() {
                    self.simd.compiled(
                        #[inline(always)]
                        || self.run_skip_lane(),
                    );
                }
            } else if self.can_use_fast_lane() {
                self.simd.compiled(
                    #[inline(always)]
                    || self.run_fast_lane(),
                );
            }
        }
        Ok(())
    }

    fn end_window(&mut self) -> Outcome {
        if self.token() == Token::Remainder {
            return Ok(());
        }
        if let Some(fault) = self.reading.input.next_fault() {
            return self.fail_here(fault);
        }
        if self.is_last {
            return self.end_input();
        }
        let reading = &mut *self.reading;
        reading.locator.leave(self.simd, self.window);
        reading.item_size.leave_window();
        if reading.settings.has(scan_option::SKIP_BAD_LINES) {
            reading.bad_lines.leave_window(self.window, &reading.input);
        }
        Ok(())
    }

    /// Whether any of these options is set.
    #[inline(always)]
    fn has(&self, options: u32) -> bool {
        self.reading.settings.has(options)
    }

    #[inline(always)]
    fn expect(&self) -> Expect {
        self.reading.progress.expect()
    }

    #[inline(always)]
    fn token(&self) -> Token {
        self.reading.progress.token()
    }

    /// How many containers are open.
    #[inline(always)]
    fn depth(&self) -> usize {
        self.reading.nesting.depth()
    }

    #[inline(always)]
    fn guards_keys(&self) -> bool {
        self.has(scan_option::REFUSE_DUPLICATE_KEYS | scan_option::REFUSE_PROTO_KEYS)
    }

    /// Whether neither the builder nor a guard will look at the keys of the value being read.
    #[inline(always)]
    fn needs_no_keys(&self) -> bool {
        self.output.is_discarding() && !self.guards_keys()
    }

    fn place_here(&self) -> Place {
        self.reading.locator.at(self.simd, self.window, self.at)
    }

    fn place_of_token(&self) -> Place {
        self.reading.locator.token(self.simd, self.window)
    }

    #[cold]
    fn fail<T>(&self, fault: Fault, place: Place) -> Outcome<T> {
        Err(Box::new(Error {
            fault,
            position: self.reading.input.position(place),
        }))
    }

    #[cold]
    fn fail_here<T>(&self, fault: Fault) -> Outcome<T> {
        self.fail(fault, self.place_here())
    }

    #[cold]
    fn fail_at_token<T>(&self, fault: Fault) -> Outcome<T> {
        self.fail(fault, self.place_of_token())
    }
}
