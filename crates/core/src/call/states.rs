//! Scanners or writers by id. JavaScript hands out the ids, and reuses them.

use super::{Failure, Outcome};

/// More than could be in use at once; it keeps a wrong id from claiming all memory.
const MOST_IDS: usize = 1 << 24;

#[derive(Default)]
pub struct States<T>(Vec<Option<Box<T>>>);

impl<T: Default> States<T> {
    /// A state comes into being when it is first named.
    #[inline(always)]
    pub fn get(&mut self, id: usize) -> Outcome<&mut T> {
        if id >= self.0.len() {
            self.make_room_for(id)?;
        }
        Ok(self.0[id].get_or_insert_with(Self::new_state))
    }

    #[cold]
    fn make_room_for(&mut self, id: usize) -> Outcome<()> {
        if id >= MOST_IDS {
            return Err(Failure::Misuse("too many documents at once"));
        }
        self.0.resize_with(id + 1, || None);
        Ok(())
    }

    #[cold]
    fn new_state() -> Box<T> {
        Box::default()
    }

    pub fn free(&mut self, id: usize) {
        if let Some(state) = self.0.get_mut(id) {
            *state = None;
        }
    }
}
