//! A controller's settings as a whole: saved to a file, compared, and turned into writes.

#[allow(unused)] // Until the commands call it.
mod backup;
mod compare;
#[allow(unused)] // Until the commands call it.
mod file;
#[allow(unused)] // Until the commands call it.
mod mend;
mod render;

pub use backup::Backup;
pub use compare::{Difference, Settings};
#[allow(unused)] // Until the commands call it.
pub use file::{check_target, save, save_before};
#[allow(unused)] // Until the commands call it.
pub use mend::{after_failure, check_restored};
pub use render::render;

#[cfg(test)]
mod tests;
