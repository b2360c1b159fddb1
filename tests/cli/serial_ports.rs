//! Opening a serial port, setting it up and sharing it.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use nix::sys::signal::Signal;
use nix::sys::termios;

use crate::support::{Background, Folder, KMB, Slave, eventually, finish, kmb, run, simulate};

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
    let flags = termios::tcgetattr(&slave.far).unwrap().control_flags;
    assert!(flags.contains(termios::ControlFlags::CSTOPB));
}

#[test]
fn port_errors_are_told_apart() {
    let folder = Folder::new();
    folder
        .run("read --port ./missing")
        .exits(3)
        .says("does not exist");
    folder.write("file", "");
    folder
        .run("read --port ./file")
        .exits(3)
        .says("as a serial port");
    let doctor = folder.run("doctor --port ./missing --json").exits(1).json();
    assert_eq!(doctor["findings"][0]["kind"], "no_adapter");

    let (mut simulator, path) = simulate("--fault slow=30s");
    let mut holder = Background::start(&mut kmb(&format!(
        "read --model gc4k --port {path} --timeout 50s --trace"
    )));
    holder.wait_to_say("TX");
    run(&format!("read --port {path} --wait 50ms"))
        .exits(3)
        .says("is busy");
    let doctor = run(&format!("doctor --port {path} --wait 0s --json"))
        .exits(1)
        .json();
    assert_eq!(doctor["findings"][0]["kind"], "port_busy");
    simulator.stop(Signal::SIGKILL);
    assert_eq!(holder.exit_code(), Some(3));
    holder.wait_to_say("unplugged");
}

#[test]
fn a_named_model_is_read_at_its_own_rate() {
    let (_simulator, path) = simulate("hgm9500");
    run(&format!("get mode --model hgm9500 --port {path}")).exits(0);
    run(&format!(
        "read battery.voltage --model hgm9500 --port {path}"
    ))
    .exits(0)
    .prints("battery.voltage");
}

#[test]
fn a_misspelt_point_is_refused_whatever_state_the_port_is_in() {
    let slave = Slave::with_table(&[("04 00 10 00 01", "04 02 00 78")]);
    let (_simulator, busy_path) = simulate("");
    let mut logger = Background::start(&mut kmb(&format!("log --keep-open --port {busy_path}")));
    logger.first_line();
    for port in [slave.path.as_str(), &busy_path, "./missing"] {
        for command in ["read", "get"] {
            run(&format!(
                "{command} battery.voltag --model gc4k --port {port} --wait 1h"
            ))
            .exits(2)
            .says("battery.voltage");
        }
    }
    assert_eq!(slave.heard(), [""; 0]);
    slave
        .run("get battery.voltage --model gc4k --wait 0s")
        .exits(0)
        .prints("12.0");
    run(&format!("read --model gc4k --port {busy_path} --wait 50ms"))
        .exits(3)
        .says("is busy");
}

#[test]
fn a_port_without_permission_names_its_group() {
    let slave = Slave::with_table(&[]);
    std::fs::set_permissions(&slave.path, Permissions::from_mode(0o000)).unwrap();
    // Root may open anything, so there kmb runs as `nobody`, from a folder that all can reach.
    let folder = Folder::new();
    std::fs::set_permissions(folder.path(""), Permissions::from_mode(0o755)).unwrap();
    // Copied by another process: a file that this one had open for writing might not start.
    finish(Command::new("cp").arg(KMB).arg(folder.path("kmb"))).exits(0);
    let as_user = |name: &str| {
        let mut command = Command::new(folder.path("kmb"));
        command.args([name, "--port", &slave.path]);
        command.env_clear().env("HOME", folder.path(""));
        if nix::unistd::geteuid().is_root() {
            command.uid(65534).gid(65534);
        }
        finish(&mut command)
    };
    as_user("read")
        .exits(3)
        .says("no permission")
        .says("usermod -aG");
    as_user("doctor").exits(1).prints("no permission");
}

#[test]
fn a_logger_and_twenty_commands_share_one_port() {
    for interval in ["200ms", "0s"] {
        let folder = Folder::new();
        let (_simulator, path) = simulate("");
        let words = format!("log battery.voltage --output log.csv --interval {interval}");
        let mut logger =
            Background::start(&mut folder.kmb(&format!("{words} --port {path} --wait 60s")));
        eventually("a record", || folder.read("log.csv").lines().count() > 1);
        // Each of these has a reply of the same shape as the logger's.
        let readings = [
            ("gen.frequency", "60.0 Hz"),
            ("fuel.level", "90.5 %"),
            ("engine.speed", "1800 rpm"),
            ("load.current.l1", "215.7 A"),
        ];
        std::thread::scope(|scope| {
            for (name, value) in readings.into_iter().cycle().take(19) {
                let words = format!("read {name} --port {path} --wait 60s");
                scope.spawn(move || run(&words).exits(0).prints(value));
            }
            run(&format!(
                "write engine.crank_attempts 5 --port {path} --wait 60s"
            ))
            .exits(0)
            .prints("3 -> 5 (confirmed)");
        });
        assert_eq!(logger.stop(Signal::SIGTERM), Some(0));
        for record in folder.read("log.csv").lines().skip(1) {
            assert!(
                record.ends_with(",1,gc4k,ok,27.4"),
                "{record}\n{}",
                logger.stderr()
            );
        }
    }
}

#[test]
fn keep_open_locks_other_commands_out() {
    let (_simulator, path) = simulate("");
    let mut logger = Background::start(&mut kmb(&format!("log --keep-open --port {path}")));
    logger.first_line();
    run(&format!("read --port {path} --wait 1.2s"))
        .exits(3)
        .says("is busy");
    assert_eq!(logger.stop(Signal::SIGINT), Some(0));
}
