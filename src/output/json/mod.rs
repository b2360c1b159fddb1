//! The JSON that scripts depend on, as one type an object.
//!
//! Fields may be added, but never renamed, removed or given another meaning. An `Option` is null
//! when it is empty, unless it is marked to be left out.

pub mod audit;
pub mod catalogue;
pub mod diagnosis;
mod document;
pub mod dump;
pub mod exercise;
pub mod load_test;
pub mod readings;
mod scalar;
pub mod scripts;
pub mod writes;

pub use document::{Document, ErrorObject, ListDocument, encode, line};
pub use scalar::{Number, Scalar};
pub use serde_json::Value as Json;
