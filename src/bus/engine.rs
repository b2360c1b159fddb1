//! tokio-modbus as the codec.
//!
//! Attached to the port, it would take stale bytes and echoes for replies. So each use gets a fresh
//! context over a memory pipe that holds one checked frame, or none.

use std::borrow::Cow;
use std::io;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_modbus::client::{Client, rtu};
use tokio_modbus::{Request as Call, Response};

use crate::modbus::{Request, Slave, Table, frame, function};

/// The request as an RTU frame.
pub async fn encode(slave: Slave, request: &Request) -> Vec<u8> {
    match run(slave, request, &[]).await {
        Ok(run) => run.sent,
        Err(_) => Vec::new(),
    }
}

/// The values in an intact reply to the request. `None` if it is not well formed.
pub async fn decode(slave: Slave, request: &Request, reply: &[u8]) -> Option<Vec<u16>> {
    // The codec has no rule for these, and rejects some real function 17 replies.
    if matches!(
        request,
        Request::Loopback(_) | Request::Identify | Request::Other(..)
    ) {
        return Some(Vec::new());
    }
    let mut words = match run(slave, request, reply).await.ok()?.response? {
        Response::ReadCoils(bits) | Response::ReadDiscreteInputs(bits) => {
            bits.into_iter().map(u16::from).collect()
        }
        Response::ReadHoldingRegisters(words) | Response::ReadInputRegisters(words) => words,
        _ => Vec::new(),
    };
    if let Request::Read(span) = request {
        words.truncate(span.count().into());
    }
    Some(words)
}

/// What the codec did with one request and the bytes given as its reply.
struct Run {
    sent: Vec<u8>,
    response: Option<Response>,
}

async fn run(slave: Slave, request: &Request, reply: &[u8]) -> io::Result<Run> {
    let (near, mut far) = tokio::io::duplex(2 * frame::MAX_LEN);
    far.write_all(reply).await?;
    far.shutdown().await?;
    let mut context = rtu::attach_slave(near, tokio_modbus::Slave(slave.0));
    let response = match context.call(call(request)).await {
        Ok(Ok(response)) => Some(response),
        _ => None,
    };
    // This closes the pipe, so that reading it comes to an end.
    drop(context);
    let mut sent = Vec::new();
    far.read_to_end(&mut sent).await?;
    Ok(Run { sent, response })
}

fn call(request: &Request) -> Call<'_> {
    match request {
        Request::Read(span) => match span.table() {
            Table::Do => Call::ReadCoils(span.first(), span.count()),
            Table::Di => Call::ReadDiscreteInputs(span.first(), span.count()),
            Table::Hr => Call::ReadHoldingRegisters(span.first(), span.count()),
            Table::Ai => Call::ReadInputRegisters(span.first(), span.count()),
        },
        Request::WriteCoil(address, on) => Call::WriteSingleCoil(*address, *on),
        Request::WriteRegister(address, word) => Call::WriteSingleRegister(*address, *word),
        Request::WriteMany(span, bits) if span.table().holds_bits() => {
            Call::WriteMultipleCoils(span.first(), bits.iter().map(|&bit| bit != 0).collect())
        }
        Request::WriteMany(span, words) => {
            Call::WriteMultipleRegisters(span.first(), Cow::Borrowed(words))
        }
        Request::Loopback(value) => {
            Call::Custom(function::DIAGNOSTIC, frame::pack_words(&[0, *value]).into())
        }
        Request::Identify => Call::ReportServerId,
        Request::Other(function, data) => Call::Custom(*function, Cow::Borrowed(data)),
    }
}
