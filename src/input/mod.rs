//! What people type and save: file encodings, TOML with line numbers, durations, near misses.

pub mod document;
pub mod encoding;
mod error;
pub mod file_name;
mod problem;
pub mod saving;
pub mod shell;
mod toml_text;
pub mod words;

pub(crate) use error::invalid;
pub use error::{FileError, Invalid};
pub use problem::{Explain, Problem};
