//! The conditions of `check` and `wait`, such as `not running` or `battery.voltage>=24.5`.
//!
//! `syntax` reads one without a model. `judge` holds it against a model's point and its reading.

mod judge;
mod syntax;

pub use judge::{Threshold, Verdict, points_of, rank};
pub use syntax::{Criterion, Operator};

#[cfg(test)]
mod tests;
