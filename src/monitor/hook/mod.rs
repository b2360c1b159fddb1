//! The user's command, run once an event, in order, beside the polling.
//!
//! An event reaches it in variables only, so no text from a map or a device is ever read as code.

mod process;
mod queue;

pub use process::{Hook, Variable};
pub use queue::{Call, Hooks};
