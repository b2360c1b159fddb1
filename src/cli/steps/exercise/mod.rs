//! The program around a test run. Each thing that can block has a thread of its own, so that a
//! stalled terminal, pipe or disk never keeps an engine running.

mod host;
mod recorder;
mod screen;

pub use host::Session;
pub use recorder::Recorder;
pub use screen::Screen;
