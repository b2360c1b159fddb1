use anyhow::Result;
use serde_json::json;

use crate::cli::app::App;
use crate::cli::args::Format;
use crate::diagnose::doctor::{self, Finding, Severity};
use crate::input::words::counted;
use crate::link::LinkError;
use crate::output::{self, Exit};

/// Find out why a controller doesn't answer; exit 1 on a fault
///
/// It checks the port, listens to the line, looks for the slave at other line settings and
/// addresses, measures the error rate and asks the controller what it is. It only reads.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb doctor
  kmb doctor --model hgm9500 --slave 7 --json")]
pub struct Doctor {}

impl Doctor {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let slave = app.slave()?;
        let bus = app.bus();
        let mut findings = Vec::new();
        let mut report = |finding: Finding| {
            // A failure to print shows again in the verdict.
            let _ = app.say(&text(&finding, output::width_of(&std::io::stdout())));
            findings.push(finding);
        };
        let options = match bus {
            Ok(mut bus) => {
                doctor::Doctor::examine(
                    &mut bus,
                    slave,
                    app.model.clone(),
                    &app.lines(app.model.as_deref()),
                    &mut report,
                )
                .await
            }
            Err(error) => {
                report(Finding::of_link(&error.downcast::<LinkError>()?));
                None
            }
        };
        let command = options.map(|words| {
            format!(
                "kmb {}",
                words.replacen(' ', &format!(" {} ", app.port_option()), 1)
            )
        });
        let faults: Vec<_> = findings
            .iter()
            .filter(|finding| finding.severity == Severity::Fault)
            .collect();
        match faults[..] {
            [] => app.say_title("\nVerdict: no fault found")?,
            [only] => app.say_title(&format!("\nVerdict: {}", only.message))?,
            [first, ..] => app.say_title(&format!(
                "\nVerdict: {}. Begin with this one: {}",
                counted(faults.len(), "fault"),
                first.message
            ))?,
        }
        let exit = Exit::no_if(!faults.is_empty());
        if app.format() == Format::Json {
            app.set_json(json!({"verdict": if faults.is_empty() { "ok" } else { "fault" }, "command": command, "findings": findings}));
        } else if let Some(command) = command {
            output::print(&format!("This works: {command}\n"))?;
        }
        Ok(exit)
    }
}

/// The severity, with the message and the fix in a column beside it.
fn text(finding: &Finding, width: Option<u16>) -> String {
    let mark = match finding.severity {
        Severity::Ok => "ok",
        Severity::Note => "note",
        Severity::Fault => "FAULT",
    };
    let body = [Some(finding.message.as_str()), finding.fix.as_deref()]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("\n");
    format!(
        "{mark:7}{}",
        output::wrapped(&body, width.map(|width| width - 7))
            .trim_end()
            .replace('\n', "\n       ")
    )
}
