//! The publisher against a scripted broker in memory, on the paused clock.

mod broker;
mod promises;
