//! One run of the command, through the system's shell.

use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::input::Problem;
use crate::input::words::show_duration;

/// How often a running command is looked at.
const LOOK_EVERY: Duration = Duration::from_millis(10);

pub struct Hook {
    pub command: String,
    pub time_limit: Duration,
}

pub struct Variable {
    pub name: String,
    pub value: String,
}

impl Hook {
    /// Runs it to its end or its time limit, or until `must_stop` says so.
    pub(super) fn run(
        &self,
        variables: &[Variable],
        must_stop: impl Fn() -> bool,
    ) -> Result<(), Problem> {
        let mut child = self.spawn(variables).map_err(|error| {
            let advice = "Check that the system's shell is there, and that kmb may run it.";
            Problem::new(format!("the command could not start: {error}"), advice)
        })?;
        let started = Instant::now();
        let problem = loop {
            match child.try_wait() {
                Ok(Some(status)) => return judge(status),
                Ok(None) => {}
                Err(error) => break Problem::without_advice(format!("it was lost: {error}")),
            }
            if started.elapsed() >= self.time_limit {
                let limit = show_duration(self.time_limit);
                break Problem::new(
                    format!("the command was stopped after {limit}"),
                    "If it needs longer, raise --exec-timeout.",
                );
            }
            if must_stop() {
                break Problem::without_advice("the command was stopped, since kmb is ending");
            }
            thread::sleep(LOOK_EVERY);
        };
        system::stop_with_children(&mut child);
        // These fail only if it has ended already.
        let _ = child.kill();
        let _ = child.wait();
        Err(problem)
    }

    fn spawn(&self, variables: &[Variable]) -> io::Result<Child> {
        let mut shell = system::shell(&self.command);
        for variable in variables {
            shell.env(&variable.name, &variable.value);
        }
        // kmb's stdout holds events and nothing else.
        shell.stdin(Stdio::null()).stdout(io::stderr()).spawn()
    }
}

fn judge(status: ExitStatus) -> Result<(), Problem> {
    let cause = match status.code() {
        Some(0) => return Ok(()),
        Some(code) => format!("the command exited with {code}"),
        None => format!("the command was ended by {status}"),
    };
    Err(Problem::new(cause, "It is not run again for this event."))
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;

    use nix::sys::signal::{Signal, killpg};
    use nix::unistd::Pid;

    use super::{Child, Command, Duration, Instant, LOOK_EVERY, thread};

    /// Time to tidy up between SIGTERM and SIGKILL. A kmb among the children may be writing.
    const TIDY_UP: Duration = Duration::from_secs(3);

    /// It gets a process group of its own, so that its children can be stopped with it.
    pub fn shell(command: &str) -> Command {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", command]).process_group(0);
        shell
    }

    pub fn stop_with_children(child: &mut Child) {
        let Ok(id) = i32::try_from(child.id()) else {
            return;
        };
        let group = Pid::from_raw(id);
        // Signalling a group fails once none of it is left, which is the aim.
        let _ = killpg(group, Signal::SIGTERM);
        let asked = Instant::now();
        while asked.elapsed() < TIDY_UP {
            let _ = child.try_wait();
            if killpg(group, None).is_err() {
                return;
            }
            thread::sleep(LOOK_EVERY);
        }
        let _ = killpg(group, Signal::SIGKILL);
    }
}

#[cfg(windows)]
mod system {
    use std::os::windows::process::CommandExt;

    use windows_sys::Win32::System::Threading::CREATE_NEW_PROCESS_GROUP;

    use super::{Child, Command, Stdio};

    /// With /S, cmd.exe drops the outer quotes and takes the rest as it was typed.
    /// In a group of its own it is spared the Ctrl-C that is meant for kmb, as on Unix.
    pub fn shell(command: &str) -> Command {
        let mut shell = Command::new("cmd.exe");
        shell.raw_arg(format!("/D /S /C \"{command}\""));
        shell.creation_flags(CREATE_NEW_PROCESS_GROUP);
        shell
    }

    pub fn stop_with_children(child: &mut Child) {
        // If this fails, the caller still ends the shell itself.
        let _ = Command::new("taskkill")
            .args(["/T", "/F", "/PID", &child.id().to_string()])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status();
    }
}
