//! kmb is a command-line Modbus RTU master and diagnostic tool for Kutai and SmartGen controllers.
//!
//! The command line is the interface; this library exists to be run by the `kmb` binary. Each
//! module below uses only those that `docs/architecture.md` lists before it.

mod bus;
mod cli;
mod dashboard;
mod device;
mod diagnose;
mod dump;
mod exercise;
mod input;
mod link;
mod map;
mod modbus;
mod monitor;
mod output;
mod report;
mod settings;
mod sim;
#[cfg(test)]
mod testing;
mod value;

pub use cli::run;
