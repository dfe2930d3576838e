//! The calls that write.

use super::fields::Fields;
use super::states::States;
use super::{Failure, Input, Outcome};
use crate::decode::TextRef;
use crate::encode::{self, Layout, Settings, Workspace, Writer};
use crate::simd::Level;
use crate::tape::encode::{write_field as field, write_limit, write_request as request};

impl From<encode::Error> for Failure {
    fn from(error: encode::Error) -> Self {
        match error {
            encode::Error::MalformedTape => Self::Misuse("the tape is malformed"),
            encode::Error::OutOfMemory => Self::TooLarge,
        }
    }
}

pub struct Writing {
    pub workspace: Workspace,
    pub(super) writers: States<Writer>,
    #[cfg(feature = "direct")]
    pub(super) direct: encode::direct::Shared,
}

impl Writing {
    pub fn new(level: Level) -> Self {
        Self {
            workspace: Workspace::new(level),
            writers: States::default(),
            #[cfg(feature = "direct")]
            direct: encode::direct::Shared::default(),
        }
    }

    /// Appends a window of tape to a writer's output. If the request is for the text, returns what
    /// `make` makes of it.
    #[inline]
    pub fn write<T>(
        &mut self,
        tape: &mut [u64],
        input: &impl Input,
        make: impl FnOnce(TextRef) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let level = self.workspace.level;
        let writer = self.write_tape(tape, input)?;
        if tape.bits(field::REQUEST) & request::TAKE_TEXT != 0 {
            return take_text(writer, level, make).map(Some);
        }
        tape.set_count(field::PENDING, writer.output.pending().len());
        Ok(None)
    }

    /// The same, with nothing taken or reported.
    #[inline(always)]
    pub fn write_tape(&mut self, tape: &[u64], input: &impl Input) -> Outcome<&mut Writer> {
        let writer = self.writers.get(tape.count(field::WRITER))?;
        let requested = tape.bits(field::REQUEST);
        if requested & request::FIRST != 0 {
            writer.start(Settings {
                options: tape.bits(field::OPTIONS),
                precision: tape.count(field::PRECISION).try_into().unwrap_or(0),
            });
            #[cfg(feature = "direct")]
            self.direct.reclaim(writer);
        }
        let text_length = tape.bits(field::TEXT_LENGTH) as usize;
        let is_loaded = requested & request::LATIN1 != 0
            && (self.workspace).load_latin1(text_length, |bytes| input.read_latin1(bytes))?;
        if text_length > 0 && !is_loaded {
            self.workspace
                .load_text(text_length, |units| input.read_text(units).unwrap_or(0))?;
        }
        let slots = tape.get(write_limit::FIRST_ENTRY..tape.count(field::END));
        writer.write(
            &mut self.workspace,
            slots.ok_or(encode::Error::MalformedTape)?,
        )?;
        Ok(writer)
    }

    pub fn take_text<T>(
        &mut self,
        id: usize,
        make: impl FnOnce(TextRef) -> Outcome<T>,
    ) -> Outcome<T> {
        take_text(self.writers.get(id)?, self.workspace.level, make)
    }

    /// Shows `take` the pending output, and drops as many bytes as it says that it took.
    #[inline]
    pub fn drain(&mut self, id: usize, take: impl FnOnce(&[u8]) -> usize) -> Outcome<()> {
        let output = &mut self.writers.get(id)?.output;
        output.consume(take(output.pending()));
        Ok(())
    }

    pub fn set_layout(&mut self, id: usize, layout: Layout) -> Outcome<()> {
        self.writers.get(id)?.set_layout(layout);
        Ok(())
    }

    pub fn free(&mut self, id: usize) {
        #[cfg(feature = "direct")]
        if let Ok(writer) = self.writers.get(id) {
            self.direct.reclaim(writer);
        }
        self.writers.free(id);
    }

    /// The key's id, or 0 if it cannot have one.
    pub fn define_key(&mut self, key: &[u16]) -> u32 {
        let id = self.workspace.define_key(key);
        id.and_then(|id| id.try_into().ok()).unwrap_or(0)
    }

    pub fn forget_keys(&mut self) {
        self.workspace.forget_keys();
    }
}

pub(super) fn take_text<T>(
    writer: &mut Writer,
    level: Level,
    make: impl FnOnce(TextRef) -> Outcome<T>,
) -> Outcome<T> {
    let text = make(writer.text(level)?);
    writer.output.clear();
    text
}
