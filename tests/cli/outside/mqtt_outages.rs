//! mosquitto behind a relay that goes silent, and with a limit on packets.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use nix::sys::signal::Signal;

use super::mqtt_broker::Mosquitto;
use crate::support::{Background, eventually, kmb};

const QUICK: &str = "battery --port sim --interval 50ms --trace --mqtt-payload compact";

/// Passes connections on to a loopback port.
struct Relay {
    port: u16,
    links: Arc<Mutex<Vec<Link>>>,
}

struct Link {
    ends: [TcpStream; 2],
    is_silent: Arc<AtomicBool>,
}

impl Relay {
    fn to(target: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let links = Arc::new(Mutex::new(Vec::new()));
        let list = links.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let server = TcpStream::connect(("127.0.0.1", target)).unwrap();
                let is_silent = Arc::new(AtomicBool::new(false));
                pass_on(&client, &server, is_silent.clone());
                pass_on(&server, &client, is_silent.clone());
                let ends = [client, server];
                list.lock().unwrap().push(Link { ends, is_silent });
            }
        });
        Self { port, links }
    }

    /// The present connections stay open, and carry nothing from now on.
    fn go_silent(&self) {
        for link in self.links.lock().unwrap().iter() {
            link.is_silent.store(true, Ordering::SeqCst);
        }
    }

    /// Ends the silent connections, as the timeouts at both ends would in the end.
    fn time_out(&self) {
        for link in self.links.lock().unwrap().iter() {
            if link.is_silent.load(Ordering::SeqCst) {
                for end in &link.ends {
                    let _ = end.shutdown(Shutdown::Both);
                }
            }
        }
    }
}

fn pass_on(from: &TcpStream, to: &TcpStream, is_silent: Arc<AtomicBool>) {
    let mut from = from.try_clone().unwrap();
    let mut to = to.try_clone().unwrap();
    thread::spawn(move || {
        let mut chunk = [0; 4096];
        while let Ok(count @ 1..) = from.read(&mut chunk) {
            if !is_silent.load(Ordering::SeqCst) {
                let _ = to.write_all(&chunk[..count]);
            }
        }
    });
}

fn exporter(words: &str, port: u16) -> Background {
    Background::start(&mut kmb(&format!(
        "export {words} --mqtt mqtt://127.0.0.1:{port}"
    )))
}

/// The cycles so far, by the reads of the battery voltage in the trace.
fn cycles(exporter: &Background) -> usize {
    exporter.stderr().matches("values of ai 16").count()
}

fn wait_for_cycles(exporter: &Background, more: usize) {
    let wanted = cycles(exporter) + more;
    eventually("more cycles", || cycles(exporter) >= wanted);
}

#[test]
#[ignore = "needs mosquitto"]
fn a_silent_outage_loses_no_message() {
    let broker = Mosquitto::start("");
    let messages = broker.subscribe();
    let relay = Relay::to(broker.port);
    let mut exporter = exporter(QUICK, relay.port);
    exporter.wait_to_say("connected to");
    relay.go_silent();
    wait_for_cycles(&exporter, 30);
    relay.time_out();
    eventually("a new connection", || {
        exporter.stderr().matches("connected to").count() == 2
    });
    assert_eq!(exporter.stop(Signal::SIGTERM), Some(0));

    // The signal may have come between the last read and its message.
    let sent = cycles(&exporter) - 1;
    eventually("every message", || {
        let mut states = messages.on("kmb/1/state");
        states.sort();
        states.dedup();
        states.len() >= sent
    });
}

#[test]
#[ignore = "needs mosquitto"]
fn the_will_of_an_earlier_run_leaves_a_later_one_online() {
    let broker = Mosquitto::start("");
    let messages = broker.subscribe();
    let relay = Relay::to(broker.port);
    let mut earlier = exporter(QUICK, relay.port);
    earlier.wait_to_say("connected to");
    relay.go_silent();
    earlier.stop(Signal::SIGKILL);

    let later = exporter(QUICK, relay.port);
    later.wait_to_say("connected to");
    relay.time_out();
    let count = messages.on("kmb/1/state").len();
    eventually("more messages", || {
        messages.on("kmb/1/state").len() > count + 10
    });
    assert_eq!(messages.on("kmb/availability").last().unwrap(), "online");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_packet_size_limit_is_explained_and_the_compact_payload_fits() {
    let broker = Mosquitto::start("max_packet_size 8000");
    let messages = broker.subscribe();
    let mut full = exporter("--port sim", broker.port);
    full.wait_to_say("--mqtt-payload compact");
    assert_eq!(full.stop(Signal::SIGTERM), Some(0));
    assert_eq!(full.stderr().matches("no connection").count(), 1);
    assert!(messages.on("kmb/1/state").is_empty());

    let _compact = exporter("--port sim --mqtt-payload compact", broker.port);
    eventually("a message", || !messages.on("kmb/1/state").is_empty());
}
