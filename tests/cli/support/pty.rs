//! Pseudo-terminals, which stand in for serial ports and for a person's terminal.

use std::os::fd::{AsFd, OwnedFd};

use nix::fcntl::{FcntlArg, FdFlag, fcntl};
use nix::poll::{PollFd, PollFlags, poll};
use nix::pty::{Winsize, openpty};

pub struct Pty {
    /// The test's end.
    pub near: OwnedFd,
    /// kmb's end.
    pub far: OwnedFd,
    /// Where `far` can be opened.
    pub path: String,
}

impl Pty {
    /// No child inherits its descriptors.
    pub fn open() -> Self {
        let size = Winsize {
            ws_row: 24,
            ws_col: 80,
            ws_xpixel: 0,
            ws_ypixel: 0,
        };
        let pair = openpty(&size, None).unwrap();
        for end in [&pair.master, &pair.slave] {
            fcntl(end, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC)).unwrap();
        }
        let path = nix::unistd::ttyname(&pair.slave).unwrap();
        Self {
            near: pair.master,
            far: pair.slave,
            path: path.display().to_string(),
        }
    }
}

/// What arrives within 20 ms.
pub fn read_some(end: &OwnedFd) -> Vec<u8> {
    let mut watched = [PollFd::new(end.as_fd(), PollFlags::POLLIN)];
    if poll(&mut watched, 20u8).unwrap_or(0) == 0 {
        return Vec::new();
    }
    let mut buffer = [0; 4096];
    let count = nix::unistd::read(end, &mut buffer).unwrap_or(0);
    buffer[..count].to_vec()
}
