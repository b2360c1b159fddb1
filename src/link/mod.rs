//! Bytes to and from a serial port, a TCP gateway or a peer in this process.

mod error;
mod line;
pub mod ports;
mod serial;

use std::fmt;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::{Instant, sleep_until, timeout, timeout_at};
use tokio_serial::SerialStream;

pub use error::LinkError;
pub use line::{BAUD_RATES, Line, Parity};
pub use serial::Turn;

/// The far end of a line that exists only in memory.
pub trait Peer: Send {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant);
    /// When it next has bytes to deliver.
    fn next_output(&self) -> Option<Instant>;
    fn take_output(&mut self, now: Instant) -> Vec<u8>;
}

#[derive(Clone)]
pub enum Port {
    Serial(String),
    /// A serial server: RTU frames over TCP, to `HOST:PORT`.
    RtuOverTcp(String),
    /// A Modbus TCP gateway at `HOST:PORT`.
    ModbusTcp(String),
    Simulated(Arc<Mutex<dyn Peer>>),
}

impl Port {
    /// Whether kmb sets the baud rate. A gateway has its own.
    pub fn has_line_settings(&self) -> bool {
        matches!(self, Self::Serial(_) | Self::Simulated(_))
    }

    /// For a gateway: the advice to try the other framing.
    pub fn other_framing(&self) -> Option<String> {
        match self {
            Self::RtuOverTcp(host) => Some(format!(
                "If it is a Modbus TCP gateway and not a plain serial server, use --port tcp://{host}."
            )),
            Self::ModbusTcp(host) => Some(format!(
                "If it is a plain serial server and not a Modbus TCP gateway, use --port rtu+tcp://{host}."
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
            Self::Simulated(_) => f.write_str("sim"),
        }
    }
}

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const WRITE_TIMEOUT: Duration = Duration::from_secs(5);
/// tokio's timer can be this late, which is most of a silence at 38400 baud.
const TIMER_SLACK: Duration = Duration::from_millis(2);

enum Stream {
    Serial(SerialStream),
    Tcp(TcpStream),
    Simulated(Arc<Mutex<dyn Peer>>),
}

/// An open port.
pub struct Link {
    port: Port,
    line: Line,
    stream: Stream,
}

fn lock(peer: &Mutex<dyn Peer>) -> MutexGuard<'_, dyn Peer + 'static> {
    peer.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Link {
    /// Opens the port, waiting up to `wait` while another program has it.
    pub async fn open(
        port: &Port,
        line: Line,
        wait: Duration,
        turn: Turn,
    ) -> Result<Self, LinkError> {
        let stream = match port {
            Port::Serial(path) => Stream::Serial(serial::open(path, line, wait, turn).await?),
            Port::RtuOverTcp(host) | Port::ModbusTcp(host) => {
                let connected = timeout(CONNECT_TIMEOUT, TcpStream::connect(host))
                    .await
                    .unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into()));
                let stream = connected.and_then(|stream| stream.set_nodelay(true).map(|()| stream));
                Stream::Tcp(stream.map_err(|error| LinkError::Unreachable {
                    port: port.to_string(),
                    cause: error.to_string(),
                })?)
            }
            Port::Simulated(peer) => Stream::Simulated(peer.clone()),
        };
        Ok(Self {
            port: port.clone(),
            line,
            stream,
        })
    }

    pub fn set_line(&mut self, line: Line) -> Result<(), LinkError> {
        if let Stream::Serial(stream) = &mut self.stream {
            serial::configure(stream, line)
                .map_err(|error| serial::explain(&self.port.to_string(), &error))?;
        }
        self.line = line;
        Ok(())
    }

    /// Queues the bytes. It does not flush, which would block and swallow errors.
    pub async fn write(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        let written = match &mut self.stream {
            Stream::Serial(stream) => timeout(WRITE_TIMEOUT, stream.write_all(bytes)).await,
            Stream::Tcp(stream) => timeout(WRITE_TIMEOUT, stream.write_all(bytes)).await,
            Stream::Simulated(peer) => {
                lock(peer).hear(bytes, Some(self.line), Instant::now());
                return Ok(());
            }
        };
        written.ok().and_then(Result::ok).ok_or_else(|| self.lost())
    }

    /// The next bytes to arrive, or none by the deadline.
    pub async fn read(&mut self, deadline: Instant) -> Result<Vec<u8>, LinkError> {
        let mut buffer = [0; 512];
        let result = match &mut self.stream {
            Stream::Serial(stream) => timeout_at(deadline, stream.read(&mut buffer)).await,
            Stream::Tcp(stream) => timeout_at(deadline, stream.read(&mut buffer)).await,
            Stream::Simulated(peer) => {
                let due = lock(peer).next_output();
                sleep_until(due.map_or(deadline, |due| due.min(deadline))).await;
                return Ok(lock(peer).take_output(Instant::now()));
            }
        };
        match result {
            Ok(result) => self.received(result, &buffer),
            // A process that was held up must not mistake its own delay for silence.
            Err(_) => self.read_waiting(),
        }
    }

    /// Like [`Self::read`], but never much past the deadline: the last moment blocks the thread.
    pub async fn read_exactly_until(&mut self, deadline: Instant) -> Result<Vec<u8>, LinkError> {
        if let Stream::Simulated(_) = self.stream {
            return self.read(deadline).await;
        }
        if deadline.saturating_duration_since(Instant::now()) > TIMER_SLACK {
            let bytes = self.read(deadline - TIMER_SLACK).await?;
            if !bytes.is_empty() {
                return Ok(bytes);
            }
        }
        std::thread::sleep(deadline.saturating_duration_since(Instant::now()));
        self.read_waiting()
    }

    fn read_waiting(&mut self) -> Result<Vec<u8>, LinkError> {
        let mut buffer = [0; 512];
        let result = match &mut self.stream {
            Stream::Serial(stream) => stream.try_read(&mut buffer),
            Stream::Tcp(stream) => stream.try_read(&mut buffer),
            Stream::Simulated(peer) => return Ok(lock(peer).take_output(Instant::now())),
        };
        self.received(result, &buffer)
    }

    fn received(&self, result: io::Result<usize>, buffer: &[u8]) -> Result<Vec<u8>, LinkError> {
        match result {
            Ok(count @ 1..) => Ok(buffer[..count].to_vec()),
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                ) =>
            {
                Ok(Vec::new())
            }
            // An unplugged adapter reads as empty for ever.
            _ => Err(self.lost()),
        }
    }

    fn lost(&self) -> LinkError {
        let port = self.port.to_string();
        match self.port.other_framing() {
            Some(advice) => LinkError::Closed { port, advice },
            None => LinkError::Unplugged { port },
        }
    }
}
