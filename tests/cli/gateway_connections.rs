//! Gateways that close their connections, or keep them open and say nothing.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use nix::sys::signal::Signal;

use crate::support::faulty_gateway::{Close, Fault, FaultyGateway};
use crate::support::{
    Background, Framing, OnWrite, Table, eventually, gc4k, kmb, kutai_identity, run,
};

const FRAMINGS: [Framing; 2] = [Framing::Rtu, Framing::ModbusTcp];
const CLOSES: [Close; 2] = [Close::Fin, Close::Reset];
const IDLE: Duration = Duration::from_millis(120);

#[test]
fn a_log_loses_no_record_to_idle_closes() {
    for framing in FRAMINGS {
        for how in CLOSES {
            let faults = [Fault::ClosesWhenIdle(IDLE, how)];
            let gateway = FaultyGateway::start(&gc4k::at_rest(), framing, &faults);
            let ran = gateway.run("log battery.voltage --count 3 --interval 350ms --retries 0");
            assert_eq!(ran.stdout.matches(",24.6").count(), 3, "{ran:#?}");
            assert_eq!(ran.exits(0).stderr, "");
            assert!(gateway.connections() > 1);
        }
    }
}

#[test]
fn a_read_that_meets_a_close_is_sent_again_without_retries() {
    for framing in FRAMINGS {
        for how in CLOSES {
            let faults = [Fault::ClosesAtRequest(1, how)];
            let gateway = FaultyGateway::start(&gc4k::at_rest(), framing, &faults);
            let ran = gateway.run("get battery.voltage --model gc4k --retries 0");
            assert_eq!(ran.exits(0).stdout, "24.6\n");
            assert_eq!(gateway.requests(), [[4, 0, 16, 0, 1]; 2]);
        }
    }
}

#[test]
fn a_gateway_that_turns_clients_away_is_a_lost_connection() {
    for framing in FRAMINGS {
        let gateway = FaultyGateway::start(&gc4k::at_rest(), framing, &[Fault::TurnsClientsAway]);
        for command in ["get battery.voltage --model gc4k", "set-mode off"] {
            gateway.run(command).exits(3).says("one client at a time");
        }
        assert!(gateway.connections() < 20);
    }
}

#[test]
fn a_write_that_loses_its_connection_is_read_back_on_a_new_one() {
    for framing in FRAMINGS {
        for how in CLOSES {
            let bank = gc4k::with_mode_keys();
            let gateway = FaultyGateway::start(&bank, framing, &[Fault::ClosesAfterWrite(how)]);
            gateway.run("set-mode off").exits(0).prints("auto -> off");
            assert_eq!(bank.writes(), ["05 00 02 FF 00"]);
        }
    }
}

#[test]
fn a_write_that_meets_a_close_is_not_sent_again() {
    let faults = [Fault::ClosesAtRequest(1, Close::Reset)];
    let gateway = FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults);
    gateway
        .run("raw write hr 6 20")
        .exits(7)
        .says("closed the connection");
    assert_eq!(gateway.requests(), [[6, 0, 6, 0, 20]]);
}

#[test]
fn a_write_waits_for_a_live_connection() {
    let bank = gc4k::with_mode_keys();
    // The listen for another master that precedes a write is longer than this idle time.
    let faults = [Fault::ClosesWhenIdle(IDLE + IDLE / 4, Close::Fin)];
    let gateway = FaultyGateway::start(&bank, Framing::Rtu, &faults);
    gateway.run("set-mode off").exits(0).prints("auto -> off");
    assert_eq!(bank.writes(), ["05 00 02 FF 00"]);
}

