//! `ports`, `ping` and `doctor`.

use super::csv::or_blank;
use super::json::diagnosis::{DoctorObject, FindingObject, PingObject, PortObject, PortsObject};
use super::json::{self, Json};
use super::report::{Page, Report};
use super::table::Table;
use super::terminal::wrapped;
use super::time::milliseconds;
use crate::diagnose::doctor::{Finding, Severity};
use crate::diagnose::ping::{Outcome, Ping};
use crate::input::Explain;
use crate::input::words::{counted, join};
use crate::link::ports::ListedPort;
use crate::modbus::Slave;

/// The room for a finding's severity, in front of its message.
const SEVERITY_WIDTH: u16 = 7;

pub struct PortsReport {
    pub ports: Vec<ListedPort>,
}

impl PortsReport {
    fn table(&self) -> Table {
        let mut table = Table::new(["PORT", "KIND", "DESCRIPTION", "SERIAL NUMBER"]).wrapping(&[2]);
        for port in &self.ports {
            let kind = if port.usb { "USB" } else { "other" };
            table.row([
                port.path.clone(),
                kind.to_owned(),
                or_blank(port.description.as_ref()),
                or_blank(port.serial_number.as_ref()),
            ]);
        }
        table
    }
}

impl Report for PortsReport {
    fn text(&self, page: &Page) -> String {
        page.table(&self.table())
    }

    fn json(&self, _: &Page) -> Json {
        let ports = self.ports.iter().map(PortObject::of).collect();
        json::encode(&PortsObject { ports })
    }

    fn csv(&self, _: &Page) -> String {
        self.table().csv()
    }
}

pub struct PingReport {
    pub slave: Slave,
    pub ping: Ping,
}

impl Report for PingReport {
    fn text(&self, page: &Page) -> String {
        let mut text = page.paragraph(&format!(
            "\n{} sent, {} received, {}% loss, {} CRC errors",
            self.ping.sent,
            self.ping.received(),
            self.ping.loss_percent(),
            self.ping.crc_errors
        ));
        if let Some(times) = self.ping.times() {
            let times = join(times.map(milliseconds), "/");
            text += &page.paragraph(&format!("min/median/max = {times} ms"));
        }
        text
    }

    fn json(&self, _: &Page) -> Json {
        json::encode(&PingObject::of(self.slave, &self.ping))
    }
}

/// How one round trip went.
pub fn round_trip(slave: Slave, outcome: &Outcome) -> String {
    match outcome {
        Outcome::Lost(error) => error.problem().cause,
        Outcome::Reply(time, exception) => {
            let mut text = format!("reply from slave {slave}: time={} ms", milliseconds(*time));
            if let Some(exception) = exception {
                text += &format!(", {exception}");
            }
            text
        }
    }
}

/// For people the findings are printed as they are made, and the report gives the verdict.
pub struct DoctorReport {
    pub findings: Vec<Finding>,
    pub working_command: Option<String>,
}

impl DoctorReport {
    pub fn faults(&self) -> Vec<&Finding> {
        let findings = self.findings.iter();
        findings
            .filter(|finding| finding.severity == Severity::Fault)
            .collect()
    }
}

impl Report for DoctorReport {
    fn text(&self, page: &Page) -> String {
        let faults = self.faults();
        let verdict = match faults[..] {
            [] => "no fault found".to_owned(),
            [only] => only.kind.title().to_owned(),
            [first, ..] => {
                let count = counted(faults.len(), "fault");
                format!("{count}. Begin with this one: {}", first.kind.title())
            }
        };
        let mut text = page.title(&format!("\nVerdict: {verdict}"));
        if let Some(command) = &self.working_command {
            // It is not wrapped, so that it can be pasted.
            text += &format!("This works: {command}\n");
        }
        text
    }

    fn json(&self, _: &Page) -> Json {
        json::encode(&DoctorObject {
            verdict: if self.faults().is_empty() {
                "ok"
            } else {
                "fault"
            },
            command: self.working_command.as_deref(),
            findings: self.findings.iter().map(FindingObject::of).collect(),
        })
    }
}

/// The severity, with the message and the fix in a column beside it.
pub fn finding_text(finding: &Finding, page: &Page) -> String {
    let mut mark = match finding.severity {
        Severity::Ok => "ok",
        Severity::Note => "note",
        Severity::Fault => "FAULT",
    };
    let width = page.width.map(|width| width - SEVERITY_WIDTH);
    let mut body = wrapped(&finding.message, width);
    if let Some(fix) = &finding.fix {
        body += &wrapped(fix, width);
    }
    let mut text = String::new();
    for line in body.lines() {
        text += &format!("{mark:0$}{line}\n", usize::from(SEVERITY_WIDTH));
        mark = "";
    }
    text
}
