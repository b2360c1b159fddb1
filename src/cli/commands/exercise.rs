use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context as _, Result};

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::connect::Connection;
use crate::cli::steps::exercise::{Recorder, Screen, Session};
use crate::cli::steps::{ask, guarded};
use crate::cli::stop;
use crate::device::DeviceError;
use crate::exercise::{self, Briefing, Controller, Limits};
use crate::input::shell;
use crate::input::{Invalid, invalid, words};
use crate::link::Origin;
use crate::output::exercise::{ExerciseDryRun, ExerciseReport};
use crate::output::{self, Exit, Interrupted};

/// Start a set, run it for a time, record it, and return it to AUTO
///
/// It begins only from AUTO, with the set ready and at rest. It says what will happen, and asks.
/// A signal, a mains failure or a full disk ends the run early, and the set is returned all the
/// same. After a shutdown, or once a person has changed the mode, kmb writes nothing more.
///
/// A kmb that is killed can't return the set, nor can a computer that sleeps. For unattended runs,
/// use the controller's own exerciser.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb exercise --for 30min --output test.csv
  kmb exercise --for 30min --dry-run
  kmb exercise --for 20s --port sim:gc4k+mode=auto

Exit codes: 0 it ran for the whole time and is back; 1 it is back, but did not
start or stopped early; 6 kmb refused to begin; 7 it is NOT back.")]
pub struct Exercise {
    /// How long to run, from when the engine runs
    #[arg(long = "for", value_name = "TIME", value_parser = at_least_a_second)]
    duration: Duration,
    /// Add a log for `kmb report` to this file: JSON Lines if it ends in .jsonl, else CSV
    #[arg(short, long, value_name = "LOG")]
    output: Option<PathBuf>,
    /// Begin only if the controller will transfer the load, and ask it to where it has a key for
    /// that
    #[arg(long)]
    on_load: bool,
    /// Return the set if it is not running after this time
    #[arg(long, value_name = "TIME", value_parser = at_least_a_second, default_value = "2min")]
    start_within: Duration,
    /// Watch the cool-down for no longer than this
    #[arg(long, value_name = "TIME", value_parser = words::duration, default_value = "10min")]
    cool_down: Duration,
}

fn at_least_a_second(text: &str) -> Result<Duration, Invalid> {
    let time = words::duration(text)?;
    if time < Duration::from_secs(1) {
        return Err(invalid!("'{text}' is under a second").advise("Give a time such as 30min."));
    }
    Ok(time)
}

impl Run for Exercise {
    const KIND: Kind = Kind::UntilStopped;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let options = context.options;
        let limits = Limits {
            duration: self.duration,
            start_within: self.start_within,
            cool_down: self.cool_down,
            interval: options.interval,
        };
        let (mut controller, briefing) =
            stop::unless_stopped(self.check_and_ask(context, limits)).await??;
        let (model, slave) = (controller.model(), briefing.sample.slave);
        if options.is_dry_run {
            let frames = guarded::dry_run_of(slave, briefing.requests).await;
            let report = ExerciseDryRun {
                model,
                slave,
                frames,
            };
            return Ok(Outcome::of(report).with_note(guarded::DRY_RUN_NOTE));
        }

        stop::listen_to_all().context("cannot listen for signals")?;
        let page = context.page();
        let recorder = match &self.output {
            Some(path) => Some(Recorder::start(path, &briefing.sample, page)?),
            None => None,
        };
        let mut session = Session::new(options, page, limits, recorder, &briefing.sample);
        controller.bus.on_notice = None;
        if options.is_traced {
            controller.bus.tracer = Some(Screen::trace);
        }
        let result = exercise::run(&mut controller, &briefing, limits, &mut session).await;
        drop(controller);
        let is_all_written = session.finish().await;
        let report = ExerciseReport {
            model,
            slave,
            limits,
            ending: result?.ok_or(Interrupted)?,
            events: std::mem::take(&mut session.events),
            log: self.output.map(|path| path.display().to_string()),
        };
        if !is_all_written {
            // To print the result would block as well, and a signal has asked kmb to go.
            let exit = match report.failure() {
                Some(_) => Exit::Unconfirmed,
                None => report.exit(),
            };
            std::process::exit(exit as i32);
        }
        Ok(conclude(report, &session))
    }
}

impl Exercise {
    /// Checks, says what will happen, and asks. Nothing is written yet.
    async fn check_and_ask(
        &self,
        context: &Context<'_>,
        limits: Limits,
    ) -> Result<(Controller, Briefing)> {
        let options = context.options;
        if let Some(model) = options.model() {
            exercise::start_of(model)?;
        }
        let Connection { bus, device } = guarded::connect(context).await?;
        let mut controller = Controller::new(bus, device, options.is_forced);
        let briefing = match controller.check(self.on_load).await {
            Err(DeviceError::Refused(problem)) if context.page().origin == Origin::Simulated => {
                let advice = "A simulated set is at rest with --port sim:MODEL+mode=auto.";
                return Err(DeviceError::Refused(problem.advise(advice)).into());
            }
            checked => checked?,
        };
        // A person may take minutes to answer, and a blocked stderr longer.
        controller.bus.close();
        output::note(&output::exercise::briefing(
            &briefing,
            &controller.model(),
            limits,
        ));
        if options.is_dry_run {
            return Ok((controller, briefing));
        }
        ask::confirm(
            "This starts the engine, so everyone must be clear of it",
            options,
        )
        .await?;
        let briefing = controller.check_again(&briefing).await?;
        Ok((controller, briefing))
    }
}

/// A set that is not back outranks all else.
fn conclude(report: ExerciseReport, session: &Session<'_>) -> Outcome {
    let (exit, not_back, log) = (report.exit(), report.failure(), report.log.clone());
    let mut outcome = Outcome::of(report).with_exit(exit);
    if let Some(log) = log {
        outcome = outcome.with_note(format!(
            "To make the report, run this, with --rated for the load in percent:\n  \
             kmb report {} --output {}",
            shell::quoted(&log),
            shell::quoted(&PathBuf::from(&log).with_extension("html").to_string_lossy())
        ));
    }
    match (not_back, session.local_failure()) {
        (Some(not_back), local) => {
            outcome
                .notes
                .extend(local.map(|problem| problem.to_string()));
            outcome.with_failure(Some(DeviceError::Unconfirmed(not_back)))
        }
        (None, local) => outcome.with_failure(local),
    }
}
