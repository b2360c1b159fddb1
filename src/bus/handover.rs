//! Passes unanswered requests on to the port's next user.
//!
//! A reply can outlive the process that asked for it, and would then answer the next kmb's read of
//! the same shape, or pass for another master's. So a process that leaves such requests notes them
//! in a small file in the temporary folder, and the next one expects their replies. It is written
//! while the port is still held. Any failure here only loses that protection, so none is reported.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use tokio::time::Instant;

use super::unanswered::Pending;
use crate::input::saving;
use crate::link::Port;
use crate::modbus::{Request, Slave, Span};

const LONGEST_FILE: u64 = 64 * 1024;
/// Bounds what a damaged file or a changed clock can claim.
const LONGEST_LIFETIME: Duration = Duration::from_secs(3600);

pub struct Handover {
    path: PathBuf,
    /// Tells this device from an earlier one at the same path.
    device: String,
    exists: bool,
}

impl Handover {
    /// `None` for a port on which no reply can be mistaken.
    pub fn of(port: &Port) -> Option<Self> {
        match port {
            Port::Serial(path) => {
                let mut real_path = PathBuf::from(path);
                // On Windows this would open the port, and a COM name is no link.
                if cfg!(unix) {
                    real_path = fs::canonicalize(path).unwrap_or(real_path);
                }
                Some(Self::new(&real_path.to_string_lossy(), plugged_in_at(path)))
            }
            Port::RtuOverTcp(host) => Some(Self::new(host, String::new())),
            _ => None,
        }
    }

    fn new(port_name: &str, device: String) -> Self {
        let name = port_name.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        Self {
            path: std::env::temp_dir().join(format!("kmb-unanswered-{name}")),
            device,
            exists: false,
        }
    }

    /// What the last user left, oldest first. `None` if it left no note.
    pub fn take(&mut self) -> Option<Vec<Pending>> {
        self.exists = fs::symlink_metadata(&self.path).ok()?.is_file();
        if !self.exists {
            return None;
        }
        let file = File::open(&self.path).ok()?;
        let text = io::read_to_string(file.take(LONGEST_FILE)).ok()?;
        let (device, lines) = text.split_once('\n')?;
        if device != self.device {
            return None;
        }
        Some(lines.lines().filter_map(parse_line).collect())
    }

    pub fn leave(&self, pending: &[Pending]) {
        let lines: String = pending.iter().map(format_line).collect();
        if !lines.is_empty() {
            let _ = self.save(&format!("{}\n{lines}", self.device));
        } else if self.exists {
            let _ = fs::remove_file(&self.path);
        }
    }

    /// A new file renamed into place, so that a link in a shared folder is never followed.
    fn save(&self, text: &str) -> io::Result<()> {
        let mut draft = saving::draft_beside(&self.path)?;
        draft.write_all(text.as_bytes())?;
        draft.persist(&self.path)?;
        Ok(())
    }
}

fn unix_time() -> Duration {
    SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
}

/// `SLAVE REQUEST UNTIL`, with the time in milliseconds since 1970.
fn format_line(pending: &Pending) -> String {
    let request = format_request(&pending.request);
    let time_left = pending.expires.saturating_duration_since(Instant::now());
    let until = (unix_time() + time_left).as_millis();
    format!("{} {request} {until}\n", pending.slave)
}

fn parse_line(line: &str) -> Option<Pending> {
    let fields: Vec<&str> = line.split(' ').collect();
    let [slave, request @ .., until] = &fields[..] else {
        return None;
    };
    let until = Duration::from_millis(until.parse().ok()?);
    let time_left = until.checked_sub(unix_time())?;
    Some(Pending {
        slave: Slave(slave.parse().ok()?),
        request: parse_request(request)?,
        expires: Instant::now() + time_left.min(LONGEST_LIFETIME),
    })
}

/// A read as `TABLE FIRST COUNT`. Any other request as its function, which its reply repeats.
fn format_request(request: &Request) -> String {
    match request {
        Request::Read(span) => format!("{} {} {}", span.table(), span.first(), span.count()),
        _ => format!("function {}", request.function()),
    }
}

fn parse_request(fields: &[&str]) -> Option<Request> {
    match fields {
        ["function", code] => Some(Request::Other(code.parse().ok()?, Vec::new())),
        [table, first, count] => {
            let table = table.parse().ok()?;
            let span = Span::new(table, first.parse().ok()?, count.parse().ok()?)?;
            Some(Request::Read(span))
        }
        _ => None,
    }
}

#[cfg(unix)]
fn plugged_in_at(path: &str) -> String {
    use std::os::unix::fs::MetadataExt;
    match fs::metadata(path) {
        Ok(node) => format!("{}.{}", node.ctime(), node.ctime_nsec()),
        Err(_) => String::new(),
    }
}

#[cfg(not(unix))]
fn plugged_in_at(_path: &str) -> String {
    String::new()
}
