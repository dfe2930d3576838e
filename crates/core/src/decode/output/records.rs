//! Moves the members of finished containers onto the tape.

use crate::tape::decode::{is_double, payload_of, scan_limit, slot, tag_of, tagged};

pub struct Records<'a> {
    tape: &'a mut [u64],
    end: usize,
}

impl<'a> Records<'a> {
    pub(super) fn new(tape: &'a mut [u64]) -> Self {
        Self {
            tape,
            end: scan_limit::FIRST_RECORD,
        }
    }

    pub(super) fn end(&self) -> usize {
        self.end
    }

    /// Returns where the slots went.
    #[inline(always)]
    pub fn add(&mut self, slots: &[u64]) -> usize {
        let start = self.end;
        self.end += slots.len();
        let target = &mut self.tape[start..self.end];
        // Most records are too small to be worth a call to memcpy.
        match slots.len() {
            0 => {}
            1 => target[0] = slots[0],
            len @ 2..=4 => {
                (target[0], target[1]) = (slots[0], slots[1]);
                (target[len - 2], target[len - 1]) = (slots[len - 2], slots[len - 1]);
            }
            _ => target.copy_from_slice(slots),
        }
        start
    }

    #[inline(always)]
    pub fn add_shaped(&mut self, shape: u16, values: &[u64]) -> u64 {
        tagged(slot::SHAPED, shape.into(), self.add(values))
    }

    #[inline(always)]
    pub fn add_listed(&mut self, members: &[u64]) -> u64 {
        tagged(slot::LISTED, members.len(), self.add(members))
    }

    #[inline(always)]
    pub fn add_array(&mut self, items: &[u64]) -> u64 {
        let start = self.add(items);
        let is_int = |item: u64| tag_of(item) == slot::INT;
        let mut tag = slot::ARRAY;
        if items
            .first()
            .is_some_and(|&first| is_int(first) || is_double(first))
        {
            let ints = items.iter().take_while(|&&item| is_int(item)).count();
            let doubles = items.iter().take_while(|&&item| is_double(item)).count();
            if ints == items.len() {
                tag = slot::INT_ARRAY;
            } else if doubles == items.len() {
                tag = slot::FLOAT_ARRAY;
            } else if items.iter().all(|&item| is_int(item) || is_double(item)) {
                tag = slot::FLOAT_ARRAY;
                for item in self.tape[start..self.end]
                    .iter_mut()
                    .filter(|item| is_int(**item))
                {
                    *item = f64::from(payload_of(*item).cast_signed()).to_bits();
                }
            }
        }
        tagged(tag, items.len(), start)
    }
}
