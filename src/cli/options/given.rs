//! One option's value as it was given, before it is read.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::input::document::Place;

/// Where a value came from, the strongest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Flag,
    Variable,
    Profile,
}

#[derive(Debug, Clone)]
pub struct Given {
    pub value: OsString,
    pub source: Source,
    /// What the user called it, as in `--stop-bits`, `KMB_STOP_BITS` or `stop_bits`.
    pub name: String,
    /// What a path in it is relative to.
    pub folder: PathBuf,
    /// Its line in the file of profiles.
    pub place: Option<Place>,
}

impl Given {
    pub fn new(value: impl Into<OsString>, source: Source, name: String) -> Self {
        Self {
            value: value.into(),
            source,
            name,
            folder: PathBuf::new(),
            place: None,
        }
    }

    pub fn text(&self) -> String {
        self.value.to_string_lossy().into_owned()
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.value)
    }
}
