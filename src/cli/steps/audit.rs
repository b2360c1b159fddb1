//! `--audit`: a line for every write, however it ended.
//!
//! Recording awaits nothing, so no signal can come between the end of a write and its line.

use jiff::ZonedDateTime;

use crate::bus::Bus;
use crate::cli::options::Options;
use crate::device::{Device, DeviceError};
use crate::input::{Explain, Invalid, Problem, invalid};
use crate::link::Port;
use crate::modbus::Slave;
use crate::output::json::audit::{AuditLine, FORMAT, JobFields, WriteFields};
use crate::output::json::readings::IdentityObject;
use crate::output::{self, json};

/// Opens the file, if there is one, before anything is sent.
pub fn open(options: &Options) -> Result<(), Invalid> {
    let Some(audit) = &options.audit else {
        return Ok(());
    };
    if options.is_dry_run {
        return Ok(());
    }
    match audit.open() {
        Ok(_) => Ok(()),
        Err(error) => {
            let path = audit.path.display();
            Err(invalid!("cannot open the audit file {path}: {error}")
                .advise("Nothing was written. Check its folder, and your right to write there."))
        }
    }
}

/// Where the writes went.
pub struct Recipient<'a> {
    pub bus: &'a Bus,
    pub slave: Slave,
    /// `None` for `raw`.
    pub device: Option<&'a Device>,
}

impl<'a> Recipient<'a> {
    pub fn of(bus: &'a Bus, device: &'a Device) -> Self {
        Self {
            bus,
            slave: device.slave,
            device: Some(device),
        }
    }
}

/// How a job of writes ended. Only [`record`] makes one, so no command can end one unrecorded.
#[must_use]
pub struct Recorded {
    pub(super) result: Result<(), DeviceError>,
    /// Why its lines are not in the file.
    pub(super) trouble: Option<Problem>,
}

pub fn record(
    options: &Options,
    recipient: &Recipient<'_>,
    writes: Vec<WriteFields>,
    result: Result<(), DeviceError>,
) -> Recorded {
    let mut recorded = Recorded {
        result,
        trouble: None,
    };
    let Some(audit) = &options.audit else {
        return recorded;
    };
    let lines = lines(recipient, writes, recorded.result.as_ref().err());
    if lines.is_empty() {
        return recorded;
    }
    if let Err(error) = audit.append(&lines) {
        let path = audit.path.display();
        recorded.trouble = Some(Problem::new(
            format!("the write was sent, but the audit file {path} did not take it: {error}"),
            format!(
                "Don't repeat the write. Make room, and add this to the file:\n{}",
                lines.trim()
            ),
        ));
    }
    recorded
}

fn lines(
    recipient: &Recipient<'_>,
    writes: Vec<WriteFields>,
    error: Option<&DeviceError>,
) -> String {
    let mut arguments = Vec::new();
    for argument in std::env::args_os().skip(1) {
        arguments.push(argument.to_string_lossy().into_owned());
    }
    let port = recipient.bus.port();
    let identity = recipient.device.and_then(|device| device.identity.as_ref());
    let job = JobFields {
        format: FORMAT,
        time: output::timestamp(&ZonedDateTime::now()),
        user: user(),
        sudo_user: std::env::var("SUDO_USER").ok(),
        arguments,
        port: port.to_string(),
        slave: recipient.slave,
        model: recipient.device.map(|device| device.model.id.as_str()),
        identity: identity.map(IdentityObject::of),
        simulated: matches!(port, Port::Simulated(_)),
    };
    let cause = error.map(|error| error.problem().cause);
    let mut lines = String::new();
    for write in writes {
        lines += &json::line(&AuditLine {
            job: &job,
            write,
            error: cause.as_deref(),
        });
        lines.push('\n');
    }
    lines
}

/// The system's word for it, which holds under cron too, where USER may be unset.
#[cfg(unix)]
fn user() -> String {
    let id = nix::unistd::getuid();
    match nix::unistd::User::from_uid(id) {
        Ok(Some(user)) => user.name,
        _ => id.to_string(),
    }
}

#[cfg(not(unix))]
fn user() -> String {
    std::env::var("USERNAME").unwrap_or_default()
}
