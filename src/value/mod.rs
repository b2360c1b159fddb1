//! Words on the wire to exact engineering values and back, with no I/O.

mod encode;
mod format;
mod layout;
mod limits;
mod state;
mod storage;
mod typed;
mod units;

pub use encode::Encoded;
pub use format::{Format, Specials};
pub use layout::{Layout, RawType};
pub use limits::Limits;
pub use state::{State, Value};
pub use storage::{Field, Kind, WordOrder};
pub use units::{convert, is_spelling_of};

#[cfg(test)]
mod tests;
