use anyhow::Result;
use serde_json::json;

use super::guarded;
use crate::bus::Bus;
use crate::cli::app::App;
use crate::device::Device;
use crate::map::{Mode, Scope};
use crate::output::Exit;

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
    pub mode: Mode,
}

impl SetMode {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        app.check_early(|model| Device::check_mode(model, self.mode))?;
        let (mut bus, mut device) = guarded::connect(app).await?;
        self.on(app, &mut bus, &mut device).await
    }

    pub async fn on(self, app: &mut App, bus: &mut Bus, device: &mut Device) -> Result<Exit> {
        Device::check_mode(&device.model, self.mode)?;
        guarded::authorize(app, bus, device, Scope::Mode).await?;
        let plan = device.plan_mode(bus, self.mode).await?;
        guarded::carry_out(app, bus, device, plan, json!({})).await
    }
}
