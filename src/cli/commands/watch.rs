use std::io::{self, IsTerminal};

use anyhow::{Context as _, Result};
use tokio::sync::mpsc;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::{Format, Options};
use crate::cli::steps::polling::{self, Polling};
use crate::dashboard::{self, Dashboard};
use crate::input::{Invalid, invalid};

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

impl Run for Watch {
    const FORMATS: &[Format] = &[Format::Table];
    const KIND: Kind = Kind::FullScreen;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let options = context.options;
        check_terminal(options)?;
        let what = vec!["summary".to_owned(), "all".to_owned()];
        let Some(mut poller) = self.polling.start(context, what).await? else {
            return Ok(Outcome::done());
        };
        let slaves = options.targets.iter().map(|target| target.slave);
        let origin = context.connector.origin();
        let dashboard = Dashboard::new(slaves, options.interval, options.lang, origin);
        let (sender, cycles) = mpsc::channel(1);
        let polling = async {
            while let Some(cycle) = polling::next(&mut poller).await {
                if sender.send(cycle).await.is_err() {
                    break;
                }
            }
        };
        tokio::select! {
            result = dashboard::run(dashboard, cycles) => {
                result.context("cannot use the terminal")?;
            }
            () = polling => {}
        }
        Ok(Outcome::done())
    }
}

fn check_terminal(options: &Options) -> Result<(), Invalid> {
    if !io::stdout().is_terminal() {
        let error = invalid!("`kmb watch` needs a terminal");
        return Err(error.advise("For a script or a file, use `kmb log`."));
    }
    if options.is_traced && io::stderr().is_terminal() {
        let error = invalid!("--trace would write over the dashboard");
        return Err(error.advise("Send it to a file: kmb watch --trace 2>trace.txt"));
    }
    Ok(())
}
