//! Publishes to an MQTT broker. It subscribes to nothing, so nothing from the network reaches the bus.

use std::collections::{BTreeMap, VecDeque};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rumqttc::{
    AsyncClient, Event, EventLoop, LastWill, MqttOptions, Outgoing, Packet, QoS, TlsConfiguration,
    Transport,
};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};

use crate::input::{Invalid, invalid, words};
use crate::modbus::Slave;

pub const PASSWORD_VARIABLE: &str = "KMB_MQTT_PASSWORD";
/// What waits for the broker at most. Beyond it, the oldest messages go.
const QUEUE_BYTES: usize = 2 * 1024 * 1024;
/// What is handed to the client at a time, beyond the queue.
const IN_FLIGHT: u16 = 8;
const FAREWELL_TIME: Duration = Duration::from_secs(2);

/// `mqtt[s]://[USER@]HOST[:PORT][/PREFIX]`
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Broker {
    pub is_tls: bool,
    pub user: Option<String>,
    pub host: String,
    pub port: u16,
    pub prefix: String,
}

impl Broker {
    /// The errors never repeat the URL, in case it holds a password.
    pub fn parse(url: &str) -> Result<Self, Invalid> {
        let malformed = |part: &str| {
            invalid!(
                "the MQTT URL has no usable {part}. Write mqtt://[USER@]HOST[:PORT][/PREFIX], or mqtts:// for TLS."
            )
        };
        let (scheme, rest) = url.split_once("://").ok_or_else(|| malformed("scheme"))?;
        let is_tls = words::one_of("", scheme, &[("mqtt", false), ("mqtts", true)])
            .map_err(|_| malformed("scheme"))?;
        let (user, rest) = rest
            .rsplit_once('@')
            .map_or((None, rest), |(user, rest)| (Some(user), rest));
        if user.is_some_and(|user| user.contains(':')) {
            return Err(invalid!(
                "the MQTT URL has a password, which other users of this computer could see. Put it in {PASSWORD_VARIABLE} instead."
            ));
        }
        let (address, prefix) = rest.split_once('/').unwrap_or((rest, ""));
        let (host, port) = match address.rsplit_once(':').filter(|_| !address.ends_with(']')) {
            Some((host, port)) => (host, port.parse().map_err(|_| malformed("port"))?),
            None => (address, if is_tls { 8883 } else { 1883 }),
        };
        let prefix = Some(prefix.trim_end_matches('/'))
            .filter(|prefix| !prefix.is_empty())
            .unwrap_or("kmb");
        if host.is_empty() || host.contains(|c: char| !c.is_ascii_graphic()) {
            return Err(malformed("host"));
        } else if prefix.len() > 200
            || prefix.starts_with('$')
            || prefix.contains(|c: char| c.is_control() || "+#?".contains(c))
        {
            return Err(malformed(
                "topic prefix (it may not hold +, # or ?, or start with $)",
            ));
        }
        Ok(Self {
            is_tls,
            user: user.map(str::to_owned),
            host: host.to_owned(),
            port,
            prefix: prefix.to_owned(),
        })
    }

    fn transport(&self, authority: Option<&Path>) -> Result<Transport, Invalid> {
        let certificates = match authority {
            None if !self.is_tls => return Ok(Transport::Tcp),
            Some(_) if !self.is_tls => {
                return Err(invalid!(
                    "--mqtt-ca is for TLS, so the URL must begin with mqtts://"
                ));
            }
            None => rustls_native_certs::load_native_certs().certs,
            Some(path) => {
                let text = crate::input::encoding::read_file(path)?;
                CertificateDer::pem_slice_iter(text.as_bytes())
                    .flatten()
                    .collect()
            }
        };
        let mut roots = rustls::RootCertStore::empty();
        if roots.add_parsable_certificates(certificates).0 == 0 {
            return Err(invalid!(
                "found no certificate to trust. Give the broker's CA certificate in PEM form with --mqtt-ca FILE."
            ));
        }
        #[expect(
            deprecated,
            reason = "ring lacks post-quantum key exchange, but is far lighter to build than AWS-LC"
        )]
        let builder = rustls::ClientConfig::builder_with_provider(Arc::new(
            rustls::crypto::ring::default_provider(),
        ));
        let builder = builder
            .with_safe_default_protocol_versions()
            .map_err(|error| invalid!("cannot set up TLS: {error}"))?;
        let config = builder.with_root_certificates(roots).with_no_client_auth();
        Ok(Transport::Tls(TlsConfiguration::Rustls(Arc::new(config))))
    }
}

