use anyhow::Result;

use crate::bus::BusError;
use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::cli::steps::criteria;
use crate::cli::stop;
use crate::device::DeviceError;
use crate::input::Explain;
use crate::map::criterion::{Criterion, Verdict, points_of};
use crate::map::summary::{NONE, READY, SEVERITY};
use crate::map::{Model, select};
use crate::output::check::CheckReport;
use crate::output::plugin::{PluginReport, Status};
use crate::output::{Exit, Failure};
use crate::value::State;

/// Test conditions; exit 1 unless all hold
///
/// A condition is a flag, `not` and a flag, or a point with =, !=, <, <=, > or >= and a value.
/// A point with no value satisfies none.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb check
  kmb check mode=auto \"battery.voltage>=24.5\" \"fuel.level > 25%\"
  kmb check --nagios ready --warn \"fuel.level>50\" --warn severity=none")]
pub struct Check {
    /// Each in double quotes, if it has a space, < or > [default: ready]
    #[arg(value_name = "CONDITION")]
    conditions: Vec<String>,
    /// Act as a Nagios or Icinga plugin: one line, and exit 0 (OK) to 3 (UNKNOWN)
    #[arg(long, conflicts_with = "output")]
    nagios: bool,
    /// A condition whose failure is only a WARNING [default: severity=none]
    #[arg(long, value_name = "CONDITION", requires = "nagios")]
    warn: Vec<String>,
}

impl Run for Check {
    async fn run(mut self, context: &Context<'_>) -> Result<Outcome> {
        if self.conditions.is_empty() {
            self.conditions.push(READY.to_owned());
        }
        if !self.nagios {
            return self.check(context).await;
        }
        let report = match stop::unless_stopped(self.check_as_plugin(context)).await {
            Ok(Ok(report)) => report,
            Ok(Err(error)) => report_of_error(&error),
            Err(interrupted) => report_of_error(&interrupted.into()),
        };
        let exit = report.status.exit();
        Ok(Outcome::of(report).with_exit(exit))
    }
}

impl Check {
    async fn check(&self, context: &Context<'_>) -> Result<Outcome> {
        let criteria = criteria::parse(&self.conditions, context.options)?;
        let Connection {
            mut bus,
            mut device,
        } = context.connector.connect().await?;
        let points = points_of(&criteria, &device.model)?;
        let snapshot = device.read_verified(&mut bus, &points).await?;
        let verdicts = criteria::judge(&criteria, &snapshot)?;
        let failure = snapshot.failure.clone();
        let report = CheckReport { snapshot, verdicts };
        let exit = Exit::no_if(!report.all_hold());
        Ok(Outcome::of(report).with_exit(exit).with_failure(failure))
    }

    async fn check_as_plugin(&self, context: &Context<'_>) -> Result<PluginReport> {
        let critical = criteria::parse(&self.conditions, context.options)?;
        let mut warning = criteria::parse(&self.warn, context.options)?;
        let Connection {
            mut bus,
            mut device,
        } = context.connector.connect().await?;
        if warning.is_empty() {
            warning.extend(usual_warning(&device.model));
        }
        let mut points = points_of(&critical, &device.model)?;
        points.extend(points_of(&warning, &device.model)?);
        // The alarms are read for `severity` anyway, and the line can then name them.
        if points.iter().any(|point| point.name == SEVERITY) {
            points.extend(select::any_of(&device.model, &["alarms"]));
        }
        let points = select::without_repeats(points);
        let snapshot = device.read_verified(&mut bus, &points).await?;
        let critical = criteria::judge(&critical, &snapshot)?;
        let warning = criteria::judge(&warning, &snapshot)?;
        let failure = snapshot.failure.as_ref();
        Ok(PluginReport {
            status: status_of(&critical, &warning, failure),
            critical,
            warning,
            alarms: snapshot.active_alarms().into_iter().cloned().collect(),
            problem: failure.map(Explain::problem),
        })
    }
}

/// `None` for a map that has no alarms.
fn usual_warning(model: &Model) -> Option<Criterion> {
    let criterion: Criterion = format!("{SEVERITY}={NONE}").parse().ok()?;
    points_of(std::slice::from_ref(&criterion), model).ok()?;
    Some(criterion)
}

/// A condition that is known to fail is critical, whatever else went unread.
fn status_of(critical: &[Verdict], warning: &[Verdict], failure: Option<&DeviceError>) -> Status {
    let is_unread = |verdict: &Verdict| verdict.reading.state == State::Unread;
    let fails = |verdict: &Verdict| !verdict.holds && !is_unread(verdict);
    if critical.iter().any(fails) {
        Status::Critical
    } else if critical.iter().chain(warning).any(is_unread) {
        match failure {
            Some(DeviceError::Bus(error)) => status_of_bus(error),
            _ => Status::Unknown,
        }
    } else if warning.iter().any(fails) {
        Status::Warning
    } else {
        Status::Ok
    }
}

/// A controller that does not answer may well have a dead battery.
fn status_of_bus(error: &BusError) -> Status {
    if error.is_unanswered() {
        Status::Critical
    } else {
        Status::Unknown
    }
}

fn report_of_error(error: &anyhow::Error) -> PluginReport {
    let status = match (error.downcast_ref(), error.downcast_ref()) {
        (Some(DeviceError::Bus(error)), _) | (_, Some(error)) => status_of_bus(error),
        _ => Status::Unknown,
    };
    PluginReport::of_problem(status, Failure::of(error).problem)
}
