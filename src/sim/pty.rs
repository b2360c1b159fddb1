//! Serves a simulated line on a pseudo-terminal, for other programs to open as a serial port.

use std::io;
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::path::PathBuf;
use std::time::Duration;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::termios::{self, SetArg};
use tokio::time::Instant;

use super::wire::Wire;
use crate::link::{Line, Peer};

const IDLE_POLL: Duration = Duration::from_millis(100);

nix::ioctl_none_bad!(release_exclusive, nix::libc::TIOCNXCL);

pub struct Pty {
    pub path: PathBuf,
    near: OwnedFd,
    /// Held open, so that the line survives between one client and the next.
    far: OwnedFd,
}

impl Pty {
    pub fn open() -> io::Result<Self> {
        let pair = nix::pty::openpty(None, None)?;
        let mut settings = termios::tcgetattr(&pair.slave)?;
        termios::cfmakeraw(&mut settings);
        termios::tcsetattr(&pair.slave, SetArg::TCSANOW, &settings)?;
        fcntl(&pair.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        Ok(Self {
            path: nix::unistd::ttyname(&pair.slave)?,
            near: pair.master,
            far: pair.slave,
        })
    }

    /// Blocks until `should_stop`. It keeps its own time, since tokio's timer is too coarse.
    pub fn serve(&self, wire: &mut Wire, should_stop: impl Fn() -> bool) -> io::Result<()> {
        let mut buffer = [0; 512];
        while !should_stop() {
            let wait = match wire.next_output() {
                Some(due) => due.saturating_duration_since(Instant::now()).min(IDLE_POLL),
                None => IDLE_POLL,
            };
            self.wait_for_input(wait)?;
            if let Some(count @ 1..) =
                unless_interrupted(nix::unistd::read(&self.near, &mut buffer))?
            {
                wire.hear(&buffer[..count], self.client_line(), Instant::now());
            } else if wait == IDLE_POLL {
                // A client that was killed leaves the port locked against users other than root.
                // SAFETY: the descriptor is open, and this request takes no argument.
                unsafe { release_exclusive(self.far.as_raw_fd()) }?;
            }
            let output = wire.take_output(Instant::now());
            if !output.is_empty() {
                // With no client reading, the bytes are lost, as on a real line.
                unless_interrupted(nix::unistd::write(&self.near, &output))?;
            }
        }
        Ok(())
    }

    fn wait_for_input(&self, wait: Duration) -> io::Result<()> {
        let millis = wait.as_millis() as u8;
        if millis == 0 {
            // poll counts in whole milliseconds.
            std::thread::sleep(wait);
        } else {
            let input = PollFd::new(self.near.as_fd(), PollFlags::POLLIN);
            unless_interrupted(poll(&mut [input], millis))?;
        }
        Ok(())
    }

    /// The settings that the client chose. A pty drops the parity bit, but keeps its other flags.
    #[cfg(all(
        target_os = "linux",
        not(any(target_arch = "powerpc", target_arch = "powerpc64"))
    ))]
    fn client_line(&self) -> Option<Line> {
        use nix::libc;

        use crate::link::Parity;

        nix::ioctl_read_bad!(get_settings, libc::TCGETS2, libc::termios2);
        let mut settings = std::mem::MaybeUninit::uninit();
        // SAFETY: the descriptor is open, and on success the kernel has filled in the whole struct.
        let settings = unsafe {
            get_settings(self.far.as_raw_fd(), settings.as_mut_ptr()).ok()?;
            settings.assume_init()
        };
        let parity = if settings.c_iflag & libc::INPCK == 0 {
            Parity::None
        } else if settings.c_cflag & libc::PARODD == 0 {
            Parity::Even
        } else {
            Parity::Odd
        };
        let stop_bits = if settings.c_cflag & libc::CSTOPB == 0 {
            1
        } else {
            2
        };
        if settings.c_ospeed == 0 {
            return None;
        }
        Some(Line {
            baud: settings.c_ospeed,
            parity,
            stop_bits,
        })
    }

    /// Elsewhere the settings can't be seen, and the slaves answer at any.
    #[cfg(not(all(
        target_os = "linux",
        not(any(target_arch = "powerpc", target_arch = "powerpc64"))
    )))]
    fn client_line(&self) -> Option<Line> {
        None
    }
}

/// `None` where the call would have blocked, or a signal came first.
fn unless_interrupted<T>(result: nix::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(Errno::EAGAIN | Errno::EINTR) => Ok(None),
        other => Ok(Some(other?)),
    }
}
