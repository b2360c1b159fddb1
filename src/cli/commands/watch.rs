use std::io::{self, IsTerminal};

use anyhow::{Context, Result};
use tokio::sync::mpsc;

use super::polling::{self, Polling};
use crate::cli::app::App;
use crate::dashboard::{self, Dashboard};
use crate::input::invalid;
use crate::output::Exit;

/// Watch a set live, with trends and a list of changes; it never writes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb watch
  kmb watch --slave 1-3 --interval 500ms

Keys: left and right change the slave; tab changes the view; up, down, page up
and page down scroll; / filters the points; q quits.")]
pub struct Watch {
    #[command(flatten)]
    polling: Polling,
}

impl Watch {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        if !io::stdout().is_terminal() {
            return Err(invalid!(
                "`kmb watch` needs a terminal. For a script or a file, use `kmb log`."
            )
            .into());
        } else if app.options.trace && io::stderr().is_terminal() {
            return Err(invalid!(
                "--trace would write over the dashboard. Send it to a file: kmb watch --trace 2>trace.txt"
            )
            .into());
        }
        let Some(mut poller) = self.polling.start(app, vec!["all".to_owned()]).await? else {
            return Ok(Exit::Done);
        };
        let dashboard = Dashboard::new(
            app.slaves.iter().map(|listed| listed.0),
            app.interval(),
            app.lang(),
            app.is_simulated,
        );
        let (sender, cycles) = mpsc::channel(1);
        let polling = async {
            while let Some(cycle) = polling::next(&mut poller).await {
                if sender.send(cycle).await.is_err() {
                    break;
                }
            }
        };
        tokio::select! {
            result = dashboard::run(dashboard, cycles) => result.context("cannot use the terminal")?,
            () = polling => {}
        }
        Ok(Exit::Done)
    }
}
