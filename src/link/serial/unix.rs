//! A serial port on Linux or macOS.

use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::os::unix::fs::MetadataExt;

use nix::sys::termios::{ControlFlags, SetArg, tcgetattr, tcsetattr};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_serial::{ErrorKind, SerialPort as _, SerialStream, StopBits};

use crate::link::error::LinkError;
use crate::link::line::{Line, Parity};

pub struct SerialPort {
    stream: SerialStream,
}

impl SerialPort {
    /// `None` while another program has the port.
    pub fn try_open(path: &str, line: Line) -> Result<Option<Self>, LinkError> {
        // For the serial library, a rate of 0 leaves the speed alone.
        let baud = if takes_speed(path) { line.baud } else { 0 };
        let builder = tokio_serial::new(path, baud)
            .parity(parity(line))
            .stop_bits(stop_bits(line));
        match SerialStream::open(&builder) {
            Ok(stream) => {
                keep_lines_raised(&stream);
                #[cfg(target_os = "linux")]
                crate::link::latency::ask_for_low(&stream);
                Ok(Some(Self { stream }))
            }
            Err(error) if is_busy(&error) => Ok(None),
            Err(error) => Err(explain(path, &error)),
        }
    }

    pub fn configure(&mut self, path: &str, line: Line) -> Result<(), LinkError> {
        let failed = |error| explain(path, &error);
        self.stream.set_parity(parity(line)).map_err(failed)?;
        self.stream.set_stop_bits(stop_bits(line)).map_err(failed)?;
        if takes_speed(path) {
            self.stream.set_baud_rate(line.baud).map_err(failed)?;
        }
        Ok(())
    }

    pub async fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stream.write_all(bytes).await
    }

    pub async fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.read(buffer).await
    }

    pub fn try_read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.try_read(buffer)
    }
}

/// On macOS, the call that sets the speed fails on a pseudo-terminal, such as /dev/ttys003.
fn takes_speed(path: &str) -> bool {
    if !cfg!(target_os = "macos") {
        return true;
    }
    match std::fs::canonicalize(path) {
        Ok(real_path) => !real_path.to_string_lossy().starts_with("/dev/ttys"),
        Err(_) => true,
    }
}

/// Some converters draw their power from DTR and RTS, which opening raises. With HUPCL set, each
/// close would drop them. A driver that refuses has no such lines, so a failure is no error.
fn keep_lines_raised(stream: &SerialStream) {
    // SAFETY: the stream outlives this borrow.
    let port = unsafe { BorrowedFd::borrow_raw(stream.as_raw_fd()) };
    if let Ok(mut settings) = tcgetattr(port)
        && settings.control_flags.contains(ControlFlags::HUPCL)
    {
        settings.control_flags.remove(ControlFlags::HUPCL);
        let _ = tcsetattr(port, SetArg::TCSANOW, &settings);
    }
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

/// The serial library says `NoDevice` for a busy port.
fn is_busy(error: &tokio_serial::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::ResourceBusy)
    )
}

fn explain(path: &str, error: &tokio_serial::Error) -> LinkError {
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

fn owning_group(path: &str) -> Option<String> {
    let id = std::fs::metadata(path).ok()?.gid();
    Some(nix::unistd::Group::from_gid(id.into()).ok()??.name)
}
