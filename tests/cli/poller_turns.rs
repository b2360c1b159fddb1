//! A poller or a question never keeps the port from a write, and a stalled reader never keeps a
//! signal from ending kmb.

use std::fs::File;
use std::io::{PipeReader, PipeWriter, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::sys::signal::{Signal, kill};
use nix::sys::stat::Mode;
use nix::sys::termios::{self, ControlFlags, FlowArg, SetArg};
use nix::unistd::Pid;

use crate::support::{
    Bank, Folder, OnTerminal, OnWrite, Slave, Table, bytes, eventually, framed, gc4k,
    hearing_hang_ups, kmb, kutai_identity,
};

/// Coil 1 is AUTO in the KCU-05 manual.
const PRESS_AUTO: &str = "05 00 01 FF 00";

/// A GC4K in OFF, whose keys put it in AUTO.
fn stopped_set() -> Bank {
    let bank = gc4k::at_rest().with(Table::Hr, gc4k::MODE, &[2]);
    bank.on_write(|bank, _| {
        bank.set(Table::Hr, gc4k::MODE, &[1]);
        OnWrite::Acknowledge
    })
}

/// A pipe with no room for one more byte, and how many it holds.
fn full_pipe() -> (PipeReader, PipeWriter, usize) {
    let (reader, mut writer) = std::io::pipe().unwrap();
    fcntl(&writer, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
    let mut length = 0;
    while let Ok(count) = writer.write(&[b'\n'; 4096]) {
        length += count;
    }
    fcntl(&writer, FcntlArg::F_SETFL(OFlag::empty())).unwrap();
    (reader, writer, length)
}

/// Ended with the test.
struct Running(Child);

impl Running {
    fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    fn stop(&mut self, signal: Signal) -> Option<i32> {
        kill(Pid::from_raw(self.0.id() as i32), signal).unwrap();
        self.exit_code()
    }

    fn exit_code(&mut self) -> Option<i32> {
        eventually("exit", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn on(slave: &Slave, words: &str) -> Command {
    let mut command = kmb(&format!("{words} --model gc4k --port {}", slave.path));
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command
}

#[track_caller]
fn assert_a_write_gets_its_turn(slave: &Slave) {
    eventually("a request", || !slave.heard().is_empty());
    slave.run("set-mode auto --model gc4k --wait 30s").exits(0);
    assert_eq!(slave.writes(), [PRESS_AUTO]);
}

#[test]
fn a_write_comes_between_the_tries_of_a_dying_slave() {
    let bank = stopped_set();
    let is_dying = Arc::new(AtomicBool::new(false));
    let ignores_battery = is_dying.clone();
    let slave = Slave::start(&[], move |frame| {
        if ignores_battery.load(Ordering::Relaxed) && frame[1..].starts_with(&[0x04, 0, 16]) {
            return Vec::new();
        }
        bank.answer_frame(frame)
    });
    let tries = || {
        let heard = slave.heard();
        heard.iter().filter(|pdu| *pdu == "04 00 10 00 01").count()
    };
    // One read's tries outlast the write's wait.
    let words = "log battery.voltage --interval 100ms --timeout 1s --retries 60";
    let _logger = Running::start(&mut on(&slave, words));
    eventually("a reading", || tries() > 1);
    is_dying.store(true, Ordering::Relaxed);
    let before = tries();
    eventually("an unanswered try", || tries() > before);
    assert_a_write_gets_its_turn(&slave);
}

#[test]
fn a_reply_that_comes_after_the_port_changed_hands_is_not_the_next_ones_answer() {
    let bank = gc4k::at_rest();
    let mut late_replies = Vec::new();
    // It sits on its replies about the battery until it is asked anything else.
    let slave = Slave::start(&[], move |frame| {
        if frame[1..].starts_with(&[0x04, 0, 16, 0, 1]) {
            // 24.6 V, which would pass for 24.6 % of fuel.
            late_replies.extend(framed(&bytes("04 02 00 F6")));
            return Vec::new();
        }
        [std::mem::take(&mut late_replies), bank.answer_frame(frame)].concat()
    });
    let words = "log battery.voltage --timeout 500ms --retries 60";
    let _logger = Running::start(&mut on(&slave, words));
    eventually("an unanswered try", || {
        slave.heard().contains(&"04 00 10 00 01".to_owned())
    });
    let fuel = slave.run("get fuel.level --model gc4k --wait 30s").exits(0);
    assert_eq!(fuel.stdout, "80.5\n");
}

fn outlives_a_stalled_stdout(words: &str, signal: Signal, code: i32) {
    let slave = stopped_set().on_pty();
    let (_reader, writer, _) = full_pipe();
    let mut command = hearing_hang_ups(on(&slave, words));
    let mut running = Running::start(command.stdout(writer));
    assert_a_write_gets_its_turn(&slave);
    assert_eq!(running.stop(signal), Some(code), "{words}");
}

#[test]
fn a_stalled_reader_holds_up_no_log() {
    outlives_a_stalled_stdout("log --interval 0s", Signal::SIGINT, 0);
}

#[test]
fn a_stalled_reader_holds_up_no_events() {
    outlives_a_stalled_stdout("events", Signal::SIGHUP, 0);
}

#[test]
fn a_stalled_reader_holds_up_no_ping() {
    outlives_a_stalled_stdout("ping --count 0", Signal::SIGTERM, 130);
}

#[test]
fn a_stalled_reader_holds_up_no_one_shot_command() {
    outlives_a_stalled_stdout("scan 1 --baud 38400", Signal::SIGTERM, 130);
}

#[test]
fn a_stalled_stderr_holds_up_no_poller() {
    let slave = stopped_set().on_pty();
    let (_reader, writer, _) = full_pipe();
    let words = "export --prometheus 0 --trace --interval 50ms";
    let mut exporter = Running::start(on(&slave, words).stderr(writer));
    assert_a_write_gets_its_turn(&slave);
    assert_eq!(exporter.stop(Signal::SIGTERM), Some(0));
}

#[test]
fn a_stalled_named_pipe_holds_up_no_log() {
    let folder = Folder::new();
    let path = folder.path("pipe");
    nix::unistd::mkfifo(&path, Mode::S_IRWXU).unwrap();
    let mut pipe = File::options().read(true).write(true).open(&path).unwrap();
    fcntl(&pipe, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
    while pipe.write(&[b'\n'; 4096]).is_ok() {}
    let slave = stopped_set().on_pty();
    let mut logger = Running::start(on(&slave, "log").arg("--output").arg(&path));
    assert_a_write_gets_its_turn(&slave);
    assert_eq!(logger.stop(Signal::SIGTERM), Some(0));
}

#[test]
fn a_stopped_terminal_holds_up_no_dashboard() {
    let slave = stopped_set().on_pty();
    let words = format!("watch --interval 50ms --model gc4k --port {}", slave.path);
    let mut watch = OnTerminal::start(&mut kmb(&words));
    watch.wait_to_show("GC4K");
    termios::tcflow(&watch.far, FlowArg::TCOOFF).unwrap();
    let before = slave.heard().len();
    eventually("more polls", || slave.heard().len() > before + 40);
    assert_a_write_gets_its_turn(&slave);
    watch.signal(Signal::SIGTERM);
    assert_eq!(watch.exit_code(), Some(0));
}

#[test]
fn a_slow_reader_gets_every_record() {
    let slave = stopped_set().on_pty();
    let (mut reader, writer, filling) = full_pipe();
    let words = "log battery.voltage --count 5 --interval 0s";
    let mut logger = Running::start(on(&slave, words).stdout(writer));
    eventually("five polls", || {
        let heard = slave.heard();
        heard.iter().filter(|pdu| *pdu == "04 00 10 00 01").count() == 5
    });
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    assert_eq!(logger.exit_code(), Some(0));
    assert_eq!(text[filling..].matches(",1,gc4k,ok,24.6\n").count(), 5);
}

#[test]
fn closing_the_port_leaves_dtr_and_rts_raised() {
    let slave = stopped_set().on_pty();
    let mut settings = termios::tcgetattr(&slave.far).unwrap();
    settings.control_flags.insert(ControlFlags::HUPCL);
    termios::tcsetattr(&slave.far, SetArg::TCSANOW, &settings).unwrap();
    slave.run("log mode --count 1 --model gc4k").exits(0);
    let settings = termios::tcgetattr(&slave.far).unwrap();
    assert!(!settings.control_flags.contains(ControlFlags::HUPCL));
}

#[test]
fn nohup_keeps_a_poller_through_a_hang_up() {
    let slave = stopped_set().on_pty();
    let mut command = Command::new("nohup");
    crate::support::isolate(&mut command);
    command.args([crate::support::KMB, "log", "mode", "--interval=20ms"]);
    command.args(["--port", &slave.path]).stdout(Stdio::null());
    let mut logger = Running::start(command.stdin(Stdio::null()));
    eventually("a request", || !slave.heard().is_empty());
    kill(Pid::from_raw(logger.0.id() as i32), Signal::SIGHUP).unwrap();
    let before = slave.heard().len();
    eventually("more polls", || slave.heard().len() > before + 10);
    assert_eq!(logger.stop(Signal::SIGTERM), Some(0));
}

/// `press` at its question.
fn asking(slave: &Slave) -> OnTerminal {
    let words = format!("press reset.maintenance --port {}", slave.path);
    let mut press = OnTerminal::start(&mut kmb(&words));
    press.wait_to_show("[y/N]");
    press
}

#[test]
fn the_port_is_free_during_a_question() {
    let slave = stopped_set().on_pty();
    let mut press = asking(&slave);
    assert_a_write_gets_its_turn(&slave);
    press.type_keys("n\n");
    assert_eq!(press.exit_code(), Some(6));
    assert_eq!(slave.writes(), [PRESS_AUTO]);
}

#[test]
fn a_yes_is_not_for_a_controller_that_came_meanwhile() {
    let bank = stopped_set();
    let slave = bank.on_pty();
    let mut press = asking(&slave);
    // The same model, with the serial number 201701025679.
    let other = kutai_identity("GC4K", 0x11, 2).replace("35 36 37 38", "35 36 37 39");
    let _same_bank = bank.with_identity(&other);
    press.type_keys("y\n");
    assert_eq!(press.exit_code(), Some(6));
    assert!(
        press.shown.contains("another controller"),
        "{}",
        press.shown
    );
    assert_eq!(slave.writes(), [""; 0]);
}
