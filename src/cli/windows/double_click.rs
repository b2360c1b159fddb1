//! A double click opens a console that would vanish with kmb, before anybody could read it.

use std::io::{self, IsTerminal};

use windows_sys::Win32::System::Console::GetConsoleProcessList;

use crate::output;

const HOW_TO_USE: &str = r"kmb reads and operates generator controllers over Modbus.
You use it by typing commands, in Command Prompt or PowerShell.

1. In File Explorer, open the folder that holds kmb.exe.
2. Click the address bar, type cmd and press Enter.
3. Type one of these:

  .\kmb status --port sim    Try it without hardware
  .\kmb ports                List the COM ports
  .\kmb scan                 Find the controllers on the line
  .\kmb --help               List the commands

docs\windows.md says more. Press Enter to close this window.";

/// No arguments, and a console that no shell shares.
pub fn started_kmb() -> bool {
    if std::env::args_os().len() > 1 || !io::stdin().is_terminal() {
        return false;
    }
    let mut processes = [0; 2];
    // SAFETY: the list is as long as the call is told.
    let count = unsafe { GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) };
    count == 1
}

pub fn explain_and_wait() {
    output::note(HOW_TO_USE);
    // Whatever comes, or fails to, it is time to close.
    let _ = io::stdin().read_line(&mut String::new());
}
