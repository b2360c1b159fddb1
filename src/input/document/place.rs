//! Where in which file a value stands.

use std::borrow::Cow;
use std::sync::Arc;

use crate::input::error::{FileError, Invalid};

#[derive(Debug)]
struct Source {
    name: String,
    /// Borrowed if it is compiled into the program. A packed file needs them only for an error.
    bytes: Cow<'static, [u8]>,
}

#[derive(Debug, Clone)]
pub struct Place {
    source: Arc<Source>,
    pub(super) offset: usize,
}

impl Place {
    pub(super) fn start_of(name: &str, bytes: Cow<'static, [u8]>) -> Self {
        let name = name.to_owned();
        Self {
            source: Arc::new(Source { name, bytes }),
            offset: 0,
        }
    }

    /// Another place in the same file.
    pub(super) fn at(&self, offset: usize) -> Self {
        Self {
            source: self.source.clone(),
            offset,
        }
    }

    /// The whole file.
    pub(super) fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.source.bytes)
    }

    pub fn is_built_in(&self) -> bool {
        matches!(self.source.bytes, Cow::Borrowed(_))
    }

    pub fn error(&self, cause: impl Into<String>) -> FileError {
        let before = self.source.bytes.iter().take(self.offset);
        let line = before.filter(|&&byte| byte == b'\n').count() + 1;
        FileError::new(&self.source.name, Some(line), cause)
    }

    /// A mistake in the value here, with its advice.
    pub fn invalid(&self, error: Invalid) -> FileError {
        let mut found = self.error(error.0.cause);
        found.advice = error.0.advice;
        found
    }
}
