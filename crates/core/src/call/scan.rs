//! The calls that read.

use std::fmt::Write;
use std::sync::Arc;

use super::fields::Fields;
use super::states::States;
use super::{Failure, Input, Outcome};
use crate::decode::{Error, Paths, Position, Scanner, Settings, Workspace};
use crate::simd::Level;
use crate::tape::decode::{scan_field as field, scan_limit, scan_request as request};

pub struct Scanning {
    /// After a scan, it holds the window's strings for the binding to make.
    pub workspace: Workspace,
    documents: States<Document>,
    known_paths: KnownPaths,
}

/// The paths that were used last, by the ids that JavaScript gave them. It never reuses an id.
#[derive(Default)]
struct KnownPaths([Option<(u64, Arc<Paths>)>; 16]);

impl KnownPaths {
    /// Remembers `offered` under `id`, if it is given.
    fn get(&mut self, id: u64, offered: Option<Paths>) -> Option<Arc<Paths>> {
        let entry = &mut self.0[(id % 16) as usize];
        if let Some(paths) = offered {
            *entry = Some((id, Arc::new(paths)));
        }
        let (known_id, paths) = entry.as_ref()?;
        (*known_id == id).then(|| Arc::clone(paths))
    }
}

#[derive(Default)]
struct Document {
    scanner: Scanner,
    /// Kept until JavaScript asks for it.
    error: Option<Box<Error>>,
    /// The paths for its next start.
    offered_paths: Option<Paths>,
}

impl Scanning {
    pub fn new(level: Level) -> Self {
        Self {
            workspace: Workspace::new(level),
            documents: States::default(),
            known_paths: KnownPaths::default(),
        }
    }

    /// Scans a window onto `tape`, whose fields hold the arguments and get the results.
    /// `is_latin1` says that the input is known to be a string whose units all fit a byte.
    #[inline]
    pub fn scan(&mut self, tape: &mut [u64], input: &impl Input, is_latin1: bool) -> Outcome<()> {
        let workspace = &mut self.workspace;
        let Document {
            scanner,
            error,
            offered_paths,
        } = self.documents.get(tape.count(field::SCANNER))?;
        let requested = tape.bits(field::REQUEST);
        if requested & request::FORGET_SHAPES != 0 {
            workspace.forget_shapes();
        }
        if requested & request::FIRST != 0 {
            let paths = match tape.wide_count(field::PATHS) {
                0 => None,
                id => match self.known_paths.get(id, offered_paths.take()) {
                    None => {
                        ask_for_paths(tape, workspace);
                        return Ok(());
                    }
                    known => known,
                },
            };
            scanner.start(settings_of(tape), paths);
        }

        let is_last = requested & request::LAST != 0;
        let mut read = Ok(0);
        let scanned = if requested & request::TEXT != 0 {
            let latin1 = |window: &mut [u8]| is_latin1.then(|| input.read_latin1(window))?;
            scanner.scan_text(workspace, tape, is_last, latin1, |window| {
                read = input.read_text(window);
                read.unwrap_or(0)
            })
        } else {
            let start = tape.count(field::START);
            scanner.scan_bytes(workspace, tape, is_last, |window| {
                read = input.read_bytes(start, window);
                read.unwrap_or(0)
            })
        };
        read?;
        tape.set_count(field::SHAPE_GENERATION, workspace.shape_generation());
        tape.set_count(field::FIRST_DEFINITION, scanned.sections.first_definition);
        tape.set_count(field::FIRST_KEY_STRING, scanned.sections.first_key_string);
        tape.set_count(field::FIRST_STEP, scanned.sections.first_step);
        tape.set_count(field::END, scanned.sections.end);
        let has_faults = scanned.error.is_some() || scanned.has_bad_lines;
        tape.set_count(field::FAILED, has_faults.into());
        tape.set_count(field::LINE_IS_OPEN, scanned.line_is_open.into());
        tape[field::VALUE_END] = (scanned.value_end.unwrap_or(0) as f64).to_bits();
        tape.set_count(field::OPEN_STRING, scanned.open_string.unwrap_or(0));
        *error = scanned.error;
        Ok(())
    }

    /// Gives a scanner the paths that it asked for, as [`Paths::parse`] reads them.
    pub fn select(&mut self, id: usize, paths: &[u16]) -> Outcome<()> {
        let paths = Paths::parse(&String::from_utf16_lossy(paths));
        self.documents.get(id)?.offered_paths =
            Some(paths.ok_or(Failure::Misuse("malformed paths"))?);
        Ok(())
    }

    /// Lines of numbers. The first has the offset, line and column that the scanner has reached.
    /// Each other is a fault of the last window: its own three, then `steps_before` and `has_value`
    /// of a bad line, or zeros for an error, and then its kind and details. A bad line's numbers
    /// are followed by a tab and its text.
    pub fn take_fault(&mut self, id: usize) -> Outcome<Vec<u16>> {
        let Document { scanner, error, .. } = self.documents.get(id)?;
        let mut text: Vec<u16> = spell_position(scanner.position()).encode_utf16().collect();
        for line in scanner.take_bad_lines() {
            let numbers = spell_fault(&line.error, line.steps_before, line.has_value);
            text.extend(
                numbers
                    .encode_utf16()
                    .chain([b'\t'.into()])
                    .chain(line.text),
            );
        }
        if let Some(error) = error.take() {
            text.extend(spell_fault(&error, 0, false).encode_utf16());
        }
        Ok(text)
    }

    pub fn free(&mut self, id: usize) {
        self.documents.free(id);
    }
}

fn spell_position(at: Position) -> String {
    format!("{} {} {}", at.offset, at.line, at.column)
}

/// Starts with the newline that ends the line before.
fn spell_fault(error: &Error, steps_before: usize, has_value: bool) -> String {
    let (at, has_value) = (spell_position(error.position), u8::from(has_value));
    let (kind, details) = error.fault.to_numbers();
    let mut text = format!("\n{at} {steps_before} {has_value} {kind}");
    for detail in details {
        // Writing to a `String` cannot fail.
        let _ = write!(text, " {detail}");
    }
    text
}

#[inline]
fn settings_of(tape: &[u64]) -> Settings {
    Settings {
        options: tape.bits(field::OPTIONS),
        max_depth: tape.count(field::MAX_DEPTH),
        max_int_digits: tape.count(field::MAX_INT_DIGITS),
        max_item_bytes: tape.wide_count(field::MAX_ITEM_BYTES),
        max_string_length: tape.count(field::MAX_STRING_LENGTH),
    }
}

/// Leaves the results of a window that holds nothing and has failed.
#[cold]
fn ask_for_paths(tape: &mut [u64], workspace: &Workspace) {
    tape.set_count(field::SHAPE_GENERATION, workspace.shape_generation());
    for field in [field::FIRST_DEFINITION, field::FIRST_STEP, field::END] {
        tape.set_count(field, scan_limit::FIRST_RECORD);
    }
    tape.set_count(field::PATHS, 0);
    tape.set_count(field::FAILED, 1);
}
