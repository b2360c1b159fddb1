use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context as _, Result};
use indicatif::ProgressBar;
use jiff::ZonedDateTime;
use tokio::time::Instant;

use crate::bus::{Bus, BusError};
use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::{Format, Options};
use crate::cli::steps::destination::Destination;
use crate::cli::stop;
use crate::device::Device;
use crate::device::identify::{self, Evidence};
use crate::dump::{self, Capture, Ending, Plan};
use crate::input::words::show_duration;
use crate::link::{Line, Origin, Port};
use crate::map::{Model, catalogue};
use crate::modbus::{Request, Slave, Span};
use crate::output::{self, Exit, dump::DumpReport};

const PROGRESS: &str = "{msg:9} [{bar:30}] {pos}/{len} addresses, {eta} left";
/// For each address, while a device has answered nothing at all.
const SEARCH_TIMEOUT: Duration = Duration::from_millis(100);

/// Save all that a controller will say, raw; it only reads
///
/// `--port dump:FILE` replays the file for any command, and `kmb diff` compares two. It works on a
/// controller that kmb can't identify, too.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb dump site.dump                     Every address that its map lists
  kmb dump site.dump --anonymous         The same, to share
  kmb dump new.dump --range hr:0-499     Find what is readable; needs no map
  kmb status --port dump:site.dump       Replay it")]
pub struct Dump {
    file: PathBuf,
    /// Ask these addresses and not a map's, as in hr:0-499; repeatable
    #[arg(long = "range", value_name = "TABLE:FIRST-LAST", value_parser = dump::parse_range)]
    ranges: Vec<Span>,
    /// Leave out serial numbers
    #[arg(long, alias = "no-serial", alias = "no-serial-numbers")]
    anonymous: bool,
}

/// What identifying the device came to.
struct Identified {
    evidence: Evidence,
    /// Why there is no evidence.
    failure: Option<BusError>,
    /// The line settings that it may be at.
    lines: Vec<Line>,
}

/// Why a dump ended early.
struct Shortfall {
    /// For the file.
    reason: &'static str,
    /// `None` where kmb ended it by its own limit.
    error: Option<anyhow::Error>,
}

impl Run for Dump {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];
    /// After a signal it still has what it heard to save.
    const KIND: Kind = Kind::UntilStopped;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let options = context.options;
        let slave = options.target()?.slave;
        let destination = stop::unless_stopped(Destination::confirm(&self.file, options)).await??;
        let mut bus = stop::unless_stopped(context.connector.open_bus()).await??;
        // The progress bar says what is being tried.
        bus.tell_waits_to(None);
        bus.forbid_writes();
        let start = Instant::now();
        let time = ZonedDateTime::now();
        let identified = stop::unless_stopped(identify(&mut bus, slave, options)).await??;
        let plan = self.plan(&identified, options)?;

        let mut capture = Capture::new(&mut bus, slave, &plan);
        let bar = output::progress_bar(plan.address_count(), PROGRESS);
        let reading = read(&mut capture, &plan, &identified, &bar, options);
        let result = stop::unless_stopped(reading).await;
        bar.finish_and_clear();
        let not_written = format!("{} was not written", self.file.display());
        let shortfall = match result {
            Ok(Err(error)) if error.is_intrusion() => return Err(error).context(not_written),
            Ok(result) => shortfall_of(result),
            Err(interrupted) => Some(Shortfall {
                reason: "interrupted",
                error: Some(interrupted.into()),
            }),
        };
        let mut dump = capture.finish(start).await.context(not_written.clone())?;
        let requests = bus.counters(slave).requests;
        dump.version = Some(env!("CARGO_PKG_VERSION").to_owned());
        dump.time = Some(output::timestamp(&time));
        dump.link = Some(link_of(bus.port(), context.connector.origin()).to_owned());
        drop(bus);
        if let Some(Ok(source)) = &options.replay {
            dump.keep_within(source);
        }

        let mut failure = None;
        if let Some(Shortfall { reason, error }) = shortfall {
            dump.partial = Some(reason.to_owned());
            failure = error;
        }
        if dump.is_empty()
            && let Some(error) = failure
        {
            return Err(error.context(not_written));
        }
        if self.anonymous {
            dump::remove_serial_numbers(&mut dump, &possible_maps(&plan, &identified, options));
        }
        if !options.is_dry_run {
            let text = dump::render(&dump, plan.model.as_deref());
            destination.save(&text)?;
        }
        let report = DumpReport {
            dump,
            model: plan.model,
            file: self.file,
            requests,
            is_dry_run: options.is_dry_run,
        };
        Ok(outcome_of(report).with_failure(failure))
    }
}

