//! The bus itself: what it remembers, and opening and closing its port.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use super::handover::Handover;
use super::history::{Counters, History};
use super::intrusion::Intrusions;
use super::leftovers::Leftovers;
use super::liveness::Liveness;
use super::mbap::Session;
use super::options::{Direction, Options, Patience, Tracer};
use super::overheard::Overheard;
use super::own_bytes::OwnBytes;
use super::unanswered::Unanswered;
use super::waiting::Waiting;
use super::writing::Writing;
use crate::input::Problem;
use crate::link::{EarlyLink, HolderWatch, Line, Link, LinkError, Port, Priority, WriteLock};
use crate::map::exceptions::{Exceptions, Meaning};
use crate::map::{Model, catalogue};
use crate::modbus::{Exception, Slave};

/// Characters of silence that suit every known controller, until one is identified.
const USUAL_SILENCE: f64 = 4.0;
/// On a port that was opened early, the first request is due at once. It gets this long to leave
/// before the search for other programs competes with it for a core.
const REQUEST_LEAD: Duration = Duration::from_millis(1);

/// What lasts only while the port is open.
pub(super) struct Connection {
    pub link: Link,
    pub session: Session,
    pub liveness: Liveness,
    /// What was already waiting in a serial port when it was opened.
    pub backlog: Vec<u8>,
    /// The slaves that have been sent a request.
    pub asked: BTreeSet<Slave>,
    pub opened: Instant,
    /// Whether a try has waited out its timeout.
    pub has_timed_out: bool,
    handover: Option<Handover>,
}

/// How the line is set, and what it has shown of itself.
pub(super) struct LineState {
    pub settings: Line,
    /// Whether the adapter hears itself, once that is known.
    pub echo: Option<bool>,
    /// The end of the last byte, sent or received.
    pub quiet_since: Instant,
    pub response_time: Duration,
    /// The replies so far show that a character takes no longer than this.
    pub character_at_most: Duration,
    /// When the last try ended, or the port was opened.
    pub last_exchange: Instant,
    /// It gets no reply, so only this tells its echo from another master's request.
    pub last_broadcast: Vec<u8>,
    pub leftovers: Leftovers,
}

/// The signs that kmb is not alone on the line or the port.
#[derive(Default)]
pub(super) struct Others {
    pub overheard: Overheard,
    pub intrusions: Intrusions,
    pub holders: HolderWatch,
    /// What the user has yet to be told of them.
    pub notices: Vec<Problem>,
}

/// What is known of a gateway, from one connection to the next.
#[derive(Default)]
pub(super) struct GatewayState {
    pub own_bytes: OwnBytes,
    pub last_reconnection: Option<Instant>,
    /// While this is set, silence is no sign of a dead connection.
    pub is_silence_expected: bool,
    /// Whether it has ever passed on a reply.
    pub has_had_reply: bool,
}

pub struct Bus {
    pub tracer: Option<Tracer>,
    /// Told of an intrusion that no error names. Without it, see [`Self::take_notices`].
    pub on_notice: Option<fn(&Problem)>,
    /// Characters of silence between frames.
    pub silence: f64,
    pub(super) options: Options,
    pub(super) port: Port,
    pub(super) line: LineState,
    connection: Option<Connection>,
    slaves: BTreeMap<Slave, History>,
    pub(super) unanswered: Unanswered,
    pub(super) others: Others,
    pub(super) gateway: GatewayState,
    pub(super) writing: Writing,
    pub(super) waiting: Waiting,
    pub(super) is_shared: bool,
}

impl Bus {
    pub fn new(port: Port, line: Line, options: Options) -> Self {
        Self {
            tracer: None,
            on_notice: None,
            silence: USUAL_SILENCE,
            options,
            port,
            line: LineState {
                settings: line,
                echo: options.echo,
                quiet_since: Instant::now(),
                response_time: Duration::ZERO,
                character_at_most: Duration::MAX,
                last_exchange: Instant::now(),
                last_broadcast: Vec::new(),
                leftovers: Leftovers::default(),
            },
            connection: None,
            slaves: BTreeMap::new(),
            unanswered: Unanswered::default(),
            others: Others::default(),
            gateway: GatewayState::default(),
            writing: Writing::default(),
            waiting: Waiting::default(),
            is_shared: false,
        }
    }

