//! The keys of known shapes, by id, ready to be copied under any options.

use super::cursor::{Cursor, Padded};
use super::escape::{Escaper, Text, may_be_escaped};
use super::writer::Settings;
use crate::simd::{BLOCK, Simd};
use crate::tape::encode::write_limit;
use crate::utf16;

const QUOTED: usize = 32;

/// The two parts of a [`Text`].
type KeptText = (Box<[u16]>, Box<[u8]>);

#[derive(Default)]
pub struct Keys {
    /// With quotes; empty for a key that is too long, or whose spelling depends on the options.
    quoted: Vec<Padded<QUOTED>>,
    texts: Vec<KeptText>,
}

impl Keys {
    /// The key's id, from 1, unless it is too long or the table is full.
    pub fn define(&mut self, units: &[u16]) -> Option<usize> {
        if units.len() > write_limit::KEY_LENGTH || self.quoted.len() == write_limit::KEYS {
            return None;
        }
        let mut bytes = vec![0; units.len() + BLOCK];
        utf16::narrow(units, &mut bytes);
        let is_fixed = units.len() + 2 <= QUOTED && !units.iter().copied().any(may_be_escaped);
        self.quoted.push(match is_fixed {
            true => Padded::new(&[b"\"", &bytes[..units.len()], b"\""].concat()),
            false => Padded::EMPTY,
        });
        self.texts.push((units.into(), bytes.into()));
        Some(self.quoted.len())
    }

    /// Returns false if there is no such key.
    #[inline(always)]
    pub fn write(&self, simd: impl Simd, out: &mut Cursor, id: u16, settings: Settings) -> bool {
        let index = usize::from(id).wrapping_sub(1);
        match self.quoted.get(index) {
            None => return false,
            Some(quoted) if quoted.len > 0 => out.padded(quoted),
            Some(_) => out.aside(|out| {
                simd.compiled(
                    #[inline(always)]
                    || {
                        let (units, bytes) = &self.texts[index];
                        out.byte(b'"');
                        Escaper::new(settings).write(
                            simd,
                            out,
                            Text { units, bytes },
                            0..units.len(),
                        );
                        out.byte(b'"');
                    },
                )
            }),
        }
        true
    }
}
