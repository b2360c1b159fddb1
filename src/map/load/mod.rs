//! From TOML to a model.
//!
//! `merge` joins a file with those it includes. `model` builds the result, with a file beside it
//! for each part of the format, and `validate` checks what spans several points.

mod addresses;
pub mod built_in;
mod effect;
pub mod exceptions;
mod exercise;
mod format;
mod identification;
mod ignored;
pub mod merge;
pub mod model;
mod modes;
mod names;
mod point;
mod rules;
mod signs;
mod summary;
mod unnamed;
mod validate;
