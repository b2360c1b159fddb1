//! An FTDI adapter holds each reply until its latency timer runs out: 16 ms, as it is shipped.

use tokio_serial::SerialPortType;

const FTDI_VENDOR: u16 = 0x0403;

/// Asks the driver for its shortest timer. Most ports have none and refuse, which is no error.
#[cfg(target_os = "linux")]
pub fn ask_for_low(port: &impl std::os::fd::AsRawFd) {
    use nix::libc::{TIOCGSERIAL, TIOCSSERIAL, c_int, ioctl};

    const ASYNC_LOW_LATENCY: c_int = 1 << 13;

    /// Linux's `serial_struct`, with more than enough room for the fields after its flags.
    #[repr(C)]
    #[derive(Default)]
    struct Settings {
        before: [c_int; 4],
        flags: c_int,
        after: [u64; 16],
    }

    let mut settings = Settings::default();
    // SAFETY: the port is open, and each call touches only a `serial_struct` at that address.
    unsafe {
        let has_settings = ioctl(port.as_raw_fd(), TIOCGSERIAL, &raw mut settings) == 0;
        if has_settings && settings.flags & ASYNC_LOW_LATENCY == 0 {
            settings.flags |= ASYNC_LOW_LATENCY;
            ioctl(port.as_raw_fd(), TIOCSSERIAL, &raw const settings);
        }
    }
}

/// How to shorten the timer of this open port, if it is an FTDI adapter's and kmb could not.
pub fn advice(path: &str) -> Option<String> {
    if cfg!(target_os = "linux") {
        let real_path = std::fs::canonicalize(path).ok()?;
        let name = real_path.file_name()?.to_string_lossy();
        return advice_from_file(&format!("/sys/class/tty/{name}/device/latency_timer"));
    }
    if !is_ftdi(path) {
        return None;
    }
    let advice = if cfg!(windows) {
        "For faster polling, set Latency Timer to 1 in Device Manager, under the port's \
         Port Settings and then Advanced."
    } else {
        "For faster polling, set the latency timer to 1 ms, if its driver allows that."
    };
    Some(advice.to_owned())
}

fn advice_from_file(timer_file: &str) -> Option<String> {
    let text = std::fs::read_to_string(timer_file).ok()?;
    let milliseconds: u8 = text.trim().parse().ok()?;
    if milliseconds <= 1 {
        return None;
    }
    Some(format!(
        "It is {milliseconds} ms. For faster polling, run `echo 1 | sudo tee {timer_file}`."
    ))
}

fn is_ftdi(path: &str) -> bool {
    let name = path.trim_start_matches(r"\\.\");
    for port in tokio_serial::available_ports().unwrap_or_default() {
        if let SerialPortType::UsbPort(usb) = port.port_type
            && port.port_name.eq_ignore_ascii_case(name)
        {
            return usb.vid == FTDI_VENDOR;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::advice_from_file;

    #[test]
    fn only_a_long_timer_is_mentioned() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("latency_timer");
        let advice = || advice_from_file(file.to_str().unwrap());
        assert_eq!(advice(), None);
        std::fs::write(&file, "1\n").unwrap();
        assert_eq!(advice(), None);
        std::fs::write(&file, "16\n").unwrap();
        assert!(advice().unwrap().starts_with("It is 16 ms."));
    }
}
