use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::options::Format;
use crate::diagnose::doctor::{self, Finding, Subject};
use crate::link::LinkError;
use crate::output::diagnosis::{DoctorReport, finding_text};
use crate::output::{Exit, status};

/// Find out why a controller doesn't answer; exit 1 on a fault
///
/// It checks the port, listens to the line, looks for the slave at other line settings and
/// addresses, measures the error rate and asks the controller what it is. It only reads.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb doctor
  kmb doctor --model hgm9500 --slave 7 --json")]
pub struct Doctor {}

impl Run for Doctor {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let slave = context.options.target()?.slave;
        let model = context.options.model();
        let lines = context.options.lines_to_try();
        let mut findings = Vec::new();
        let mut take_finding = |finding: Finding| {
            // A failure to print shows again in the verdict.
            let _ = context
                .printer
                .progress(&finding_text(&finding, &context.page()));
            findings.push(finding);
        };
        let working = match context.connector.bus() {
            Ok(mut bus) => {
                let subject = Subject {
                    slave,
                    model: model.cloned(),
                    lines: &lines,
                    status_points: status::points,
                };
                doctor::Doctor::examine(&mut bus, subject, &mut take_finding).await
            }
            Err(error) => {
                take_finding(Finding::of_link(&error.downcast::<LinkError>()?));
                None
            }
        };
        let working_command = working.map(|working| context.connector.command_line(&working));
        let report = DoctorReport {
            findings,
            working_command,
        };
        let exit = Exit::no_if(!report.faults().is_empty());
        Ok(Outcome::of(report).with_exit(exit))
    }
}
