//! Publishes to an MQTT broker. It subscribes to nothing, so the network can't reach the bus.
//!
//! rumqttc encodes the packets, but its event loop is not used: that forgets unacknowledged
//! messages with the connection, and stalls after acknowledgements that come out of order. Here a
//! message stays in the `outbox` until the broker has acknowledged it, and a `session` is one
//! connection, which leaves nothing behind.

mod broker;
mod certificate;
mod connection;
mod dial;
mod failure;
mod notices;
mod outbox;
mod publisher;
mod session;
mod tls;

pub use broker::{Broker, PASSWORD_VARIABLE};
pub use publisher::{Publisher, Settings};

#[cfg(test)]
mod tests;
