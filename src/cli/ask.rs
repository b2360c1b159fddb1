//! The question before something is erased or replaced.

use std::io::{self, IsTerminal, Write};

use crate::device::DeviceError;
use crate::input::Problem;
use crate::output;

/// Off a terminal no answer can come, so the question is a refusal.
pub async fn confirm(warning: &str, is_waived: bool) -> Result<(), DeviceError> {
    if is_waived {
        return Ok(());
    } else if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        return Err(DeviceError::Refused(Problem::new(
            warning,
            "There is no terminal to ask on, so nothing was done. Add --yes to go ahead.",
        )));
    }
    output::note(warning);
    let _ = write!(io::stderr(), "Go ahead? [y/N] ");
    // On a thread of its own, so that Ctrl-C still works.
    let (sender, answer) = tokio::sync::oneshot::channel();
    std::thread::spawn(move || sender.send(io::stdin().lines().next()));
    match answer.await {
        Ok(Some(Ok(line))) if matches!(line.trim().to_lowercase().as_str(), "y" | "yes") => Ok(()),
        _ => Err(DeviceError::Refused(Problem::new(
            "cancelled",
            "Nothing was done.",
        ))),
    }
}
