//! A COM port, through Windows' own calls.
//!
//! tokio-serial treats a COM port as a named pipe. It opens the port twice, drops DTR, leaks at
//! each open, and hands bytes over only once they pause. Here they stay in the driver until they
//! are asked for, as on Unix, so the bus can tell a silent line from one that it hasn't read yet.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::time::Duration;

use windows_sys::Win32::Devices::Communication::{
    COMMTIMEOUTS, COMSTAT, ClearCommError, DCB, EVENPARITY, GetCommState, NOPARITY, ODDPARITY,
    ONESTOPBIT, SetCommState, SetCommTimeouts, SetupComm, TWOSTOPBITS,
};
use windows_sys::Win32::Foundation::{ERROR_SHARING_VIOLATION, FALSE};
use windows_sys::core::BOOL;

use crate::link::error::LinkError;
use crate::link::line::{Line, Parity};

/// How often the driver is asked for bytes while they are awaited.
const LOOK_EVERY: Duration = Duration::from_millis(1);
/// The longest frame takes 2.4 s at 1200 baud.
const WRITE_TIMEOUT_MS: u32 = 5000;
const QUEUE_BYTES: u32 = 4096;

// The flags of a DCB. Those left out turn off flow control, and all changing of bytes.
const BINARY: u32 = 1 << 0;
const RAISE_DTR: u32 = 1 << 4;
const RAISE_RTS: u32 = 1 << 12;

pub struct SerialPort {
    file: File,
    /// Declared last, so that it outlasts the port.
    _lock: Option<File>,
}

impl SerialPort {
    /// `None` while another program has the port.
    pub fn try_open(path: &str, line: Line) -> Result<Option<Self>, LinkError> {
        let lock = match open_lock_file(path) {
            Ok(lock) => Some(lock),
            Err(error) if is_sharing_violation(&error) => return Ok(None),
            // The driver's own refusal remains.
            Err(_) => None,
        };
        // Above COM9, a port has no name outside the device folder.
        let device = if path.starts_with(r"\\") {
            path.to_owned()
        } else {
            format!(r"\\.\{path}")
        };
        let mut options = File::options();
        options.read(true).write(true).share_mode(0);
        let mut port = match options.open(device) {
            Ok(file) => Self { file, _lock: lock },
            Err(error) if is_busy(&error) => return Ok(None),
            Err(error) => return Err(explain(path, &error)),
        };
        port.prepare().map_err(|error| explain(path, &error))?;
        port.configure(path, line)?;
        Ok(Some(port))
    }

    fn prepare(&self) -> io::Result<()> {
        let timeouts = COMMTIMEOUTS {
            // With these three, a read returns at once.
            ReadIntervalTimeout: u32::MAX,
            ReadTotalTimeoutMultiplier: 0,
            ReadTotalTimeoutConstant: 0,
            WriteTotalTimeoutMultiplier: 0,
            WriteTotalTimeoutConstant: WRITE_TIMEOUT_MS,
        };
        let handle = self.file.as_raw_handle();
        // SAFETY: the handle is open, and the struct outlives the call.
        unsafe {
            // The sizes are a wish, which a driver may refuse.
            SetupComm(handle, QUEUE_BYTES, QUEUE_BYTES);
            check(SetCommTimeouts(handle, &timeouts))
        }
    }

    pub fn configure(&mut self, path: &str, line: Line) -> Result<(), LinkError> {
        self.apply(line).map_err(|error| explain(path, &error))
    }

    /// Some converters draw their power from DTR and RTS, so both are part of every setting.
    fn apply(&self, line: Line) -> io::Result<()> {
        let handle = self.file.as_raw_handle();
        let mut settings = DCB {
            DCBlength: size_of::<DCB>() as u32,
            ..DCB::default()
        };
        // SAFETY: the handle is open, and the struct outlives the call.
        check(unsafe { GetCommState(handle, &mut settings) })?;
        settings._bitfield = BINARY | RAISE_DTR | RAISE_RTS;
        settings.BaudRate = line.baud;
        settings.ByteSize = 8;
        settings.Parity = match line.parity {
            Parity::None => NOPARITY,
            Parity::Even => EVENPARITY,
            Parity::Odd => ODDPARITY,
        };
        settings.StopBits = match line.stop_bits {
            2 => TWOSTOPBITS,
            _ => ONESTOPBIT,
        };
        // SAFETY: as above.
        check(unsafe { SetCommState(handle, &settings) })
    }

    /// Returns once the driver has the bytes, so none is lost if kmb then ends.
    pub async fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        // The rest of a frame that timed out must not follow it after a pause.
        if self.file.write(bytes)? < bytes.len() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        Ok(())
    }

    pub async fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.try_read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                result => return result,
            }
            // tokio's timer ticks every 16 ms here, and a thread's sleep is exact.
            std::thread::sleep(LOOK_EVERY);
            tokio::task::yield_now().await;
        }
    }

    pub fn try_read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut line_errors = 0;
        let mut status = COMSTAT::default();
        // This is also what fails once the adapter is unplugged. The CRC catches line errors.
        // SAFETY: the handle is open, and both values outlive the call.
        check(unsafe { ClearCommError(self.file.as_raw_handle(), &mut line_errors, &mut status) })?;
        if status.cbInQue == 0 {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let count = buffer.len().min(status.cbInQue as usize);
        match self.file.read(&mut buffer[..count])? {
            0 => Err(io::ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }
}

/// To refuse a second user of a port is left to its driver, and Wine's does not. So each kmb also
/// holds an empty file that only one can have open. Windows closes it however kmb ends.
fn open_lock_file(path: &str) -> io::Result<File> {
    let name = path.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    let mut options = File::options();
    options.append(true).create(true).share_mode(0);
    options.open(std::env::temp_dir().join(format!("kmb-using-{name}")))
}

fn check(result: BOOL) -> io::Result<()> {
    if result == FALSE {
        return Err(io::Error::last_os_error());
    }
    Ok(())
}

/// Most drivers call a busy port a denied access.
fn is_busy(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::PermissionDenied || is_sharing_violation(error)
}

fn is_sharing_violation(error: &io::Error) -> bool {
    error.raw_os_error() == Some(ERROR_SHARING_VIOLATION as i32)
}

fn explain(path: &str, error: &io::Error) -> LinkError {
    let port = path.to_owned();
    match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename => LinkError::Missing { port },
        _ => LinkError::Unusable {
            port,
            cause: error.to_string(),
        },
    }
}
