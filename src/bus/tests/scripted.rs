//! Replies that no simulated controller would send.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use super::*;
use crate::link::{Line, Peer, Port, Priority};

/// Sends a fixed reply to any request, or never stops talking.
struct Canned {
    reply: Vec<u8>,
    repeat: Repeat,
    pending: VecDeque<Vec<u8>>,
}

enum Repeat {
    Once,
    Endlessly,
}

impl Peer for Canned {
    fn hear(&mut self, _: &[u8], _: Option<Line>, _: Instant) {
        self.pending.push_back(self.reply.clone());
    }

    fn next_output(&self) -> Option<Instant> {
        if self.pending.is_empty() {
            return None;
        }
        Some(Instant::now() + Duration::from_millis(1))
    }

    fn take_output(&mut self, _: Instant) -> Vec<u8> {
        let output = match self.repeat {
            Repeat::Once => self.pending.pop_front(),
            Repeat::Endlessly => self.pending.front().cloned(),
        };
        output.unwrap_or_default()
    }
}

async fn canned(reply: Vec<u8>, repeat: Repeat, request: &Request) -> Result<Reply, BusError> {
    let peer = Canned {
        reply,
        repeat,
        pending: VecDeque::new(),
    };
    let mut bus = Bus::new(
        Port::Simulated(Arc::new(Mutex::new(peer))),
        Line::plain(9600),
        Options {
            echo: Some(false),
            ..Options::default()
        },
    );
    bus.open(Priority::High).await.unwrap();
    bus.call(ONE, request).await
}

#[tokio::test(start_paused = true)]
async fn endless_junk_ends_in_an_error() {
    let error = canned(vec![0x55, 0x03, 0xF0], Repeat::Endlessly, &read(0, 1))
        .await
        .unwrap_err();
    assert_eq!(error.fault(), Some(Fault::LineBusy));
}

async fn answered_with(pdu: &[u8], request: Request) -> Result<Reply, BusError> {
    canned(frame::build(ONE, pdu), Repeat::Once, &request).await
}

#[tokio::test(start_paused = true)]
async fn replies_that_the_codec_would_misjudge() {
    let other_address = answered_with(&[6, 0, 7, 0, 20], Request::WriteRegister(6, 20)).await;
    assert_eq!(other_address.unwrap_err().fault(), Some(Fault::Mismatch));

    let no_loopback = answered_with(&[0x88, 1], Request::Loopback(1)).await;
    assert_eq!(no_loopback.unwrap_err().code(), Some(Exception(1)));

    let odd_identity = answered_with(&[0x11, 2, 0x5A, 1], Request::Identify).await;
    assert_eq!(odd_identity.unwrap().pdu, [0x11, 2, 0x5A, 1]);

    let unknown = answered_with(&[0x41, 9, 8, 7], Request::Other(0x41, vec![1])).await;
    assert_eq!(unknown.unwrap().pdu, [0x41, 9, 8, 7]);
}
