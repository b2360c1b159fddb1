//! One transaction at a time on a line: silence, echo, framing, checks and retries.
//!
//! tokio-modbus encodes each request and decodes one clean reply (`engine`). Everything between
//! the two is ours. `state` holds the [`Bus`], and the other files each give it one ability:
//!
//! - `call` makes a transaction out of tries. A try is an `exchange`, or a `gateway`'s.
//! - `framer` finds frames among echo and junk, and `listen` notes those that are not the reply.
//! - `unanswered` keeps late replies from posing as fresh ones; `handover` does so across
//!   processes.
//! - `pace` spaces requests out.

mod call;
pub mod engine;
mod error;
mod exchange;
mod fault;
mod framer;
mod gateway;
mod handover;
mod history;
mod listen;
mod mbap;
mod options;
mod overheard;
mod pace;
mod receive;
mod state;
mod unanswered;

pub use call::Reply;
pub use error::BusError;
pub use fault::Fault;
pub use history::Counters;
pub use options::{Direction, Options, Patience, Tracer};
pub use state::Bus;

#[cfg(test)]
mod tests;
