//! All that a controller will say, raw: read from it, kept in a file, replayed and compared.
//!
//! A `plan` lists the addresses, `capture` walks through them, and the `prober` makes sure of each
//! answer. The `record` that results is what the other files render, parse, replay and compare.

mod capture;
mod compare;
mod parse;
mod plan;
mod prober;
mod record;
mod render;
mod replay;
mod serial_numbers;

pub use capture::{Capture, Ending};
pub use compare::{Change, Comparison, Subject, compare};
pub use parse::{is_dump, open};
pub use plan::{Plan, parse_range};
pub use record::{Dump, Failure, Heard};
pub use render::{HEADING, render};
pub use replay::Replay;
pub use serial_numbers::remove_serial_numbers;

#[cfg(test)]
mod tests;
