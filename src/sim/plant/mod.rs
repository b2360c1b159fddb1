//! The machinery behind a simulated controller: engines and the switch between sources.
//!
//! It knows no register and no model. It takes orders, and its state comes out as named facts.
//! Every time here is simulated time since the simulator began.

mod duty;
mod engine;
mod orders;
mod timer;
mod transfer;
mod whole;

pub use orders::{Delays, Facts, Orders};
pub use whole::{Layout, Plant};
