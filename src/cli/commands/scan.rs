use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use indicatif::ProgressBar;

use crate::bus::Bus;
use crate::cli::command::{Context, Outcome, Run};
use crate::cli::options::{self, Options, Sources};
use crate::cli::stop;
use crate::diagnose::Suggestion;
use crate::diagnose::scan::{Event, Found, Pass};
use crate::input::{Invalid, invalid};
use crate::link::{Line, LinkError, Port};
use crate::map::Model;
use crate::modbus::Slave;
use crate::output::scan::{Garbled, ScanReport, device_line, header_line};
use crate::output::{self, Exit};

const USUAL_RANGE: &str = "1-99";
const PROGRESS: &str = "Scanning {msg:11} [{bar:30}] {percent:>3} %, {eta} left";
const NOISE: &str = "There was junk on the line that no address accounts for: noise, another \
                     master, or a very slow device. Try --timeout 500ms, or `kmb doctor`.";
const OTHER_MASTER: &str = "Another master is talking on this line, so the scan has stopped. \
                            Unplug that master, or use `kmb sniff` to see whom it polls.";

/// Find the devices on the line; exit 1 if there are none
///
/// It only reads. Its address, model, line settings and timeout come from flags alone, so that a
/// profile can't narrow it. With --timeout it waits that long at every address.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb scan
  kmb scan 1-255 --baud 9600
  kmb scan 1-10 --sweep")]
pub struct Scan {
    /// Addresses, such as 1-255 or 1,5,20-30 [default: 1-99]
    range: Option<String>,
    /// Try every baud rate and parity in the manuals, likeliest first
    #[arg(long)]
    sweep: bool,
}

impl Run for Scan {
    const SOURCES: Sources = Sources::Unnarrowed;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let addresses = self.addresses(context.options)?;
        let mut bus = context.connector.open_bus().await?;
        // The progress bar says what is being tried.
        bus.tell_waits_to(None);
        let lines = self.lines(context.options, bus.port());
        let mut search = Search {
            context,
            bar: output::progress_bar(addresses.len() * lines.len(), PROGRESS),
            report: ScanReport::default(),
        };
        let failure = match stop::unless_stopped(search.run(&mut bus, &addresses, &lines)).await {
            Ok(Ok(())) => None,
            Ok(Err(error)) => Some(anyhow::Error::from(error)),
            Err(interrupted) => Some(interrupted.into()),
        };
        search.bar.finish_and_clear();

        let mut report = search.report;
        report.devices.sort_by_key(|found| found.slave);
        let next = next_command(&report.devices, context.options);
        report.next_command = next.map(|next| context.connector.command_line(&next));
        let mut notes = Vec::new();
        if report.is_noisy {
            notes.push(NOISE.to_owned());
        }
        if bus.has_other_master() {
            notes.push(OTHER_MASTER.to_owned());
        } else if failure.is_none() && report.devices.is_empty() && report.garbled.is_empty() {
            notes.push(self.advice(context.options, bus.port()));
        }
        let exit = Exit::no_if(report.devices.is_empty());
        let outcome = Outcome::of(report).with_notes(notes);
        Ok(outcome.with_exit(exit).with_failure(failure))
    }
}

impl Scan {
    fn addresses(&self, options: &Options) -> Result<Vec<Slave>, Invalid> {
        let targets = match &self.range {
            Some(range) => options::parse_slaves(range, Path::new(""))?,
            None if options.has_slaves => options.targets.clone(),
            None => return Slave::range(USUAL_RANGE),
        };
        let addresses: Vec<_> = targets.iter().map(|target| target.slave).collect();
        if addresses.contains(&Slave::BROADCAST) {
            let error = invalid!("no device answers at the broadcast address 0");
            return Err(error.advise("Give 1 to 255."));
        }
        Ok(addresses)
    }

    fn lines(&self, options: &Options, port: &Port) -> Vec<Line> {
        if !self.sweep || !port.has_line_settings() {
            return options.lines_to_try();
        }
        // A flag fixes its part of the sweep.
        let mut lines = Vec::new();
        for line in Line::all() {
            let line = Line {
                baud: options.baud.unwrap_or(line.baud),
                parity: options.parity.unwrap_or(line.parity),
                stop_bits: options.stop_bits.unwrap_or(line.stop_bits),
            };
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        lines
    }

    /// For a scan that ran to its end and found nothing.
    fn advice(&self, options: &Options, port: &Port) -> String {
        let mut steps = Vec::new();
        if options.timeout.is_none() {
            let timeout = if port.has_line_settings() {
                "500ms"
            } else {
                "2s"
            };
            steps.push(format!(
                "A slow device needs a patient pass: add --timeout {timeout}."
            ));
        }
        if !self.sweep && port.has_line_settings() {
            steps.push("--sweep tries every baud rate and parity.".to_owned());
        }
        if self.range.is_none() {
            steps.push("`kmb scan 1-255` tries every address.".to_owned());
        }
        steps.extend(port.other_framing());
        steps.push("`kmb doctor` checks the port and the wiring.".to_owned());
        format!("Nothing was found.\n- {}", steps.join("\n- "))
    }
}

/// A scan under way.
struct Search<'a> {
    context: &'a Context<'a>,
    bar: ProgressBar,
    report: ScanReport,
}

