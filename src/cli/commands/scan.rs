use std::io::{self, IsTerminal};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value as Json, json};

use crate::cli::app::App;
use crate::cli::args::Format;
use crate::cli::{options, stop};
use crate::diagnose::scan::{Event, Found, Pass};
use crate::input::words::{counted, first_line, join};
use crate::input::{Invalid, invalid};
use crate::link::Line;
use crate::modbus::Slave;
use crate::output::{self, Exit, Table};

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

#[derive(Default)]
struct Findings {
    devices: Vec<Found>,
    garbled: Vec<(Slave, Line)>,
    is_noisy: bool,
}

impl Scan {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let addresses = self.addresses(app)?;
        let mut bus = app.open_bus().await?;
        let lines = self.lines(app, bus.port().has_line_settings());
        let bar = progress_bar(addresses.len() * lines.len());
        let mut findings = Findings::default();
        let scanning = async {
            for &line in &lines {
                bus.set_line(line)?;
                bar.set_message(join(bus.known_line(), ""));
                let mut report = |event| {
                    match event {
                        Event::Probed => bar.inc(1),
                        event => bar.suspend(|| findings.take(event, line, app)),
                    }
                    !output::is_pipe_closed()
                };
                Pass::run(&mut bus, &addresses, app.options.timeout, &mut report).await?;
                if bus.has_other_master() {
                    bar.suspend(|| output::note("Another master is talking on this line, so the scan has stopped. Unplug that master, or use `kmb sniff` to see whom it polls."));
                    break;
                }
            }
            anyhow::Ok(())
        };
        let result = stop::unless_stopped(scanning).await;
        bar.finish_and_clear();
        findings.conclude(
            app,
            (matches!(result, Ok(Ok(()))) && !bus.has_other_master())
                .then(|| self.advice(app, bus.port().other_framing())),
        )?;
        result??;
        Ok(Exit::no_if(findings.devices.is_empty()))
    }

    fn addresses(&self, app: &App) -> Result<Vec<Slave>, Invalid> {
        let listed = options::slaves(
            self.range
                .as_deref()
                .or(app.options.slave.as_deref())
                .unwrap_or("1-99"),
        )?;
        let addresses: Vec<_> = listed.into_iter().map(|listed| listed.0).collect();
        if addresses.contains(&Slave::BROADCAST) {
            Err(invalid!(
                "no device answers at the broadcast address 0. Give 1 to 255."
            ))
        } else {
            Ok(addresses)
        }
    }

    fn lines(&self, app: &App, has_line_settings: bool) -> Vec<Line> {
        if !self.sweep || !has_line_settings {
            return app.lines(app.model.as_deref());
        }
        // A flag fixes its part of the sweep.
        let given = &app.options;
        let mut lines = Vec::new();
        for line in Line::all() {
            let line = Line {
                baud: given.baud.unwrap_or(line.baud),
                parity: given.parity.unwrap_or(line.parity),
                stop_bits: given.stop_bits.unwrap_or(line.stop_bits),
            };
            lines.extend((!lines.contains(&line)).then_some(line));
        }
        lines
    }

    fn advice(&self, app: &App, other_framing: Option<String>) -> String {
        let patient = if other_framing.is_some() {
            "2s"
        } else {
            "500ms"
        };
        let steps = [
            app.options
                .timeout
                .is_none()
                .then(|| format!("A slow device needs a patient pass: add --timeout {patient}.")),
            (!self.sweep && other_framing.is_none())
                .then(|| "--sweep tries every baud rate and parity.".to_owned()),
            self.range
                .is_none()
                .then(|| "`kmb scan 1-255` tries every address.".to_owned()),
            other_framing,
            Some("`kmb doctor` checks the port and the wiring.".to_owned()),
        ];
        format!(
            "Nothing was found.\n{}",
            join(
                steps.into_iter().flatten().map(|step| format!("- {step}")),
                "\n"
            )
        )
    }
}

