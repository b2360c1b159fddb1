//! Failures of a port, and what to try.

use std::time::Duration;
use std::{fmt, io};

use super::guess;
use super::holders::Process;
use super::port::Port;
use crate::input::words::{join, show_duration};
use crate::input::{Explain, Problem};

/// Why a port could not be opened, or was lost.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    NoAdapter {
        choices: String,
    },
    SeveralAdapters {
        choices: String,
    },
    Missing {
        port: String,
    },
    Busy {
        port: String,
        waited: Duration,
        holders: Vec<Process>,
    },
    GatewayBusy {
        port: String,
        waited: Duration,
    },
    NoWriteLock {
        path: String,
        cause: String,
    },
    /// Windows has no such thing: a port that it denies is busy.
    #[cfg_attr(windows, allow(dead_code))]
    NoPermission {
        port: String,
        advice: String,
    },
    Unusable {
        port: String,
        cause: String,
    },
    Unplugged {
        port: String,
    },
    Unreachable {
        port: String,
        cause: String,
    },
    Closed {
        port: String,
        advice: String,
    },
}

impl LinkError {
    pub(super) fn unreachable(port: &Port, error: &io::Error) -> Self {
        Self::Unreachable {
            port: port.to_string(),
            cause: error.to_string(),
        }
    }
}

impl Explain for LinkError {
    fn problem(&self) -> Problem {
        match self {
            Self::NoAdapter { choices } => Problem::new(
                "no USB serial adapter was found",
                format!(
                    "Plug one in, or name a port with --port ({choices}). \
                     --port sim tries kmb without hardware."
                ),
            )
            .advise(guess::hidden_adapter()),
            Self::SeveralAdapters { choices } => Problem::new(
                format!("there are several USB serial adapters: {choices}"),
                "Choose one with --port.",
            ),
            Self::Missing { port } => {
                let cause = format!("port {port} does not exist");
                match guess::meant_by(port) {
                    Some(advice) => {
                        Problem::new(cause, advice).advise("`kmb ports` lists the ports.")
                    }
                    None => Problem::new(
                        cause,
                        "Check that the adapter is plugged in; `kmb ports` lists the ports.",
                    )
                    .advise(guess::vanished(port)),
                }
            }
            Self::Busy {
                port,
                waited,
                holders,
            } => {
                let mut cause = format!(
                    "port {port} is busy: another program has it open (waited {})",
                    show_duration(*waited)
                );
                if !holders.is_empty() {
                    cause += &format!(": {}", join(holders, ", "));
                }
                Problem::new(cause, "Close that program, or wait longer with --wait.")
            }
            Self::GatewayBusy { port, waited } => Problem::new(
                format!(
                    "{port} is busy: another kmb is writing through it (waited {})",
                    show_duration(*waited)
                ),
                "Let it finish, or wait longer with --wait.",
            ),
            Self::NoWriteLock { path, cause } => Problem::new(
                format!("cannot lock {path}, by which kmb commands take turns to write: {cause}"),
                "Make its folder writable, or remove what is at that path.",
            ),
            Self::NoPermission { port, advice } => {
                Problem::new(format!("no permission to open {port}"), advice)
            }
            Self::Unusable { port, cause } => Problem::new(
                format!("cannot use {port} as a serial port: {cause}"),
                "Check the path against `kmb ports`, and that the adapter supports these \
                 line settings.",
            ),
            Self::Unplugged { port } => Problem::new(
                format!("port {port} was lost: the adapter seems to be unplugged"),
                "Check its USB cable, then try again.",
            ),
            Self::Unreachable { port, cause } => Problem::new(
                format!("cannot connect to {port}: {cause}"),
                "Check the gateway's address and TCP port, and that it is powered and on \
                 this network.",
            ),
            Self::Closed { port, advice } => Problem::new(
                format!("{port} closed the connection"),
                "The gateway may have restarted, or may serve one client at a time.",
            )
            .advise(advice),
        }
    }
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.problem().fmt(f)
    }
}
