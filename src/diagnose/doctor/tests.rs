use std::time::Duration;

use tokio::time::Instant;

use super::finding::{Finding, Kind, Severity};
use super::state::{Doctor, Subject};
use crate::bus::Options;
use crate::link::Line;
use crate::modbus::Slave;
use crate::output::status;
use crate::testing::{Rig, model};

#[derive(Debug, Default)]
struct Diagnosis {
    /// Without the checks that passed.
    kinds: Vec<Kind>,
    has_fault: bool,
    fixes: String,
    command: Option<String>,
}

/// Examines slave 1, as `kmb doctor` does with or without `--model`.
async fn examine(mut rig: Rig, id: Option<&str>) -> Diagnosis {
    let lines = match id {
        Some(id) => vec![Line::plain(model(id).protocol.baud)],
        None => vec![Line::plain(38400), Line::plain(9600)],
    };
    let start = Instant::now();
    let mut diagnosis = Diagnosis::default();
    let mut report = |finding: Finding| {
        if finding.kind != Kind::Ok {
            diagnosis.kinds.push(finding.kind);
        }
        if finding.severity == Severity::Fault {
            diagnosis.has_fault = true;
        }
        diagnosis.fixes += &finding.fix.unwrap_or_default();
    };
    let subject = Subject {
        slave: Slave(1),
        model: id.map(model),
        lines: &lines,
        status_points: status::points,
    };
    let working = Doctor::examine(&mut rig.bus, subject, &mut report).await;
    diagnosis.command = working.map(|it| format!("{} {}", it.command, it.options(None)));
    let time = start.elapsed();
    assert!(
        time < Duration::from_secs(20),
        "{diagnosis:?} took {time:?}"
    );
    assert!(rig.writes().is_empty());
    diagnosis
}

/// Checks that the doctor finds this one fault, and returns the command that it recommends.
async fn one_fault(slaves: &str, id: Option<&str>, kind: Kind) -> Option<String> {
    let mut diagnosis = examine(Rig::new(slaves).await, id).await;
    diagnosis.kinds.retain(|&other| other != Kind::UnknownModel);
    assert_eq!(diagnosis.kinds, [kind], "{slaves}");
    assert!(diagnosis.has_fault, "{slaves}");
    diagnosis.command
}

#[tokio::test(start_paused = true)]
async fn faults_that_no_option_mends_are_told_apart() {
    for (slaves, id, kind) in [
        ("gc4k+other-master", None, Kind::OtherMaster),
        ("gc4k+no-reply=always", None, Kind::Silence),
        ("gc4k@7+baud=19200", None, Kind::Silence),
        ("gc4k@1,amf-10@1", None, Kind::DuplicateAddress),
        ("gc4k@1,gc4k@1+slow=50ms", None, Kind::DuplicateAddress),
        ("gc4k+exception=0x51", None, Kind::ControllerLinkDown),
        (
            "gc4k+exception=0x52",
            Some("gc4k"),
            Kind::ControllerLinkDown,
        ),
        ("gc4k+exception=0x54", None, Kind::ControllerLinkDown),
    ] {
        assert_eq!(one_fault(slaves, id, kind).await, None, "{slaves}");
    }
}

#[tokio::test(start_paused = true)]
async fn the_right_line_settings_are_found() {
    for (slaves, id, options) in [
        ("gc4k+baud=19200", None, "--baud 19200"),
        ("gc4k+baud=1200", None, "--baud 1200"),
        (
            "gc4k+parity=odd+slow=150ms",
            Some("gc4k"),
            "--baud 38400 --parity odd",
        ),
        (
            "gc4k+baud=2400+parity=even",
            None,
            "--baud 2400 --parity even",
        ),
    ] {
        let command = one_fault(slaves, id, Kind::WrongLineSettings).await;
        assert_eq!(
            command.unwrap(),
            format!("status {options} --slave 1 --model gc4k")
        );
    }
}

#[tokio::test(start_paused = true)]
async fn the_right_address_is_found() {
    for (slaves, id, options) in [
        ("gc4k@7", None, "--baud 38400 --slave 7 --model gc4k"),
        ("hgm9500@99", None, "--baud 9600 --slave 99 --model hgm9500"),
        (
            "hgm9500@250",
            Some("hgm9500"),
            "--baud 9600 --slave 250 --model hgm9500",
        ),
    ] {
        let command = one_fault(slaves, id, Kind::WrongAddress).await;
        assert_eq!(command.unwrap(), format!("status {options}"));
    }
}

