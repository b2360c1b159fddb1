//! Bytes to and from a serial port, a TCP gateway or a peer in this process.

mod address;
mod early;
mod error;
mod guess;
mod holders;
pub mod latency;
mod line;
mod origin;
mod peer;
mod port;
pub mod ports;
mod serial;
mod stream;
mod tcp;
mod uucp;
mod write_lock;

pub use address::Address;
pub use early::EarlyLink;
pub use error::LinkError;
pub use guess::hidden_adapter;
pub use holders::{HolderWatch, Process};
pub use line::{BAUD_RATES, Line, Parity};
pub use origin::Origin;
pub use peer::Peer;
#[cfg(test)]
pub use peer::stand_in_for_gateway;
pub use port::Port;
pub use serial::Priority;
pub use stream::Link;
pub use write_lock::WriteLock;