    pub async fn open(&mut self, priority: Priority) -> Result<(), LinkError> {
        if self.connection.is_some() {
            return self.reconnect_if_closed().await;
        }
        if self.writing.is_intended {
            // Before connecting, since a gateway may take one client, or copy replies to all.
            self.take_write_lock().await?;
        }
        let link = Link::open(&self.port, self.line(), self.options.wait, priority).await?;
        self.take_over(link);
        Ok(())
    }

    /// Like [`Self::open`], for a serial port that is open already. Its time so far counts as
    /// silence only if it listened at the right line setting, and heard nothing.
    pub fn adopt(&mut self, early: EarlyLink) -> Result<(), LinkError> {
        let EarlyLink { mut link, opened } = early;
        let had_right_line = link.line() == self.line();
        if !had_right_line {
            link.set_line(self.line())?;
        }
        if let Port::Serial(path) = &self.port {
            self.others.holders.search_after(REQUEST_LEAD, path);
        }
        self.take_over(link);
        if had_right_line && self.connection()?.backlog.is_empty() {
            self.line.quiet_since = opened;
        }
        Ok(())
    }

    fn take_over(&mut self, mut link: Link) {
        let backlog = match self.port {
            Port::Serial(_) => link.take_waiting(),
            _ => Vec::new(),
        };
        // Whatever arrives from here on is heard, so the rest of this counts towards the silence.
        self.line.quiet_since = Instant::now();
        self.line.last_exchange = Instant::now();
        self.watch_for_holders();
        self.line.leftovers = Leftovers::default();
        self.writing.last_check = None;
        if self.port.is_gateway() {
            self.gateway.own_bytes.note_connection();
        }
        let mut handover = Handover::of(&self.port);
        if let Some(handover) = &mut handover
            && let Some(pending) = handover.take()
        {
            self.unanswered.inherit(pending);
        }
        self.connection = Some(Connection {
            link,
            session: Session::default(),
            liveness: Liveness::new(),
            backlog,
            asked: BTreeSet::new(),
            opened: Instant::now(),
            has_timed_out: false,
            handover,
        });
    }

    pub(super) fn is_open(&self) -> bool {
        self.connection.is_some()
    }

    pub(super) async fn take_write_lock(&mut self) -> Result<(), LinkError> {
        if self.writing.lock.is_none() {
            self.writing.lock = Some(WriteLock::take(&self.port, self.options.wait).await?);
        }
        Ok(())
    }

    pub(super) fn watch_for_holders(&mut self) {
        if let Port::Serial(path) = &self.port {
            self.others.holders.search_if_due(path);
        }
    }

    /// Lets other programs have the port.
    pub fn close(&mut self) {
        self.flush_session();
        if let Some(connection) = &self.connection
            && let Some(handover) = &connection.handover
        {
            handover.leave(&self.unanswered.pending());
        }
        self.connection = None;
        self.writing.lock = None;
    }

    /// The patience that the user chose.
    pub fn patience(&self) -> Patience {
        self.options.patience
    }

    /// Refuses every write from now on.
    pub fn forbid_writes(&mut self) {
        self.options.read_only = true;
    }

    pub fn port(&self) -> &Port {
        &self.port
    }

    pub fn line(&self) -> Line {
        self.line.settings
    }

    /// `None` behind a gateway, whose settings kmb doesn't know.
    pub fn known_line(&self) -> Option<Line> {
        if self.port.has_line_settings() {
            Some(self.line())
        } else {
            None
        }
    }

    /// ` at 38400 8N1` for a message, or nothing behind a gateway.
    pub fn at_line(&self) -> String {
        match self.known_line() {
            Some(line) => format!(" at {line}"),
            None => String::new(),
        }
    }

    pub fn set_line(&mut self, line: Line) -> Result<(), LinkError> {
        if line == self.line() {
            return Ok(());
        }
        self.line.settings = line;
        self.line.quiet_since = self.line.quiet_since.max(Instant::now());
        let Some(connection) = &mut self.connection else {
            return Ok(());
        };
        let result = connection.link.set_line(line);
        self.drop_link_on_error(result)
    }

    /// Whether the adapter hears itself, once that is known.
    pub fn echo(&self) -> Option<bool> {
        self.line.echo
    }

    /// From the start of the last answered request to the end of its reply.
    pub fn response_time(&self) -> Duration {
        self.line.response_time
    }