#[tokio::test(start_paused = true)]
async fn the_right_model_is_found() {
    let command = one_fault("amf-10", Some("gc4k"), Kind::WrongModel).await;
    assert_eq!(
        command.unwrap(),
        "status --baud 38400 --slave 1 --model amf-10"
    );
}

#[tokio::test(start_paused = true)]
async fn a_device_of_no_known_model_can_still_be_pinged() {
    let command = one_fault("gc4k+exception=2", Some("gc4k"), Kind::WrongModel).await;
    assert_eq!(command.unwrap(), "ping --baud 38400 --slave 1");
}

#[tokio::test(start_paused = true)]
async fn a_poor_line_is_a_fault_though_it_can_be_read() {
    for (slaves, kind) in [
        ("gc4k+leading-ff", Kind::Junk),
        ("gc4k+bad-crc=20%", Kind::NoisyLine),
        ("gc4k+no-reply=20%", Kind::NoisyLine),
    ] {
        let command = one_fault(slaves, None, kind).await;
        assert_eq!(
            command.unwrap(),
            "status --baud 38400 --slave 1 --model gc4k"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn the_pause_that_a_device_needs_is_found() {
    for (slaves, gap) in [
        ("gc4k+min-gap=30ms", "75ms"),
        ("gc4k+min-gap=150ms", "300ms"),
    ] {
        let command = one_fault(slaves, None, Kind::NeedsPause).await;
        let expected = format!("status --baud 38400 --slave 1 --gap {gap} --model gc4k");
        assert_eq!(command.unwrap(), expected);
    }
}

#[tokio::test(start_paused = true)]
async fn a_master_that_starts_late_stops_the_doctor() {
    let mut rig = Rig::new("gc4k@5").await;
    let wire = rig.wire.clone();
    let mut kinds = Vec::new();
    let mut report = |finding: Finding| {
        if finding.message.contains("quiet") {
            *wire.lock().unwrap() = Rig::wire_of("gc4k@5+other-master");
        }
        kinds.push(finding.kind);
    };
    let lines = [Line::plain(38400)];
    let subject = Subject {
        slave: Slave(2),
        model: None,
        lines: &lines,
        status_points: status::points,
    };
    Doctor::examine(&mut rig.bus, subject, &mut report).await;
    assert_eq!(kinds, [Kind::Ok, Kind::Ok, Kind::OtherMaster]);
}

#[tokio::test(start_paused = true)]
async fn a_device_slower_than_the_timeout_is_named() {
    let mut options = Options::default();
    options.patience.timeout = Duration::from_millis(40);
    let rig = Rig::with_options("gc4k+slow=100ms", options).await;
    let diagnosis = examine(rig, Some("gc4k")).await;
    assert_eq!(diagnosis.kinds, [Kind::SlowDevice]);
    assert_eq!(
        diagnosis.command.unwrap(),
        "status --baud 38400 --slave 1 --timeout 1s --model gc4k"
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
        let diagnosis = examine(Rig::new(slaves).await, None).await;
        assert_eq!(diagnosis.kinds, kinds, "{slaves}");
        assert!(!diagnosis.has_fault, "{slaves}");
        assert!(
            diagnosis.command.unwrap().starts_with("status "),
            "{slaves}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_very_slow_device_does_not_keep_the_doctor_beyond_its_time() {
    for slaves in ["hgm9500+slow=900ms", "gc4k+slow=1500ms"] {
        let diagnosis = examine(Rig::new(slaves).await, None).await;
        let is_out_of_time = diagnosis.kinds.contains(&Kind::OutOfTime);
        assert_ne!(diagnosis.command.is_some(), is_out_of_time, "{diagnosis:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn silence_brings_the_panels_menu_for_the_address() {
    let silent = "gc4k+no-reply=always";
    let named = examine(Rig::new(silent).await, Some("gcu-5k")).await.fixes;
    assert!(named.contains("system settings, item 108"), "{named}");
    assert!(!named.contains("item 34"), "{named}");

    let unnamed = examine(Rig::new(silent).await, None).await.fixes;
    for menu in [
        "item 34",
        "Modbus KCU-05",
        "item 108",
        "item 33",
        "RS485 address",
    ] {
        assert_eq!(unnamed.matches(menu).count(), 1, "{menu}: {unnamed}");
    }
}
