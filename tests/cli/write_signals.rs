//! A signal at the worst moment: while the controller is holding back its reply to a write.

use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::Table::Hr;
use crate::support::{
    Background, Bank, Folder, KMB, OnWrite, Slave, eventually, hearing_hang_ups, isolate, kmb,
};
use crate::write_outcomes::{gc4k, hgm9500};

const MANUAL_KEY: &str = "05 00 03 FF 00";

/// kmb, with its first write sent and not yet answered.
struct InFlight {
    kmb: Background,
    bank: Bank,
    may_answer: Arc<AtomicBool>,
    _slave: Slave,
}

impl InFlight {
    fn start(bank: Bank, mut command: Command, obey: fn(&Bank) -> OnWrite) -> Self {
        let may_answer = Arc::new(AtomicBool::new(false));
        let gate = may_answer.clone();
        let bank = bank.on_write(move |bank, _| {
            eventually("leave to answer", || gate.load(Ordering::SeqCst));
            obey(bank)
        });
        let slave = bank.on_pty();
        command.args(["--timeout", "30s", "--port", &slave.path]);
        let kmb = Background::start(&mut command);
        eventually("a write", || !bank.writes().is_empty());
        Self {
            kmb,
            bank,
            may_answer,
            _slave: slave,
        }
    }

    fn send(&self, signal: Signal) {
        kill(Pid::from_raw(self.kmb.child.id() as i32), signal).unwrap();
    }

    /// Lets the controller answer once kmb has noticed the signal, and gives the exit code.
    fn interrupt(&mut self, signal: Signal) -> Option<i32> {
        self.send(signal);
        self.kmb.wait_to_say("Stopping: waiting for");
        self.finish()
    }

    fn finish(&mut self) -> Option<i32> {
        self.may_answer.store(true, Ordering::SeqCst);
        self.kmb.exit_code()
    }
}

fn goes_to_manual(bank: &Bank) -> OnWrite {
    bank.set(Hr, 0, &[3]);
    OnWrite::Acknowledge
}

fn stores(_: &Bank) -> OnWrite {
    OnWrite::Store
}

#[test]
fn every_signal_lets_a_mode_change_be_read_back() {
    use Signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1};
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1] {
        let command = hearing_hang_ups(kmb("set-mode manual"));
        let mut run = InFlight::start(gc4k(), command, goes_to_manual);
        assert_eq!(run.interrupt(signal), Some(130), "{signal}");
        assert_eq!(run.kmb.stdout(), "mode: off -> manual (confirmed)\n");
        assert_eq!(run.bank.writes(), [MANUAL_KEY]);
        assert_eq!(run.bank.heard().last().unwrap(), "03 00 00 00 01");
    }
}

#[test]
fn under_nohup_a_hang_up_changes_nothing() {
    let mut command = Command::new("sh");
    command.args([
        "-c",
        "trap '' HUP; exec \"$@\"",
        "sh",
        KMB,
        "set-mode",
        "manual",
    ]);
    isolate(&mut command);
    let mut run = InFlight::start(gc4k(), command, goes_to_manual);
    run.send(Signal::SIGHUP);
    assert_eq!(run.finish(), Some(0));
    assert_eq!(run.bank.writes(), [MANUAL_KEY]);
}

#[test]
fn an_interrupted_write_that_does_not_show_exits_7() {
    let mut run = InFlight::start(gc4k(), kmb("set-mode manual"), |_| OnWrite::Acknowledge);
    assert_eq!(run.interrupt(Signal::SIGINT), Some(7));
    assert_eq!(run.kmb.stdout(), "mode: off -> manual (unconfirmed)\n");
    assert_eq!(run.bank.writes(), [MANUAL_KEY]);
}

#[test]
fn an_interrupted_write_that_is_rejected_exits_130() {
    let mut run = InFlight::start(gc4k(), kmb("set-mode manual"), |_| OnWrite::Exception(0x55));
    assert_eq!(run.interrupt(Signal::SIGINT), Some(130));
    assert!(run.kmb.stderr().contains("0x55"), "{}", run.kmb.stderr());
    assert_eq!(run.bank.writes(), [MANUAL_KEY]);
}

