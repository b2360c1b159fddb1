//! The real binary, run as its users run it. Most of these need a pseudo-terminal.

mod files;
mod offline;
mod readme;
mod released;
mod support;

#[cfg(unix)]
mod monitoring;
#[cfg(unix)]
mod outside;
#[cfg(unix)]
mod serial;
#[cfg(unix)]
mod transports;