#[test]
fn a_writer_keeps_its_turn_while_it_reconnects() {
    let url = Arc::new(OnceLock::<String>::new());
    let rival = Arc::new(OnceLock::new());
    let (shared_url, shared_rival) = (url.clone(), rival.clone());
    let bank = gc4k::at_rest().on_write(move |bank, write| {
        if write.table == Table::Do {
            let url = shared_url.get().unwrap();
            let words = format!("raw write hr 6 20 --wait 10ms --port {url}");
            shared_rival.set(run(&words)).unwrap();
            bank.set(Table::Hr, gc4k::MODE, &[write.address]);
        }
        OnWrite::Acknowledge
    });
    let faults = [Fault::ClosesAtRequest(2, Close::Reset)];
    let gateway = FaultyGateway::start(&bank, Framing::ModbusTcp, &faults);
    url.set(gateway.url.clone()).unwrap();
    gateway.run("set-mode off --timeout 10s").exits(0);
    assert!(
        rival
            .get()
            .unwrap()
            .stderr
            .contains("another kmb is writing")
    );
    assert_eq!(bank.writes(), ["05 00 02 FF 00"]);
}

/// The read that was sent twice gets two replies, and the next read's has the same length.
#[test]
fn a_reply_from_before_reconnecting_answers_no_other_read() {
    for framing in FRAMINGS {
        let bank = gc4k::at_rest().with(Table::Ai, gc4k::GEN_FREQUENCY, &[599]);
        let faults = [
            Fault::ReadLimit(1, 0x03),
            Fault::RepliesOnNextConnection(2),
            Fault::SlowDevice(Duration::from_millis(80)),
        ];
        let ran = FaultyGateway::start(&bank, framing, &faults)
            .run("get gen.frequency battery.voltage --model gc4k");
        assert_eq!(ran.exits(0).stdout, "59.9\n24.6\n");
    }
}

#[test]
fn a_gateway_may_close_after_every_reply() {
    for framing in FRAMINGS {
        let gateway =
            FaultyGateway::start(&gc4k::at_rest(), framing, &[Fault::ClosesAfterEachReply]);
        gateway.run("status --retries 0").exits(0).prints("24.6");
    }
}

#[test]
fn another_controller_after_reconnecting_gives_no_value() {
    for framing in FRAMINGS {
        let faults = [Fault::ClosesWhenIdle(IDLE, Close::Fin)];
        let bank = gc4k::at_rest();
        let gateway = FaultyGateway::start(&bank, framing, &faults);
        let words = "log battery.voltage --model gc4k --interval 400ms --port";
        let mut log = Background::start(&mut kmb(&format!("{words} {}", gateway.url)));
        eventually("a read", || bank.heard().contains(&"04 00 10 00 01".into()));
        let other = gc4k::at_rest()
            .with_identity(&kutai_identity("AMF-10", 0x11, 2))
            .with(Table::Ai, gc4k::BATTERY_VOLTAGE, &[131]);
        gateway.replace(&other);
        log.wait_to_say("AMF-10");
        log.stop(Signal::SIGTERM);
        let records = log.stdout();
        assert!(!records.contains(",13.1"), "{records}");
    }
}

#[test]
fn a_log_replaces_a_mute_connection_and_does_not_blame_the_wiring() {
    for framing in FRAMINGS {
        let gateway = FaultyGateway::start(&gc4k::at_rest(), framing, &[Fault::GoesMuteAt(4)]);
        let ran = gateway
            .run("log battery.voltage --count 6 --interval 0s --timeout 250ms")
            .exits(0)
            .says("The gateway")
            .says("answering again");
        assert!(ran.stdout.trim_end().ends_with(",24.6"), "{ran:#?}");
        assert!(!ran.stderr.contains("wiring"), "{ran:#?}");
        assert!(!ran.stderr.contains("--port"), "{ran:#?}");
    }
}

#[test]
fn a_gateways_exception_to_a_read_is_retried_like_a_lost_reply() {
    for code in [0x0A, 0x0B] {
        for command in ["get battery.voltage --model gc4k", "get battery.voltage"] {
            let faults = [Fault::ExceptionAt(1, code), Fault::ExceptionAt(2, code)];
            let gateway = FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults);
            gateway.run(command).exits(0).prints("24.6");
        }
    }
    let faults = [1, 2, 3, 4].map(|number| Fault::ExceptionAt(number, 0x0B));
    let gateway = FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults);
    gateway.run("raw read ai 16").exits(5).says("0x0B");
    assert_eq!(gateway.requests().len(), 3);
    gateway.run("raw write hr 6 20").exits(7);
    assert_eq!(gateway.requests().len(), 4);
}
