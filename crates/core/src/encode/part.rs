//! A string of the tape's text, as the escaper takes it.

use std::ops::Range;

use super::cursor::Cursor;
use super::escape::{Escaper, Source, write_non_ascii};
use super::text::Text;
use crate::simd::{BLOCK, Block, Simd, chunk_at};

#[derive(Clone, Copy)]
pub struct Part<'a> {
    text: Text<'a>,
    start: usize,
    end: usize,
}

impl<'a> Text<'a> {
    #[inline(always)]
    pub fn part(self, Range { start, end }: Range<usize>) -> Part<'a> {
        Part {
            text: self,
            start,
            end,
        }
    }
}

impl Source for Part<'_> {
    const STEP: usize = BLOCK;

    #[inline(always)]
    fn len(self) -> usize {
        self.end - self.start
    }

    #[inline(always)]
    fn skip(self, count: usize) -> Self {
        self.text.part(self.start + count..self.end)
    }

    #[inline(always)]
    fn first(self) -> u16 {
        self.text.bytes[self.start].into()
    }

    #[inline(always)]
    fn full_block(self, _: impl Simd) -> Block {
        *chunk_at(self.text.bytes, self.start)
    }

    #[inline(always)]
    fn last_block(self, simd: impl Simd) -> Block {
        self.full_block(simd)
    }

    #[inline(always)]
    fn write_non_ascii<S: Simd>(self, _: S, out: &mut Cursor, escaper: &Escaper) -> usize {
        out.aside(|out| match self.text.wide {
            [] => write_non_ascii(
                out,
                &self.text.bytes[self.start..self.end],
                escaper.settings,
            ),
            wide => write_non_ascii(out, &wide[self.start..self.end], escaper.settings),
        })
    }
}
