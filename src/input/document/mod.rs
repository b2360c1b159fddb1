//! TOML as a tree in which every value knows its file and line.
//!
//! Maps, backups and profiles are all read through it, so they share their tolerance (keys in any
//! case, exact decimals) and their messages. Values keep their place when maps are merged.

mod node;
mod packed;
mod parse;
mod place;
mod slips;

pub use node::{Data, Node, Text};
pub use packed::unpack;
pub use parse::{open, parse, parse_built_in};
pub use place::Place;

#[cfg(test)]
mod tests;
