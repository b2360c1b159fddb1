//! Empties the outbox over one connection, until that is lost or kmb says goodbye.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bytes::Bytes;
use rumqttc::{Packet, Publish, QoS};
use tokio::sync::Notify;
use tokio::time::{Instant, sleep_until};

use super::connection::Connection;
use super::failure::Failure;
use super::notices::Notices;
use super::outbox::Outbox;

/// The broker publishes the last will once it has heard nothing for one and a half times this.
pub const KEEP_ALIVE_SECONDS: u16 = 20;
/// How often `online` is repeated. That keeps the connection alive, and undoes the last will of
/// an earlier connection, which the broker may publish at any time after this one began.
const HEARTBEAT: Duration = Duration::from_secs(10);
/// With no acknowledgement for this long, the connection counts as lost.
const ACKNOWLEDGE_TIME: Duration = Duration::from_secs(20);
const MOST_IN_FLIGHT: usize = 8;

/// What the publisher and its connection both use.
pub struct Shared {
    outbox: Mutex<Outbox>,
    notices: Mutex<Notices>,
    /// Wakes the connection when the outbox has changed.
    pub changed: Notify,
    /// kmb's own availability.
    pub own_topic: String,
}

impl Shared {
    pub fn new(own_topic: String, notices: Notices) -> Self {
        let mut outbox = Outbox::default();
        outbox.set_available(&own_topic, true);
        Self {
            outbox: Mutex::new(outbox),
            notices: Mutex::new(notices),
            changed: Notify::new(),
            own_topic,
        }
    }

    pub fn outbox(&self) -> MutexGuard<'_, Outbox> {
        self.outbox.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn notices(&self) -> MutexGuard<'_, Notices> {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct InFlight {
    packet_id: u16,
    /// Its number in the outbox. An availability has none.
    message: Option<u64>,
}

/// A state message that was sent with no other on its way, so that a hangup can be laid to it.
#[derive(Clone, Copy)]
struct Trial {
    message: u64,
    /// Whether the broker is already known to refuse such messages.
    is_suspect: bool,
}

/// How a session sends its first state message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Ordinary,
    /// The broker hung up last time without taking any, perhaps because of this one.
    WithTrial,
}

pub struct Session<'a> {
    shared: &'a Shared,
    connection: Connection,
    start: Start,
    in_flight: Vec<InFlight>,
    last_packet_id: u16,
    /// When the broker last acknowledged something, or had nothing to acknowledge.
    waiting_since: Instant,
    has_delivered: bool,
    trial: Option<Trial>,
}

impl<'a> Session<'a> {
    pub fn new(connection: Connection, shared: &'a Shared, start: Start) -> Self {
        Self {
            shared,
            connection,
            start,
            in_flight: Vec::new(),
            last_packet_id: 0,
            waiting_since: Instant::now(),
            has_delivered: false,
            trial: None,
        }
    }

    /// Returns after the goodbye or a failure, with how the next session should start.
    pub async fn run(mut self) -> Start {
        let Err(failure) = self.publish_until_closing().await else {
            // If this fails, the broker publishes the last will, which says `offline` too.
            let _ = self.connection.say_goodbye().await;
            return Start::Ordinary;
        };
        let has_hung_up = matches!(failure, Failure::Closed);
        match self.trial {
            Some(trial) if has_hung_up => {
                if !trial.is_suspect {
                    self.shared.notices().failed(&failure);
                }
                let event = self.shared.outbox().note_hangup(trial.message);
                self.shared.notices().event(event);
            }
            _ => self.shared.notices().failed(&failure),
        }
        if has_hung_up && !self.has_delivered {
            Start::WithTrial
        } else {
            Start::Ordinary
        }
    }

    async fn publish_until_closing(&mut self) -> Result<(), Failure> {
        let shared = self.shared;
        shared.outbox().repeat_all_availability();
        let mut next_heartbeat = Instant::now() + HEARTBEAT;
        loop {
            self.send_what_is_due()?;
            if self.in_flight.is_empty() && shared.outbox().is_closing() {
                return Ok(());
            }
            let is_waiting = !self.in_flight.is_empty();
            let deadline = self.waiting_since + ACKNOWLEDGE_TIME;
            tokio::select! {
                // What has arrived counts before any deadline, in case kmb itself was held up.
                biased;
                result = self.connection.transfer() => {
                    result.map_err(|_| Failure::Closed)?;
                    self.take_acknowledgements()?;
                }
                () = sleep_until(deadline), if is_waiting => {
                    return Err(Failure::Silent);
                }
                () = sleep_until(next_heartbeat) => {
                    next_heartbeat = Instant::now() + HEARTBEAT;
                    shared.outbox().repeat_availability(&shared.own_topic);
                    if self.waiting_since.elapsed() < HEARTBEAT || !is_waiting {
                        shared.notices().lasted();
                    }
                }
                () = shared.changed.notified() => {}
            }
        }
    }

    fn send_what_is_due(&mut self) -> Result<(), Failure> {
        let mut outbox = self.shared.outbox();
        while self.trial.is_none() && self.in_flight.len() < MOST_IN_FLIGHT {
            if let Some((topic, payload)) = outbox.take_availability() {
                self.publish(topic, Bytes::from_static(payload.as_bytes()), None)?;
                continue;
            }
            let on_the_way: Vec<u64> = self
                .in_flight
                .iter()
                .filter_map(|sent| sent.message)
                .collect();
            let Some(message) = outbox.next_message(&on_the_way) else {
                break;
            };
            let is_suspect = outbox.is_suspect(message);
            if is_suspect || (self.start == Start::WithTrial && !self.has_delivered) {
                if !self.in_flight.is_empty() {
                    break;
                }
                self.trial = Some(Trial {
                    message: message.number,
                    is_suspect,
                });
            }
            self.publish(
                message.topic.clone(),
                message.payload.clone(),
                Some(message.number),
            )?;
        }
        Ok(())
    }

    /// With no message number it is an availability, and retained.
    fn publish(
        &mut self,
        topic: String,
        payload: Bytes,
        message: Option<u64>,
    ) -> Result<(), Failure> {
        if self.in_flight.is_empty() {
            self.waiting_since = Instant::now();
        }
        let packet_id = self.free_packet_id();
        self.in_flight.push(InFlight { packet_id, message });
        let mut publish = Publish::from_bytes(topic, QoS::AtLeastOnce, payload);
        publish.pkid = packet_id;
        publish.retain = message.is_none();
        self.connection.send(&Packet::Publish(publish))
    }

    fn free_packet_id(&mut self) -> u16 {
        loop {
            self.last_packet_id = self.last_packet_id.wrapping_add(1);
            let id = self.last_packet_id;
            if id != 0 && self.in_flight.iter().all(|sent| sent.packet_id != id) {
                return id;
            }
        }
    }

    fn take_acknowledgements(&mut self) -> Result<(), Failure> {
        while let Some(packet) = self.connection.next_packet()? {
            let Packet::PubAck(ack) = packet else {
                continue;
            };
            let index = self
                .in_flight
                .iter()
                .position(|sent| sent.packet_id == ack.pkid);
            let Some(index) = index else {
                continue;
            };
            self.waiting_since = Instant::now();
            if let Some(number) = self.in_flight.remove(index).message {
                self.has_delivered = true;
                self.trial = None;
                let event = self.shared.outbox().acknowledge(number);
                let mut notices = self.shared.notices();
                notices.delivered();
                notices.event(event);
            }
        }
        Ok(())
    }
}
