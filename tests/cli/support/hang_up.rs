//! The tests may run under nohup, whose ignored hang-up kmb would inherit and honour.

use std::os::unix::process::CommandExt;
use std::process::Command;

use nix::libc;

/// Lets a hang-up reach the command, as it would from a terminal.
pub fn hearing_hang_ups(mut command: Command) -> Command {
    let restore = || {
        // SAFETY: the default action runs none of our code.
        unsafe { libc::signal(libc::SIGHUP, libc::SIG_DFL) };
        Ok(())
    };
    // SAFETY: `signal` may be called between fork and exec.
    unsafe { command.pre_exec(restore) };
    command
}