    pub fn counters(&self, slave: Slave) -> Counters {
        match self.slaves.get(&slave) {
            Some(history) => history.counters,
            None => Counters::default(),
        }
    }

    /// Drops the wider gap that a slave may have earned, for a caller that is measuring it.
    pub fn forget_pace(&mut self, slave: Slave) {
        self.history(slave).pace = Default::default();
    }

    pub fn take_overheard(&mut self) -> Overheard {
        let mut overheard = std::mem::take(&mut self.others.overheard);
        overheard.excuse(|piece| self.is_gateways_own(piece));
        overheard
    }

    /// The last bytes that came and were no usable reply.
    pub fn take_last_unusable(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.others.overheard.last_unusable)
    }

    /// Says whose exceptions a slave gives. With no model, they may be any maker's.
    pub fn expect_model(&mut self, slave: Slave, model: Option<&Model>) {
        self.history(slave).exceptions = model.map(|model| model.exceptions.clone());
    }

    pub(super) fn exceptions(&self, slave: Slave) -> Arc<Exceptions> {
        if let Some(history) = self.slaves.get(&slave)
            && let Some(exceptions) = &history.exceptions
        {
            return exceptions.clone();
        }
        catalogue::unidentified_exceptions()
    }

    pub(super) fn explain(&self, slave: Slave, code: Exception) -> Meaning {
        self.exceptions(slave).explain(code)
    }

    pub(super) fn history(&mut self, slave: Slave) -> &mut History {
        self.slaves.entry(slave).or_default()
    }

    /// Modbus TCP numbers its transactions, so it has neither echo nor stale replies to fear.
    pub(super) fn has_transaction_ids(&self) -> bool {
        matches!(self.port, Port::ModbusTcp(_))
    }

    pub(super) fn connection(&mut self) -> Result<&mut Connection, LinkError> {
        match &mut self.connection {
            Some(connection) => Ok(connection),
            None => Err(LinkError::Unplugged {
                port: self.port.to_string(),
            }),
        }
    }

    pub(super) async fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        let result = self.connection()?.link.write(bytes).await;
        self.drop_link_on_error(result)
    }

    /// Listens without sending. Returns the first bytes to arrive, or none by the deadline.
    pub async fn listen(&mut self, deadline: Instant) -> Result<Vec<u8>, LinkError> {
        let backlog = std::mem::take(&mut self.connection()?.backlog);
        if !backlog.is_empty() {
            return Ok(backlog);
        }
        let result = self.connection()?.link.read(deadline).await;
        self.note_arrival(result)
    }

    /// Like [`Self::listen`], but never much past the deadline.
    pub(super) async fn listen_exactly(&mut self, deadline: Instant) -> Result<Vec<u8>, LinkError> {
        let result = self.connection()?.link.read_exactly_until(deadline).await;
        self.note_arrival(result)
    }

    pub(super) fn take_waiting(&mut self) -> Result<Vec<u8>, LinkError> {
        let connection = self.connection()?;
        let bytes = connection.link.take_waiting();
        if let Err(error) = connection.link.check_not_closed() {
            connection.liveness.note_closed(&error);
        }
        self.note_arrival(Ok(bytes))
    }

    fn note_arrival(&mut self, result: Result<Vec<u8>, LinkError>) -> Result<Vec<u8>, LinkError> {
        let bytes = self.drop_link_on_error(result)?;
        if !bytes.is_empty() {
            self.gateway.own_bytes.note_arrival(&bytes);
            self.line.quiet_since = Instant::now();
        }
        Ok(bytes)
    }

    /// What is plugged in next may be another adapter, so its echo is unknown again.
    fn drop_link_on_error<T>(&mut self, result: Result<T, LinkError>) -> Result<T, LinkError> {
        let Err(error) = &result else {
            return result;
        };
        if self.port.is_gateway() {
            // All but the socket is kept for the next connection.
            self.connection()?.liveness.note_closed(error);
        } else {
            self.connection = None;
            self.line.echo = self.options.echo;
        }
        result
    }

    /// The meaning is worked out only if someone is tracing.
    pub(super) fn trace(&self, way: Direction, bytes: &[u8], meaning: impl FnOnce() -> String) {
        if let Some(tracer) = self.tracer {
            tracer(way, bytes, &meaning());
        }
    }
}

impl Drop for Bus {
    fn drop(&mut self) {
        self.close();
    }
}
