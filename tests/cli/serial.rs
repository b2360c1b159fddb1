//! One-shot commands over a pseudo-terminal.

use nix::sys::signal::Signal;
use nix::sys::termios;

use crate::support::{Background, OnTerminal, Slave, bytes, eventually, framed, simulate};
use crate::support::{Folder, finish, kmb, kutai_identity, run};

#[test]
fn the_examples_of_the_kcu_05_manuals_chapter_5() {
    let identity = kutai_identity("GC4K", 0x11, 2);
    for (words, request, reply, printed) in [
        (
            "raw read do 0 10 --format csv",
            "01 00 00 00 0A",
            "01 02 04 00",
            "1,00002,0\n2,00003,1\n3,00004,0",
        ),
        (
            "raw read di 0 10 --format csv",
            "02 00 00 00 0A",
            "02 02 14 00",
            "2,10003,1\n3,10004,0\n4,10005,1",
        ),
        (
            "read mode system.phases system.nominal_voltage",
            "03 00 00 00 03",
            "03 06 00 02 00 00 00 DC",
            "off    Operating mode\nsystem.phases           3p4w   Phase system\nsystem.nominal_voltage  220 V",
        ),
        (
            "read gen.voltage.l?_l?",
            "04 00 00 00 06",
            "04 0C 00 00 08 9E 00 00 08 9C 00 00 08 9D",
            "220.6 V  Generator voltage L1-L2\ngen.voltage.l2_l3  220.4 V  Generator voltage L2-L3\ngen.voltage.l3_l1  220.5 V",
        ),
        (
            "raw write do 1 on",
            "05 00 01 FF 00",
            "05 00 01 FF 00",
            "acknowledged",
        ),
        (
            "raw write do 2 on",
            "05 00 02 FF 00",
            "05 00 02 FF 00",
            "acknowledged",
        ),
        (
            "raw write hr 0 2",
            "06 00 00 00 02",
            "06 00 00 00 02",
            "acknowledged",
        ),
        (
            "raw write hr 40001 3 --reference",
            "06 00 00 00 03",
            "06 00 00 00 03",
            "acknowledged",
        ),
        (
            "ping --count 1",
            "08 00 00 12 34",
            "08 00 00 12 34",
            "1 sent, 1 received, 0% loss",
        ),
        (
            "raw write hr 0x3F 0x8009 0x800E",
            "10 00 3F 00 02 04 80 09 80 0E",
            "10 00 3F 00 02",
            "acknowledged",
        ),
        (
            "info --json",
            "11",
            &identity,
            r#""product":"GC4K","serial_number":"201701025678","firmware":"02.30","module_serial_number":"201701021234","module_firmware":"01.01","device_type":17,"device_number":2"#,
        ),
    ] {
        let slave = Slave::with_table(&[(request, reply)]);
        slave
            .run(&format!("{words} --model gc4k --echo off"))
            .exits(0)
            .prints(printed);
        assert_eq!(slave.heard(), [request]);
    }
}

#[test]
fn set_mode_identifies_reads_sends_once_and_reads_back() {
    let (identity, mut mode) = (bytes(&kutai_identity("GC4K", 0x11, 2)), 2);
    let slave = Slave::start(&[], move |request| match request[1] {
        0x11 => framed(&identity),
        0x03 => framed(&[3, 2, 0, mode]),
        _ => {
            mode = request[3];
            request.to_vec()
        }
    });
    slave
        .run("set-mode auto --dry-run")
        .exits(0)
        .prints("would send 01 05 00 01 FF 00 DD FA");
    slave.run("set-mode auto --read-only").exits(6);
    slave
        .run("set-mode auto --model amf-10")
        .exits(6)
        .says("calls itself \"GC4K\"");
    slave
        .run("set-mode test")
        .exits(2)
        .says("auto, off, manual");
    for name in ["mode", " MODE "] {
        let mut both = kmb(&format!(
            "write protect.battery_low.limit 21 --port {}",
            slave.path
        ));
        finish(both.args([name, "auto"]))
            .exits(2)
            .says("can't be written together");
    }
    assert!(slave.writes().is_empty());

    let before = slave.heard().len();
    slave
        .run("set-mode AUTO")
        .exits(0)
        .prints("mode: off -> auto (confirmed)");
    assert_eq!(
        slave.heard()[before..],
        ["11", "03 00 00 00 01", "05 00 01 FF 00", "03 00 00 00 01"]
    );
    slave.run("write mode auto").exits(0).prints("already auto");
    assert_eq!(slave.writes().len(), 1);
}

