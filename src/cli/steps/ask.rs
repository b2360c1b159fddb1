//! The question before something is erased or replaced.

use std::io::{self, IsTerminal, Write};

use crate::cli::options::Options;
use crate::device::DeviceError;
use crate::input::Problem;
use crate::output;

/// `warning` says what would happen, with no full stop. --yes and a dry run skip the question.
pub async fn confirm(warning: &str, options: &Options) -> Result<(), DeviceError> {
    if options.skips_questions || options.is_dry_run {
        return Ok(());
    }
    // Off a terminal no answer can come, so the question is a refusal.
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        let advice = "There is no terminal to ask on, so nothing was done. Add --yes to go ahead.";
        return Err(DeviceError::Refused(Problem::new(warning, advice)));
    }
    output::note(&format!("{warning}."));
    let _ = write!(io::stderr(), "Go ahead? [y/N] ");
    match answer().await.trim().to_lowercase().as_str() {
        "y" | "yes" => Ok(()),
        _ => Err(DeviceError::Refused(Problem::new(
            "cancelled",
            "Nothing was done.",
        ))),
    }
}

/// Empty if stdin has ended. It is read on a thread of its own, so that Ctrl-C still works.
async fn answer() -> String {
    let (sender, receiver) = tokio::sync::oneshot::channel();
    std::thread::spawn(move || {
        let mut line = String::new();
        if io::stdin().read_line(&mut line).is_ok() {
            let _ = sender.send(line);
        }
    });
    receiver.await.unwrap_or_default()
}
