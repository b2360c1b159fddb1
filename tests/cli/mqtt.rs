//! `export --mqtt` against a scripted broker.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use bytes::BytesMut;
use rumqttc::{ConnAck, Connect, ConnectReturnCode, Packet, PubAck, Publish};
use serde_json::Value as Json;

use crate::support::{Background, eventually, kmb};

struct Broker(TcpListener);

struct Connection {
    stream: TcpStream,
    incoming: BytesMut,
}

impl Broker {
    fn new() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        Self(listener)
    }

    /// `rest` begins with the URL's path, if it has one.
    fn exporter(&self, rest: &str) -> Background {
        let address = self.0.local_addr().unwrap();
        let words = "export --port sim:gc4k-e --interval 100ms";
        Background::start(&mut kmb(&format!("{words} --mqtt mqtt://{address}{rest}")))
    }

    fn accept(&self) -> (Connection, Connect) {
        let mut accepted = None;
        eventually("a connection", || {
            accepted = self.0.accept().ok();
            accepted.is_some()
        });
        let (stream, _) = accepted.unwrap();
        stream.set_nonblocking(false).unwrap();
        stream
            .set_read_timeout(Some(Duration::from_secs(30)))
            .unwrap();
        let mut connection = Connection {
            stream,
            incoming: BytesMut::new(),
        };
        let Packet::Connect(login) = connection.read() else {
            panic!("no login");
        };
        connection.write(&Packet::ConnAck(ConnAck::new(
            ConnectReturnCode::Success,
            false,
        )));
        (connection, login)
    }
}

impl Connection {
    fn read(&mut self) -> Packet {
        loop {
            if let Ok(packet) = Packet::read(&mut self.incoming, usize::MAX) {
                return packet;
            }
            let mut chunk = [0; 4096];
            let count = self.stream.read(&mut chunk).unwrap();
            assert!(count > 0, "kmb hung up");
            self.incoming.extend(&chunk[..count]);
        }
    }

    fn write(&mut self, packet: &Packet) {
        let mut bytes = BytesMut::new();
        packet.write(&mut bytes, usize::MAX).unwrap();
        self.stream.write_all(&bytes).unwrap();
    }

    fn acknowledge(&mut self, publish: &Publish) {
        self.write(&Packet::PubAck(PubAck::new(publish.pkid)));
    }

    /// Acknowledges only the availabilities before it.
    fn next_state(&mut self) -> Publish {
        loop {
            match self.read() {
                Packet::Publish(publish) if publish.retain => self.acknowledge(&publish),
                Packet::Publish(publish) => return publish,
                other => panic!("unexpected {other:?}"),
            }
        }
    }
}

fn first_state(rest: &str) -> Publish {
    let broker = Broker::new();
    let _exporter = broker.exporter(rest);
    broker.accept().0.next_state()
}

fn json(publish: &Publish) -> Json {
    serde_json::from_slice(&publish.payload).unwrap()
}

#[test]
fn the_compact_payload_has_every_name_of_the_full_one() {
    let full = first_state("");
    let compact = first_state(" --mqtt-payload compact");
    assert!(compact.payload.len() * 4 < full.payload.len());

    let (full, compact) = (json(&full), json(&compact));
    assert_eq!(compact["model"], "gc4k-e");
    assert_eq!(compact["slave"], 1);
    assert_eq!(compact["simulated"], true);
    assert_eq!(compact["values"]["gen.voltage.l1_l2"], 220.6);
    assert_eq!(compact["values"]["running"], true);
    assert_eq!(compact["values"]["severity"], "none");
    let values = compact["values"].as_object().unwrap();
    let points = full["points"].as_array().unwrap();
    assert_eq!(values.len(), points.len());
    for point in points {
        let value = &values[point["name"].as_str().unwrap()];
        assert_eq!(value.is_null(), point["state"] != "ok", "{point}");
    }
}

#[test]
fn a_compact_message_of_a_silent_slave_has_no_values() {
    let options = " battery.voltage --mqtt-payload compact --slave gc4k@9 --timeout 20ms";
    let state = json(&first_state(options));
    assert_eq!(state["values"].to_string(), r#"{"battery.voltage":null}"#);
    assert_eq!(state["error"]["code"], 4);
}

#[test]
fn an_at_sign_belongs_to_the_prefix() {
    assert_eq!(
        first_state("/fleet@127.0.0.1").topic,
        "fleet@127.0.0.1/1/state"
    );
}

#[test]
fn what_was_not_acknowledged_is_sent_again_in_order() {
    let broker = Broker::new();
    let _exporter = broker.exporter(" battery");
    let (mut connection, _) = broker.accept();
    let first = connection.next_state();
    connection.acknowledge(&first);
    let lost: Vec<Publish> = (0..4).map(|_| connection.next_state()).collect();
    drop(connection);

    let (mut connection, _) = broker.accept();
    for publish in lost {
        let again = connection.next_state();
        assert_eq!(again.payload, publish.payload);
        connection.acknowledge(&again);
    }
}

#[test]
fn the_client_id_outlasts_a_restart_and_tells_exporters_apart() {
    let client_id = |rest| {
        let broker = Broker::new();
        let _exporter = broker.exporter(rest);
        broker.accept().1.client_id
    };
    let id = client_id("");
    assert_eq!(client_id(""), id);
    assert_ne!(client_id("/other"), id);
    assert_ne!(client_id(" --slave 1,2"), id);
}