impl Dump {
    /// Says what is going to be asked.
    fn plan(&self, identified: &Identified, options: &Options) -> Result<Plan> {
        if let Some(error) = &identified.failure
            && error.is_unanswered()
            && self.ranges.is_empty()
            && options.map.is_none()
        {
            output::note("For a device that ignores all but its own addresses, give --range.");
            return Err(error.clone().into());
        }
        let evidence = &identified.evidence;
        let model = model_of(identified, options);
        let plan = if self.ranges.is_empty() {
            if model.is_none() {
                output::note("The model is not known, so kmb tries what any built-in map lists.");
            }
            Plan::of_maps(evidence, options.model(), model)
        } else {
            Plan::of_ranges(&self.ranges, model)
        };
        output::note(&format!(
            "Reading {} addresses, in at most {} requests. Ctrl-C keeps what has been read.",
            plan.address_count(),
            plan.most_requests()
        ));
        Ok(plan)
    }
}

/// A device that can't be identified is worth a dump all the more.
async fn identify(bus: &mut Bus, slave: Slave, options: &Options) -> Result<Identified, BusError> {
    let named = options.model();
    let lines = options.lines_to_try();
    match identify::identify(bus, slave, &lines, named, bus.patience()).await {
        Ok(evidence) => Ok(Identified {
            evidence,
            failure: None,
            lines: vec![bus.line()],
        }),
        Err(error) if error.is_intrusion() || matches!(error, BusError::Link(_)) => Err(error),
        Err(error) => Ok(Identified {
            evidence: Evidence::default(),
            failure: Some(error),
            lines,
        }),
    }
}

/// The map that names its addresses: the user's choice, unless the controller contradicts that.
fn model_of(identified: &Identified, options: &Options) -> Option<Arc<Model>> {
    let evidence = &identified.evidence;
    if let Some(named) = options.model() {
        if options.is_forced || !evidence.contradicts(named) {
            return Some(named.clone());
        }
        if identified.failure.is_none() {
            let (name, shown) = (&named.name, evidence.describe());
            output::note(&format!(
                "Note that this is not the {name} that was named: {shown}."
            ));
        }
    }
    let device = Device::from_evidence(options.targets[0].slave, evidence.clone()).ok()?;
    Some(device.model)
}

async fn read(
    capture: &mut Capture<'_>,
    plan: &Plan,
    identified: &Identified,
    bar: &ProgressBar,
    options: &Options,
) -> Result<Ending, BusError> {
    let progress = |done: usize| bar.set_position(done as u64);
    let first = match identified.evidence.identity {
        Some(_) => Request::Identify,
        None => Request::probe(),
    };
    let lines = &identified.lines;
    match &identified.failure {
        Some(error) if error.is_unanswered() => {
            let timeout = options.timeout.unwrap_or(SEARCH_TIMEOUT);
            output::note(&format!(
                "Nothing has answered yet. Trying each of the {} addresses for {}; \
                 a slower device needs --timeout.",
                plan.address_count(),
                show_duration(timeout)
            ));
            bar.set_message("Searching");
            if !capture.search_for_device(lines, timeout, &progress).await? {
                return Err(error.clone());
            }
            bar.reset();
        }
        _ => capture.find_device(lines, first).await?,
    }
    bar.set_message("Reading");
    capture.read(&progress).await
}

fn shortfall_of(result: Result<Ending, BusError>) -> Option<Shortfall> {
    let reason = match &result {
        Ok(Ending::Complete) => return None,
        Ok(Ending::OutOfRequests) => "the limit on requests was reached",
        Ok(Ending::OutOfTime) => "the time for other models' addresses ran out",
        Err(BusError::Link(_)) => "the port was lost",
        Err(_) => "the device stopped answering",
    };
    let error = result.err().map(anyhow::Error::from);
    Some(Shortfall { reason, error })
}

fn link_of(port: &Port, origin: Origin) -> &'static str {
    match port {
        Port::RtuOverTcp(_) => "rtu+tcp",
        Port::ModbusTcp(_) => "tcp",
        _ => origin.mark().unwrap_or("serial"),
    }
}

/// Where the model is in doubt, what any map takes for a serial number is left out.
fn possible_maps(plan: &Plan, identified: &Identified, options: &Options) -> Vec<Arc<Model>> {
    let mut maps = identified.evidence.candidates.clone();
    maps.extend(options.model().cloned());
    if plan.model.is_none() {
        maps.extend(catalogue::all());
    }
    maps
}

/// A refusal or silence is an answer. Damage, or an early end, leaves the job undone.
fn outcome_of(report: DumpReport) -> Outcome {
    let mut notes = Vec::new();
    let mut exit = Exit::Done;
    if let Some(reason) = &report.dump.partial {
        notes.push(format!("The dump is partial, and says so: {reason}."));
        exit = Exit::NoReply;
    }
    if report.dump.tally().damaged > 0 {
        notes.push("Some replies came only damaged. `kmb doctor` looks for the cause.".to_owned());
        exit = Exit::NoReply;
    }
    Outcome::of(report).with_exit(exit).with_notes(notes)
}
