//! A broker that keeps retained messages and last wills as a real one does, and has faults.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard};

use bytes::BytesMut;
use rumqttc::{ConnAck, ConnectReturnCode, LastWill, Packet, PubAck, Publish};
use tokio::io::{AsyncReadExt, AsyncWriteExt, DuplexStream};
use tokio::task::JoinHandle;

use crate::monitor::mqtt::dial::{Dial, Stream};

#[derive(Default)]
pub struct State {
    /// As behind a dead link: nothing arrives, not even the end of a connection.
    pub is_silent: bool,
    pub is_down: bool,
    pub refuses_login: bool,
    /// It hangs up on a larger payload.
    pub size_limit: Option<usize>,
    /// It acknowledges the state messages in pairs, the later one first.
    pub swaps_acknowledgements: bool,
    pub retained: BTreeMap<String, String>,
    /// The payloads that were not retained, by topic.
    pub received: BTreeMap<String, Vec<String>>,
    pub logins: usize,
    pub goodbyes: usize,
    wills: BTreeMap<String, LastWill>,
    connections: Vec<JoinHandle<()>>,
}

impl State {
    /// Ends every connection, and publishes its last will.
    pub fn hang_up(&mut self) {
        for connection in self.connections.drain(..) {
            connection.abort();
        }
        let clients: Vec<String> = self.wills.keys().cloned().collect();
        for client in clients {
            self.publish_will(&client);
        }
    }

    fn publish_will(&mut self, client: &str) {
        if let Some(will) = self.wills.remove(client) {
            assert!(will.retain);
            self.retained.insert(will.topic, text(&will.message));
        }
    }

    fn store(&mut self, publish: &Publish) {
        let topic = publish.topic.clone();
        if publish.retain {
            self.retained.insert(topic, text(&publish.payload));
        } else {
            self.received
                .entry(topic)
                .or_default()
                .push(text(&publish.payload));
        }
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

#[derive(Clone, Default)]
pub struct ScriptedBroker(Arc<Mutex<State>>);

impl ScriptedBroker {
    pub fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }
}

impl Dial for ScriptedBroker {
    async fn dial(&self) -> io::Result<Box<dyn Stream>> {
        if self.state().is_down {
            return Err(io::ErrorKind::ConnectionRefused.into());
        }
        let (ours, theirs) = tokio::io::duplex(4096);
        let task = tokio::spawn(serve(self.clone(), ours));
        self.state().connections.push(task);
        Ok(Box::new(theirs))
    }
}

#[derive(Default)]
struct Client {
    id: String,
    /// A connection that has lost bytes never recovers.
    is_dead: bool,
    held_acknowledgement: Option<u16>,
}

impl Client {
    /// `None` to hang up.
    fn answer(&mut self, state: &mut State, packet: Packet) -> Option<Vec<Packet>> {
        self.is_dead |= state.is_silent;
        match packet {
            _ if self.is_dead => Some(Vec::new()),
            Packet::Connect(_) if state.refuses_login => {
                let refusal = ConnAck::new(ConnectReturnCode::NotAuthorized, false);
                Some(vec![Packet::ConnAck(refusal)])
            }
            Packet::Connect(login) => {
                state.logins += 1;
                self.id = login.client_id;
                state.publish_will(&self.id);
                state
                    .wills
                    .insert(self.id.clone(), login.last_will.unwrap());
                Some(vec![Packet::ConnAck(ConnAck::new(
                    ConnectReturnCode::Success,
                    false,
                ))])
            }
            Packet::Publish(publish) => self.acknowledge(state, &publish),
            Packet::Disconnect => {
                state.goodbyes += 1;
                state.wills.remove(&self.id);
                None
            }
            other => panic!("kmb only publishes, but sent {other:?}"),
        }
    }

    fn acknowledge(&mut self, state: &mut State, publish: &Publish) -> Option<Vec<Packet>> {
        if publish.payload.len() > state.size_limit.unwrap_or(usize::MAX) {
            return None;
        }
        state.store(publish);
        let mut ids = vec![publish.pkid];
        if let Some(held) = self.held_acknowledgement.take() {
            ids.push(held);
        } else if state.swaps_acknowledgements && !publish.retain {
            self.held_acknowledgement = ids.pop();
        }
        Some(
            ids.into_iter()
                .map(|id| Packet::PubAck(PubAck::new(id)))
                .collect(),
        )
    }
}

async fn serve(broker: ScriptedBroker, mut stream: DuplexStream) {
    let mut client = Client::default();
    let mut incoming = BytesMut::new();
    'connection: while let Ok(1..) = stream.read_buf(&mut incoming).await {
        while let Ok(packet) = Packet::read(&mut incoming, usize::MAX) {
            let Some(answers) = client.answer(&mut broker.state(), packet) else {
                break 'connection;
            };
            let mut outgoing = BytesMut::new();
            for answer in answers {
                answer.write(&mut outgoing, usize::MAX).unwrap();
            }
            let _ = stream.write_all(&outgoing).await;
        }
    }
    let mut state = broker.state();
    if !client.is_dead && !state.is_silent {
        state.publish_will(&client.id);
    }
}