#[derive(Default)]
struct Outbox {
    is_connected: bool,
    /// Retained availability by topic, and whether the broker has been told.
    availability: BTreeMap<String, (bool, bool)>,
    queue: VecDeque<(String, String)>,
    queued_bytes: usize,
}

impl Outbox {
    fn set_available(&mut self, topic: String, is_online: bool) {
        if self
            .availability
            .get(&topic)
            .is_none_or(|known| known.0 != is_online)
        {
            self.availability.insert(topic, (is_online, false));
        }
    }

    fn push(&mut self, topic: String, payload: String) {
        self.queued_bytes += payload.len();
        self.queue.push_back((topic, payload));
        while self.queued_bytes > QUEUE_BYTES {
            self.pop();
        }
    }

    fn pop(&mut self) {
        self.queued_bytes -= self.queue.pop_front().map_or(0, |message| message.1.len());
    }

    /// Hands the client as much as it has room for.
    fn feed(&mut self, client: &AsyncClient) {
        if !self.is_connected {
            return;
        }
        for (topic, (is_online, is_told)) in
            self.availability.iter_mut().filter(|(_, state)| !state.1)
        {
            *is_told = client
                .try_publish(
                    topic,
                    QoS::AtLeastOnce,
                    true,
                    if *is_online { "online" } else { "offline" },
                )
                .is_ok();
        }
        while self.queue.front().is_some_and(|(topic, payload)| {
            client
                .try_publish(topic, QoS::AtLeastOnce, false, payload.as_bytes())
                .is_ok()
        }) {
            self.pop();
        }
    }

    fn is_drained(&self) -> bool {
        self.queue.is_empty() && self.availability.values().all(|state| state.1)
    }
}

fn lock(outbox: &Mutex<Outbox>) -> MutexGuard<'_, Outbox> {
    outbox.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Publisher {
    prefix: String,
    client: AsyncClient,
    outbox: Arc<Mutex<Outbox>>,
    connection: JoinHandle<()>,
}

impl Publisher {
    /// Connects in the background, and again after any loss. `tell` hears of each change once.
    pub fn start(
        broker: &Broker,
        password: Option<String>,
        authority: Option<&Path>,
        tell: fn(&str),
    ) -> Result<Self, Invalid> {
        let own_topic = format!("{}/availability", broker.prefix);
        let unique = jiff::Timestamp::now().subsec_nanosecond();
        let mut options = MqttOptions::new(
            format!("kmb{:x}x{unique:x}", std::process::id()),
            &broker.host,
            broker.port,
        );
        options
            .set_transport(broker.transport(authority)?)
            .set_keep_alive(Duration::from_secs(20))
            .set_inflight(IN_FLIGHT);
        options
            .set_max_packet_size(10 * 1024, QUEUE_BYTES)
            .set_last_will(LastWill::new(&own_topic, "offline", QoS::AtLeastOnce, true));
        match (&broker.user, password) {
            (Some(user), password) => {
                options.set_credentials(user, password.unwrap_or_default());
            }
            (None, Some(_)) => {
                return Err(invalid!(
                    "{PASSWORD_VARIABLE} is set, but the URL names no user. Write mqtt://USER@HOST."
                ));
            }
            (None, None) => {}
        }
        let (client, events) = AsyncClient::new(options, IN_FLIGHT.into());
        let outbox = Arc::new(Mutex::new(Outbox::default()));
        lock(&outbox).set_available(own_topic, true);
        let connection = tokio::spawn(stay_connected(
            events,
            client.clone(),
            outbox.clone(),
            format!("{}:{}", broker.host, broker.port),
            tell,
        ));
        Ok(Self {
            prefix: broker.prefix.clone(),
            client,
            outbox,
            connection,
        })
    }

