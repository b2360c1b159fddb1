//! What people type and save: file encodings, TOML with line numbers, durations, near misses.

pub mod document;
pub mod encoding;
pub mod words;

use std::fmt;

/// A mistake in a file, with the line where it is known.
#[derive(Debug, Clone, thiserror::Error)]
pub struct FileError {
    pub file: String,
    pub line: Option<usize>,
    pub cause: String,
}

impl FileError {
    pub fn new(file: &str, line: Option<usize>, cause: impl Into<String>) -> Self {
        Self {
            file: file.to_owned(),
            line,
            cause: cause.into(),
        }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}, line {line}: {}", self.file, self.cause),
            None => write!(f, "{}: {}", self.file, self.cause),
        }
    }
}

/// An argument or value that can't be used. The message says why and what would do.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub String);

/// Builds an [`Invalid`] from a format string.
macro_rules! invalid {
    ($($argument:tt)*) => { $crate::input::Invalid(format!($($argument)*)) };
}
pub(crate) use invalid;
