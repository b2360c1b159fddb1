use std::time::Duration;

use proptest::prelude::*;
use tokio::time::Instant;

use super::decode::{Decoder, Explained, Role};
use super::doctor::{Doctor, Kind, Severity};
use super::ping::Ping;
use super::scan::{Event, Pass};
use super::*;
use crate::input::words::join;
use crate::link::Line;
use crate::modbus::Slave;
use crate::testing::{Rig, model, seeded};

/// What one pass over 1-99 finds, and how long it takes on the simulated clock.
async fn scan(slaves: &str, baud: u32) -> (String, Duration) {
    let mut rig = Rig::new(slaves).await;
    rig.bus.set_line(Line::plain(baud)).unwrap();
    let (start, mut found) = (Instant::now(), Vec::new());
    let mut report = |event| {
        match event {
            Event::Found(device) => found.push((
                device.slave,
                join(
                    device
                        .sighting
                        .iter()
                        .flat_map(|sighting| &sighting.candidates)
                        .map(|model| &model.id),
                    "",
                ),
            )),
            Event::Garbled(slave) => found.push((slave, "garbled".to_owned())),
            _ => {}
        }
        true
    };
    Pass::run(
        &mut rig.bus,
        &Slave::range("1-99").unwrap(),
        None,
        &mut report,
    )
    .await
    .unwrap();
    assert!(rig.writes().is_empty());
    found.sort();
    (
        join(
            found.iter().map(|(slave, what)| format!("{slave}:{what}")),
            " ",
        ),
        start.elapsed(),
    )
}

