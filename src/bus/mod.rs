//! One transaction at a time on a line: silence, echo, framing, checks and retries.
//!
//! tokio-modbus encodes each request and decodes one clean reply (`engine`). Everything between
//! the two is ours. `state` holds the [`Bus`], and the other files each give it one ability:
//!
//! - `call` makes a transaction out of tries. A try is an `exchange`, or a `gateway`'s.
//! - `framer` finds frames among echo and junk, and `listen` notes those that are not the reply.
//! - `unanswered` and `fence` keep late replies from posing as fresh ones; `handover` does so
//!   across processes.
//! - An `intrusion` shows that kmb is not alone. `trust` judges which values still stand, and
//!   `write_check` whether a write may go out.
//! - `reconnect` replaces a gateway's connection, and `own_bytes` knows its heartbeats.
//! - `pace` spaces requests out, and `deadline` says how long a reply may take.
//!   `timing` tells a caller what another request would cost, and `waiting` a person what
//!   takes so long.
//! - `sharing` lets other programs have a poller's port between tries.

mod call;
mod deadline;
pub mod engine;
mod error;
mod exchange;
mod fault;
mod fence;
mod framer;
mod gateway;
mod handover;
mod history;
mod intrusion;
mod leftovers;
mod listen;
mod liveness;
mod mbap;
mod options;
mod overheard;
mod own_bytes;
mod pace;
mod receive;
mod reconnect;
mod settle;
mod sharing;
mod state;
mod timing;
mod trust;
mod unanswered;
mod wait_notice;
mod waiting;
mod write_check;
mod writing;

pub use call::Reply;
pub use error::BusError;
pub use fault::Fault;
pub use history::Counters;
pub use options::{Direction, Options, Patience, Tracer};
pub use own_bytes::is_text;
pub use state::Bus;
pub use waiting::{LONG_WAIT, WaitListener, WaitNotice};

#[cfg(test)]
mod tests;
