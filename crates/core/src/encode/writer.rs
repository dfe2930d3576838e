//! Writes a window of tape.

use super::cursor::{Cursor, Padded};
use super::error::Error;
use super::escape::{Escaper, WIDEST, write_raw};
use super::float::{write_float, write_number};
use super::integer::write_integer;
use super::keys::Keys;
use super::layout::{After, Layout, OneLine, Spacing};
use super::output::Output;
use super::settings::Settings;
use super::text::{Text, TextBuffer};
use crate::decode::TextRef;
use crate::simd::{BLOCK, Level, Simd, dispatch};
use crate::tape::encode::{
    entry, is_double, payload_of, size_field_of, tag_of, write_limit, write_option,
};

/// The most that an entry needs beside its text and spacing: a key, a number, and what is
/// written past their ends.
const ENTRY_ROOM: usize = WIDEST * write_limit::KEY_LENGTH + 8 * BLOCK;

/// In the order of `tape::encode::literal`.
pub(super) const LITERALS: [Padded<16>; 8] = [
    Padded::new(b"null"),
    Padded::new(b"false"),
    Padded::new(b"true"),
    Padded::new(b"[]"),
    Padded::new(b"{}"),
    Padded::new(b"NaN"),
    Padded::new(b"Infinity"),
    Padded::new(b"-Infinity"),
];

pub struct Workspace {
    pub level: Level,
    keys: Keys,
    text: TextBuffer,
}

impl Workspace {
    pub fn new(level: Level) -> Self {
        Self {
            level,
            keys: Keys::default(),
            text: TextBuffer::default(),
        }
    }

    /// The key's id, from 1, unless it is too long or the table is full.
    pub fn define_key(&mut self, key: &[u16]) -> Option<usize> {
        self.keys.define(key)
    }

    pub fn forget_keys(&mut self) {
        self.keys = Keys::default();
    }

    /// Sets the next window's text. `fill` gets room for `len` units and a terminator, and counts.
    pub fn load_text(
        &mut self,
        len: usize,
        fill: impl FnOnce(&mut [u16]) -> usize,
    ) -> Result<(), Error> {
        self.text.load(self.level, len, fill)
    }

    /// The same for text with a byte to each unit. Returns false if `fill` gives no count.
    pub fn load_latin1(
        &mut self,
        len: usize,
        fill: impl FnOnce(&mut [u8]) -> Option<usize>,
    ) -> Result<bool, Error> {
        self.text.load_latin1(len, fill)
    }
}

/// How far the output has come.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub depth: usize,
    pub after: After,
    /// Within the window.
    slot: usize,
    unit: usize,
}

pub struct Writer {
    pub output: Output,
    pub(super) settings: Settings,
    pub(super) layout: Layout,
    pub(super) one_line: Option<OneLine>,
    is_layout_ascii: bool,
    #[cfg(feature = "direct")]
    pub(super) has_long_room: bool,
    pub(super) progress: Progress,
}

impl Default for Writer {
    fn default() -> Self {
        Self {
            output: Output::default(),
            settings: Settings::default(),
            layout: Layout::default(),
            one_line: OneLine::of(&Layout::default()),
            is_layout_ascii: true,
            #[cfg(feature = "direct")]
            has_long_room: false,
            progress: Progress::default(),
        }
    }
}

impl Writer {
    /// Forgets the last output, but not its layout.
    #[inline]
    pub fn start(&mut self, settings: Settings) {
        self.settings = settings;
        self.progress = Progress::default();
        self.output.clear();
    }

    /// What is pending, in one of V8's two forms of string.
    #[inline]
    pub fn text(&mut self, level: Level) -> Result<TextRef<'_>, Error> {
        if self.is_layout_ascii && self.settings.has(write_option::ENSURE_ASCII) {
            return Ok(TextRef::Latin1(self.output.pending()));
        }
        self.output.text(level)
    }

    pub fn set_layout(&mut self, layout: Layout) {
        self.is_layout_ascii = layout.is_ascii();
        self.one_line = OneLine::of(&layout);
        self.layout = layout;
    }

    /// Appends the JSON for `slots`, whose strings are the workspace's text, to the output.
    pub fn write(&mut self, workspace: &mut Workspace, slots: &[u64]) -> Result<(), Error> {
        (self.progress.slot, self.progress.unit) = (0, 0);
        let window = Window {
            slots,
            text: workspace.text.text(),
            keys: &workspace.keys,
            settings: self.settings,
        };
        let (output, progress) = (&mut self.output, &mut self.progress);
        let result = dispatch!(workspace.level, simd => match self.one_line {
            Some(spacing) => window.write(simd, spacing, output, progress),
            None => window.write(simd, &self.layout, output, progress),
        });
        workspace.text.release();
        result
    }
}

#[derive(Clone, Copy)]
struct Window<'a> {
    slots: &'a [u64],
    text: Text<'a>,
    keys: &'a Keys,
    settings: Settings,
}