fn progress_bar(length: usize) -> ProgressBar {
    if !io::stderr().is_terminal()
        || std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
    {
        return ProgressBar::hidden();
    }
    let style =
        ProgressStyle::with_template("Scanning {msg:11} [{bar:30}] {percent:>3} %, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length as u64).with_style(style.progress_chars("=> "))
}

fn cells(found: &Found) -> [String; 6] {
    let sighting = found.sighting.as_ref().ok();
    let identity = sighting.and_then(|sighting| sighting.identity.as_ref());
    let model = match (
        sighting.map(|sighting| &sighting.candidates[..]),
        identity.and_then(|identity| identity.product.as_ref()),
    ) {
        (Some([only]), _) => only.id.clone(),
        (_, Some(product)) => format!("\"{product}\""),
        _ => "unknown".to_owned(),
    };
    let known = |text: Option<&String>| text.cloned().unwrap_or_else(|| "-".to_owned());
    [
        found.slave.to_string(),
        found
            .line
            .map_or("gateway".to_owned(), |line| line.to_string()),
        model,
        known(identity.and_then(|identity| identity.serial_number.as_ref())),
        known(found.firmware.as_ref()),
        format!("{} ms", output::milliseconds(found.response_time)),
    ]
}

const HEADER: [&str; 6] = [
    "SLAVE",
    "LINE",
    "MODEL",
    "SERIAL NUMBER",
    "FIRMWARE",
    "RESPONSE",
];

/// Fixed widths, since rows are printed as they come.
fn row<T: AsRef<str>>(cells: &[T; 6]) -> String {
    let [slave, line, model, serial, firmware, time] = cells.each_ref().map(AsRef::as_ref);
    format!("{slave:<5}  {line:<10}  {model:<16}  {serial:<14}  {firmware:<8}  {time}")
}

impl Findings {
    fn take(&mut self, event: Event, line: Line, app: &App) {
        match event {
            // A device may answer at several settings: a receiver checks only one stop bit.
            Event::Found(found)
                if self.devices.iter().any(|known| {
                    known.slave == found.slave && cells(known)[2..4] == cells(&found)[2..4]
                }) => {}
            Event::Found(found) => {
                let header = if self.devices.is_empty() {
                    row(&HEADER) + "\n"
                } else {
                    String::new()
                };
                if app.format() == Format::Table {
                    // A failure to print shows again in the conclusion.
                    let _ = output::print(&format!("{header}{}\n", row(&cells(&found))));
                }
                if let Err(error) = &found.sighting {
                    output::note(&format!("Note: {error}"));
                }
                self.devices.push(*found);
            }
            Event::Garbled(slave) if self.garbled.iter().all(|known| known.0 != slave) => {
                output::note(&format!(
                    "Slave {slave} at {line}: garbled or double replies. Either two devices share that address, or the line is noisy. Connect one device at a time."
                ));
                self.garbled.push((slave, line));
            }
            Event::Noise => self.is_noisy = true,
            _ => {}
        }
    }

    /// `advice` is for a scan that ran to its end and found nothing.
    fn conclude(&mut self, app: &mut App, advice: Option<String>) -> Result<()> {
        self.devices.sort_by_key(|found| found.slave);
        if app.format() != Format::Table {
            let mut table = Table::new(HEADER);
            self.devices
                .iter()
                .for_each(|found| table.row(cells(found)));
            let garbled: Json = self
                .garbled
                .iter()
                .map(|(slave, line)| json!({"slave": slave, "baud": line.baud}))
                .collect();
            let object = json!({"devices": self.devices.iter().map(device_json).collect::<Json>(), "garbled": garbled, "noise": self.is_noisy});
            app.emit(&table, || object)?;
        }
        if self.is_noisy {
            output::note(
                "There was junk on the line that no address accounts for: noise, another master, or a very slow device. Try --timeout 500ms, or `kmb doctor`.",
            );
        }
        if let Some(first) = self.devices.iter().min_by_key(|found| {
            found
                .sighting
                .as_ref()
                .map_or(true, |sighting| sighting.candidates.is_empty())
        }) {
            app.say_title(&format!(
                "\nFound {}",
                counted(self.devices.len(), "device")
            ))?;
            if app.format() == Format::Table {
                output::print(&format!("Next: {}\n", next_command(app, first)))?;
            }
        } else if let Some(advice) = advice.filter(|_| self.garbled.is_empty()) {
            output::note(&advice);
        }
        Ok(())
    }
}

fn next_command(app: &App, found: &Found) -> String {
    let (command, model) = match found
        .sighting
        .as_ref()
        .map(|sighting| &sighting.candidates[..])
    {
        Ok([only]) => ("status", Some(format!("--model {}", only.id))),
        Ok([]) => ("raw read hr 0", None),
        Ok(_) => ("status", None),
        Err(_) => ("doctor", None),
    };
    let options = [
        found.line.map(Line::options),
        Some(format!("--slave {}", found.slave)),
        model,
    ];
    format!(
        "kmb {command} {} {}",
        app.port_option(),
        join(options.into_iter().flatten(), " ")
    )
}

fn device_json(found: &Found) -> Json {
    let line = found.line;
    let mut object = json!({"slave": found.slave, "baud": line.map(|line| line.baud), "parity": line.map(|line| line.parity.name()), "stop_bits": line.map(|line| line.stop_bits)});
    super::info::describe(&mut object, &found.sighting.clone().unwrap_or_default());
    object["firmware"] = json!(found.firmware);
    object["response_ms"] = output::json::number(output::milliseconds(found.response_time));
    output::json::add(
        &mut object,
        "note",
        found.sighting.as_ref().err().map(first_line),
    );
    object
}
