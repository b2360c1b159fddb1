//! kmb as the master of a pymodbus server.

use std::path::Path;
use std::process::Command;

use super::programs::{free_port, program};
use crate::support::{Background, Folder, eventually, run};

fn pymodbus(kind: &str, place: &str) -> Background {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/peers/pymodbus_server.py");
    let mut server = Background::start(Command::new("python3").arg(script).args([kind, place]));
    assert_eq!(server.first_line(), "ready");
    server
}

/// Reads and writes the server, with every function that it shares with a GC4K.
fn exercise(port: &str) {
    let on = |words: &str| run(&format!("{words} --port {port} --model gc4k"));
    on("read ai")
        .exits(0)
        .prints("220.6 V")
        .prints("-32.1 °C")
        .prints("absent")
        .prints("fault")
        .prints("123.4 kWh");
    on("alarms").exits(1).prints("warning.battery_low");
    on("ping --count 2 --interval 0s")
        .exits(0)
        .prints("2 received");
    on("info").exits(0).prints("not Kutai's");
    on("write protect.overvoltage.delay 20").exits(6);
    let values =
        "protect.overvoltage.warning.limit 112 system.nominal_voltage 380 pt.secondary 380";
    on(&format!("write {values} --force")).exits(0);
    on("raw read hr 2 3 --type hex --format csv")
        .exits(0)
        .prints("2,40003,0x017C\n3,40004,0x017C\n4,40005,0x8070");
    on("log battery --count 1").exits(0).prints(",ok,12.0");
    on("diff").exits(1).prints("380 V");
    on("doctor").exits(0);
    // These come last, since they leave coils that contradict the mode.
    on("raw write do 2 off").exits(0);
    on("raw write do 1 on").exits(0);
    on("raw write do 3 1 0 1").exits(0);
    on("raw read do 0 6 --format csv")
        .exits(0)
        .prints("0,00001,0\n1,00002,1\n2,00003,0\n3,00004,1\n4,00005,0\n5,00006,1");
    on("raw read ai 30").exits(5).says("exception 0x02");
    run(&format!("scan 1-3 --baud 38400 --port {port} --json"))
        .exits(0)
        .prints("\"slave\":1");
}

#[test]
#[ignore = "needs pymodbus and socat"]
fn pymodbus_across_a_pty_pair() {
    let folder = Folder::new();
    let _pair = Background::start(
        program("socat pty,raw,echo=0,link=near pty,raw,echo=0,link=far")
            .current_dir(folder.path("")),
    );
    eventually("the pair", || folder.path("far").exists());
    let _server = pymodbus("serial", folder.path("far").to_str().unwrap());
    exercise(folder.path("near").to_str().unwrap());
}

#[test]
#[ignore = "needs pymodbus"]
fn pymodbus_as_either_kind_of_gateway() {
    for (kind, other) in [("tcp", "rtu+tcp"), ("rtu+tcp", "tcp")] {
        let port = free_port();
        let _server = pymodbus(kind, &port.to_string());
        exercise(&format!("{kind}://127.0.0.1:{port}"));
        let wrong = run(&format!(
            "read --model gc4k --timeout 200ms --port {other}://127.0.0.1:{port}"
        ));
        assert!(matches!(wrong.code, 3 | 4), "{wrong:#?}");
        wrong.says(&format!("--port {kind}://127.0.0.1:{port}"));
    }
}

#[test]
#[ignore = "needs pymodbus"]
fn a_logger_outlives_a_restarted_gateway() {
    let folder = Folder::new();
    let port = free_port().to_string();
    let server = pymodbus("tcp", &port);
    let logger = Background::start(&mut folder.kmb(&format!(
        "log battery --model gc4k --interval 50ms --output log --port tcp://127.0.0.1:{port}"
    )));
    eventually("a value", || folder.read("log").ends_with(",ok,12.0\n"));
    drop(server);
    eventually("a gap", || folder.read("log").ends_with(",unread,\n"));
    let _server = pymodbus("tcp", &port);
    eventually("a value again", || {
        folder.read("log").ends_with(",ok,12.0\n")
    });
    logger.wait_to_say("is back");
}
