//! Waiting, without a fixed sleep that a loaded machine would outlast.

use std::thread;
use std::time::{Duration, Instant};

/// Waits for something that must happen. The limit only ends a test that has already failed.
#[track_caller]
pub fn eventually(what: &str, mut has_happened: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !has_happened() {
        assert!(Instant::now() < deadline, "never happened: {what}");
        thread::sleep(Duration::from_millis(20));
    }
}