    /// Never waits, so that the broker can't hold up polling.
    pub fn publish(&self, slave: Slave, is_up: bool, json: String) {
        let mut outbox = lock(&self.outbox);
        outbox.set_available(format!("{}/{slave}/availability", self.prefix), is_up);
        outbox.push(format!("{}/{slave}/state", self.prefix), json);
        outbox.feed(&self.client);
    }

    /// Marks everything offline, since a clean goodbye cancels the last will.
    pub async fn stop(self) {
        let farewell = async {
            lock(&self.outbox)
                .availability
                .values_mut()
                .for_each(|state| *state = (false, false));
            loop {
                lock(&self.outbox).feed(&self.client);
                if !lock(&self.outbox).is_connected {
                    return;
                } else if lock(&self.outbox).is_drained() {
                    break;
                }
                sleep(Duration::from_millis(10)).await;
            }
            if self.client.disconnect().await.is_ok() {
                let _ = self.connection.await;
            }
        };
        // Failing that, the broker publishes the last will.
        let _ = timeout(FAREWELL_TIME, farewell).await;
    }
}

async fn stay_connected(
    mut events: EventLoop,
    client: AsyncClient,
    outbox: Arc<Mutex<Outbox>>,
    broker: String,
    tell: fn(&str),
) {
    let (mut failures, mut is_leaving) = (0u32, false);
    loop {
        match events.poll().await {
            Ok(Event::Incoming(Packet::ConnAck(_))) => {
                tell(&format!("connected to the MQTT broker at {broker}"));
                failures = 0;
                let mut outbox = lock(&outbox);
                outbox.is_connected = true;
                outbox
                    .availability
                    .values_mut()
                    .for_each(|state| state.1 = false);
            }
            // The broker closes the connection once it has read everything.
            Ok(Event::Outgoing(Outgoing::Disconnect)) => is_leaving = true,
            Ok(_) => {}
            Err(_) if is_leaving => return,
            Err(error) => {
                lock(&outbox).is_connected = false;
                if failures == 0 {
                    tell(&format!(
                        "no connection to the MQTT broker at {broker}: {error}.\nCheck the URL, {PASSWORD_VARIABLE} and, for TLS, --mqtt-ca. kmb keeps trying."
                    ));
                }
                sleep(Duration::from_millis(250 << failures.min(4))).await;
                failures = failures.saturating_add(1);
            }
        }
        lock(&outbox).feed(&client);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn urls_are_read_and_passwords_never_repeated() {
        let broker = Broker::parse("mqtts://site@broker.example/fleet/north/").unwrap();
        assert_eq!(
            (
                broker.is_tls,
                broker.user.as_deref(),
                broker.port,
                broker.prefix.as_str()
            ),
            (true, Some("site"), 8883, "fleet/north")
        );
        assert_eq!(Broker::parse("mqtt://[::1]").unwrap().port, 1883);
        for url in [
            "mqtt://me:secret@host",
            "mqtt://me:sec/ret@host",
            "http://me:secret@host",
            "mqtt://me:secret",
            "mqtt://host/secret/#",
        ] {
            assert!(
                !Broker::parse(url)
                    .unwrap_err()
                    .to_string()
                    .contains("secret"),
                "{url}"
            );
        }
    }

    #[test]
    fn the_queue_is_bounded_and_keeps_the_newest() {
        let mut outbox = Outbox::default();
        for number in 0..1000 {
            outbox.push(number.to_string(), "x".repeat(10_000));
        }
        assert_eq!(outbox.queue.len(), QUEUE_BYTES / 10_000);
        assert_eq!(outbox.queue.back().unwrap().0, "999");
    }
}
