//! Tells the user of each trouble with the broker once, however often it recurs.

use std::time::Duration;

use super::broker::Broker;
use super::failure::Failure;
use super::outbox::{Event, QUEUE_BYTES};
use crate::input::Problem;
use crate::input::words::counted;

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(4);
/// After this many connections that did not last, only one that lasts ends the outage.
const MOST_BRIEF_CONNECTIONS: u32 = 2;

pub type Tell = Box<dyn Fn(&str) + Send>;

pub struct Notices {
    broker: Broker,
    tell: Tell,
    is_announced: bool,
    /// The causes that have been told in this outage.
    told: Vec<String>,
    /// Connections that were announced since one last lasted.
    brief_connections: u32,
    pause: Duration,
}

impl Notices {
    pub fn new(broker: Broker, tell: Tell) -> Self {
        Self {
            broker,
            tell,
            is_announced: false,
            told: Vec::new(),
            brief_connections: 0,
            pause: FIRST_PAUSE,
        }
    }

    /// The broker has acknowledged a state message.
    pub fn delivered(&mut self) {
        if !self.is_announced && self.brief_connections < MOST_BRIEF_CONNECTIONS {
            self.brief_connections += 1;
            self.announce();
        }
    }

    /// The connection has lasted a while.
    pub fn lasted(&mut self) {
        self.brief_connections = 0;
        if !self.is_announced {
            self.announce();
        }
        self.pause = FIRST_PAUSE;
    }

    fn announce(&mut self) {
        self.is_announced = true;
        self.told.clear();
        self.pause = FIRST_PAUSE;
        (self.tell)(&format!("connected to the MQTT broker at {}", self.broker));
    }

    pub fn failed(&mut self, failure: &Failure) {
        self.is_announced = false;
        let problem = failure.problem(&self.broker);
        if self.told.contains(&problem.cause) {
            return;
        }
        self.told.push(problem.cause.clone());
        let problem = problem
            .about(format!(
                "no connection to the MQTT broker at {}",
                self.broker
            ))
            .advise("kmb keeps trying.");
        (self.tell)(&problem.to_string());
    }

    /// How long to wait before connecting again. It grows while an outage lasts.
    pub fn next_pause(&mut self) -> Duration {
        let pause = self.pause;
        self.pause = LONGEST_PAUSE.min(2 * pause);
        pause
    }

    pub fn event(&self, event: Option<Event>) {
        let problem = match event {
            None => return,
            Some(Event::Refused { topic, size }) => Problem::new(
                format!(
                    "the MQTT broker hangs up on a message of {size} bytes for {topic}: most \
                     likely that is too large for its packet size limit"
                ),
                "Use --mqtt-payload compact, export fewer points, or raise the limit \
                 (max_packet_size in mosquitto). Else check that this user may publish there. \
                 kmb tries that topic again about once a minute.",
            ),
            Some(Event::AcceptedAgain { topic }) => {
                Problem::without_advice(format!("the MQTT broker accepts {topic} again"))
            }
            Some(Event::Overflowed) => Problem::new(
                format!(
                    "{} MiB of messages wait for the MQTT broker, so the oldest are being dropped",
                    QUEUE_BYTES / (1024 * 1024)
                ),
                "With --mqtt-payload compact or a longer --interval, the queue lasts longer.",
            ),
        };
        (self.tell)(&problem.to_string());
    }

    pub fn undelivered(&self, count: usize) {
        if count > 0 {
            let messages = counted(count, "message");
            (self.tell)(&format!(
                "stopped with {messages} not acknowledged by the MQTT broker"
            ));
        }
    }
}
