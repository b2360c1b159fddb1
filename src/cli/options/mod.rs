//! The options that all commands share. A flag beats a variable, which beats the profile.
//!
//! Each is declared once, in `table`. `flags`, `variables` and `profile` collect what was given for
//! them, and `resolve` turns that into [`Options`].

mod audit_file;
mod flags;
mod format;
mod given;
mod named_model;
mod profile;
mod replay;
mod resolve;
mod resolved;
mod table;
mod targets;
mod variables;

pub use flags::{Flags, words_taken_by};
pub use format::Format;
pub use resolve::{Sources, resolve};
pub use resolved::Options;
pub use targets::{Target, parse_slaves};

#[cfg(test)]
mod tests;