impl Search<'_> {
    async fn run(
        &mut self,
        bus: &mut Bus,
        addresses: &[Slave],
        lines: &[Line],
    ) -> Result<(), LinkError> {
        let timeout = self.context.options.timeout;
        for &line in lines {
            bus.set_line(line)?;
            if let Some(line) = bus.known_line() {
                self.bar.set_message(line.to_string());
            }
            let mut on_event = |event| {
                self.take(event, line);
                !output::is_pipe_closed()
            };
            Pass::run(bus, addresses, timeout, &mut on_event).await?;
            if bus.has_other_master() {
                break;
            }
        }
        Ok(())
    }

    fn take(&mut self, event: Event, line: Line) {
        match event {
            Event::Probed => self.bar.inc(1),
            Event::Found(found) => self.take_device(*found),
            Event::Garbled(slave) => self.take_garbled(slave, line),
            Event::Noise => self.report.is_noisy = true,
        }
    }

    fn take_device(&mut self, found: Found) {
        if self
            .report
            .devices
            .iter()
            .any(|known| is_same_device(known, &found))
        {
            return;
        }
        let mut text = device_line(&found);
        if self.report.devices.is_empty() {
            text.insert_str(0, &header_line());
        }
        self.bar.suspend(|| {
            // A failure to print shows again in the conclusion.
            let _ = self.context.printer.progress(&text);
            if let Err(error) = &found.evidence {
                output::note(&format!("Note: {error}"));
            }
        });
        self.report.devices.push(found);
    }

    fn take_garbled(&mut self, slave: Slave, line: Line) {
        if self.report.garbled.iter().any(|known| known.slave == slave) {
            return;
        }
        let note = format!(
            "Slave {slave} at {line}: garbled or double replies. Either two devices share that \
             address, or the line is noisy. Connect one device at a time."
        );
        self.bar.suspend(|| output::note(&note));
        self.report.garbled.push(Garbled { slave, line });
    }
}

/// One device answers at one or two stop bits alike, but at only one baud rate and parity. Some
/// virtual ports ignore those too, and there only a serial number shows that it is the same one.
fn is_same_device(known: &Found, found: &Found) -> bool {
    if known.slave != found.slave {
        return false;
    }
    if let (Some(one), Some(other)) = (serial_number(known), serial_number(found))
        && one != other
    {
        return false;
    }
    let (Some(one), Some(other)) = (known.line, found.line) else {
        return true;
    };
    let is_same_line = one.baud == other.baud && one.parity == other.parity;
    is_same_line || serial_number(known).is_some()
}

fn serial_number(found: &Found) -> Option<&str> {
    let identity = found.evidence.as_ref().ok()?.identity.as_ref()?;
    identity.serial_number.as_deref()
}

fn candidates(found: &Found) -> &[Arc<Model>] {
    match &found.evidence {
        Ok(evidence) => &evidence.candidates,
        Err(_) => &[],
    }
}

/// For the first device that may be what the user's map describes, else for the first of a known
/// model, else for the first.
fn next_command(devices: &[Found], options: &Options) -> Option<Suggestion> {
    for found in devices {
        if let Some(model) = users_map_for(found, options) {
            return Some(suggestion("status", found, Some(model)));
        }
    }
    let known = devices.iter().find(|found| !candidates(found).is_empty());
    let found = known.or(devices.first())?;
    Some(match (&found.evidence, candidates(found)) {
        (Err(_), _) => suggestion("doctor", found, None),
        (Ok(_), []) => suggestion("raw read hr 0", found, None),
        (Ok(_), [only]) => suggestion("status", found, Some(only)),
        (Ok(_), _) => suggestion("status", found, None),
    })
}

/// The map that the user gave for this address, unless the device contradicts it.
fn users_map_for<'a>(found: &Found, options: &'a Options) -> Option<&'a Arc<Model>> {
    let listed = options.targets.iter().find(|own| own.slave == found.slave);
    let model = match listed {
        Some(target) => target.model()?,
        None => options.given_model()?,
    };
    let evidence = found.evidence.as_ref().ok()?;
    if options.map_of(model).is_none() || evidence.contradicts(model) {
        return None;
    }
    Some(model)
}

fn suggestion(command: &'static str, found: &Found, model: Option<&Arc<Model>>) -> Suggestion {
    Suggestion {
        command,
        line: found.line,
        slave: found.slave,
        timing: Vec::new(),
        model: model.cloned(),
    }
}
