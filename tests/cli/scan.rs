//! `scan`, over a pseudo-terminal.

use nix::sys::signal::Signal;

use crate::support::{Background, kmb, run, simulate};

#[test]
fn an_interrupted_scan_keeps_what_it_found() {
    let (_simulator, path) = simulate("amf-10@2");
    let mut scan = Background::start(&mut kmb(&format!(
        "scan --sweep --json --trace --port {path}"
    )));
    scan.wait_to_say("slave 4: read");
    assert_eq!(scan.stop(Signal::SIGINT), Some(130));
    let json: serde_json::Value = serde_json::from_str(&scan.stdout()).unwrap();
    let device = &json["devices"][0];
    assert_eq!(device["slave"], 2);
    assert_eq!(device["baud"], 38400);
    assert_eq!(device["model"], "amf-10");
}

#[test]
fn a_scan_ends_with_a_command_that_works() {
    let (_simulator, path) = simulate("hgm9500@3+slow=150ms");
    let scan = run(&format!("scan 1-8 --port {path}"))
        .exits(0)
        .prints("hgm9500");
    run(scan.stdout.split("Next: kmb").nth(1).unwrap())
        .exits(0)
        .prints("HGM9500, slave 3");
    run(&format!("scan 5-6 --port {path}"))
        .exits(1)
        .says("--timeout");
}
