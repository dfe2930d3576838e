//! The keys of known shapes, by id, ready to be copied under any options.

use super::cursor::Cursor;
use super::escape::{Escaper, may_be_escaped};
use super::settings::Settings;
use super::text::{PADDING, Text};
use crate::simd::Simd;
use crate::tape::encode::write_limit;
use crate::utf16;

/// A key with its quotes, and their length in the last byte, so that one load fetches it all.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Quoted(pub [u8; 32]);

impl Quoted {
    /// Empty if the key is too long, or its spelling depends on the options.
    fn new(units: &[u16], bytes: &[u8]) -> Self {
        let mut quoted = Self::default();
        if let Ok(len @ ..32) = u8::try_from(units.len() + 2)
            && !units.iter().copied().any(may_be_escaped)
        {
            quoted.0.fill(b'"');
            quoted.0[1..=units.len()].copy_from_slice(&bytes[..units.len()]);
            quoted.0[31] = len;
        }
        quoted
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        usize::from(self.0[31] % 32)
    }
}

/// The two parts of a [`Text`].
type KeptText = (Box<[u16]>, Box<[u8]>);

#[derive(Default)]
pub struct Keys {
    quoted: Vec<Quoted>,
    texts: Vec<KeptText>,
}

impl Keys {
    /// The key's id, from 1, unless it is too long or the table is full.
    pub fn define(&mut self, units: &[u16]) -> Option<usize> {
        if units.len() > write_limit::KEY_LENGTH || self.quoted.len() == write_limit::KEYS {
            return None;
        }
        let mut bytes = vec![0; units.len() + PADDING];
        utf16::narrow(units, &mut bytes);
        self.quoted.push(Quoted::new(units, &bytes));
        self.texts.push((units.into(), bytes.into()));
        Some(self.quoted.len())
    }

    /// By id, less one.
    #[inline(always)]
    pub fn quoted(&self) -> &[Quoted] {
        &self.quoted
    }

    /// For a key whose [`Quoted`] is empty.
    #[cold]
    pub fn spell_out(&self, simd: impl Simd, out: &mut Cursor, index: usize, settings: Settings) {
        let (wide, bytes) = &self.texts[index];
        simd.compiled(
            #[inline(always)]
            || {
                out.byte(b'"');
                Escaper::new(settings).write(simd, out, Text { bytes, wide }.part(0..wide.len()));
                out.byte(b'"');
            },
        );
    }
}