#[test]
fn an_adapter_that_only_echoes_confirms_nothing() {
    let slave = Slave::start(&[], <[u8]>::to_vec);
    slave
        .run("raw write do 1 on --baud 9600 --timeout 200ms")
        .exits(7)
        .says("only the adapter's echo");
    slave
        .run("ping --model gc4k --count 1 --timeout 200ms")
        .exits(4);
    slave
        .run("set-mode auto --model gc4k --timeout 200ms")
        .exits(4);
    assert_eq!(slave.writes(), ["05 00 01 FF 00"]);
}

#[test]
fn bytes_from_before_the_port_was_opened_are_no_reply() {
    let slave = Slave::start(&framed(&[4, 2, 0, 1]), |_| framed(&[4, 2, 0, 0x78]));
    slave
        .run("read battery.voltage --model gc4k")
        .exits(0)
        .prints("12.0 V");
}

#[test]
fn a_reply_that_outlives_its_process_does_not_answer_the_next() {
    let (_simulator, path) = simulate("--fault slow=700ms");
    run(&format!(
        "read gen.frequency --model gc4k --port {path} --timeout 50ms --retries 0"
    ))
    .exits(4);
    run(&format!(
        "read battery.voltage --model gc4k --port {path} --timeout 5s"
    ))
    .exits(0)
    .prints("27.4 V");
}

#[test]
fn a_read_that_partly_fails_prints_the_rest() {
    let slave = Slave::with_table(&[
        ("04 00 10 00 01", "04 02 00 78"),
        ("03 00 00 00 01", "83 51"),
    ]);
    let json = slave
        .run("read battery.voltage mode --model gc4k --json")
        .exits(5)
        .says("reseat the KCU module")
        .json();
    assert_eq!(
        (
            json["points"][0]["value"].to_string().as_str(),
            &json["points"][1]["state"],
            &json["error"]["code"]
        ),
        ("12.0", &"unread".into(), &5.into())
    );
    slave
        .run("alarms --model gc4k")
        .exits(5)
        .prints("Alarms are unread");
}

