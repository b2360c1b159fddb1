//! These assert on the frames that reached the slave.

mod bench;
mod clock;
mod commands;
mod identify;
mod keys;
mod line_search;
mod outcome;
mod read;
mod settings;
mod soak;
mod timing;
mod unknown_name;
mod values;
