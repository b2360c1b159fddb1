//! Dumps of scripted and simulated devices, on a paused clock.

mod device;
mod file;
mod ranges;
mod replay;
