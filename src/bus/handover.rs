//! Passes unanswered reads on to the port's next user.
//!
//! A reply can outlive the process that asked for it, and would then answer the next kmb's read of
//! the same shape. So a process that leaves such reads notes them in a small file in the temporary
//! folder, and the next one fences them off. It is written while the port is still held. Any
//! failure here only loses that protection, so none is reported.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::link::Port;
use crate::modbus::{Slave, Span};

const LONGEST_FILE: u64 = 64 * 1024;

/// A read that may yet be answered, and for how much longer.
pub type Debt = (Slave, Span, Duration);

pub struct Handover {
    path: PathBuf,
    /// Tells this device from an earlier one at the same path.
    device: String,
    exists: bool,
}

impl Handover {
    /// `None` for a port on which no reply can be mistaken.
    pub fn of(port: &Port) -> Option<Self> {
        let (name, device) = match port {
            Port::Serial(path) => (
                fs::canonicalize(path).map_or(path.clone(), |path| path.display().to_string()),
                plugged_in_at(path.as_ref()),
            ),
            Port::RtuOverTcp(host) => (host.clone(), String::new()),
            _ => return None,
        };
        let file = format!(
            "kmb-unanswered-{}",
            name.replace(|c: char| !c.is_ascii_alphanumeric(), "-")
        );
        Some(Self {
            path: std::env::temp_dir().join(file),
            device,
            exists: false,
        })
    }

    /// What the last user left, oldest first. `None` if it left no note.
    pub fn take(&mut self) -> Option<Vec<Debt>> {
        self.exists = fs::symlink_metadata(&self.path).is_ok_and(|file| file.is_file());
        let mut text = String::new();
        File::open(Some(&self.path).filter(|_| self.exists)?)
            .ok()?
            .take(LONGEST_FILE)
            .read_to_string(&mut text)
            .ok()?;
        let (device, debts) = text.split_once('\n')?;
        (device == self.device).then(|| debts.lines().filter_map(parse).collect())
    }

    pub fn leave(&self, debts: &[Debt]) -> Option<()> {
        if debts.is_empty() {
            return self.exists.then(|| fs::remove_file(&self.path).ok())?;
        }
        let line = |(slave, span, left): &Debt| {
            format!(
                "{slave} {} {} {} {}\n",
                span.table(),
                span.first(),
                span.count(),
                (now() + *left).as_millis()
            )
        };
        let text = format!(
            "{}\n{}",
            self.device,
            debts.iter().map(line).collect::<String>()
        );
        // A new file renamed into place, so that a link in a shared folder is never followed.
        let mut draft = tempfile::Builder::new()
            .prefix(".kmb")
            .make(|path| File::create_new(path))
            .ok()?;
        draft.write_all(text.as_bytes()).ok()?;
        draft.persist(&self.path).ok().map(drop)
    }
}

fn now() -> Duration {
    SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
}

fn parse(line: &str) -> Option<Debt> {
    let [slave, table, first, count, until] = line.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    let span = Span::new(
        table.parse().ok()?,
        first.parse().ok()?,
        count.parse().ok()?,
    )?;
    let left = Duration::from_millis(until.parse().ok()?).checked_sub(now())?;
    Some((
        Slave(slave.parse().ok()?),
        span,
        left.min(Duration::from_secs(3600)),
    ))
}

#[cfg(unix)]
fn plugged_in_at(path: &Path) -> String {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path)
        .map(|node| format!("{}.{}", node.ctime(), node.ctime_nsec()))
        .unwrap_or_default()
}

#[cfg(not(unix))]
fn plugged_in_at(_path: &Path) -> String {
    String::new()
}
