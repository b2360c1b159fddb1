//! The question before something is erased or replaced.

use std::io::{self, IsTerminal};

use anyhow::Result;

use super::guarded;
use crate::cli::command::Context;
use crate::cli::connect::Connection;
use crate::cli::options::Options;
use crate::device::{Device, DeviceError};
use crate::input::Problem;
use crate::map::Scope;
use crate::output;

/// Asks with the port free, since the question may stand for minutes. Then it connects anew, and
/// refuses any controller but the one that it asked about. The caller must read its state again.
pub async fn confirm_and_reconnect(
    warning: &str,
    connection: &mut Connection,
    scope: Scope,
    context: &Context<'_>,
) -> Result<()> {
    let options = context.options;
    if options.skips_questions || options.is_dry_run {
        return Ok(());
    }
    connection.bus.close();
    confirm(warning, options).await?;
    let mut again = guarded::connect(context).await?;
    guarded::authorize(&mut again, scope, options).await?;
    if !is_same_controller(&again.device, &connection.device) {
        let slave = again.device.slave;
        let cause = format!("slave {slave} became another controller while kmb was asking");
        let advice = "Nothing was written. Check it with `kmb info`, and run this again.";
        return Err(DeviceError::Refused(Problem::new(cause, advice)).into());
    }
    *connection = again;
    Ok(())
}

fn is_same_controller(one: &Device, other: &Device) -> bool {
    one.model.id == other.model.id && one.identity == other.identity
}

/// `warning` says what would happen, with no full stop. --yes and a dry run skip the question.
/// The port must not be held meanwhile.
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
    output::write_to_stderr("Go ahead? [y/N] ");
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
