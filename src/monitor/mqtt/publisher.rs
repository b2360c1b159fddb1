//! Takes each cycle's messages, and keeps a connection to the broker in the background.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rumqttc::{Connect, LastWill, QoS};
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};

use super::broker::{Broker, PASSWORD_VARIABLE};
use super::connection::Connection;
use super::dial::{Dial, Network};
use super::notices::{Notices, Tell};
use super::session::{KEEP_ALIVE_SECONDS, Session, Shared, Start};
use crate::input::{Invalid, invalid};
use crate::modbus::Slave;

const FAREWELL_TIME: Duration = Duration::from_secs(2);
const HASH: crc::Crc<u64> = crc::Crc::<u64>::new(&crc::CRC_64_XZ);

pub struct Settings<'a> {
    pub broker: Broker,
    pub password: Option<String>,
    /// A file of certificates to trust, in place of the system's.
    pub trusted: Option<&'a Path>,
    /// Text that is the same after a restart, and differs from that of any other exporter which
    /// shares the prefix.
    pub source: String,
}

pub struct Publisher {
    prefix: String,
    shared: Arc<Shared>,
    connection: JoinHandle<()>,
}

impl Publisher {
    /// Connects in the background, and again after any loss. `tell` hears of each change once.
    pub fn start(settings: Settings, tell: Tell) -> Result<Self, Invalid> {
        let network = Network::new(&settings.broker, settings.trusted)?;
        Self::start_with(network, settings, tell)
    }

    pub(super) fn start_with(
        dial: impl Dial,
        settings: Settings,
        tell: Tell,
    ) -> Result<Self, Invalid> {
        let prefix = settings.broker.prefix.clone();
        let own_topic = format!("{prefix}/availability");
        let login = login(&settings, &own_topic)?;
        let shared = Arc::new(Shared::new(own_topic, Notices::new(settings.broker, tell)));
        Ok(Self {
            prefix,
            connection: tokio::spawn(stay_connected(dial, login, shared.clone())),
            shared,
        })
    }

    /// Never waits, so that the broker can't hold up polling.
    pub fn publish(&self, slave: Slave, is_up: bool, payload: String) {
        let mut outbox = self.shared.outbox();
        outbox.set_available(&format!("{}/{slave}/availability", self.prefix), is_up);
        let event = outbox.push(format!("{}/{slave}/state", self.prefix), payload);
        drop(outbox);
        self.shared.notices().event(event);
        self.shared.changed.notify_one();
    }

    /// Marks everything offline, and sends what is left for as long as a person will wait.
    pub async fn stop(mut self) {
        self.shared.outbox().close();
        self.shared.changed.notify_one();
        // Failing that, the broker publishes the last will.
        let _ = timeout(FAREWELL_TIME, &mut self.connection).await;
        let waiting = self.shared.outbox().waiting();
        self.shared.notices().undelivered(waiting);
    }
}

impl Drop for Publisher {
    fn drop(&mut self) {
        self.connection.abort();
    }
}

fn login(settings: &Settings, own_topic: &str) -> Result<Connect, Invalid> {
    // The same id each time makes the broker end a dead connection of ours before it takes the
    // new one, so that the old last will comes before the new `online`.
    let identity = format!("{}\n{}", settings.broker.prefix, settings.source);
    let mut login = Connect::new(format!("kmb{:016x}", HASH.checksum(identity.as_bytes())));
    login.keep_alive = KEEP_ALIVE_SECONDS;
    let is_retained = true;
    login.last_will = Some(LastWill::new(
        own_topic,
        "offline",
        QoS::AtLeastOnce,
        is_retained,
    ));
    match (&settings.broker.user, &settings.password) {
        (Some(user), password) => {
            login.set_login(user.as_str(), password.as_deref().unwrap_or_default());
        }
        (None, Some(_)) => {
            return Err(
                invalid!("{PASSWORD_VARIABLE} is set, but the URL names no user")
                    .advise("Write mqtt://USER@HOST."),
            );
        }
        (None, None) => {}
    }
    Ok(login)
}

async fn stay_connected(dial: impl Dial, login: Connect, shared: Arc<Shared>) {
    let mut start = Start::Ordinary;
    loop {
        match Connection::open(&dial, &login).await {
            Ok(connection) => start = Session::new(connection, &shared, start).run().await,
            Err(failure) => shared.notices().failed(&failure),
        }
        let pause = shared.notices().next_pause();
        tokio::select! {
            () = sleep(pause) => {}
            () = until_closing(&shared) => return,
        }
    }
}

async fn until_closing(shared: &Shared) {
    while !shared.outbox().is_closing() {
        shared.changed.notified().await;
    }
}
