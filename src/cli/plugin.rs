//! Running as a Nagios plugin, where every failure is one line on stdout and exit code 3.

use std::ffi::OsString;
use std::panic::{self, AssertUnwindSafe};

use anyhow::Result;

use super::options::Format;
use crate::input::{Invalid, Problem, invalid};
use crate::output::plugin::{PluginReport, Status};
use crate::output::{self, Exit, Failure, Page, Report};

/// Whether the arguments ask for a plugin, even if they are wrong in some other way.
pub fn is_asked_for(arguments: &[OsString]) -> bool {
    let is_flag = |word: &OsString| word.to_string_lossy().split('=').next() == Some("--nagios");
    arguments.iter().any(|word| word == "check") && arguments.iter().any(is_flag)
}

pub fn check_format(format: Option<Format>) -> Result<(), Invalid> {
    match format {
        None | Some(Format::Table) => Ok(()),
        Some(format) => {
            let error = invalid!("--nagios has a line of its own, and no {format} format");
            Err(error.advise("Give only one of the two."))
        }
    }
}

/// `check` prints its own line once it runs. This prints one for whatever keeps it from running.
pub fn guard(work: impl FnOnce() -> Result<Exit>) -> Exit {
    // Icinga reads stderr and stdout as one text, whose first line must be the plugin's.
    output::hold_notes();
    let exit = match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(exit)) if Status::ALL.map(Status::exit).contains(&exit) => exit,
        Ok(Ok(exit)) => unknown(Problem::new(
            format!("kmb failed with its own code {}", exit as u8),
            "Run it without --nagios to see why.",
        )),
        Ok(Err(error)) => unknown(Failure::of(&error).problem),
        Err(_) => unknown(Problem::new("that is a bug in kmb", "Please report it.")),
    };
    output::release_notes();
    exit
}

fn unknown(problem: Problem) -> Exit {
    let report = PluginReport::of_problem(Status::Unknown, problem);
    // If the line can't be printed, the code still tells.
    let _ = output::print(&report.text(&Page::default()));
    Status::Unknown.exit()
}
