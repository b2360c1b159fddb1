//! tokio-modbus as the codec.
//!
//! Attached to the port, it would take stale bytes and echoes for replies. So each use gets a fresh
//! context over a memory pipe that holds one checked frame, or none.

use std::borrow::Cow;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_modbus::client::{Client, rtu};
use tokio_modbus::{Request as Call, Response};

use crate::modbus::{Request, Slave, Table, frame, function};

/// The request as an RTU frame.
pub async fn encode(slave: Slave, request: &Request) -> Vec<u8> {
    run(slave, request, &[]).await.0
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
    let mut words = match run(slave, request, reply).await.1? {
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

async fn run(slave: Slave, request: &Request, reply: &[u8]) -> (Vec<u8>, Option<Response>) {
    let (near, mut far) = tokio::io::duplex(2 * frame::MAX_LEN);
    let mut sent = Vec::new();
    let response = async {
        far.write_all(reply).await.ok()?;
        far.shutdown().await.ok()?;
        let response = rtu::attach_slave(near, tokio_modbus::Slave(slave.0))
            .call(call(request))
            .await;
        far.read_to_end(&mut sent).await.ok()?;
        response.ok()?.ok()
    }
    .await;
    (sent, response)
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
        Request::Loopback(value) => Call::Custom(
            function::DIAGNOSTIC,
            frame::pack(&[0, *value], false).into(),
        ),
        Request::Identify => Call::ReportServerId,
        Request::Other(function, data) => Call::Custom(*function, Cow::Borrowed(data)),
    }
}
