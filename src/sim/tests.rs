use std::time::Duration;

use tokio::time::Instant;

use crate::link::{Line, Peer};
use crate::map::{catalogue, select};
use crate::modbus::{Request, Slave, frame};
use crate::testing::{Rig, bytes};

async fn answer(slaves: &str, pdu: &str) -> String {
    let rig = Rig::new(slaves).await;
    let reply = rig
        .wire()
        .controller()
        .answer(&Request::parse(&bytes(pdu)), Instant::now());
    reply.map_or("silence".to_owned(), |pdu| frame::hex(&pdu))
}

#[tokio::test(start_paused = true)]
async fn it_answers_as_the_manuals_examples_do() {
    for (slaves, request, reply) in [
        ("gc4k+mode=off", "01 00 00 00 0A", "01 02 04 00"),
        (
            "gc4k+mode=off+panel.remote=off+input.remote_start",
            "02 00 00 00 0A",
            "02 02 14 00",
        ),
        ("gc4k+mode=off", "03 00 00 00 03", "03 06 00 02 00 00 00 DC"),
        (
            "gc4k",
            "04 00 00 00 06",
            "04 0C 00 00 08 9E 00 00 08 9C 00 00 08 9D",
        ),
        ("gc4k", "05 00 01 FF 00", "05 00 01 FF 00"),
        ("gc4k", "08 00 00 12 34", "08 00 00 12 34"),
        ("gc4k", "10 00 3F 00 02 04 80 09 80 0E", "10 00 3F 00 02"),
        ("ats-245-dc", "02 00 00 00 0A", "02 02 05 00"),
        ("ats-245-dc", "03 00 00 00 03", "03 06 00 01 00 01 00 00"),
        (
            "ats-245-dc",
            "10 00 03 00 02 04 00 09 00 0E",
            "10 00 03 00 02",
        ),
    ] {
        assert_eq!(answer(slaves, request).await, reply, "{slaves} {request}");
    }
}

#[tokio::test(start_paused = true)]
async fn it_has_the_manuals_limits_and_exceptions() {
    let twenty_one = format!("10 00 01 00 15 2A{}", " 00 01".repeat(21));
    for (slaves, request, reply) in [
        ("gc4k", "04 00 00 00 16", "84 02"),
        ("gc4k", "03 00 00 00 00", "83 57"),
        ("gc4k", "03 00 00 00 7E", "83 57"),
        ("gc4k", "0F 00 01 00 01 01 01", "8F 01"),
        ("gc4k", "06 00 06 00 64", "86 03"),
        ("gc4k", "06 00 48 00 02", "86 02"),
        ("gc4k", "05 00 01 00 00", "85 03"),
        ("gc4k+panel.remote=off", "05 00 01 FF 00", "85 55"),
        ("gc4k+panel.remote=off", "06 00 06 00 10", "86 56"),
        ("ats-245+mode=auto", "06 00 04 00 10", "86 56"),
        ("ats-245", &twenty_one, "90 57"),
        ("hgm9500", "03 00 00 00 79", "83 03"),
        ("hgm9500", "06 00 37 00 01", "86 02"),
        ("hgm9500", "11", "silence"),
    ] {
        assert_eq!(answer(slaves, request).await, reply, "{slaves} {request}");
    }
}

#[tokio::test(start_paused = true)]
async fn every_model_reads_whole_with_no_alarm() {
    for id in catalogue::ids() {
        let mut rig = Rig::new(id).await;
        let mut device = rig.device();
        let snapshot = device
            .read(&mut rig.bus, &select::any_of(&device.model, &["all"]))
            .await;
        assert!(
            snapshot.failure.is_none() && snapshot.active_alarms().is_empty(),
            "{id}: {:?}",
            snapshot.failure
        );
        assert!(snapshot.get("mode").unwrap().value().is_some(), "{id}");
    }
}

#[tokio::test(start_paused = true)]
async fn values_follow_the_mode() {
    let mut rig = Rig::new("gc4k").await;
    assert_eq!(
        [
            rig.shown("engine.speed").await,
            rig.shown("gen.frequency").await
        ],
        ["1800 rpm", "60.0 Hz"]
    );
    rig.bus
        .call(Slave(1), &Request::WriteCoil(2, true))
        .await
        .unwrap();
    assert_eq!(
        [
            rig.shown("engine.speed").await,
            rig.shown("gen.voltage.l1_l2").await
        ],
        ["0 rpm", "0.0 V"]
    );
}

#[tokio::test(start_paused = true)]
async fn bytes_take_their_time_and_collide() {
    let rig = Rig::new("hgm9500").await;
    let (mut wire, start, line) = (rig.wire(), Instant::now(), Some(Line::plain(9600)));
    let request = frame::build(Slave(1), &bytes("03 00 00 00 04"));
    let at = |micros| start + Duration::from_micros(micros);
    // 8 characters, 5 ms and 13 characters, at 1.0417 ms each.
    wire.hear(&request, line, start);
    assert_eq!(
        (
            wire.take_output(at(26_800)).len(),
            wire.take_output(at(26_900)).len()
        ),
        (12, 1)
    );

    wire.hear(&request, line, at(100_000));
    wire.hear(&request, line, at(115_000));
    assert!(!frame::is_intact(&wire.take_output(at(200_000))));
    assert_eq!(wire.requests, 2);

    wire.hear(&request, Some(Line::plain(19200)), at(300_000));
    assert_eq!(wire.next_output(), None);
}
