//! The calls that read.

use super::fields::Fields;
use super::states::States;
use super::{Input, Outcome};
use crate::decode::{Error, Scanner, Settings, Workspace};
use crate::simd::Level;
use crate::tape::decode::{scan_field as field, scan_request as request};

pub struct Scanning {
    /// After a scan, it holds the window's strings for the binding to make.
    pub workspace: Workspace,
    documents: States<Document>,
}

#[derive(Default)]
struct Document {
    scanner: Scanner,
    /// Kept until JavaScript asks for it.
    error: Option<Box<Error>>,
}

impl Scanning {
    pub fn new(level: Level) -> Self {
        Self {
            workspace: Workspace::new(level),
            documents: States::default(),
        }
    }

    /// Scans a window onto `tape`, whose fields hold the arguments and get the results.
    #[inline]
    pub fn scan(&mut self, tape: &mut [u64], input: &impl Input) -> Outcome<()> {
        let workspace = &mut self.workspace;
        let Document { scanner, error } = self.documents.get(tape.count(field::SCANNER))?;
        let requested = tape.bits(field::REQUEST);
        if requested & request::FIRST != 0 {
            scanner.start(Settings {
                options: tape.bits(field::OPTIONS),
                max_depth: tape.count(field::MAX_DEPTH),
                max_int_digits: tape.count(field::MAX_INT_DIGITS),
                max_item_bytes: tape.wide_count(field::MAX_ITEM_BYTES),
                max_string_length: tape.count(field::MAX_STRING_LENGTH),
            });
        }
        if requested & request::FORGET_SHAPES != 0 {
            workspace.forget_shapes();
        }

        let is_last = requested & request::LAST != 0;
        let mut read = Ok(0);
        let scanned = if requested & request::TEXT != 0 {
            scanner.scan_text(workspace, tape, is_last, |window| {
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
        tape.set_count(field::FIRST_DEFINITION, scanned.first_definition);
        tape.set_count(field::FIRST_KEY_STRING, scanned.first_key_string);
        tape.set_count(field::FIRST_STEP, scanned.first_step);
        tape.set_count(field::END, scanned.end);
        tape.set_count(field::FAILED, scanned.error.is_some().into());
        tape.set_count(field::LINE_IS_OPEN, scanned.line_is_open.into());
        *error = scanned.error;
        Ok(())
    }

    /// Narrows a document that has just been started to the items of one array.
    pub fn select(&mut self, id: usize, selection: &[u16]) -> Outcome<()> {
        self.documents.get(id)?.scanner.select(selection);
        Ok(())
    }

    /// The offset, line and column of the scanner's error, then its code and message, a line each.
    /// Without an error, just the position reached.
    pub fn take_fault(&mut self, id: usize) -> Outcome<Vec<u16>> {
        let Document { scanner, error } = self.documents.get(id)?;
        let (at, fault) = match error.take() {
            Some(error) => (
                error.position,
                format!("{}\n{}", error.fault.code(), error.fault),
            ),
            None => (scanner.position(), String::new()),
        };
        let text = format!("{}\n{}\n{}\n{fault}", at.offset, at.line, at.column);
        Ok(text.encode_utf16().collect())
    }

    pub fn free(&mut self, id: usize) {
        self.documents.free(id);
    }
}
