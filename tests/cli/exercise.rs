//! `kmb exercise` as a process: signals, pipes, disks, a terminal, and other programs.

use std::io::Write as _;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::Table::{Ai, Di, Hr};
use crate::support::gc4k::{self, GEN_FREQUENCY, MODE, OVERSPEED_SHUTDOWN};
use crate::support::{
    Background, Bank, Folder, KMB, OnTerminal, OnWrite, Slave, eventually, hearing_hang_ups,
    isolate, kmb, kutai_identity,
};

const MANUAL: &str = "05 00 03 FF 00";
const AUTO: &str = "05 00 01 FF 00";
const FAST: &str = "--yes --interval 100ms --timeout 5s";

/// A GC4K whose mode coils set the mode of the same number, and that runs at once in MANU.
fn obedient_set() -> Bank {
    gc4k::at_rest().on_write(|bank, write| {
        bank.set(Hr, MODE, &[write.address]);
        bank.set(
            Ai,
            GEN_FREQUENCY,
            &[if write.address == 3 { 600 } else { 0 }],
        );
        OnWrite::Acknowledge
    })
}

/// A test of an hour, with the engine running.
struct Running {
    kmb: Background,
    bank: Bank,
    slave: Slave,
}

impl Running {
    fn start(options: &str) -> Self {
        let bank = obedient_set();
        let slave = bank.on_pty();
        let words = format!("exercise --for 1h {FAST} {options} --port {}", slave.path);
        let kmb = Background::start(&mut hearing_hang_ups(kmb(&words)));
        eventually("the start", || bank.writes() == [MANUAL]);
        Self { kmb, bank, slave }
    }

    fn send(&self, signal: Signal) {
        kill(Pid::from_raw(self.kmb.child.id() as i32), signal).unwrap();
    }
}

#[test]
fn a_whole_test_is_audited_and_gives_a_log_that_report_reads() {
    let (bank, folder) = (obedient_set(), Folder::new());
    let slave = bank.on_pty();
    let options = format!("{FAST} --audit audit.jsonl --json --port {}", slave.path);
    let ran = folder.run(&format!("exercise --for 1s --output test.csv {options}"));
    let ran = ran.exits(0).says("kmb report test.csv --output test.html");
    assert_eq!(ran.json()["reason"], "time_up");
    assert_eq!(ran.json()["returned"], true);
    assert_eq!(bank.writes(), [MANUAL, AUTO]);
    assert_eq!(folder.read("audit.jsonl").lines().count(), 2);

    let log = folder.read("test.csv");
    assert!(
        log.contains(",serial_number") && log.contains("shutdown.overspeed"),
        "{log}"
    );
    let report = folder.run("report test.csv --json").exits(0).json();
    let mut modes = Vec::new();
    for event in report["slaves"][0]["events"].as_array().unwrap() {
        if event["name"] == "mode" && !event["old"].is_null() {
            modes.push(event["new"].as_str().unwrap());
        }
    }
    assert_eq!(modes, ["manual", "auto"]);
}

#[test]
fn nothing_is_written_without_leave() {
    let bank = obedient_set();
    let slave = bank.on_pty();
    let ran = slave.run("exercise --for 30min").exits(6);
    ran.says("--yes")
        .says("killed")
        .says("works no transfer switch");
    slave.run("exercise --for 30min --yes --read-only").exits(6);
    slave.run("exercise --for 0s --yes").exits(2);
    slave
        .run("exercise --for 1s --yes --output /no/such/folder/test.csv")
        .exits(2);
    let dry_run = slave
        .run("exercise --for 30min --dry-run --json")
        .exits(0)
        .json();
    assert_eq!(dry_run["frames"][0], "01 05 00 03 FF 00 7C 3A");
    assert_eq!(dry_run["frames"][1], "01 05 00 01 FF 00 DD FA");
    assert!(bank.writes().is_empty());
}

#[test]
fn the_port_is_free_during_the_question_and_the_answer_is_checked_again() {
    let bank = obedient_set();
    let slave = bank.on_pty();
    let words = format!("exercise --for 1h --port {}", slave.path);
    let mut terminal = OnTerminal::start(&mut kmb(&words));
    terminal.wait_to_show("[y/N]");
    slave.run("set-mode off").exits(0);
    terminal.type_keys("y\n");
    assert_eq!(terminal.exit_code(), Some(6));
    assert_eq!(bank.writes(), ["05 00 02 FF 00"]);
}

#[test]
fn every_signal_returns_the_set() {
    use Signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP] {
        let mut test = Running::start("");
        assert_eq!(test.kmb.stop(signal), Some(1), "{signal}");
        assert_eq!(test.bank.writes(), [MANUAL, AUTO], "{signal}");
    }
}

#[test]
fn ctrl_c_again_and_again_waits_for_a_busy_port() {
    let mut test = Running::start("--wait 100ms");
    let holder = format!("log mode --keep-open --wait 30s --port {}", test.slave.path);
    let mut holder = Background::start(&mut kmb(&holder));
    holder.first_line();
    eventually("a word on why kmb stays", || {
        test.send(Signal::SIGINT);
        test.kmb.stderr().contains("the set is not back in AUTO")
    });
    assert_eq!(test.bank.writes(), [MANUAL]);
    holder.stop(Signal::SIGTERM);
    assert_eq!(test.kmb.exit_code(), Some(1));
    assert_eq!(test.bank.writes(), [MANUAL, AUTO]);
}

