//! Words that people try as commands, and where each leads. None of them acts: it only advises.

use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::input::{Invalid, invalid};

const GUESSES: [(&[&str], &str); 12] = [
    (
        &["start", "run"],
        "Controllers start in different ways. `kmb set-mode start` starts one that has a START \
         mode, and says how to start any other. `kmb exercise --for 10min` starts a set and puts \
         it back afterwards.",
    ),
    (
        &["stop", "off"],
        "`kmb set-mode off` stops a set, and keeps it from starting by itself.",
    ),
    (&["auto"], "Use `kmb set-mode auto`."),
    (
        &["manual"],
        "Use `kmb set-mode manual`. On some models, that starts the engine.",
    ),
    (
        &["test"],
        "`kmb exercise --for 30min` runs a test, and `kmb set-mode test` selects TEST mode.",
    ),
    (
        &["mode", "setmode", "set_mode"],
        "`kmb set-mode auto` switches the mode, and `kmb get mode` shows it.",
    ),
    (
        &["set"],
        "`kmb write POINT VALUE` changes a setting, and `kmb set-mode auto` the mode.",
    ),
    (
        &["monitor", "poll", "dashboard"],
        "`kmb watch` shows a set live, and `kmb log` records it.",
    ),
    (
        &["list", "ls"],
        "`kmb ports`, `kmb models` and `kmb points` each list one thing.",
    ),
    (
        &["find", "search", "discover", "connect"],
        "`kmb scan` finds the controllers on the line.",
    ),
    (
        &["reset", "mute", "ack"],
        "`kmb press` lists the keys and resets of a controller.",
    ),
    (
        &["faults", "errors"],
        "`kmb alarms` lists the active alarms.",
    ),
];

/// `None` unless the arguments failed on a command that is one of the known guesses.
pub fn explain(error: &clap::Error) -> Option<Invalid> {
    if error.kind() != ErrorKind::InvalidSubcommand {
        return None;
    }
    let ContextValue::String(word) = error.get(ContextKind::InvalidSubcommand)? else {
        return None;
    };
    let word = word.to_lowercase();
    for (words, advice) in GUESSES {
        if words.contains(&word.as_str()) {
            return Some(invalid!("there is no command '{word}' here").advise(advice));
        }
    }
    None
}
