//! Finds the other programs that have a serial port open. Only Linux shows them.
//!
//! mbpoll and most serial monitors take no lock, so opening the port succeeds beside them, and
//! then each program gets some of the other's bytes.

use std::fmt;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::input::words::printable;

/// A search is repeated after this many times as long as it took, within these bounds, so that a
/// poller spends little on it even among thousands of processes.
const REST_FACTOR: u32 = 200;
const SHORTEST_REST: Duration = Duration::from_millis(500);
const LONGEST_REST: Duration = Duration::from_secs(10);
/// A process that is just starting holds its parent's descriptors for a moment.
const SECOND_LOOK: Duration = Duration::from_millis(5);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Process {
    pub id: u32,
    pub name: String,
}

impl Process {
    /// `None` if there is no such process, or the system does not show it.
    pub fn with_id(id: u32) -> Option<Self> {
        let name = fs::read(format!("/proc/{id}/comm")).ok()?;
        let name = printable(String::from_utf8_lossy(&name).trim());
        Some(Self { id, name })
    }

    /// Whether this is kmb itself, or a script that is waiting for it.
    pub fn is_self_or_ancestor(&self) -> bool {
        let mut id = std::process::id();
        while id != self.id {
            match parent_of(id) {
                Some(parent) => id = parent,
                None => return false,
            }
        }
        true
    }

    /// Another kmb opens the port for an instant to try its lock, and never uses it without.
    fn is_kmb(&self) -> bool {
        match Self::with_id(std::process::id()) {
            Some(own) if own.name == self.name => true,
            _ => self.name.starts_with("kmb"),
        }
    }
}

impl fmt::Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (process {})", self.name, self.id)
    }
}

fn parent_of(id: u32) -> Option<u32> {
    let status = fs::read(format!("/proc/{id}/status")).ok()?;
    let status = String::from_utf8_lossy(&status);
    field(&status, "PPid:")?.parse().ok()
}

fn field<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    for line in text.lines() {
        if let Some(value) = line.strip_prefix(label) {
            return Some(value.trim());
        }
    }
    None
}

/// The numbered entries of a folder under /proc.
fn numbers_in(folder: &str) -> Vec<u32> {
    let mut numbers = Vec::new();
    let Ok(entries) = fs::read_dir(folder) else {
        return numbers;
    };
    for entry in entries.flatten() {
        if let Ok(number) = entry.file_name().to_string_lossy().parse() {
            numbers.push(number);
        }
    }
    numbers
}

/// Whether a process has the port open as a user of it. One that also holds a pseudo-terminal's
/// master side is the line itself, as a simulator or socat is.
fn uses_port(id: u32, port: &Path) -> bool {
    let path = format!("/proc/{id}/fd");
    let descriptors = numbers_in(&path);
    if descriptors.is_empty() {
        return false;
    }
    let Ok(folder) = File::open(&path) else {
        return false;
    };
    let mut has_port = false;
    let mut masters = Vec::new();
    for descriptor in descriptors {
        let Some(target) = target_of(&folder, descriptor) else {
            continue;
        };
        if target == port {
            let link = format!("{path}/{descriptor}");
            has_port |= is_same_terminal(Path::new(&link), port);
        } else if target.ends_with("ptmx") {
            masters.push(descriptor);
        }
    }
    has_port && !masters.iter().any(|&master| is_master_of(id, master, port))
}

/// What a descriptor has open. Asking its folder spares the system a walk down from /proc.
#[cfg(unix)]
fn target_of(folder: &File, descriptor: u32) -> Option<PathBuf> {
    let target = nix::fcntl::readlinkat(folder, descriptor.to_string().as_str());
    target.ok().map(PathBuf::from)
}

#[cfg(not(unix))]
fn target_of(_folder: &File, _descriptor: u32) -> Option<PathBuf> {
    None
}

fn is_master_of(id: u32, descriptor: u32, port: &Path) -> bool {
    let Ok(number) = port.strip_prefix("/dev/pts") else {
        return false;
    };
    let info = fs::read_to_string(format!("/proc/{id}/fdinfo/{descriptor}")).unwrap_or_default();
    match field(&info, "tty-index:") {
        Some(index) => number == Path::new(index),
        // An old kernel does not say which terminal it is.
        None => true,
    }
}

/// Each container numbers its pseudo-terminals from 0, so the same path may be another one.
#[cfg(unix)]
fn is_same_terminal(link: &Path, port: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    if !port.starts_with("/dev/pts") {
        return true;
    }
    match (fs::metadata(link), fs::metadata(port)) {
        (Ok(theirs), Ok(ours)) => theirs.dev() == ours.dev(),
        _ => false,
    }
}

#[cfg(not(unix))]
fn is_same_terminal(_link: &Path, _port: &Path) -> bool {
    true
}

/// The processes that have the port open, as far as this user may see them.
pub fn holders(path: &str) -> Vec<Process> {
    let mut found = Vec::new();
    if !cfg!(target_os = "linux") {
        return found;
    }
    let Ok(port) = fs::canonicalize(path) else {
        return found;
    };
    let own_id = std::process::id();
    // The newest first, since a program that has just started is the likeliest to end soon.
    for id in numbers_in("/proc").into_iter().rev() {
        if id == own_id || !uses_port(id, &port) {
            continue;
        }
        let Some(process) = Process::with_id(id) else {
            continue;
        };
        if process.is_self_or_ancestor() {
            continue;
        }
        if process.is_kmb() {
            found.push(process);
            continue;
        }
        thread::sleep(SECOND_LOOK);
        if uses_port(id, &port) {
            found.push(process);
        }
    }
    found
}

struct Search {
    found: Vec<Process>,
    next_due: Instant,
}

fn search(path: &str) -> Search {
    let started = Instant::now();
    let mut found = holders(path);
    found.retain(|process| !process.is_kmb());
    let rest = (started.elapsed() * REST_FACTOR).clamp(SHORTEST_REST, LONGEST_REST);
    let next_due = if found.is_empty() {
        started + rest
    } else {
        started + SHORTEST_REST
    };
    Search { found, next_due }
}

/// Looks for programs other than kmb on a thread of its own, while the first requests travel.
#[derive(Default)]
pub struct HolderWatch {
    running: Option<JoinHandle<Search>>,
    latest: Option<Search>,
}

impl HolderWatch {
    pub fn search_if_due(&mut self, path: &str) {
        match &self.latest {
            Some(latest) if Instant::now() < latest.next_due => {}
            _ => self.search(path),
        }
    }

    pub fn search(&mut self, path: &str) {
        self.search_after(Duration::ZERO, path);
    }

    pub fn search_after(&mut self, delay: Duration, path: &str) {
        if cfg!(target_os = "linux") && self.running.is_none() {
            let path = path.to_owned();
            let work = move || {
                thread::sleep(delay);
                search(&path)
            };
            self.running = thread::Builder::new().spawn(work).ok();
        }
    }

    /// Waits for a search that is under way.
    pub fn finish(&mut self) {
        if let Some(running) = self.running.take() {
            self.latest = running.join().ok();
        }
    }

    /// What the last finished search found.
    pub fn found(&mut self) -> &[Process] {
        if let Some(running) = &self.running
            && running.is_finished()
        {
            self.finish();
        }
        match &self.latest {
            Some(latest) => &latest.found,
            None => &[],
        }
    }
}
