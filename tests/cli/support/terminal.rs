//! kmb as a person sees it, on a terminal of 80 by 24.

use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use super::pty::{Pty, read_some};
use super::wait::eventually;

/// A program that never pauses must not keep a test from looking at the screen.
const MOST_AT_ONCE: usize = 256 * 1024;

/// A command on a terminal of its own, with all that it has shown.
pub struct OnTerminal {
    pub child: Child,
    near: OwnedFd,
    pub far: OwnedFd,
    pub shown: String,
}

fn start_session() -> io::Result<()> {
    nix::unistd::setsid()?;
    Ok(())
}

impl OnTerminal {
    pub fn start(command: &mut Command) -> Self {
        let Pty { near, far, .. } = Pty::open();
        let end = || Stdio::from(far.try_clone().unwrap());
        // A session of its own, so that it can't reach for the terminal that runs the tests.
        // SAFETY: setsid is safe to call between fork and exec.
        unsafe { command.pre_exec(start_session) };
        let child = command
            .stdin(end())
            .stdout(end())
            .stderr(end())
            .spawn()
            .unwrap();
        Self {
            child,
            near,
            far,
            shown: String::new(),
        }
    }

    #[track_caller]
    pub fn wait_to_show(&mut self, text: &str) {
        eventually(text, || {
            self.read_screen();
            self.shown.contains(text)
        });
    }

    /// Takes all that is waiting before it decodes, so that no character is cut in two.
    fn read_screen(&mut self) {
        let mut bytes = Vec::new();
        loop {
            let more = read_some(&self.near);
            if more.is_empty() {
                break;
            }
            bytes.extend(more);
            if bytes.len() > MOST_AT_ONCE {
                break;
            }
        }
        self.shown += &String::from_utf8_lossy(&bytes);
    }

    pub fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.child.id() as i32), signal).unwrap();
    }

    pub fn type_keys(&self, keys: &str) {
        nix::unistd::write(&self.near, keys.as_bytes()).unwrap();
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        eventually("exit", || {
            self.read_screen();
            self.child.try_wait().unwrap().is_some()
        });
        self.read_screen();
        self.child.wait().unwrap().code()
    }
}

impl Drop for OnTerminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
