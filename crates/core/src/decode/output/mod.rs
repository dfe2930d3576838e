//! What the scanner makes of a window. `crate::tape::decode` describes the format.
//!
//! The members of the open containers gather on a stack, and become one record when their
//! container closes. While a value is passed over, the output is *discarding*: the grammar goes on
//! as ever, and whatever it makes meanwhile is taken back.

mod records;
mod string_pool;

pub use records::Records;
pub use string_pool::Strings;

use std::ops::Range;

use self::string_pool::Extent;
use crate::decode::input::{Window, in_window};
use crate::decode::keys::Shapes;
use crate::decode::text::canonical;
use crate::tape::decode::{slot, tag_of, tagged};

/// It is emptied at the end of each window, and no unit of input adds more than one slot.
pub type Stack = [u64; 1 << 16];

/// The memory that each window's output reuses.
pub struct OutputMemory {
    stack: Box<Stack>,
    steps: Vec<u64>,
    strings: Strings,
}

impl OutputMemory {
    pub fn new() -> Self {
        Self {
            stack: bytemuck::zeroed_box(),
            steps: Vec::new(),
            strings: Strings::new(),
        }
    }

    pub fn strings(&self) -> &Strings {
        &self.strings
    }

    pub fn release_strings(&mut self) {
        self.strings.clear();
    }
}

/// Where the parts of a finished tape start. The records come before them all.
#[derive(Debug)]
pub struct Sections {
    pub first_definition: usize,
    pub first_key_string: usize,
    pub first_step: usize,
    pub end: usize,
}

/// How much had been made when discarding began. Later records may stay: nothing points to them.
#[derive(Clone, Copy, Default)]
struct Checkpoint {
    top: usize,
    strings: Extent,
}

pub struct Output<'a> {
    stack: &'a mut Stack,
    top: usize,
    records: Records<'a>,
    steps: &'a mut Vec<u64>,
    strings: &'a mut Strings,
    is_discarding: bool,
    checkpoint: Checkpoint,
}

impl<'a> Output<'a> {
    #[inline(always)]
    pub fn new(
        memory: &'a mut OutputMemory,
        tape: &'a mut [u64],
        window: &Window,
        is_discarding: bool,
    ) -> Self {
        memory.steps.clear();
        memory.strings.start(window);
        Self {
            stack: &mut memory.stack,
            top: 0,
            records: Records::new(tape),
            steps: &mut memory.steps,
            strings: &mut memory.strings,
            is_discarding,
            checkpoint: Checkpoint::default(),
        }
    }

    #[inline(always)]
    pub fn strings(&mut self) -> &mut Strings {
        self.strings
    }

    /// Returns where the slots went.
    #[inline(always)]
    pub fn add_record(&mut self, slots: &[u64]) -> usize {
        self.records.add(slots)
    }

    /// The slot for a string, of which JavaScript makes what `kind` says.
    pub fn add_numeral(&mut self, kind: u16, text: u64) -> u64 {
        tagged(slot::NUMERAL, kind.into(), self.records.add(&[text]))
    }

    /// How many slots are on the stack.
    #[inline(always)]
    pub fn top(&self) -> usize {
        self.top
    }

    #[inline(always)]
    pub fn push(&mut self, slot: u64) {
        self.stack[in_window(self.top)] = slot;
        self.top += 1;
    }

    /// Replaces the slots from `base` on with the one that `record` makes of them.
    #[inline(always)]
    pub fn fold(&mut self, base: usize, record: impl FnOnce(&mut Records, &[u64]) -> u64) {
        let value = record(&mut self.records, &self.stack[base..self.top]);
        self.top = base;
        self.push(value);
    }

    /// Replaces the slots from `base` on with what `change` makes of them.
    pub fn rewrite(&mut self, base: usize, change: impl FnOnce(&[u64]) -> Vec<u64>) {
        let slots = change(&self.stack[base..self.top]);
        self.top = base;
        slots.into_iter().for_each(|slot| self.push(slot));
    }

    /// For the fast lane, which keeps the top of the stack in a register and ends with `set_top`.
    #[inline(always)]
    pub fn lend(&mut self) -> (&mut Stack, &mut Records<'a>, &mut Strings) {
        (self.stack, &mut self.records, self.strings)
    }

    #[inline(always)]
    pub fn set_top(&mut self, top: usize) {
        self.top = top;
    }

    #[inline(always)]
    pub fn is_discarding(&self) -> bool {
        self.is_discarding
    }

    #[inline(always)]
    pub fn start_discarding(&mut self) {
        if !std::mem::replace(&mut self.is_discarding, true) {
            self.checkpoint = Checkpoint {
                top: self.top,
                strings: self.strings.extent(),
            };
        }
    }

    #[inline(always)]
    pub fn stop_discarding(&mut self) {
        if std::mem::take(&mut self.is_discarding) {
            self.top = self.checkpoint.top;
            self.strings.truncate(self.checkpoint.strings);
        }
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub fn add_open_step(&mut self, is_object: bool) {
        self.steps.push(tagged(slot::OPEN, 0, is_object.into()));
    }

    /// Hands over the record that `record` makes of these slots of the stack.
    #[inline(always)]
    pub fn add_part_step(
        &mut self,
        members: Range<usize>,
        record: impl FnOnce(&mut Records, &[u64]) -> u64,
    ) {
        let part = record(&mut self.records, &self.stack[members]);
        self.steps.push(part);
    }

    /// Closings in a row share a step: a cut document can have more of them than the tape holds.
    pub fn add_close_step(&mut self) {
        match self.steps.last_mut() {
            Some(last) if tag_of(*last) == slot::CLOSE => *last += 1,
            _ => self.steps.push(tagged(slot::CLOSE, 0, 0)),
        }
    }

    /// Completes the tape with the shapes that are new, and then the steps.
    #[inline(always)]
    pub fn finish(&mut self, shapes: &mut Shapes) -> Sections {
        let (first_definition, first_key_string) = (self.records.end(), self.strings.count());
        for shape in shapes.take_unannounced() {
            self.records.add(&[shapes.parent(shape).into()]);
            let key = canonical::units_of(shapes.key(shape));
            self.strings.add_unpooled(key);
        }
        let first_step = self.records.add(self.steps);
        Sections {
            first_definition,
            first_key_string,
            first_step,
            end: self.records.end(),
        }
    }
}
