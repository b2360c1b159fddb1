//! Opening a serial port, and taking turns with other programs.
//!
//! kmb takes only the port's own exclusive lock, so nothing is left behind by a crash.

use std::io;
use std::path::Path;
use std::time::Duration;

use tokio::time::{Instant, sleep};
use tokio_serial::{ErrorKind, SerialPort, SerialStream, StopBits};

use super::error::LinkError;
use super::holders::holders;
use super::line::{Line, Parity};
use super::{ports, uucp};

/// How hard to compete for a busy port.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// A one-shot command tries often, so that it fits into a poller's pause.
    Eager,
    /// A poller tries rarely, so that waiting commands go first.
    Yielding,
}

impl Turn {
    /// A pause that is long enough for any eager waiter to get the port.
    pub const PAUSE: Duration = Duration::from_millis(20);

    fn retry_after(self) -> Duration {
        // Processes that retried in step would keep losing to the same rival.
        let spread = Duration::from_micros(u64::from(std::process::id() % 16) * 250);
        match self {
            Self::Eager => spread + Duration::from_millis(4),
            Self::Yielding => spread + Duration::from_millis(45),
        }
    }
}

pub async fn open(
    path: &str,
    line: Line,
    wait: Duration,
    turn: Turn,
) -> Result<SerialStream, LinkError> {
    let deadline = Instant::now() + wait;
    let builder = tokio_serial::new(path, line.baud)
        .parity(parity(line))
        .stop_bits(stop_bits(line));
    loop {
        let lock_owner = uucp::owner(Path::new(uucp::FOLDER), path);
        if lock_owner.is_none() {
            match SerialStream::open(&builder) {
                Ok(mut stream) => {
                    keep_lines_raised(&mut stream);
                    return Ok(stream);
                }
                Err(error) if is_busy(path, &error) => {}
                Err(error) => return Err(explain(path, &error)),
            }
        }
        if Instant::now() >= deadline {
            let holders = match lock_owner {
                Some(owner) => vec![owner],
                None => holders(path),
            };
            return Err(LinkError::Busy {
                port: path.to_owned(),
                waited: wait,
                holders,
            });
        }
        sleep(turn.retry_after()).await;
    }
}

pub fn configure(stream: &mut SerialStream, line: Line) -> tokio_serial::Result<()> {
    stream.set_parity(parity(line))?;
    stream.set_stop_bits(stop_bits(line))?;
    stream.set_baud_rate(line.baud)?;
    keep_lines_raised(stream);
    Ok(())
}

/// Some converters draw their power from DTR and RTS, which opening raises. With HUPCL set, each
/// close would drop them. A driver that refuses has no such lines, so a failure is no error.
#[cfg(unix)]
fn keep_lines_raised(stream: &mut SerialStream) {
    use nix::sys::termios::{ControlFlags, SetArg, tcgetattr, tcsetattr};
    use std::os::fd::{AsRawFd, BorrowedFd};

    // SAFETY: the stream outlives this borrow.
    let port = unsafe { BorrowedFd::borrow_raw(stream.as_raw_fd()) };
    if let Ok(mut settings) = tcgetattr(port)
        && settings.control_flags.contains(ControlFlags::HUPCL)
    {
        settings.control_flags.remove(ControlFlags::HUPCL);
        let _ = tcsetattr(port, SetArg::TCSANOW, &settings);
    }
}

/// The serial library loses DTR inside its `open`, and at each change of settings.
#[cfg(not(unix))]
fn keep_lines_raised(stream: &mut SerialStream) {
    let _ = stream.write_data_terminal_ready(true);
}

fn parity(line: Line) -> tokio_serial::Parity {
    match line.parity {
        Parity::None => tokio_serial::Parity::None,
        Parity::Even => tokio_serial::Parity::Even,
        Parity::Odd => tokio_serial::Parity::Odd,
    }
}

fn stop_bits(line: Line) -> StopBits {
    if line.stop_bits == 2 {
        StopBits::Two
    } else {
        StopBits::One
    }
}

/// The serial library says `NoDevice` for a busy port, and on Windows for a missing one too.
fn is_busy(path: &str, error: &tokio_serial::Error) -> bool {
    match error.kind() {
        ErrorKind::NoDevice => !cfg!(windows) || is_listed(path),
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => cfg!(windows),
        kind => kind == ErrorKind::Io(io::ErrorKind::ResourceBusy),
    }
}

fn is_listed(path: &str) -> bool {
    let name = path.trim_start_matches(r"\\.\");
    let listed = ports::list();
    listed
        .iter()
        .any(|port| port.path.eq_ignore_ascii_case(name))
}

pub fn explain(path: &str, error: &tokio_serial::Error) -> LinkError {
    let port = path.to_owned();
    match error.kind() {
        ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::NotFound) => LinkError::Missing { port },
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => LinkError::NoPermission {
            port,
            advice: permission_advice(path),
        },
        _ => LinkError::Unusable {
            port,
            cause: error
                .description
                .replace("Not a typewriter", "it is not a terminal device"),
        },
    }
}

fn permission_advice(path: &str) -> String {
    match owning_group(path) {
        Some(group) if group != "root" => format!(
            "Join its group with `sudo usermod -aG {group} $USER`, then log out and in again."
        ),
        _ => "Ask for access to it. On most Linux systems, serial ports belong to the group \
              dialout: `sudo usermod -aG dialout $USER`, then log out and in again."
            .to_owned(),
    }
}

#[cfg(unix)]
fn owning_group(path: &str) -> Option<String> {
    use std::os::unix::fs::MetadataExt;
    let id = std::fs::metadata(path).ok()?.gid();
    Some(nix::unistd::Group::from_gid(id.into()).ok()??.name)
}

#[cfg(not(unix))]
fn owning_group(_path: &str) -> Option<String> {
    None
}