#[test]
fn every_line_fault_on_a_real_port() {
    let expected = run("read ai --port sim --format csv").stdout;
    let values = |csv: &str| {
        csv.lines()
            .map(|line| line.split(',').nth(2).unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    for fault in [
        "echo",
        "leading-zero",
        "leading-ff",
        "trailing-zero",
        "pieces",
        "bad-crc",
        "no-reply",
        "half-reply",
        "foreign-frame",
        "short-reply",
        "late-reply",
        "min-gap=30ms",
    ] {
        let (_simulator, path) = simulate(&format!("--fault {fault}"));
        assert_eq!(
            values(
                &run(&format!("read --model gc4k ai --format csv --port {path}"))
                    .exits(0)
                    .stdout
            ),
            values(&expected),
            "{fault}"
        );
    }
}

#[test]
fn line_settings_reach_the_port() {
    for options in [
        "--baud 14400",
        "--baud 1200",
        "--baud 115200 --parity even",
        "--baud 57600 --parity odd",
    ] {
        let (_simulator, path) = simulate(options);
        run(&format!("read battery.voltage --port {path} {options}"))
            .exits(0)
            .prints("27.4 V");
        if cfg!(target_os = "linux") {
            run(&format!(
                "read battery.voltage --port {path} --model gc4k --timeout 50ms"
            ))
            .exits(4)
            .says("at 38400 8N1");
        }
    }
    let slave = Slave::with_table(&[("03 00 00 00 01", "03 02 00 01")]);
    slave.run("raw read hr 0 --stop-bits 2").exits(0);
    assert!(
        termios::tcgetattr(&slave.far)
            .unwrap()
            .control_flags
            .contains(termios::ControlFlags::CSTOPB)
    );
}

#[test]
fn port_errors_are_told_apart() {
    run("read --port /dev/ttyNONE")
        .exits(3)
        .says("does not exist");
    run("read --port /dev/null")
        .exits(3)
        .says("as a serial port");
    assert_eq!(
        run("doctor --port /dev/ttyNONE --json").exits(1).json()["findings"][0]["kind"],
        "no_adapter"
    );

    let (mut simulator, path) = simulate("--fault slow=30s");
    let mut holder = Background::start(&mut kmb(&format!(
        "read --model gc4k --port {path} --timeout 50s --trace"
    )));
    holder.wait_to_say("TX");
    run(&format!("read --port {path} --wait 50ms"))
        .exits(3)
        .says("is busy");
    assert_eq!(
        run(&format!("doctor --port {path} --wait 0s --json"))
            .exits(1)
            .json()["findings"][0]["kind"],
        "port_busy"
    );
    simulator.stop(Signal::SIGKILL);
    assert_eq!(holder.child.wait().unwrap().code(), Some(3));
    holder.wait_to_say("unplugged");
}

#[test]
fn a_port_without_permission_names_its_group() {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;

    let (slave, folder) = (Slave::with_table(&[]), Folder::new());
    std::fs::set_permissions(&slave.path, std::fs::Permissions::from_mode(0o000)).unwrap();
    // Root may open anything, so there kmb runs as nobody, from a folder that nobody can reach.
    std::fs::set_permissions(folder.path(""), std::fs::Permissions::from_mode(0o755)).unwrap();
    assert!(
        std::process::Command::new("cp")
            .arg(crate::support::KMB)
            .arg(folder.path("kmb"))
            .status()
            .unwrap()
            .success()
    );
    let as_user = |command: &str| {
        let mut user = std::process::Command::new(folder.path("kmb"));
        user.args([command, "--port", &slave.path])
            .env_clear()
            .env("HOME", folder.path(""));
        if nix::unistd::geteuid().is_root() {
            user.uid(65534).gid(65534);
        }
        crate::support::finish(&mut user)
    };
    as_user("read")
        .exits(3)
        .says("no permission")
        .says("usermod -aG");
    as_user("doctor").exits(1).prints("no permission");
}

#[test]
fn an_interrupted_scan_keeps_what_it_found() {
    let (_simulator, path) = simulate("amf-10@2");
    let mut scan = Background::start(&mut kmb(&format!(
        "scan --sweep --json --trace --port {path}"
    )));
    scan.wait_to_say("slave 4: read");
    assert_eq!(scan.stop(Signal::SIGINT), Some(130));
    let json: serde_json::Value =
        serde_json::from_reader(scan.child.stdout.take().unwrap()).unwrap();
    assert_eq!(
        (
            &json["devices"][0]["slave"],
            &json["devices"][0]["baud"],
            &json["devices"][0]["model"]
        ),
        (&2.into(), &38400.into(), &"amf-10".into())
    );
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

#[test]
fn an_interrupted_restore_says_what_was_written() {
    let folder = Folder::new();
    folder.write("site.toml", "format = 1\nmodel = 'gc4k'\n[settings]\nprotect.overvoltage.shutdown.enabled = false\nprotect.battery_low.enabled = true");
    let (_simulator, path) = simulate("--fault ignore-writes");
    let mut restore = Background::start(
        &mut folder.kmb(&format!("restore site.toml --yes --trace --port {path}")),
    );
    restore.wait_to_say("write acknowledged");
    assert_eq!(restore.stop(Signal::SIGINT), Some(130));
    let report = restore.stdout();
    assert_eq!(
        report,
        "protect.battery_low.enabled: off -> on (unconfirmed)\nprotect.overvoltage.shutdown.enabled: on -> off (not written)\n"
    );
}

#[test]
fn erasing_asks_on_a_terminal() {
    let (_simulator, path) = simulate("gc4k+hr6=20");
    for (answer, code, delay) in [("\n", 6, "20 s"), ("y\n", 0, "15 s")] {
        let mut press = OnTerminal::start(&mut kmb(&format!("press reset.factory --port {path}")));
        press.wait_to_show("[y/N]");
        press.type_keys(answer);
        assert_eq!(press.exit_code(), Some(code));
        run(&format!("read protect.overvoltage.delay --port {path}")).prints(delay);
    }
}

#[test]
fn sniff_decodes_without_transmitting() {
    let traffic = [
        framed(&bytes("04 00 10 00 01")),
        vec![0xFF],
        framed(&bytes("04 02 00 78")),
    ]
    .concat();
    let slave = Slave::start(&traffic, |_| Vec::new());
    slave
        .run("sniff --model gc4k --count 2 --duration 30s")
        .exits(0)
        .prints("battery.voltage  12.0 V")
        .prints("1 stray byte");
    assert!(slave.heard().is_empty());
}

#[test]
fn sniff_takes_its_count_before_the_command_too() {
    run("--count 1 sniff --duration 30s --port sim:gc4k+other-master")
        .exits(0)
        .says("Heard 1 valid frame ");
}

#[test]
fn a_broadcast_waits_for_no_reply() {
    let slave = Slave::start(&[], |_| Vec::new());
    slave
        .run("raw write hr 6 -2 --type i16 --function 16 --slave 0 --baud 9600")
        .exits(0)
        .prints("broadcast");
    eventually("the broadcast", || {
        slave.heard() == ["10 00 06 00 01 02 FF FE"]
    });
    slave.run("raw read hr 6 --slave 0").exits(2);
    slave.run("raw pdu 06 0000 0001 --read-only").exits(6);
    assert_eq!(slave.heard().len(), 1);
}
