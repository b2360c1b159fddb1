//! The poll schedule, and the places that its records go to.

mod log_file;
pub mod mqtt;
mod poller;
pub mod prometheus;

pub use log_file::LogFile;
pub use poller::{Cycle, Poller, Sample, Target};

#[cfg(test)]
mod tests;
