use std::time::Duration;

use crate::input::words::show_duration;

/// Why a port could not be opened, or was lost.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error(
        "no USB serial adapter was found.\nPlug one in, or name a port with --port ({choices}). --port sim tries kmb without hardware."
    )]
    NoAdapter { choices: String },
    #[error("there are several USB serial adapters: {choices}.\nChoose one with --port.")]
    SeveralAdapters { choices: String },
    #[error(
        "port {port} does not exist.\nCheck that the adapter is plugged in; `kmb ports` lists the ports."
    )]
    Missing { port: String },
    #[error("port {port} is busy: another program has it open (waited {}).\nClose that program, or wait longer with --wait.", show_duration(*waited))]
    Busy { port: String, waited: Duration },
    #[error("no permission to open {port}.\n{advice}")]
    NoPermission { port: String, advice: String },
    #[error(
        "cannot use {port} as a serial port: {cause}.\nCheck the path against `kmb ports`, and that the adapter supports these line settings."
    )]
    Unusable { port: String, cause: String },
    #[error(
        "port {port} was lost: the adapter seems to be unplugged.\nCheck its USB cable, then try again."
    )]
    Unplugged { port: String },
    #[error(
        "cannot connect to {port}: {cause}.\nCheck the gateway's address and TCP port, and that it is powered and on this network."
    )]
    Unreachable { port: String, cause: String },
    #[error(
        "{port} closed the connection.\nThe gateway may have restarted, or may serve one client at a time. {advice}"
    )]
    Closed { port: String, advice: String },
}
