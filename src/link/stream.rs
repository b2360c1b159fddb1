//! Reading and writing an open port of any kind.

use std::io::{self, Read};
use std::net::Shutdown;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::{Instant, sleep_until, timeout, timeout_at};

use super::error::LinkError;
use super::line::Line;
use super::peer::{Peer, lock};
use super::port::Port;
use super::serial::{self, Priority, SerialPort};
use super::tcp;

const WRITE_TIMEOUT: Duration = Duration::from_secs(5);
/// tokio's timer can be this late, which is most of a silence at 38400 baud.
const TIMER_SLACK: Duration = Duration::from_millis(2);
/// A sleeping thread wakes about this late, so it stays awake for the end of a silence.
const SLEEP_SLACK: Duration = Duration::from_micros(150);

/// A port that never stops talking must not hold kmb for ever.
const MOST_WAITING: usize = 16 * 1024;

enum Stream {
    Serial(SerialPort),
    Tcp {
        stream: TcpStream,
        /// The same socket. tokio's `try_read` misses what has come since its last turn.
        direct: std::net::TcpStream,
    },
    Simulated(Arc<Mutex<dyn Peer>>),
}

/// An open port.
pub struct Link {
    port: Port,
    line: Line,
    stream: Stream,
}

fn gateway_stream(stream: TcpStream) -> io::Result<Stream> {
    let stream = stream.into_std()?;
    let direct = stream.try_clone()?;
    direct.set_nonblocking(true)?;
    let stream = TcpStream::from_std(stream)?;
    Ok(Stream::Tcp { stream, direct })
}

fn block_for(time: Duration) {
    let start = std::time::Instant::now();
    std::thread::sleep(time.saturating_sub(SLEEP_SLACK));
    while start.elapsed() < time {
        std::hint::spin_loop();
    }
}

impl Link {
    /// Opens the port, waiting up to `wait` while another program has it.
    pub async fn open(
        port: &Port,
        line: Line,
        wait: Duration,
        priority: Priority,
    ) -> Result<Self, LinkError> {
        #[cfg(test)]
        if let Some(peer) = super::peer::GATEWAY.take() {
            let (port, stream) = (port.clone(), Stream::Simulated(peer));
            return Ok(Self { port, line, stream });
        }
        let stream = match port {
            Port::Serial(path) => Stream::Serial(serial::open(path, line, wait, priority).await?),
            Port::RtuOverTcp(host) | Port::ModbusTcp(host) => {
                match tcp::connect(host).await.and_then(gateway_stream) {
                    Ok(stream) => stream,
                    Err(error) => return Err(LinkError::unreachable(port, &error)),
                }
            }
            Port::Simulated(peer) => Stream::Simulated(peer.clone()),
        };
        Ok(Self {
            port: port.clone(),
            line,
            stream,
        })
    }

    pub(super) fn over_serial(port: SerialPort, path: &str, line: Line) -> Self {
        Self {
            port: Port::Serial(path.to_owned()),
            line,
            stream: Stream::Serial(port),
        }
    }

    /// Replaces the connection to a gateway. The old one goes first, since a gateway may take only
    /// one client.
    pub async fn reconnect(&mut self) -> Result<(), LinkError> {
        let (Port::RtuOverTcp(host) | Port::ModbusTcp(host)) = &self.port else {
            return Ok(());
        };
        let Stream::Tcp { direct, .. } = &self.stream else {
            return Ok(());
        };
        // It fails if the gateway has closed it already.
        let _ = direct.shutdown(Shutdown::Both);
        match tcp::connect_again(host).await.and_then(gateway_stream) {
            Ok(stream) => self.stream = stream,
            Err(error) => return Err(LinkError::unreachable(&self.port, &error)),
        }
        Ok(())
    }

    /// Fails if a gateway has closed the connection, and all that it sent has been read.
    pub fn check_not_closed(&self) -> Result<(), LinkError> {
        if let Stream::Tcp { direct, .. } = &self.stream {
            let mut buffer = [0];
            let result = direct.peek(&mut buffer);
            self.received(result, &buffer)?;
        }
        Ok(())
    }

    pub fn line(&self) -> Line {
        self.line
    }

    pub fn set_line(&mut self, line: Line) -> Result<(), LinkError> {
        if let Stream::Serial(stream) = &mut self.stream {
            stream.configure(&self.port.to_string(), line)?;
        }
        self.line = line;
        Ok(())
    }

    /// Queues the bytes. It does not flush, which would block and swallow errors.
    pub async fn write(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        let written = match &mut self.stream {
            Stream::Serial(stream) => timeout(WRITE_TIMEOUT, stream.write_all(bytes)).await,
            Stream::Tcp { stream, .. } => timeout(WRITE_TIMEOUT, stream.write_all(bytes)).await,
            Stream::Simulated(peer) => {
                lock(peer).hear(bytes, Some(self.line), Instant::now());
                return Ok(());
            }
        };
        match written {
            Ok(Ok(())) => Ok(()),
            _ => Err(self.lost()),
        }
    }

    /// The next bytes to arrive, or none by the deadline.
    pub async fn read(&mut self, deadline: Instant) -> Result<Vec<u8>, LinkError> {
        let mut buffer = [0; 512];
        let result = match &mut self.stream {
            Stream::Serial(stream) => timeout_at(deadline, stream.read(&mut buffer)).await,
            Stream::Tcp { stream, .. } => {
                timeout_at(deadline, AsyncReadExt::read(stream, &mut buffer)).await
            }
            Stream::Simulated(peer) => {
                let due = lock(peer).next_output().unwrap_or(deadline);
                sleep_until(due.min(deadline)).await;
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
        block_for(deadline.saturating_duration_since(Instant::now()));
        self.read_waiting()
    }

    /// All that has arrived, without waiting.
    pub fn take_waiting(&mut self) -> Vec<u8> {
        let mut waiting = Vec::new();
        while waiting.len() < MOST_WAITING {
            match self.read_waiting() {
                Ok(bytes) if !bytes.is_empty() => waiting.extend(bytes),
                // A gateway may hang up after its reply. The next request finds that out.
                _ => break,
            }
        }
        waiting
    }

    fn read_waiting(&mut self) -> Result<Vec<u8>, LinkError> {
        let mut buffer = [0; 512];
        let result = match &mut self.stream {
            Stream::Serial(stream) => stream.try_read(&mut buffer),
            Stream::Tcp { direct, .. } => direct.read(&mut buffer),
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
