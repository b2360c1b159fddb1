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
mod outlet;
pub mod plugin;
pub mod points;
mod progress;
pub mod raw;
pub mod read;
pub mod readings;
pub mod records;
mod register_list;
mod report;
pub mod scan;
pub mod settings;
pub mod status;
mod streams;
mod table;
mod terminal;
mod time;
pub mod traffic;
mod whole_write;
pub mod writes;

pub use csv::{BYTE_ORDER_MARK, csv_line};
pub use exit::Exit;
pub use failure::{Failure, Interrupted};
pub use lang::Lang;
pub use outlet::Outlet;
pub use progress::progress_bar;
pub use report::{Page, Report};
pub use streams::{
    Screen, device_outlet, is_behind, is_delivered, is_full, is_pipe_closed, never_block,
    prepare_stdout, print, write_to_stderr,
};
pub use table::Table;
pub use terminal::{hold_notes, note, release_notes, width_of, wrapped};
pub use time::{clock_time, timestamp};
pub use whole_write::write_whole;

#[cfg(test)]
mod tests;
