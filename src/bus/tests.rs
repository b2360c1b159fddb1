use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use super::*;
use crate::link::Peer;
use crate::modbus::{Span, Table};
use crate::testing::Rig;

const ONE: Slave = Slave(1);

fn read(first: u16, count: u16) -> Request {
    Request::Read(Span::new(Table::Ai, first, count).unwrap())
}

/// The manual's example of function 04, which the simulator's running GC4K matches.
const VOLTAGES: [u16; 6] = [0, 0x089E, 0, 0x089C, 0, 0x089D];

#[tokio::test(start_paused = true)]
async fn a_read_is_right_through_each_line_fault() {
    for (fault, requests) in [
        ("echo", 1),
        ("leading-zero", 1),
        ("leading-ff", 1),
        ("trailing-zero", 1),
        ("pieces", 1),
        ("foreign-frame", 1),
        ("echo+leading-ff+pieces+trailing-zero", 1),
        ("bad-crc", 2),
        ("no-reply", 2),
        ("half-reply", 2),
        ("short-reply", 2),
        ("late-reply", 2),
        ("not-ready", 2),
    ] {
        let mut rig = Rig::new(&format!("gc4k+{fault}")).await;
        assert_eq!(
            rig.bus.call(ONE, &read(0, 6)).await.unwrap().words,
            VOLTAGES,
            "{fault}"
        );
        assert_eq!(rig.heard().len(), requests, "{fault}");
        assert_eq!(
            rig.bus.call(ONE, &read(12, 1)).await.unwrap().words,
            [600],
            "{fault}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_lasting_fault_is_named() {
    for (fault, expected) in [
        ("bad-crc=always", "bad CRC on 3 of 3 replies"),
        ("no-reply=always", "no reply within 1s to 3 of 3 requests"),
        ("half-reply=always", "3 of 3 replies cut short"),
        (
            "short-reply=always",
            "wrong register count or mismatched content in 3 of 3 replies",
        ),
        (
            "echo+no-reply=always",
            "only the adapter's echo and no reply to 3 of 3 requests",
        ),
        (
            "bad-crc+no-reply=2..",
            "bad CRC on 1 of 3 replies, no reply within 1s to 2 of 3 requests",
        ),
        ("not-ready=always", "exception 0x52 (controller not ready)"),
    ] {
        let error = Rig::new(&format!("gc4k+{fault}"))
            .await
            .bus
            .call(ONE, &read(0, 6))
            .await
            .unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_late_reply_is_never_another_requests_answer() {
    for retries in [0, 1, 2] {
        for delay in (900..5000).step_by(130) {
            let mut rig = Rig::new(&format!("gc4k+slow={delay}ms")).await;
            rig.bus.options.patience.retries = retries;
            for (address, expected) in [(12, 600), (16, 274), (17, 905), (12, 600)] {
                if let Ok(reply) = rig.bus.call(ONE, &read(address, 1)).await {
                    assert_eq!(reply.words, [expected], "{delay} ms, {retries} retries");
                }
                rig.wire().controller().spec.turnaround =
                    Duration::from_millis(if address == 12 { 5 } else { delay });
            }
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_late_exception_is_not_the_next_requests() {
    let mut rig = Rig::new("gc4k+late-reply").await;
    assert!(
        rig.bus
            .call_with(ONE, &read(30, 1), rig.bus.patience().once())
            .await
            .unwrap_err()
            .is_unanswered()
    );
    assert_eq!(
        rig.bus.call(ONE, &read(0, 6)).await.unwrap().words,
        VOLTAGES
    );
}

#[tokio::test(start_paused = true)]
async fn ten_thousand_transactions_with_mixed_faults_give_no_wrong_value() {
    let mut rig = Rig::new("gc4k+mixed=5%").await;
    let mut failures = 0;
    for (address, expected) in [(12, 600), (13, 2157), (16, 274), (17, 905)]
        .into_iter()
        .cycle()
        .take(10_000)
    {
        match rig.bus.call(ONE, &read(address, 1)).await {
            Ok(reply) => assert_eq!(reply.words, [expected]),
            Err(_) => failures += 1,
        }
    }
    assert!(
        failures < 10 && rig.bus.counters(ONE).requests > 10_200,
        "{failures} failures, {:?}",
        rig.bus.counters(ONE)
    );
}

#[tokio::test(start_paused = true)]
async fn an_echo_is_never_an_acknowledgement() {
    for request in [
        Request::WriteCoil(1, true),
        Request::WriteRegister(6, 20),
        Request::Loopback(7),
    ] {
        let mut rig = Rig::new("gc4k+echo").await;
        assert_eq!(
            rig.bus.call(Slave(9), &request).await.unwrap_err().fault(),
            Some(Fault::OnlyEcho)
        );
        assert!(rig.bus.call(ONE, &request).await.is_ok());
    }
}

#[tokio::test(start_paused = true)]
async fn a_write_is_sent_once_and_never_when_read_only() {
    let mut rig = Rig::new("gc4k+lost-ack").await;
    assert!(
        rig.bus
            .call(ONE, &Request::WriteCoil(1, true))
            .await
            .unwrap_err()
            .is_unanswered()
    );
    rig.bus.options.read_only = true;
    for request in [
        Request::WriteCoil(2, true),
        Request::Other(0x41, vec![]),
        Request::Other(8, vec![0, 4, 0, 0]),
    ] {
        assert!(matches!(
            rig.bus.call(ONE, &request).await,
            Err(BusError::ReadOnly)
        ));
    }
    assert_eq!(rig.writes(), ["write do 1 = on"]);
}

#[tokio::test(start_paused = true)]
async fn a_device_that_needs_a_pause_gets_one_from_then_on() {
    // The wider gap is put to one more test.
    for (needed, ignored) in [(30, 1), (120, 3)] {
        let mut rig = Rig::new(&format!("gc4k+min-gap={needed}ms")).await;
        for count in 1..=20 {
            rig.bus.call(ONE, &read(0, count)).await.unwrap();
        }
        assert_eq!(rig.bus.counters(ONE).timeouts, ignored);
    }
}

#[tokio::test(start_paused = true)]
async fn one_lost_reply_does_not_slow_a_prompt_device() {
    let mut rig = Rig::new("gc4k+no-reply=10").await;
    for _ in 0..12 {
        rig.bus.call(ONE, &read(0, 2)).await.unwrap();
    }
    let start = Instant::now();
    rig.bus.call(ONE, &read(0, 2)).await.unwrap();
    assert!(start.elapsed() < Duration::from_millis(20));
}

#[tokio::test(start_paused = true)]
async fn a_spell_of_loss_does_not_cripple_the_run() {
    let mut rig = Rig::new("gc4k+no-reply=2+no-reply=4+no-reply=6").await;
    let mut took = Duration::ZERO;
    for count in 1..=30 {
        let start = Instant::now();
        rig.bus.call(ONE, &read(0, count % 20 + 1)).await.unwrap();
        took = start.elapsed();
    }
    assert!(took < Duration::from_millis(80), "{took:?}");
}

#[tokio::test(start_paused = true)]
async fn the_silence_between_frames_is_kept() {
    for (slaves, least) in [("gc4k", 1750), ("hgm9500", 4166)] {
        let mut rig = Rig::new(slaves).await;
        for _ in 0..5 {
            rig.bus.call(ONE, &Request::probe()).await.unwrap();
        }
        assert!(rig.wire().shortest_silence.unwrap() >= Duration::from_micros(least));
    }
}

/// Sends a fixed reply to any request, or never stops talking.
struct Canned {
    reply: Vec<u8>,
    is_endless: bool,
    pending: VecDeque<Vec<u8>>,
}

impl Peer for Canned {
    fn hear(&mut self, _: &[u8], _: Option<Line>, _: Instant) {
        self.pending.push_back(self.reply.clone());
    }

    fn next_output(&self) -> Option<Instant> {
        (!self.pending.is_empty()).then(|| Instant::now() + Duration::from_millis(1))
    }

    fn take_output(&mut self, _: Instant) -> Vec<u8> {
        if self.is_endless {
            self.pending.front().cloned()
        } else {
            self.pending.pop_front()
        }
        .unwrap_or_default()
    }
}

async fn canned(reply: Vec<u8>, is_endless: bool, request: &Request) -> Result<Reply, BusError> {
    let peer = Canned {
        reply,
        is_endless,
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
    bus.open(Turn::Eager).await.unwrap();
    bus.call(ONE, request).await
}

#[tokio::test(start_paused = true)]
async fn endless_junk_ends_in_an_error() {
    let error = canned(vec![0x55, 0x03, 0xF0], true, &read(0, 1))
        .await
        .unwrap_err();
    assert_eq!(error.fault(), Some(Fault::LineBusy));
}

#[tokio::test(start_paused = true)]
async fn replies_that_the_codec_would_misjudge() {
    let other_address = frame::build(ONE, &[6, 0, 7, 0, 20]);
    assert_eq!(
        canned(other_address, false, &Request::WriteRegister(6, 20))
            .await
            .unwrap_err()
            .fault(),
        Some(Fault::Mismatch)
    );
    assert_eq!(
        canned(frame::build(ONE, &[0x88, 1]), false, &Request::Loopback(1))
            .await
            .unwrap_err()
            .code(),
        Some(Exception(1))
    );
    assert_eq!(
        canned(
            frame::build(ONE, &[0x11, 2, 0x5A, 1]),
            false,
            &Request::Identify
        )
        .await
        .unwrap()
        .pdu,
        [0x11, 2, 0x5A, 1]
    );
    assert_eq!(
        canned(
            frame::build(ONE, &[0x41, 9, 8, 7]),
            false,
            &Request::Other(0x41, vec![1])
        )
        .await
        .unwrap()
        .pdu,
        [0x41, 9, 8, 7]
    );
}