#[test]
fn a_closed_pipe_returns_the_set() {
    let mut test = Running::start("");
    drop(test.kmb.child.stdout.take());
    assert_eq!(test.kmb.exit_code(), Some(1));
    assert_eq!(test.bank.writes(), [MANUAL, AUTO]);
}

#[test]
fn output_that_nobody_reads_holds_nothing_up() {
    use nix::fcntl::{FcntlArg, OFlag, fcntl};

    let bank = obedient_set();
    let slave = bank.on_pty();
    let (_reader, mut full) = std::io::pipe().unwrap();
    fcntl(&full, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
    while full.write(b"x").is_ok() {}
    fcntl(&full, FcntlArg::F_SETFL(OFlag::empty())).unwrap();
    let mut command = kmb(&format!("exercise --for 1s {FAST} --port {}", slave.path));
    let mut child = command.stdout(full).stderr(Stdio::null()).spawn().unwrap();
    eventually("the return", || bank.writes() == [MANUAL, AUTO]);
    kill(Pid::from_raw(child.id() as i32), Signal::SIGTERM).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_log_that_can_grow_no_more_returns_the_set() {
    let (bank, folder) = (obedient_set(), Folder::new());
    let slave = bank.on_pty();
    // The limit is in blocks of 512 bytes, and leaves room for the header and a few records.
    let mut command = Command::new("sh");
    isolate(&mut command);
    command.args(["-c", "ulimit -f 10; exec \"$@\"", "sh", KMB]);
    command.args(format!("exercise --for 1h {FAST} --port {}", slave.path).split(' '));
    command.arg("--output").arg(folder.path("test.csv"));
    let mut limited = Background::start(&mut command);
    assert_eq!(limited.exit_code(), Some(8), "{}", limited.stderr());
    assert!(limited.stderr().contains("cannot write"));
    assert_eq!(bank.writes(), [MANUAL, AUTO]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_stops_the_start_or_returns_the_set() {
    let bank = obedient_set();
    let slave = bank.on_pty();
    let words = format!("exercise --for 1h {FAST} --port {}", slave.path);
    let full = std::fs::File::create("/dev/full").unwrap();
    let ended = kmb(&words).stdout(full).output().unwrap();
    assert_eq!(ended.status.code(), Some(8));
    assert_eq!(bank.writes(), [MANUAL, AUTO]);

    slave
        .run("exercise --for 1h --yes --output /dev/full")
        .exits(8);
    assert_eq!(bank.writes(), [MANUAL, AUTO]);
}

#[test]
fn a_person_or_a_shutdown_is_left_alone() {
    let mut test = Running::start("");
    test.slave.run("set-mode off --wait 30s").exits(0);
    assert_eq!(test.kmb.exit_code(), Some(7));
    assert!(
        test.kmb
            .stderr()
            .contains("someone changed the mode to off")
    );
    assert_eq!(test.bank.writes(), [MANUAL, "05 00 02 FF 00"]);

    let mut test = Running::start("");
    test.bank.set(Di, OVERSPEED_SHUTDOWN, &[1]);
    assert_eq!(test.kmb.exit_code(), Some(7));
    assert!(test.kmb.stderr().contains("a shutdown is active"));
    assert_eq!(test.bank.writes(), [MANUAL]);
}

#[test]
fn another_set_of_the_same_model_gets_no_write() {
    let test = Running::start("");
    // Its serial number ends in 5678.
    let own = kutai_identity("GC4K", 0x11, 2);
    test.bank
        .clone()
        .with_identity(&own.replace("35 36 37 38", "39 39 39 39"));
    test.send(Signal::SIGTERM);
    test.kmb.wait_to_say("is now another controller");
    assert_eq!(test.bank.writes(), [MANUAL]);
    test.bank.clone().with_identity(&own);
    eventually("the return", || test.bank.writes() == [MANUAL, AUTO]);
}

#[test]
fn an_hgm9500_has_started_once_it_shows_speed() {
    const FLAGS: u16 = 0;
    const SPEED: u16 = 141;
    let bank = Bank::new(1)
        .with(Hr, 0, &[0; 238])
        .with(Hr, FLAGS, &[1 << 9])
        .with(Hr, 220, &[19, 5, 6, 0, 0, 26, 12, 20, 0, 9, 30, 0])
        .on_write(|bank, write| {
            match write.address {
                4 => bank.set(Hr, FLAGS, &[1 << 10]),
                0 => bank.set(Hr, SPEED, &[1500]),
                _ => {
                    bank.set(Hr, FLAGS, &[1 << 9]);
                    bank.set(Hr, SPEED, &[0]);
                }
            }
            OnWrite::Acknowledge
        });
    let slave = bank.on_pty();
    let words = format!("exercise --for 1s {FAST} --model hgm9500");
    slave.run(&words).exits(0);
    let keys = ["05 00 04 FF 00", "05 00 00 FF 00", "05 00 03 FF 00"];
    assert_eq!(bank.writes(), keys);
}

#[test]
fn the_echo_of_ctrl_c_has_room_on_the_line_of_progress() {
    let bank = obedient_set();
    let slave = bank.on_pty();
    let words = format!("exercise --for 1h {FAST} --port {}", slave.path);
    let mut terminal = OnTerminal::start(kmb(&words).env("TERM", "xterm").env_remove("NO_COLOR"));
    // The padding of the last line, and then the cursor's way back from the right edge.
    terminal.wait_to_show("  \r");
    terminal.wait_to_show("60.0 Hz");
    terminal.signal(Signal::SIGINT);
    assert_eq!(terminal.exit_code(), Some(1));
    assert!(!terminal.shown.contains("  \x1b["), "{:?}", terminal.shown);
}
