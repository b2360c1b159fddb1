//! From a file to records, one at a time, so that a log of any length fits in memory.

mod blank;
mod cell;
mod csv_log;
mod json_log;
mod open;

pub use open::Log;
