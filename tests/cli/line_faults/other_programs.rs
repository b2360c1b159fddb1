//! Programs that have the serial port open without taking its lock.

use std::fs::{self, File};
use std::os::unix::fs::OpenOptionsExt;
use std::process::{Command, Stdio};

use nix::sys::signal::Signal;

use crate::support::{Background, Bank, Folder, Table, eventually, kmb, kutai_identity, run};

fn gc4k() -> Bank {
    Bank::new(1)
        .with_identity(&kutai_identity("GC4K", 0x11, 2))
        .with(Table::Hr, 0, &[2, 0, 220, 220])
        .with(Table::Ai, 16, &[274])
}

/// It takes no bytes, so only its descriptor gives it away.
fn idle_monitor(path: &str) -> Background {
    let mut port = None;
    let mut options = File::options();
    options.read(true).custom_flags(nix::libc::O_NOCTTY);
    // While a poller has the port, only root can open it.
    eventually("a free port", || {
        port = options.open(path).ok();
        port.is_some()
    });
    Background::start(Command::new("sleep").arg("600").stdin(port.unwrap()))
}

#[test]
fn the_other_program_is_named_and_nothing_is_shown_or_written() {
    let slave = gc4k().on_pty();
    let monitor = idle_monitor(&slave.path);
    let name = format!("sleep (process {})", monitor.child.id());

    let doctor = slave.run("doctor --json").exits(1).json();
    assert_eq!(doctor["findings"][1]["kind"], "port_busy");
    assert!(doctor["findings"][1]["message"].to_string().contains(&name));
    assert_eq!(slave.heard(), [""; 0]);

    let read = slave.run("read battery.voltage --model gc4k --json");
    assert_eq!(
        read.exits(4).says(&name).json()["points"][0]["state"],
        "unread"
    );
    for words in ["raw read ai 16", "info"] {
        slave.run(words).exits(4).says(&name);
    }
    for words in ["set-mode auto", "raw write do 1 on --baud 38400 --echo off"] {
        slave.run(words).exits(6).says(&name);
    }
    assert_eq!(slave.writes(), [""; 0]);

    drop(monitor);
    slave.run("read battery.voltage --model gc4k").exits(0);
}

#[test]
fn a_poller_notices_a_program_that_comes_later() {
    let slave = gc4k().on_pty();
    let mut log = Background::start(&mut kmb(&format!(
        "log battery.voltage --model gc4k --interval 100ms --port {}",
        slave.path
    )));
    eventually("a reading", || {
        slave.heard().contains(&"04 00 10 00 01".to_owned())
    });
    let _monitor = idle_monitor(&slave.path);
    log.wait_to_say("open: sleep (process");
    assert_eq!(log.stop(Signal::SIGTERM), Some(0));
}

#[test]
fn a_uucp_lock_is_waited_for_unless_its_process_is_gone() {
    let slave = gc4k().on_pty();
    // A name of its own, so that the lock is no other test's.
    let folder = Folder::new();
    let name = format!("kmb-test-{}", std::process::id());
    let port = folder.path(&name);
    std::os::unix::fs::symlink(&slave.path, &port).unwrap();
    let owner = Background::start(Command::new("sleep").arg("600").stdin(Stdio::null()));
    let lock = format!("/var/lock/LCK..{name}");
    fs::write(&lock, format!("{:10}\n", owner.child.id())).unwrap();

    let read = format!(
        "read battery.voltage --model gc4k --wait 50ms --port {}",
        port.display()
    );
    let locked = run(&read);
    let heard_while_locked = slave.heard();
    drop(owner);
    let stale = run(&read);
    fs::remove_file(&lock).unwrap();

    locked.exits(3).says("is busy").says("sleep (process");
    assert_eq!(heard_while_locked, [""; 0]);
    stale.exits(0).prints("27.4 V");
}
