//! Why a window could not be written.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    MalformedTape,
    OutOfMemory,
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MalformedTape => "The tape is malformed",
            Self::OutOfMemory => "The output is too large for the memory that is left",
        })
    }
}

/// Makes `buffer` at least so long, or fails where growing would abort.
#[inline]
pub fn grow<T: Copy + Default>(buffer: &mut Vec<T>, len: usize) -> Result<(), Error> {
    if let Some(more @ 1..) = len.checked_sub(buffer.len()) {
        buffer.try_reserve(more).map_err(|_| Error::OutOfMemory)?;
        buffer.resize(len, T::default());
    }
    Ok(())
}
