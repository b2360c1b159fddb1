//! What the broker has yet to acknowledge.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use bytes::Bytes;
use tokio::time::Instant;

/// What waits for the broker at most. Beyond it, the oldest messages go.
pub const QUEUE_BYTES: usize = 2 * 1024 * 1024;
/// A message counts as refused once the broker has hung up on it alone this many times.
const HANGUPS_TO_REFUSAL: u32 = 3;
const FIRST_HOLD: Duration = Duration::from_secs(5);
const LONGEST_HOLD: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub struct Message {
    /// Counts up, so that a message is known again after a reconnection.
    pub number: u64,
    pub topic: String,
    pub payload: Bytes,
    hangups: u32,
}

struct Availability {
    is_online: bool,
    is_sent: bool,
}

/// A topic on which the broker hangs up. It is held back, so that the other topics can flow.
struct Refusal {
    size: usize,
    hold: Duration,
    until: Instant,
}

/// What the user should hear of.
#[derive(Debug, PartialEq, Eq)]
pub enum Event {
    Refused { topic: String, size: usize },
    AcceptedAgain { topic: String },
    Overflowed,
}

#[derive(Default)]
pub struct Outbox {
    /// Retained, by topic.
    availability: BTreeMap<String, Availability>,
    queue: VecDeque<Message>,
    queued_bytes: usize,
    next_number: u64,
    refusals: BTreeMap<String, Refusal>,
    /// True from the first message that was dropped until the queue is empty again.
    is_overflowing: bool,
    is_closing: bool,
}

impl Outbox {
    pub fn set_available(&mut self, topic: &str, is_online: bool) {
        if let Some(known) = self.availability.get(topic)
            && known.is_online == is_online
        {
            return;
        }
        let availability = Availability {
            is_online,
            is_sent: false,
        };
        self.availability.insert(topic.to_owned(), availability);
    }

    pub fn repeat_availability(&mut self, topic: &str) {
        if let Some(availability) = self.availability.get_mut(topic) {
            availability.is_sent = false;
        }
    }

    /// For a new connection: the broker may have restarted, or published the last will.
    pub fn repeat_all_availability(&mut self) {
        for availability in self.availability.values_mut() {
            availability.is_sent = false;
        }
    }

    /// The next retained topic to send, and its payload.
    pub fn take_availability(&mut self) -> Option<(String, &'static str)> {
        for (topic, availability) in &mut self.availability {
            if availability.is_sent {
                continue;
            }
            availability.is_sent = true;
            let payload = if availability.is_online {
                "online"
            } else {
                "offline"
            };
            return Some((topic.clone(), payload));
        }
        None
    }

    /// Marks everything offline, since a clean goodbye cancels the last will.
    pub fn close(&mut self) {
        self.is_closing = true;
        for availability in self.availability.values_mut() {
            availability.is_online = false;
            availability.is_sent = false;
        }
    }

    pub fn is_closing(&self) -> bool {
        self.is_closing
    }

    pub fn waiting(&self) -> usize {
        self.queue.len()
    }

    pub fn push(&mut self, topic: String, payload: String) -> Option<Event> {
        self.queued_bytes += payload.len();
        self.queue.push_back(Message {
            number: self.next_number,
            topic,
            // Without the string's spare room, which the limit does not count.
            payload: Bytes::copy_from_slice(payload.as_bytes()),
            hangups: 0,
        });
        self.next_number += 1;
        let mut event = None;
        while self.queued_bytes > QUEUE_BYTES {
            self.remove(0);
            if !self.is_overflowing {
                self.is_overflowing = true;
                event = Some(Event::Overflowed);
            }
        }
        event
    }

    /// The oldest message that may go out, besides those that are on their way.
    pub fn next_message(&self, on_the_way: &[u64]) -> Option<&Message> {
        let now = Instant::now();
        for message in &self.queue {
            let is_held = match self.refusals.get(&message.topic) {
                Some(refusal) => now < refusal.until,
                None => false,
            };
            if !is_held && !on_the_way.contains(&message.number) {
                return Some(message);
            }
        }
        None
    }

    /// Whether the broker has hung up on messages of this topic.
    pub fn is_suspect(&self, message: &Message) -> bool {
        self.refusals.contains_key(&message.topic)
    }

    pub fn acknowledge(&mut self, number: u64) -> Option<Event> {
        let message = self.remove(self.index_of(number)?)?;
        if self.queue.is_empty() {
            self.is_overflowing = false;
        }
        let refusal = self.refusals.get_mut(&message.topic)?;
        refusal.hold = FIRST_HOLD;
        // A smaller message says nothing about the size that was refused.
        if message.payload.len() < refusal.size {
            return None;
        }
        self.refusals.remove(&message.topic);
        Some(Event::AcceptedAgain {
            topic: message.topic,
        })
    }

    /// Notes that the broker hung up when this message alone was on its way. In MQTT 3.1.1 that is
    /// its only way to refuse one.
    pub fn note_hangup(&mut self, number: u64) -> Option<Event> {
        let index = self.index_of(number)?;
        let message = &mut self.queue[index];
        if let Some(refusal) = self.refusals.get_mut(&message.topic) {
            refusal.hold = LONGEST_HOLD.min(2 * refusal.hold);
            refusal.until = Instant::now() + refusal.hold;
            // The messages behind it may be small enough.
            self.remove(index);
            return None;
        }
        message.hangups += 1;
        if message.hangups < HANGUPS_TO_REFUSAL {
            return None;
        }
        let size = message.payload.len();
        let refusal = Refusal {
            size,
            hold: FIRST_HOLD,
            until: Instant::now() + FIRST_HOLD,
        };
        let topic = message.topic.clone();
        self.refusals.insert(topic.clone(), refusal);
        Some(Event::Refused { topic, size })
    }

    fn index_of(&self, number: u64) -> Option<usize> {
        self.queue
            .iter()
            .position(|message| message.number == number)
    }

    fn remove(&mut self, index: usize) -> Option<Message> {
        let message = self.queue.remove(index)?;
        self.queued_bytes -= message.payload.len();
        Some(message)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_queue_is_bounded_keeps_the_newest_and_says_so_once() {
        let mut outbox = Outbox::default();
        let mut events = Vec::new();
        for number in 0..1000 {
            events.extend(outbox.push(number.to_string(), "x".repeat(10_000)));
        }
        assert_eq!(events, [Event::Overflowed]);
        assert_eq!(outbox.waiting(), 209);
        assert_eq!(outbox.next_message(&[]).unwrap().topic, "791");
    }
}
