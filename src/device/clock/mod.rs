//! The controller's clock: reading it, and setting it safely.

mod reading;
mod sync;

pub use reading::{Clock, field_value, points};
pub use sync::check_settable;
