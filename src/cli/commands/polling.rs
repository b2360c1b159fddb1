//! What `log`, `export` and `watch` share: one poller, built from the options.

use std::time::Duration;

use anyhow::Result;
use tokio::time::timeout;

use crate::cli::app::App;
use crate::cli::stop;
use crate::link::Turn;
use crate::map::{catalogue, select};
use crate::monitor::{Cycle, Poller, Target};

/// How long a cycle may take to end by itself, so that no reply is left for the port's next user.
const GRACE: Duration = Duration::from_millis(300);

#[derive(clap::Args)]
pub struct Polling {
    /// Keep the port between cycles, for adapters that dislike reopening. Other kmb commands are then locked out
    #[arg(long)]
    keep_open: bool,
}

impl Polling {
    /// A port that can't be opened at the start is an error; one that is lost later is waited for.
    pub async fn start(&self, app: &mut App, what: Vec<String>) -> Result<Option<Poller>> {
        if app.slaves.len() == 1 {
            app.slave()?;
        }
        let target = |(slave, own): &crate::cli::options::Listed| {
            let model = own.clone().or_else(|| app.model.clone());
            // Models with different factory rates may well have been set to one.
            let mut lines = app.lines(model.as_deref());
            if app.slaves.len() > 1 {
                lines.extend(
                    app.lines(None)
                        .into_iter()
                        .filter(|line| !lines.contains(line))
                        .collect::<Vec<_>>(),
                );
            }
            Target {
                slave: *slave,
                model,
                lines,
            }
        };
        let targets = app.slaves.iter().map(target).collect();
        let mut bus = app.bus()?;
        bus.forbid_writes();
        let Ok(opened) = stop::unless_stopped(bus.open(Turn::Eager)).await else {
            return Ok(None);
        };
        opened?;
        Ok(Some(Poller::new(
            bus,
            targets,
            what,
            app.interval(),
            self.keep_open,
        )))
    }
}

/// Refuses a word that selects nothing on the slaves' models. A slave of unknown model could be any.
pub fn check_words(app: &App, cycle: Option<&Cycle>, words: &[String]) -> Result<()> {
    let models: Option<Vec<_>> = match cycle {
        Some(cycle) => cycle
            .samples
            .iter()
            .map(|sample| Some(sample.snapshot.as_ref()?.model.clone()))
            .collect(),
        None => app
            .slaves
            .iter()
            .map(|(_, own)| own.clone().or_else(|| app.model.clone()))
            .collect(),
    };
    match models {
        Some(mut models) => {
            models.dedup_by(|a, b| a.id == b.id);
            select::check(&models, words)?;
        }
        None if cycle.is_some() && !words.is_empty() => {
            select::check(&catalogue::all().collect::<Vec<_>>(), words)?
        }
        None => {}
    }
    Ok(())
}

/// The next cycle when it is due, or `None` once kmb is told to stop.
pub async fn next(poller: &mut Poller) -> Option<Cycle> {
    stop::unless_stopped(poller.rest())
        .await
        .ok()
        .filter(|()| !stop::is_requested())?;
    let mut polling = std::pin::pin!(poller.poll());
    match stop::unless_stopped(&mut polling).await {
        Ok(cycle) => Some(cycle),
        Err(_) => timeout(GRACE, polling).await.ok(),
    }
}
