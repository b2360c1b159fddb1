//! A port that was opened early, on a real pseudo-terminal.

use std::os::fd::AsFd;

use nix::poll::{PollFd, PollFlags, poll};
use nix::pty::{OpenptyResult, openpty};
use nix::unistd::{ttyname, write};

use crate::bus::{Bus, Options};
use crate::link::{EarlyLink, Line, Port};

const EARLY_BAUD: u32 = 38400;

struct Opening {
    pty: OpenptyResult,
    path: String,
    early: EarlyLink,
}

impl Opening {
    fn new() -> Self {
        let pty = openpty(None, None).unwrap();
        let path = ttyname(&pty.slave).unwrap().display().to_string();
        let early = EarlyLink::open(&path, Line::plain(EARLY_BAUD)).unwrap();
        Self { pty, path, early }
    }

    fn hear(&self, bytes: &[u8]) {
        write(&self.pty.master, bytes).unwrap();
        let mut watched = [PollFd::new(self.pty.slave.as_fd(), PollFlags::POLLIN)];
        assert_eq!(poll(&mut watched, 60_000u16), Ok(1));
    }

    fn counts_as_silence_at(self, baud: u32) -> bool {
        let opened = self.early.opened;
        let mut bus = Bus::new(
            Port::Serial(self.path),
            Line::plain(baud),
            Options::default(),
        );
        bus.adopt(self.early).unwrap();
        assert_eq!(bus.connection().unwrap().link.line(), Line::plain(baud));
        bus.line.quiet_since == opened
    }
}

#[tokio::test]
async fn a_quiet_time_counts_as_silence() {
    assert!(Opening::new().counts_as_silence_at(EARLY_BAUD));
}

#[tokio::test]
async fn a_byte_starts_the_silence_again() {
    let opening = Opening::new();
    opening.hear(&[0x01]);
    assert!(!opening.counts_as_silence_at(EARLY_BAUD));
}

#[tokio::test]
async fn a_time_at_another_rate_does_not_count() {
    assert!(!Opening::new().counts_as_silence_at(9600));
}
