//! The bus against simulated and scripted slaves, on a paused clock.

#[cfg(unix)]
mod early;
mod faults;
mod fence;
mod intrusions;
mod late;
mod pace;
mod reconnect;
mod scripted;
mod whole;

use std::time::Duration;

use tokio::time::Instant;

use crate::bus::{Bus, BusError, Fault, Options, Reply};
use crate::modbus::{Exception, Request, Slave, Span, Table, frame};
use crate::testing::Rig;

const ONE: Slave = Slave(1);

fn read(first: u16, count: u16) -> Request {
    Request::Read(Span::new(Table::Ai, first, count).unwrap())
}

/// The manual's example of function 04, which the simulator's running GC4K matches.
const VOLTAGES: [u16; 6] = [0, 0x089E, 0, 0x089C, 0, 0x089D];
