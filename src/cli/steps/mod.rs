//! What several commands do.

pub mod ask;
pub mod audit;
pub mod criteria;
pub mod destination;
pub mod exercise;
pub mod guarded;
pub mod log_format;
pub mod log_sink;
pub mod polling;
pub mod recording;
pub mod remarks;
pub mod settings;
