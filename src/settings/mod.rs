//! A controller's settings as a whole: saved to a file, compared, and turned into writes.

mod backup;
mod compare;
mod file;
mod mend;
mod render;

pub use backup::Backup;
pub use compare::{Difference, Settings};
pub use file::save_before;
pub use mend::{check_restored, with_next_step};
pub use render::render;

#[cfg(test)]
mod tests;
