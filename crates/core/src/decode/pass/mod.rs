//! One scanner's way through one window.

pub mod bad_lines;
pub mod comments;
pub mod containers;
pub mod fast;
pub mod item_size;
pub mod keys;
pub mod partial;
pub mod selection;
pub mod skip;
pub mod step;
pub mod unquoted;

use self::selection::Kept;
use self::step::{Expect, Token};
use crate::decode::error::{Error, Fault};
use crate::decode::input::locator::{Mark, Place};
use crate::decode::input::window::{Window, in_window};
use crate::decode::keys::shapes::Shapes;
use crate::decode::output::records::Records;
use crate::decode::output::string_pool::Strings;
use crate::decode::scanner::{Scanner, Stack, Workspace};
use crate::decode::text::canonical;
use crate::simd::Simd;
use crate::tape::decode::scan_option;

pub type Outcome<T = ()> = Result<T, Box<Error>>;

/// Where things are on the tape. After an error it holds what came before.
#[derive(Debug)]
pub struct Scanned {
    pub first_definition: usize,
    pub first_key_string: usize,
    pub first_step: usize,
    pub end: usize,
    pub error: Option<Box<Error>>,
    /// The last value's line has not ended well, or not yet.
    pub line_is_open: bool,
}

pub struct Pass<'a, S> {
    pub simd: S,
    pub scanner: &'a mut Scanner,
    pub window: &'a Window,
    pub at: usize,
    /// Where the text that can be read ends: with the window, or at something malformed.
    pub end: usize,
    /// Whether the input ends there.
    pub is_last: bool,
    pub stack: &'a mut Stack,
    pub top: usize,
    pub records: Records<'a>,
    pub steps: &'a mut Vec<u64>,
    pub strings: &'a mut Strings,
    pub kept: Kept,
    pub shapes: &'a mut Shapes,
    uses_fast_lane: bool,
}

impl<'a, S: Simd> Pass<'a, S> {
    pub fn new(
        simd: S,
        scanner: &'a mut Scanner,
        workspace: &'a mut Workspace,
        tape: &'a mut [u64],
        is_last: bool,
    ) -> Self {
        workspace.steps.clear();
        workspace.strings.start(&workspace.window);
        Self {
            simd,
            end: 0,
            is_last,
            kept: Kept {
                top: 0,
                strings: workspace.strings.extent(),
            },
            uses_fast_lane: workspace.uses_fast_lane,
            scanner,
            window: &workspace.window,
            at: 0,
            stack: &mut workspace.stack,
            top: 0,
            records: Records::new(tape),
            steps: &mut workspace.steps,
            strings: &mut workspace.strings,
            shapes: &mut workspace.shapes,
        }
    }

    pub fn run(mut self) -> Scanned {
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

        let (first_definition, first_key_string) = (self.records.end, self.strings.count());
        for shape in self.shapes.take_unannounced() {
            self.records.add(&[self.shapes.parent(shape).into()]);
            self.strings
                .add_unpooled(canonical::units_of(self.shapes.key(shape)));
        }
        let first_step = self.records.add(self.steps);
        Scanned {
            first_definition,
            first_key_string,
            first_step,
            end: self.records.end,
            line_is_open: self.has(scan_option::LINES)
                && self.scanner.expect == Expect::End
                && (error.is_some() || !self.is_last),
            error,
        }
    }

    /// Reads on to the end of the window, or to a fault.
    #[inline(always)]
    fn read(&mut self, is_last_window: bool) -> Outcome {
        if self.scanner.token == Token::BadLine {
            self.pass_bad_line();
        }
        let malformed = self.scanner.input.next_fault_index();
        self.end = malformed.unwrap_or(self.window.len);
        self.is_last = is_last_window && malformed.is_none();
        let outcome = self.simd.compiled(
            #[inline(always)]
            || self.read_tokens(),
        );
        // An item's size is known only now and then, but it was passed before any other fault.
        self.measure_item()?;
        outcome.and_then(|()| self.end_window())
    }

    #[inline(always)]
    fn read_tokens(&mut self) -> Outcome {
        while self.step()? {
            if !self.uses_fast_lane {
                continue;
            }
            if self.needs_no_keys() {
                if self.can_skip() {
                    self.simd.compiled(
                        #[inline(always)]
                        || self.run_skip_lane(),
                    );
                }
            } else if self.depth() > self.floor() {
                self.simd.compiled(
                    #[inline(always)]
                    || self.run_fast_lane(),
                );
            }
        }
        Ok(())
    }

    fn end_window(&mut self) -> Outcome {
        if let Some(fault) = self.scanner.input.take_next_fault() {
            return self.fail_here(fault);
        }
        if self.is_last {
            return self.end_input();
        }
        self.scanner.locator.leave(self.simd, self.window);
        self.scanner.item_size.leave_window();
        Ok(())
    }

    #[inline(always)]
    pub fn has(&self, options: u32) -> bool {
        self.scanner.settings.has(options)
    }

    #[inline(always)]
    pub fn guards_keys(&self) -> bool {
        self.has(scan_option::REFUSE_DUPLICATE_KEYS | scan_option::REFUSE_PROTO_KEYS)
    }

    /// Whether neither the builder nor a guard will look at the keys of the value being read.
    #[inline(always)]
    pub fn needs_no_keys(&self) -> bool {
        self.scanner.is_muted && !self.guards_keys()
    }

    #[inline(always)]
    pub fn push(&mut self, slot: u64) {
        self.stack[in_window(self.top)] = slot;
        self.top += 1;
    }

    pub fn place(&self, mark: Mark) -> Place {
        self.scanner.locator.place(self.simd, self.window, mark)
    }

    #[cold]
    pub fn fail<T>(&self, fault: Fault, place: Place) -> Outcome<T> {
        Err(Box::new(Error {
            fault,
            position: self.scanner.input.position(place),
        }))
    }

    #[cold]
    pub fn fail_here<T>(&self, fault: Fault) -> Outcome<T> {
        self.fail(fault, self.place(Mark::InWindow(self.at)))
    }

    #[cold]
    pub fn fail_at_token<T>(&self, fault: Fault) -> Outcome<T> {
        self.fail(fault, self.place(self.scanner.locator.token))
    }
}
