//! What the commands that poll share: one poller, built from the options.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use tokio::time::{Instant, timeout, timeout_at};

use crate::cli::command::Context;
use crate::cli::options::{self, Options};
use crate::cli::{delivery, stop};
use crate::input::Invalid;
use crate::link::Priority;
use crate::map::{Model, catalogue, select};
use crate::monitor::{Cycle, Poller, Target};
use crate::output;

/// How long a cycle may take to end by itself, so that no reply is left for the port's next user.
const GRACE: Duration = Duration::from_millis(300);

#[derive(clap::Args)]
pub struct Polling {
    /// Keep the port between cycles
    ///
    /// It is for adapters that dislike reopening. Other kmb commands are then locked out.
    #[arg(long)]
    keep_open: bool,
}

impl Polling {
    /// `None` if kmb was told to stop meanwhile. A port that can't be opened at the start is an
    /// error; one that is lost later is waited for.
    pub async fn start(&self, context: &Context<'_>, what: Vec<String>) -> Result<Option<Poller>> {
        let options = context.options;
        if options.targets.len() == 1 {
            options.target()?;
        }
        let mut targets = Vec::new();
        for target in &options.targets {
            targets.push(polled_target(target, options));
        }
        let mut bus = context.connector.bus()?;
        bus.forbid_writes();
        match stop::unless_stopped(bus.open(Priority::High)).await {
            Ok(opened) => opened?,
            Err(_) => return Ok(None),
        }
        let poller = Poller::new(bus, targets, what, options.interval, self.keep_open);
        Ok(Some(poller))
    }
}

fn polled_target(target: &options::Target, options: &Options) -> Target {
    // A poller checks a model before it reads by it, so a likely one does no harm.
    let model = target.model().cloned().or(target.likely_model.clone());
    let mut lines = options.lines(model.as_deref());
    // Models with different factory rates may well have been set to one.
    if options.targets.len() > 1 {
        for line in options.lines(None) {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }
    Target {
        slave: target.slave,
        model,
        lines,
        is_forced: options.is_forced && target.model().is_some(),
    }
}

/// Refuses a word that selects nothing, before the port is touched, if every model was named.
pub fn check_words_early(words: &[String], options: &Options) -> Result<(), Invalid> {
    let mut models = Vec::new();
    for target in &options.targets {
        match target.model() {
            Some(model) => add_once(&mut models, model),
            None => return Ok(()),
        }
    }
    select::check(&models, words)
}

/// Refuses a word that selects nothing on the slaves of the first cycle.
pub fn check_words(words: &[String], cycle: &Cycle) -> Result<(), Invalid> {
    if words.is_empty() {
        return Ok(());
    }
    let mut models = Vec::new();
    for sample in &cycle.samples {
        let Some(snapshot) = &sample.snapshot else {
            // A slave that has yet to answer could be any model.
            models.extend(catalogue::all());
            continue;
        };
        add_once(&mut models, &snapshot.model);
    }
    select::check(&models, words)
}

fn add_once(models: &mut Vec<Arc<Model>>, model: &Arc<Model>) {
    if !models.iter().any(|known| Arc::ptr_eq(known, model)) {
        models.push(model.clone());
    }
}

/// The next cycle when it is due, or `None` once kmb is told to stop.
pub async fn next(poller: &mut Poller) -> Option<Cycle> {
    if output::is_full() {
        poller.release_port();
        stop::unless_stopped(delivery::of_results()).await.ok()?;
    }
    stop::unless_stopped(poller.rest()).await.ok()?;
    now(poller).await
}

/// Like [`next`], but also `None` if the deadline comes first.
pub async fn next_before(poller: &mut Poller, deadline: Option<Instant>) -> Option<Cycle> {
    match deadline {
        None => next(poller).await,
        Some(deadline) if Instant::now() >= deadline => None,
        Some(deadline) => timeout_at(deadline, next(poller)).await.ok()?,
    }
}

/// A cycle at once, or `None` if kmb is told to stop.
pub async fn now(poller: &mut Poller) -> Option<Cycle> {
    if stop::is_requested() {
        return None;
    }
    let mut polling = std::pin::pin!(poller.poll());
    match stop::unless_stopped(&mut polling).await {
        Ok(cycle) => Some(cycle),
        Err(_) => timeout(GRACE, polling).await.ok(),
    }
}