impl Window<'_> {
    fn write(
        self,
        simd: impl Simd,
        spacing: impl Spacing,
        output: &mut Output,
        progress: &mut Progress,
    ) -> Result<(), Error> {
        while progress.slot < self.slots.len() {
            let room = self
                .room_beside_spacing(progress)
                .saturating_add(spacing.room(progress.depth));
            let reached = simd.compiled(
                #[inline(always)]
                || {
                    output.append(
                        room,
                        #[inline(always)]
                        |out| self.write_entries(simd, spacing, out, *progress),
                    )
                },
            )?;
            *progress = reached.ok_or(Error::MalformedTape)?;
        }
        Ok(())
    }

    /// Enough for the next entry, whatever it is.
    #[inline(always)]
    fn room_beside_spacing(&self, progress: &Progress) -> usize {
        WIDEST * (self.text.len() - progress.unit) + ENTRY_ROOM
    }

    /// Writes for as long as there is room. Returns nothing if the tape is malformed.
    #[inline(always)]
    fn write_entries(
        self,
        simd: impl Simd,
        spacing: impl Spacing,
        out: &mut Cursor,
        mut progress: Progress,
    ) -> Option<Progress> {
        let Self {
            slots,
            text,
            keys,
            settings,
        } = self;
        let escaper = Escaper::new(settings);
        let quoted_keys = keys.quoted();
        let limit = out.buffer.len() - self.room_beside_spacing(&progress);
        while let Some(&slot) = slots.get(progress.slot) {
            if out.at > limit.saturating_sub(spacing.room(progress.depth)) {
                break;
            }
            progress.slot += 1;
            let after = std::mem::replace(&mut progress.after, After::Value);
            if is_double(slot) {
                spacing.before_member(out, after, progress.depth);
                write_number(out, finite(slot)?, settings);
                continue;
            }

            let payload = payload_of(slot);
            let bracket = |of_array: u8| of_array | u8::from(payload == 1) << 5;
            macro_rules! begin_member {
                () => {
                    if let Some(index) = usize::from(size_field_of(slot)).checked_sub(1) {
                        let key = quoted_keys.get(index)?;
                        if key.len() > 0 {
                            spacing.key(out, key, after, progress.depth);
                        } else {
                            spacing.before_member(out, after, progress.depth);
                            out.aside(|out| keys.spell_out(simd, out, index, settings));
                            spacing.after_key(out);
                        }
                    } else {
                        spacing.before_member(out, after, progress.depth);
                    }
                };
            }
            macro_rules! take_text {
                () => {{
                    let start = progress.unit;
                    progress.unit += payload as usize;
                    (progress.unit <= text.len()).then_some(start..progress.unit)?
                }};
            }
            match tag_of(slot) {
                entry::INT => {
                    begin_member!();
                    let value = payload.cast_signed();
                    write_integer(out, value < 0, value.unsigned_abs().into());
                }
                entry::STRING => {
                    begin_member!();
                    out.byte(b'"');
                    escaper.write(simd, out, text.part(take_text!()));
                    out.byte(b'"');
                }
                entry::LITERAL => {
                    begin_member!();
                    out.padded(LITERALS.get(payload as usize)?);
                }
                entry::OPEN => {
                    begin_member!();
                    out.byte(bracket(b'['));
                    (progress.depth, progress.after) = (progress.depth + 1, After::Open);
                }
                entry::CLOSE => {
                    progress.depth = progress.depth.checked_sub(1)?;
                    spacing.before_close(out, after, progress.depth);
                    out.byte(bracket(b']'));
                }
                entry::KEY => {
                    begin_member!();
                    progress.after = After::Key;
                }
                entry::TEXT_KEY => {
                    spacing.before_member(out, after, progress.depth);
                    out.byte(b'"');
                    escaper.write(simd, out, text.part(take_text!()));
                    out.byte(b'"');
                    spacing.after_key(out);
                    progress.after = After::Key;
                }
                entry::FLOAT => {
                    begin_member!();
                    write_float(out, finite(*slots.get(progress.slot)?)?, settings);
                    progress.slot += 1;
                }
                tag @ (entry::RAW | entry::RAW_PIECE) => {
                    if tag == entry::RAW {
                        begin_member!();
                    }
                    let range = take_text!();
                    out.aside(|out| write_raw(out, text, range, settings));
                }
                entry::STRING_PIECE => escaper.write(simd, out, text.part(take_text!())),
                entry::OPEN_STRING => {
                    begin_member!();
                    out.byte(b'"');
                }
                entry::NEWLINE => {
                    out.byte(b'\n');
                    progress.after = After::Key;
                }
                _ => return None,
            }
        }
        Some(progress)
    }
}

#[inline(always)]
fn finite(slot: u64) -> Option<f64> {
    Some(f64::from_bits(slot)).filter(|value| value.is_finite())
}
