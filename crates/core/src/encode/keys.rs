//! The keys of known shapes, by id, ready to be copied under any options.

use super::cursor::{Cursor, Padded};
use super::escape::{may_be_escaped, write_plainly};
use super::writer::Settings;
use crate::tape::encode::write_limit;

const QUOTED: usize = 32;

struct Key {
    /// With its quotes; empty if it is too long, or its spelling depends on the options.
    quoted: Padded<QUOTED>,
    units: Box<[u16]>,
}

#[derive(Default)]
pub struct Keys(Vec<Key>);

impl Keys {
    /// The key's id, from 1, unless it is too long or the table is full.
    pub fn define(&mut self, units: &[u16]) -> Option<usize> {
        if units.len() > write_limit::KEY_LENGTH || self.0.len() == write_limit::KEYS {
            return None;
        }
        let mut quoted = Padded::EMPTY;
        if units.len() + 2 <= QUOTED && !units.iter().copied().any(may_be_escaped) {
            let bytes: Vec<u8> = units.iter().map(|unit| unit.to_le_bytes()[0]).collect();
            quoted = Padded::new(&[b"\"", &bytes[..], b"\""].concat());
        }
        self.0.push(Key {
            quoted,
            units: units.into(),
        });
        Some(self.0.len())
    }

    /// Returns false if there is no such key.
    #[inline(always)]
    pub fn write(&self, out: &mut Cursor, id: u16, settings: Settings) -> bool {
        let Some(key) = self.0.get(usize::from(id).wrapping_sub(1)) else {
            return false;
        };
        if key.quoted.len > 0 {
            out.padded(&key.quoted);
        } else {
            out.byte(b'"');
            out.aside(|out| write_plainly(out, &key.units, settings));
            out.byte(b'"');
        }
        true
    }
}
