use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::steps::guarded;
use crate::map::Mode;

/// Switch the operating mode, and confirm it
///
/// kmb checks the controller's identity, sends the key once, and reads the mode back. If the
/// controller is in that mode already, it sends nothing. It never asks, so it works from cron.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb set-mode auto
  kmb set-mode off --model hgm9500 --slave 7")]
pub struct SetMode {
    /// auto, off (or stop), manual, test or start
    mode: Mode,
}

impl Run for SetMode {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        guarded::connect_and_set_mode(self.mode, context).await
    }
}
