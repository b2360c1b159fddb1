//! MQTT packets over a stream of bytes.

use std::io;
use std::time::Duration;

use bytes::BytesMut;
use rumqttc::{Connect, ConnectReturnCode, Packet};
use tokio::io::{AsyncReadExt, AsyncWriteExt, ReadHalf, WriteHalf};
use tokio::time::timeout;

use super::dial::{Dial, Stream};
use super::failure::Failure;

const CONNECT_TIME: Duration = Duration::from_secs(10);
/// A broker has only acknowledgements to send to a client that subscribes to nothing.
const LARGEST_INCOMING: usize = 16;

pub struct Connection {
    reader: ReadHalf<Box<dyn Stream>>,
    incoming: BytesMut,
    output: Output,
}

struct Output {
    writer: WriteHalf<Box<dyn Stream>>,
    unsent: BytesMut,
    is_flushed: bool,
}

impl Connection {
    /// Connects and logs in.
    pub async fn open(dial: &impl Dial, login: &Connect) -> Result<Self, Failure> {
        match timeout(CONNECT_TIME, Self::log_in(dial, login)).await {
            Ok(result) => result,
            Err(_) => Err(Failure::Silent),
        }
    }

    async fn log_in(dial: &impl Dial, login: &Connect) -> Result<Self, Failure> {
        let stream = dial.dial().await.map_err(Failure::of_connecting)?;
        let (reader, writer) = tokio::io::split(stream);
        let mut connection = Self {
            reader,
            incoming: BytesMut::new(),
            output: Output {
                writer,
                unsent: BytesMut::new(),
                is_flushed: true,
            },
        };
        connection.send(&Packet::Connect(login.clone()))?;
        let answer = loop {
            connection
                .transfer()
                .await
                .map_err(Failure::of_connecting)?;
            if let Some(packet) = connection.next_packet()? {
                break packet;
            }
        };
        match answer {
            Packet::ConnAck(answer) if answer.code == ConnectReturnCode::Success => Ok(connection),
            Packet::ConnAck(answer) => Err(Failure::Refused(answer.code)),
            _ => Err(Failure::NotMqtt),
        }
    }

    /// Queues a packet for [`Self::transfer`].
    pub fn send(&mut self, packet: &Packet) -> Result<(), Failure> {
        self.output.is_flushed = false;
        match packet.write(&mut self.output.unsent, usize::MAX) {
            Ok(_) => Ok(()),
            Err(_) => Err(Failure::NotMqtt),
        }
    }

    /// The next packet that has arrived whole.
    pub fn next_packet(&mut self) -> Result<Option<Packet>, Failure> {
        match Packet::read(&mut self.incoming, LARGEST_INCOMING) {
            Ok(packet) => Ok(Some(packet)),
            Err(rumqttc::Error::InsufficientBytes(_)) => Ok(None),
            Err(_) => Err(Failure::NotMqtt),
        }
    }

    /// Reads or writes some bytes, whichever can be done first. Cancelling it loses none.
    pub async fn transfer(&mut self) -> io::Result<()> {
        let has_output = !self.output.is_flushed;
        tokio::select! {
            biased;
            count = self.reader.read_buf(&mut self.incoming) => match count? {
                0 => Err(io::ErrorKind::UnexpectedEof.into()),
                _ => Ok(()),
            },
            result = self.output.write_some(), if has_output => result,
        }
    }

    pub async fn say_goodbye(&mut self) -> io::Result<()> {
        if self.send(&Packet::Disconnect).is_ok() {
            self.output
                .writer
                .write_all_buf(&mut self.output.unsent)
                .await?;
        }
        self.output.writer.shutdown().await
    }
}

impl Output {
    async fn write_some(&mut self) -> io::Result<()> {
        if self.unsent.is_empty() {
            // TLS may still hold some of it.
            self.writer.flush().await?;
            self.is_flushed = true;
        } else if self.writer.write_buf(&mut self.unsent).await? == 0 {
            return Err(io::ErrorKind::WriteZero.into());
        }
        Ok(())
    }
}