#[tokio::test(start_paused = true)]
async fn a_slow_device_is_found_whatever_it_collides_with() {
    for delay in (20..340).step_by(3) {
        let (found, _) = scan(
            &format!("gc4k@40+slow={delay}ms,amf-10@43,gcu-100@44"),
            38400,
        )
        .await;
        assert_eq!(found, "40:gc4k 43:amf-10 44:gcu-100", "{delay} ms");
        assert_eq!(
            scan(&format!("hgm9500@98+slow={delay}ms"), 9600).await.0,
            "98:hgm9500",
            "{delay} ms"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn slow_neighbours_are_both_found() {
    for delay in (130..190).step_by(2) {
        assert_eq!(
            scan(&format!("gc4k@5+slow={delay}ms,gc4k@6+slow=150ms"), 38400)
                .await
                .0,
            "5:gc4k 6:gc4k",
            "{delay} ms"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_scan_spends_little_bus_time() {
    for delay in 145..=155 {
        let (found, time) = scan(&format!("gc4k,gc4k@50+slow={delay}ms"), 38400).await;
        assert!(
            found == "1:gc4k 50:gc4k" && time < Duration::from_millis(5700),
            "{delay} ms: {time:?}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn any_answer_is_a_device_and_twins_are_garbled() {
    assert_eq!(
        scan(
            "gc4k@2+exception=2,gc4k@3+exception=0x51,gc4k@7,amf-10@7,gc4k@9+echo+leading-ff",
            38400
        )
        .await
        .0,
        "2: 3: 7:garbled 9:gc4k"
    );
}

async fn doctor(slaves: &str, id: Option<&str>) -> (Vec<Kind>, Option<String>, bool) {
    let mut rig = Rig::new(slaves).await;
    let lines = id
        .map_or(vec![38400, 9600], |id| vec![model(id).protocol.baud])
        .into_iter()
        .map(Line::plain)
        .collect::<Vec<_>>();
    let (start, mut findings) = (Instant::now(), Vec::new());
    let options = Doctor::examine(
        &mut rig.bus,
        Slave(1),
        id.map(model),
        &lines,
        &mut |finding| findings.push(finding),
    )
    .await;
    assert!(
        start.elapsed() < Duration::from_secs(20),
        "{slaves}: {:?}",
        start.elapsed()
    );
    assert!(rig.writes().is_empty());
    let is_fault = findings
        .iter()
        .any(|finding| finding.severity == Severity::Fault);
    (
        findings
            .iter()
            .map(|finding| finding.kind)
            .filter(|&kind| kind != Kind::Ok)
            .collect(),
        options,
        is_fault,
    )
}

#[tokio::test(start_paused = true)]
async fn the_doctor_tells_each_fault_apart() {
    for (slaves, id, kind, works) in [
        ("gc4k+other-master", None, Kind::OtherMaster, None),
        (
            "gc4k+leading-ff",
            None,
            Kind::Junk,
            Some("status --baud 38400 --slave 1 --model gc4k"),
        ),
        ("gc4k+no-reply=always", None, Kind::Silence, None),
        ("gc4k@7+baud=19200", None, Kind::Silence, None),
        (
            "gc4k+baud=19200",
            None,
            Kind::WrongLineSettings,
            Some("status --baud 19200 --slave 1 --model gc4k"),
        ),
        (
            "gc4k+baud=1200",
            None,
            Kind::WrongLineSettings,
            Some("status --baud 1200 --slave 1 --model gc4k"),
        ),
        (
            "gc4k+parity=odd+slow=150ms",
            Some("gc4k"),
            Kind::WrongLineSettings,
            Some("status --baud 38400 --parity odd --slave 1 --model gc4k"),
        ),
        (
            "gc4k+baud=2400+parity=even",
            None,
            Kind::WrongLineSettings,
            Some("status --baud 2400 --parity even --slave 1 --model gc4k"),
        ),
        (
            "gc4k@7",
            None,
            Kind::WrongAddress,
            Some("status --baud 38400 --slave 7 --model gc4k"),
        ),
        (
            "hgm9500@99",
            None,
            Kind::WrongAddress,
            Some("status --baud 9600 --slave 99 --model hgm9500"),
        ),
        (
            "hgm9500@250",
            Some("hgm9500"),
            Kind::WrongAddress,
            Some("status --baud 9600 --slave 250 --model hgm9500"),
        ),
        ("gc4k@1,amf-10@1", None, Kind::DuplicateAddress, None),
        (
            "gc4k@1,gc4k@1+slow=50ms",
            None,
            Kind::DuplicateAddress,
            None,
        ),
        ("gc4k+exception=2", Some("gc4k"), Kind::WrongModel, None),
        (
            "gc4k+bad-crc=20%",
            None,
            Kind::NoisyLine,
            Some("status --baud 38400 --slave 1 --model gc4k"),
        ),
        (
            "gc4k+no-reply=20%",
            None,
            Kind::NoisyLine,
            Some("status --baud 38400 --slave 1 --model gc4k"),
        ),
        (
            "gc4k+min-gap=30ms",
            None,
            Kind::NeedsPause,
            Some("status --baud 38400 --slave 1 --gap 75ms --model gc4k"),
        ),
        (
            "gc4k+min-gap=150ms",
            None,
            Kind::NeedsPause,
            Some("status --baud 38400 --slave 1 --gap 300ms --model gc4k"),
        ),
        ("gc4k+exception=0x51", None, Kind::ControllerLinkDown, None),
        (
            "gc4k+exception=0x52",
            Some("gc4k"),
            Kind::ControllerLinkDown,
            None,
        ),
        ("gc4k+exception=0x54", None, Kind::ControllerLinkDown, None),
        (
            "amf-10",
            Some("gc4k"),
            Kind::WrongModel,
            Some("status --baud 38400 --slave 1 --model amf-10"),
        ),
    ] {
        let (mut kinds, command, is_fault) = doctor(slaves, id).await;
        kinds.retain(|&other| other != Kind::UnknownModel);
        assert_eq!(
            (kinds, command, is_fault),
            (vec![kind], works.map(str::to_owned), true),
            "{slaves}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_master_that_starts_late_stops_the_doctor_and_the_scan() {
    let mut rig = Rig::new("gc4k@5").await;
    let (wire, mut kinds) = (rig.wire.clone(), Vec::new());
    let mut report = |finding: super::doctor::Finding| {
        if finding.message.contains("quiet") {
            *wire.lock().unwrap() = Rig::wire_of("gc4k@5+other-master");
        }
        kinds.push(finding.kind);
    };
    Doctor::examine(
        &mut rig.bus,
        Slave(2),
        None,
        &[Line::plain(38400)],
        &mut report,
    )
    .await;
    assert_eq!(kinds, [Kind::Ok, Kind::Ok, Kind::OtherMaster]);
    let (found, time) = scan("gc4k@50+other-master", 38400).await;
    assert!(
        found.is_empty() && time < Duration::from_secs(2),
        "{found} {time:?}"
    );
}

#[tokio::test(start_paused = true)]
async fn a_device_slower_than_the_timeout_is_named() {
    let mut options = crate::bus::Options::default();
    options.patience.timeout = Duration::from_millis(40);
    let mut rig = Rig::with_options("gc4k+slow=100ms", options).await;
    let mut kinds = Vec::new();
    let command = Doctor::examine(
        &mut rig.bus,
        Slave(1),
        None,
        &[Line::plain(38400)],
        &mut |finding| kinds.push(finding.kind),
    )
    .await;
    kinds.retain(|&kind| kind != Kind::Ok);
    assert_eq!(
        (kinds, command.as_deref()),
        (
            vec![Kind::SlowDevice],
            Some("status --baud 38400 --slave 1 --timeout 1s --model gc4k")
        )
    );
}

#[tokio::test(start_paused = true)]
async fn notes_are_no_faults() {
    for (slaves, kinds) in [
        ("gc4k", vec![]),
        ("acc7100", vec![]),
        ("gc4k+echo", vec![Kind::Echo]),
        ("gc4k+panel.remote=off", vec![Kind::RemoteControlOff]),
    ] {
        let (found, _, is_fault) = doctor(slaves, None).await;
        assert_eq!((found, is_fault), (kinds, false), "{slaves}");
    }
}

#[tokio::test(start_paused = true)]
async fn ping_counts_loss_and_crc_errors() {
    for (slaves, method) in [
        ("gc4k+echo+bad-crc=4+no-reply=6", "function 08 loopback"),
        ("hgm9500+bad-crc=2+no-reply=6", "read of hr 0"),
    ] {
        let mut rig = Rig::new(slaves).await;
        let model = rig.device().model;
        let mut ping = Ping::prepare(&mut rig.bus, Slave(1), Some(&model))
            .await
            .unwrap();
        for _ in 0..8 {
            ping.once(&mut rig.bus).await.unwrap();
        }
        assert_eq!(
            (
                ping.method().as_str(),
                ping.received(),
                ping.crc_errors,
                ping.loss_percent()
            ),
            (method, 6, 1, 25)
        );
        assert!(ping.times().unwrap().is_sorted());
    }
}

fn decode(id: Option<&str>, text: &str) -> Vec<Explained> {
    Decoder::new(id.map(model)).lines(&hex::parse("paste", text).unwrap())
}

#[test]
fn hex_is_read_as_people_paste_it() {
    for text in [
        "01 03 00 26 00 03 E4 00\n01 03 06 00 14 00 14 00 05 91 71",
        "010300260003e4000103060014001400059171",
        "0x01,0x03,0x00,0x26,0x0,0x3,0xE4,0x00, 0X01, 0X03, 0X06, 0X00, 0X14,\n0X00, 0X14, 0X00, 0X05, 0X91, 0X71",
        "Opening /dev/ttyUSB0 at 9600 bauds (N, 8, 1)\n[01][03][00][26][00][03][E4][00]\nWaiting for a confirmation...\n<01><03><06><00><14><00><14><00><05><91><71>\n[39]: \t20",
        "Using /dev/ttyUSB0\n09:30:15.120 TX 01 03 00 26 00 03 E4 00  # read\n09:30:15.121 RX 01 03 00 26 00 03 E4 00  # echo\n09:30:15.140 RX 01 03 06 00 14 00 14 00 05 91 71  # values",
        "Tx: 01-03-00-26-00-03-E4-00\nRx: \\x01\\x03\\x06\\x00\\x14\\x00\\x14\\x00\\x05\\x91\\x71",
    ] {
        let frames = decode(None, text);
        assert_eq!(
            frames
                .iter()
                .map(|frame| frame.meaning.as_str())
                .collect::<Vec<_>>(),
            ["slave 1: read hr 38-40", "slave 1: values of hr 38-40"],
            "{text}"
        );
        assert_eq!(frames[1].words, [20, 20, 5]);
    }
    assert_eq!(
        hex::parse("paste", "01 03\n01 0G").unwrap_err().line,
        Some(2)
    );
    assert!(
        hex::parse("paste", "010")
            .unwrap_err()
            .cause
            .contains("odd number")
    );
}

#[test]
fn a_bad_crc_is_corrected() {
    for (text, meaning) in [
        (
            "01 05 00 00 FF 00 CD FB",
            "bad CRC: it is CD FB and should be 8C 3A",
        ),
        (
            "01 05 00 00 FF 00 3A 8C",
            "bad CRC: it is 3A 8C and should be 8C 3A. Its two bytes are swapped: the low byte goes first",
        ),
        (
            "01 05 00 00 FF 00",
            "incomplete frame: the CRC is missing, and would be 8C 3A",
        ),
    ] {
        let frames = decode(None, &format!("{text}\n{text}\n01 11 C0 2C"));
        assert_eq!(
            frames.iter().map(|frame| frame.role).collect::<Vec<_>>(),
            [Role::Invalid, Role::Invalid, Role::Request]
        );
        assert_eq!(
            (frames[1].meaning.as_str(), frames[1].right_crc),
            (meaning, Some([0x8C, 0x3A]))
        );
    }
}

#[test]
fn a_model_names_the_values_but_guesses_no_scale() {
    let shown = |frame: &Explained| {
        join(
            frame
                .readings
                .iter()
                .map(|reading| format!("{} {}", reading.point.name, reading.show())),
            ", ",
        )
    };
    let line =
        |pdu: &[u8]| crate::modbus::frame::hex(&crate::modbus::frame::build(Slave(1), pdu)) + "\n";
    let frames = decode(
        Some("gc4k"),
        &[
            line(&[4, 0, 0x13, 0, 1]),
            line(&[4, 2, 0x81, 0x41]),
            line(&[5, 0, 1, 0xFF, 0]),
        ]
        .concat(),
    );
    assert_eq!(
        [shown(&frames[1]), shown(&frames[2])],
        ["engine.coolant.temperature -32.1 °C", "key.auto on"]
    );

    let write = line(&[6, 0, 3, 0, 10]);
    assert_eq!(
        shown(&decode(Some("ats-245"), &write)[0]),
        "delay.to_mains unread"
    );
    let identity = line(
        &[
            &[0x11, 16, 0x5A, 0xFF, 0, 10, 0, 0x36],
            &b"K\0ATS-245\0"[..],
        ]
        .concat(),
    );
    assert_eq!(
        shown(&decode(None, &(identity + &write))[1]),
        "delay.to_mains 10 min"
    );
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn decoding_accounts_for_every_byte(lines in proptest::collection::vec(proptest::collection::vec(prop_oneof![0..18u8, any::<u8>()], 1..20), 1..6)) {
        let frames = Decoder::new(Some(model("gc4k"))).lines(&lines);
        prop_assert_eq!(frames.into_iter().flat_map(|frame| frame.bytes).collect::<Vec<_>>(), lines.concat());
    }

    #[test]
    fn no_paste_panics(text in "([0-9a-fA-FxXh \\[\\]<>,:#\\\\\n]|TX|\\PC){0,40}") {
        prop_assert!(hex::parse("paste", &text).unwrap_or_default().iter().all(|line| !line.is_empty()));
    }
}
