//! What the audit file says of each write. What was not sent is no write, and has no line.

use super::json::audit::WriteFields;
use super::json::writes::WriteStatus;
use super::json::{self, Json, Scalar};
use super::raw::RawWriteResult;
use super::writes::{Job, WriteReport, change_status, step_status};
use crate::device::clock::Clock;
use crate::device::{DeviceError, Plan, Progress, Step};
use crate::map::Reading;
use crate::modbus::{Request, frame};

/// A line for each value, or one for a key that sets no value.
pub fn of_plan(report: &WriteReport) -> Vec<WriteFields> {
    let mut writes = Vec::new();
    for step in sent_steps(&report.plan) {
        if step.changes.is_empty() {
            let name = match &report.job {
                Job::Press { command, .. } => command,
                _ => "key",
            };
            writes.push(without_values(name, step_status(step), &step.requests));
        }
        for change in &step.changes {
            let point = change.point();
            let status = change_status(step, change);
            let mut write = without_values(&point.name, status, &step.requests);
            write.old = value_of(&change.old);
            write.new = json::encode(&Scalar(&change.new));
            write.unit = point.format.unit.clone();
            if !change.is_confirmed() {
                write.found = change.found.as_ref().map(value_of);
            }
            writes.push(write);
        }
    }
    writes
}

/// `new` is the clock as it was read back, if that confirmed it.
pub fn of_clock(plan: &Plan, old: &Clock, new: Option<&Clock>) -> Vec<WriteFields> {
    let mut writes = Vec::new();
    for step in sent_steps(plan) {
        let status = match (new, step.progress) {
            (Some(_), _) => WriteStatus::Confirmed,
            (None, Progress::Rejected) => WriteStatus::Rejected,
            (None, _) => WriteStatus::Unconfirmed,
        };
        writes.push(WriteFields {
            old: Json::String(old.show()),
            new: json::encode(&new.map(Clock::show)),
            ..without_values("clock", status, &step.requests)
        });
    }
    writes
}

/// `raw` reads nothing first, so its old value is unknown.
pub fn of_raw(
    request: &Request,
    sent: &Result<Option<RawWriteResult>, DeviceError>,
) -> Vec<WriteFields> {
    let status = match sent {
        Ok(Some(RawWriteResult::Acknowledged(_))) => WriteStatus::Acknowledged,
        // No slave answers a broadcast.
        Ok(Some(RawWriteResult::Broadcast)) | Err(DeviceError::Unconfirmed(_)) => {
            WriteStatus::Unconfirmed
        }
        Err(DeviceError::Bus(error)) if error.code().is_some() => WriteStatus::Rejected,
        Ok(Some(RawWriteResult::DryRun(_)) | None) | Err(_) => return Vec::new(),
    };
    let mut write = without_values("pdu", status, std::slice::from_ref(request));
    if let Some((span, words)) = request.written() {
        write.name = span.to_string();
        write.new = json::encode(&words);
    } else if let Request::Other(function, data) = request {
        write.new = Json::String(frame::hex(&[&[*function], &data[..]].concat()));
    }
    vec![write]
}

fn sent_steps(plan: &Plan) -> impl Iterator<Item = &Step> {
    let steps = plan.steps.iter();
    steps.filter(|step| step.progress != Progress::NotSent)
}

fn without_values(name: &str, outcome: WriteStatus, requests: &[Request]) -> WriteFields {
    WriteFields {
        name: name.to_owned(),
        old: Json::Null,
        new: Json::Null,
        unit: None,
        outcome,
        found: None,
        requests: requests.iter().map(Request::to_string).collect(),
    }
}

fn value_of(reading: &Reading) -> Json {
    json::encode(&reading.value().map(Scalar))
}
