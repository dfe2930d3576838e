//! The protocol of a call from JavaScript, which every binding shares. `src/engine/interface.ts`
//! has the other side.

#[cfg(feature = "direct")]
mod direct;
mod fields;
mod scan;
mod states;
mod write;

#[cfg(feature = "direct")]
pub use direct::{DirectResult, DirectTurn};
pub use scan::Scanning;
pub use write::Writing;

use crate::simd::Level;

/// The state behind one copy of the JavaScript. Nothing is global, so workers share nothing.
pub struct Engine {
    pub scanning: Scanning,
    pub writing: Writing,
}

impl Engine {
    pub fn new(level: Level) -> Self {
        Self {
            scanning: Scanning::new(level),
            writing: Writing::new(level),
        }
    }
}

/// The string or bytes that come with a call. Each method copies as much as there is and fits, and
/// returns the count.
pub trait Input {
    fn read_bytes(&self, start: usize, target: &mut [u8]) -> Outcome<usize>;
    /// The last unit of `target` is room for a terminator.
    fn read_text(&self, target: &mut [u16]) -> Outcome<usize>;
    /// The same for a string whose units all fit a byte. Nothing means that `read_text` is to be used.
    fn read_latin1(&self, _target: &mut [u8]) -> Option<usize> {
        None
    }
}

pub type Outcome<T> = Result<T, Failure>;

/// Why a call could not be made. A fault in a document is a result, not one of these.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    TooLarge,
    /// A fault of our own JavaScript, or of a caller who went around it.
    Misuse(&'static str),
}

impl Failure {
    /// The `code` of the exception.
    pub fn code(self) -> &'static str {
        match self {
            Self::TooLarge => "ERR_UJSON_TOO_LARGE",
            Self::Misuse(_) => "ERR_INTERNAL_ASSERTION",
        }
    }

    pub fn message(self) -> String {
        match self {
            Self::TooLarge => "Too large for the engine or the memory that is left".into(),
            Self::Misuse(what) => format!("ujson-napi: {what}"),
        }
    }
}
