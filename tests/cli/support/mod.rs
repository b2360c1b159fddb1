//! What the tests share. None of it uses kmb's own code, so it can't share kmb's mistakes.

mod command;
mod folder;

pub use command::{KMB, Ran, data, finish, isolate, kmb, released, run};
pub use folder::Folder;

#[cfg(unix)]
mod background;
#[cfg(unix)]
mod bank;
#[cfg(unix)]
mod exporter;
#[cfg(unix)]
pub mod faulty_gateway;
#[cfg(unix)]
mod frames;
#[cfg(unix)]
mod gateway;
#[cfg(unix)]
pub mod gc4k;
#[cfg(unix)]
mod hang_up;
#[cfg(unix)]
pub mod pty;
#[cfg(unix)]
mod slave;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod wait;

#[cfg(unix)]
pub use self::{
    background::{Background, simulate},
    bank::{Bank, OnWrite, Table},
    exporter::{SCRAPE, export, http},
    frames::{bytes, framed, framed_for, hex, kutai_identity},
    gateway::Framing,
    hang_up::hearing_hang_ups,
    slave::Slave,
    terminal::OnTerminal,
    wait::eventually,
};
