//! What a log shows of a load test: running time, figures, events, and lines to plot.
//!
//! A log is read once, a record at a time. `read` gives the records, `channel` says what their
//! columns mean on one slave, `derived` and `load` work out what the log lacks, `cadence` finds the
//! silences, and `tally` adds it all up as [`Findings`]. Nothing is assumed across a gap.

mod analyse;
mod cadence;
mod channel;
mod derived;
mod events;
mod findings;
mod known;
mod load;
mod quantity;
mod read;
mod readings;
mod record;
mod series;
mod tally;
pub mod time;
mod timing;
mod trace;

pub use analyse::{Request, analyse};
pub use channel::Channel;
pub use events::Event;
pub use findings::{Findings, Span, Test};
pub use load::{Measure, Rated};
pub use quantity::Quantity;
pub use read::Log;
pub use series::{Figures, Series};
pub use timing::{Cause, Timing};
pub use trace::{Dot, Trace};

#[cfg(test)]
mod tests;
