//! Mistakes in what a person typed or saved.

use std::{fmt, io};

use super::problem::{Explain, Problem};

/// An argument or value that can't be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct Invalid(pub Problem);

impl Invalid {
    pub fn new(cause: impl Into<String>) -> Self {
        Self(Problem::without_advice(cause))
    }

    /// Adds a sentence that says what would do.
    pub fn advise(self, advice: impl AsRef<str>) -> Self {
        Self(self.0.advise(advice))
    }

    /// Puts what the mistake is in, such as a point's name, in front of the cause.
    pub fn about(self, subject: impl fmt::Display) -> Self {
        Self(self.0.about(subject))
    }

    /// The same mistake, as found in a file.
    pub fn in_file(self, file: &str, line: Option<usize>) -> FileError {
        FileError {
            file: file.to_owned(),
            line,
            cause: self.0.cause,
            advice: self.0.advice,
        }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // After a list, the advice would pass for part of the last item.
        if self.0.cause.contains('\n') {
            return self.0.fmt(f);
        }
        f.write_str(&self.0.one_line())
    }
}

impl Explain for Invalid {
    fn problem(&self) -> Problem {
        self.0.clone()
    }
}

/// Builds an [`Invalid`] whose cause is a format string.
macro_rules! invalid {
    ($($argument:tt)*) => { $crate::input::Invalid::new(format!($($argument)*)) };
}
pub(crate) use invalid;

/// A mistake in a file, with the line where it is known.
#[derive(Debug, Clone, thiserror::Error)]
pub struct FileError {
    pub file: String,
    pub line: Option<usize>,
    pub cause: String,
    pub advice: Option<String>,
}

impl FileError {
    pub fn new(file: &str, line: Option<usize>, cause: impl Into<String>) -> Self {
        Self {
            file: file.to_owned(),
            line,
            cause: cause.into(),
            advice: None,
        }
    }

    pub fn unreadable(file: &str, error: &io::Error) -> Self {
        Self::new(file, None, format!("cannot be read: {error}")).advise("Check the path.")
    }

    /// Adds a sentence that says how to mend the file.
    pub fn advise(mut self, advice: impl AsRef<str>) -> Self {
        self.advice = self.problem().advise(advice).advice;
        self
    }
}

impl Explain for FileError {
    fn problem(&self) -> Problem {
        let place = match self.line {
            Some(line) => format!("{}, line {line}", self.file),
            None => self.file.clone(),
        };
        Problem {
            cause: format!("{place}: {}", self.cause),
            advice: self.advice.clone(),
        }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problem().one_line())
    }
}

impl From<FileError> for Invalid {
    fn from(error: FileError) -> Self {
        Self(error.problem())
    }
}
