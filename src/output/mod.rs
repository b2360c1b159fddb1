//! Results as text, CSV, JSON and metrics.
//!
//! Each command's result is a type with its three forms: see [`Report`]. The JSON that scripts rely
//! on is declared in `json` alone. Results go to stdout, and everything else to stderr.

pub mod audit;
pub mod catalogue;
pub mod check;
pub mod clock;
mod csv;
mod describe;
pub mod diagnosis;
pub mod dump;
pub mod dump_diff;
pub mod events;
pub mod exercise;
mod exit;
mod failure;
pub mod get;
pub mod info;
pub mod json;
mod lang;
pub mod load_test;
pub mod metrics;
pub mod plugin;
pub mod points;
pub mod raw;
pub mod read;
pub mod readings;
pub mod records;
mod register_list;
mod report;
pub mod scan;
pub mod settings;
pub mod status;
mod table;
mod terminal;
mod time;
pub mod traffic;
pub mod writes;

pub use csv::{BYTE_ORDER_MARK, csv_line};
pub use exit::Exit;
pub use failure::{Failure, Interrupted};
pub use lang::Lang;
pub use report::{Page, Report};
pub use table::Table;
pub use terminal::{
    hold_notes, is_pipe_closed, note, print, progress_bar, release_notes, width_of, wrapped,
};
pub use time::{clock_time, timestamp};

#[cfg(test)]
mod tests;
