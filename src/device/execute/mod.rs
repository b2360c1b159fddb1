//! Carries out a [`Plan`]: check first, send each frame once, confirm after.
//!
//! Progress is kept in the plan itself, so that it can be reported after a failure or a signal.

mod conditions;
mod confirm;
mod effect;
mod frames;
mod outcome;
mod plan;
mod recheck;
mod run;

pub(super) use confirm::{SETTLE_POLL, SETTLE_TIME};
pub(super) use frames::{apply, requests, triggers};
pub use outcome::{changed_nothing, in_doubt};
pub(super) use plan::Premise;
pub use plan::{Change, Plan, Progress, Sign, Step};
