//! The kinds of port.

use std::fmt;
use std::sync::{Arc, Mutex};

use super::peer::{Peer, lock};
use crate::input::Problem;

#[derive(Clone)]
pub enum Port {
    Serial(String),
    /// A serial server: RTU frames over TCP, to `HOST:PORT`.
    RtuOverTcp(String),
    /// A Modbus TCP gateway at `HOST:PORT`.
    ModbusTcp(String),
    /// A peer in this process: the simulator, or the replay of a dump.
    Simulated(Arc<Mutex<dyn Peer>>),
}

impl Port {
    /// Whether kmb sets the baud rate. A gateway has its own.
    pub fn has_line_settings(&self) -> bool {
        match self {
            Self::Serial(_) => true,
            Self::Simulated(peer) => lock(peer).has_line_settings(),
            Self::RtuOverTcp(_) | Self::ModbusTcp(_) => false,
        }
    }

    pub fn is_gateway(&self) -> bool {
        matches!(self, Self::RtuOverTcp(_) | Self::ModbusTcp(_))
    }

    /// Only a peer in this process can say why it gave no reply.
    pub fn reason_for_silence(&self) -> Option<Box<Problem>> {
        match self {
            Self::Simulated(peer) => lock(peer).reason_for_silence().map(Box::new),
            _ => None,
        }
    }

    /// For a gateway: the advice to try the other framing.
    pub fn other_framing(&self) -> Option<String> {
        match self {
            Self::RtuOverTcp(host) => Some(format!(
                "If it is a Modbus TCP gateway and not a plain serial server, \
                 use --port tcp://{host}."
            )),
            Self::ModbusTcp(host) => Some(format!(
                "If it is a plain serial server and not a Modbus TCP gateway, \
                 use --port rtu+tcp://{host}."
            )),
            _ => None,
        }
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial(path) => f.write_str(path),
            Self::RtuOverTcp(host) => write!(f, "rtu+tcp://{host}"),
            Self::ModbusTcp(host) => write!(f, "tcp://{host}"),
            Self::Simulated(peer) => f.write_str(&lock(peer).name()),
        }
    }
}