#[test]
fn a_second_signal_aborts_with_7() {
    for words in ["set-mode manual", "raw write do 3 1 --baud 38400"] {
        let mut run = InFlight::start(gc4k(), kmb(words), goes_to_manual);
        run.send(Signal::SIGTERM);
        run.kmb.wait_to_say("Stopping: waiting for");
        // One that follows the first within moments counts as the same.
        eventually("the end", || {
            run.send(Signal::SIGINT);
            run.kmb.child.try_wait().unwrap().is_some()
        });
        assert_eq!(run.finish(), Some(7));
        assert!(run.kmb.stderr().contains("aborted by a second signal"));
        assert_eq!(run.bank.writes(), [MANUAL_KEY]);
    }
}

#[test]
fn a_counter_gets_both_words_and_the_next_setting_none() {
    let energy = "write --model hgm9500 load.energy.active 123456";
    let both_words = ["06 00 CB E2 40", "06 00 CC 00 01"];
    let mut run = InFlight::start(hgm9500(), kmb(energy), stores);
    assert_eq!(run.interrupt(Signal::SIGINT), Some(130));
    assert_eq!(run.bank.writes(), both_words);

    let mut run = InFlight::start(hgm9500(), kmb(&format!("{energy} engine.starts 7")), stores);
    assert_eq!(run.interrupt(Signal::SIGINT), Some(7));
    assert_eq!(run.bank.writes(), both_words);
    let shown = run.kmb.stdout();
    assert!(shown.contains("123456 kWh (confirmed)"), "{shown}");
    assert!(shown.contains("-> 7 (not written)"), "{shown}");
}

#[test]
fn the_clock_gets_all_its_fields() {
    let mut command = kmb("clock sync --model hgm9500");
    command.env("TZ", "UTC0");
    // A clock that runs, so that a slow machine can't make it look wrong.
    let mut run = InFlight::start(hgm9500(), command, |bank| {
        let now = jiff::tz::TimeZone::UTC.to_datetime(jiff::Timestamp::now());
        let weekday = now.weekday().to_sunday_zero_offset();
        let fields = [
            now.month(),
            now.day(),
            weekday,
            now.hour(),
            now.minute(),
            now.second(),
        ];
        bank.set(Hr, 225, &[now.year() as u16 - 2000]);
        bank.set(Hr, 226, &fields.map(|field| field as u16));
        OnWrite::Acknowledge
    });
    assert_eq!(run.interrupt(Signal::SIGTERM), Some(130));
    assert!(run.kmb.stdout().contains("(confirmed)"));
    let writes = run.bank.writes();
    let addresses: Vec<_> = writes.iter().map(|pdu| &pdu[6..8]).collect();
    assert_eq!(addresses, ["E7", "E1", "E2", "E3", "E4", "E5", "E6", "E7"]);
}

#[test]
fn a_raw_write_waits_for_its_acknowledgement() {
    let words = "raw write hr 6 20 --baud 38400";
    let mut run = InFlight::start(gc4k(), kmb(words), stores);
    assert_eq!(run.interrupt(Signal::SIGTERM), Some(130));
    assert!(run.kmb.stdout().contains("acknowledged by slave 1"));
    assert_eq!(run.bank.writes(), ["06 00 06 00 14"]);
}

#[test]
fn a_restore_ends_after_the_setting_in_flight() {
    let folder = Folder::new();
    folder.write(
        "site.toml",
        "format = 1\nmodel = 'gc4k'\n[settings]\n\
         protect.overvoltage.delay = 20\nengine.crank_attempts = 4\n",
    );
    let mut run = InFlight::start(gc4k(), folder.kmb("restore site.toml --yes"), stores);
    assert_eq!(run.interrupt(Signal::SIGINT), Some(7));
    assert!(run.kmb.stderr().contains("Running it again finishes it"));
    assert_eq!(run.bank.writes(), ["06 00 06 00 14"]);
}
