//! Many reads through every kind of fault. Their replies all have one length, so a mix-up shows.

mod hazards;

use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::bus::{Bus, Options};
use crate::device::Device;
use crate::link::{Line, Peer, Port, Priority, stand_in_for_gateway};
use crate::map::select;
use crate::modbus::Slave;
use crate::testing::{Rig, model};
use crate::value::State;
use hazards::{Gateway, Intruder, SharedLine};

/// Each is read by a request of its own, as is `SECOND` after it.
const FIRST: [(&str, &str); 3] = [
    ("gen.frequency", "60.0 Hz"),
    ("battery.voltage", "27.4 V"),
    ("fuel.level", "90.5 %"),
];
const SECOND: (&str, &str) = ("engine.speed", "1800 rpm");
const GC4K: &str = "gc4k+fuel.level=90.5+battery.voltage=27.4";

#[derive(Debug, Clone, Copy)]
enum Setup {
    NoisyLine,
    LineWithSecondMaster,
    NoisySerialServer,
    /// With no line faults: if kmb's reply is lost as another client's comes, nothing shows it.
    SerialServerWithSecondClient,
    ModbusTcpGateway,
}

const LINES: [Setup; 2] = [Setup::NoisyLine, Setup::LineWithSecondMaster];
const GATEWAYS: [Setup; 3] = [
    Setup::NoisySerialServer,
    Setup::SerialServerWithSecondClient,
    Setup::ModbusTcpGateway,
];

fn port_of(setup: Setup, host: String) -> Port {
    let wire = |faults| Rig::wire_of(&format!("{GC4K}{faults}"));
    let serial = |line: SharedLine| Port::Simulated(Arc::new(Mutex::new(line)));
    let behind = |port: Port, peer: Arc<Mutex<dyn Peer>>| {
        stand_in_for_gateway(peer);
        port
    };
    let server = |line: SharedLine| {
        let line = Arc::new(Mutex::new(line.behind_network()));
        behind(Port::RtuOverTcp(host.clone()), line)
    };
    match setup {
        Setup::NoisyLine => serial(SharedLine::new(wire("+echo+mixed=5%+late-reply=1%"), None)),
        Setup::LineWithSecondMaster => {
            serial(SharedLine::new(wire("+mixed=5%"), Some(Intruder::Heard)))
        }
        Setup::NoisySerialServer => server(SharedLine::new(wire("+mixed=5%+late-reply=1%"), None)),
        Setup::SerialServerWithSecondClient => {
            server(SharedLine::new(wire(""), Some(Intruder::Unheard)))
        }
        Setup::ModbusTcpGateway => {
            let gateway = Arc::new(Mutex::new(Gateway::new(wire(""))));
            behind(Port::ModbusTcp(host.clone()), gateway)
        }
    }
}

/// Reads until each setup has had its share of the transactions.
async fn soak(setups: &[Setup], transactions: u64) {
    let share = transactions / (LINES.len() + GATEWAYS.len()) as u64;
    for &setup in setups {
        // The name keeps this run's unanswered requests from another's.
        let host = format!("soak-{}-{transactions}-{setup:?}", std::process::id());
        let mut bus = Bus::new(port_of(setup, host), Line::plain(38400), Options::default());
        bus.open(Priority::High).await.unwrap();
        let mut device = Device::named(Slave(1), model("gc4k"));
        let pairs = FIRST.map(|first| {
            let points = select::any_of(&device.model, &[first.0, SECOND.0]);
            (points, [first.1, SECOND.1])
        });
        let (mut asked, mut unread) = (0, 0);
        for (points, expected) in pairs.iter().cycle() {
            let snapshot = device.read(&mut bus, points).await;
            assert_eq!(snapshot.readings.len(), expected.len());
            for (reading, expected) in snapshot.readings.iter().zip(expected) {
                asked += 1;
                if reading.state == State::Unread {
                    unread += 1;
                } else {
                    assert_eq!(reading.show(), *expected, "{setup:?}, value {asked}");
                }
            }
            if snapshot.failure.is_some() {
                // As a poller would, so that the line can recover.
                bus.listen_for(Duration::from_secs(1)).await.unwrap();
            } else if asked >= share {
                break;
            }
            assert!(unread < share, "{setup:?}: it does not recover");
        }
        let requests = bus.counters(Slave(1)).requests;
        println!("{setup:?}: {asked} values, {unread} unread, 0 wrong, {requests} requests");
        assert!(unread * 20 < asked, "{setup:?}: {unread} of {asked} unread");
        assert!(requests > asked || unread > 0, "{setup:?}: no fault struck");
    }
}

#[tokio::test(start_paused = true)]
async fn no_value_is_wrong_through_any_kind_of_port() {
    soak(&LINES, 10_000).await;
    soak(&GATEWAYS, 10_000).await;
}

#[tokio::test(start_paused = true)]
#[ignore = "takes minutes unless optimised; benches/run runs it"]
async fn lines_give_no_wrong_value_in_a_million_transactions() {
    soak(&LINES, 1_000_000).await;
}

#[tokio::test(start_paused = true)]
#[ignore = "takes minutes unless optimised; benches/run runs it"]
async fn gateways_give_no_wrong_value_in_a_million_transactions() {
    soak(&GATEWAYS, 1_000_000).await;
}
