//! A simulated controller with a script in front of it: a person at the panel, or a bad gateway.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use jiff::civil::DateTime;
use tokio::time::Instant;

use crate::bus::{Bus, Options};
use crate::device::{Device, DeviceError, Plan, find_command};
use crate::link::{Line, Peer, Port, Priority};
use crate::map::{Mode, Scope, select};
use crate::modbus::{Request, Slave, Span, Table, frame};
use crate::sim::Wire;
use crate::testing::Rig;

pub const NONE: [&str; 0] = [];

/// What becomes of a write.
#[derive(Clone, Copy)]
pub enum Fate {
    CarriedOut,
    /// Acknowledged, and no more.
    Ignored,
    CarriedOutWith(u8),
    DroppedWith(u8),
}

/// The controller's memory, by literal address.
pub struct Panel<'a>(&'a mut Wire);

impl Panel<'_> {
    pub fn set(&mut self, table: Table, address: u16, word: u16) {
        let image = &mut self.0.controller().machine.image;
        image.put(Span::single(table, address), &[word]);
    }
}

/// Sees each write, as in `write hr 6 = 20`, before the controller does.
type Script = Box<dyn FnMut(&str, &mut Panel) -> Fate + Send>;

struct Scripted {
    wire: Wire,
    script: Script,
    heard: Vec<Request>,
    reply: Option<(Instant, Vec<u8>)>,
    clock: Option<Box<dyn Fn() -> DateTime + Send>>,
}

impl Peer for Scripted {
    fn hear(&mut self, bytes: &[u8], _: Option<Line>, now: Instant) {
        let request = Request::parse(frame::pdu(bytes));
        let mut fate = Fate::CarriedOut;
        if request.writes() {
            fate = (self.script)(&request.to_string(), &mut Panel(&mut self.wire));
        }
        let exception = |code| Some(vec![request.function() | 0x80, code]);
        let mut pdu = match fate {
            Fate::CarriedOut => self.wire.controller().answer(&request, now),
            Fate::Ignored => request.acknowledgement(),
            Fate::DroppedWith(code) => exception(code),
            Fate::CarriedOutWith(code) => {
                self.wire.controller().answer(&request, now);
                exception(code)
            }
        };
        if let Some(clock) = &self.clock
            && request.to_string() == "read hr 20-22"
        {
            let time = clock();
            let fields = [
                time.weekday().to_monday_one_offset(),
                time.hour(),
                time.minute(),
            ];
            let words = fields.map(|field| field as u16);
            pdu = Some([vec![3, 6], frame::pack_words(&words)].concat());
        }
        let due = now + Duration::from_millis(20);
        self.reply = pdu.map(|pdu| (due, frame::build(Slave(1), &pdu)));
        self.heard.push(request);
    }

    fn next_output(&self) -> Option<Instant> {
        Some(self.reply.as_ref()?.0)
    }

    fn take_output(&mut self, now: Instant) -> Vec<u8> {
        match self.reply.take_if(|(due, _)| *due <= now) {
            Some((_, bytes)) => bytes,
            None => Vec::new(),
        }
    }
}

pub struct Bench {
    pub bus: Bus,
    pub device: Device,
    peer: Arc<Mutex<Scripted>>,
}

impl Bench {
    pub async fn new(
        slave: &str,
        script: impl FnMut(&str, &mut Panel) -> Fate + Send + 'static,
    ) -> Self {
        let wire = Rig::wire_of(slave);
        let model = wire.specs().next().unwrap().model.clone();
        let peer = Arc::new(Mutex::new(Scripted {
            wire,
            script: Box::new(script),
            heard: Vec::new(),
            reply: None,
            clock: None,
        }));
        let line = Line::plain(model.protocol.baud);
        let mut bus = Bus::new(Port::Simulated(peer.clone()), line, Options::default());
        bus.open(Priority::High).await.unwrap();
        let mut device = Device::named(Slave(1), model);
        let authorized = device.authorize(&mut bus, Scope::Settings, false).await;
        authorized.unwrap();
        Self { bus, device, peer }
    }

    /// Every write meets the same fate.
    pub async fn always(slave: &str, fate: Fate) -> Self {
        Self::new(slave, move |_, _| fate).await
    }

    /// A person changes a register now.
    pub fn set(&self, table: Table, address: u16, word: u16) {
        Panel(&mut self.peer.lock().unwrap().wire).set(table, address, word);
    }

    /// Gives an ATS-245 a clock that no write moves, and that runs on the paused time.
    pub fn keep_clock(&self, clock: impl Fn() -> DateTime + Send + 'static) {
        self.peer.lock().unwrap().clock = Some(Box::new(clock));
    }

    pub fn writes(&self) -> Vec<String> {
        let heard = &self.peer.lock().unwrap().heard;
        let writes = heard.iter().filter(|request| request.writes());
        writes.map(Request::to_string).collect()
    }

    /// True from the moment that this many writes have been heard, like a signal.
    pub fn signal_after(&self, writes: usize) -> impl Fn() -> bool + use<> {
        let peer = self.peer.clone();
        move || {
            let heard = &peer.lock().unwrap().heard;
            heard.iter().filter(|request| request.writes()).count() >= writes
        }
    }

    pub async fn plan_write(&mut self, pairs: &[&str]) -> Plan {
        let mut values = Vec::new();
        for pair in pairs {
            let (name, text) = pair.split_once('=').unwrap();
            let point = select::named(&self.device.model, name).unwrap();
            values.push((point.clone(), point.accept(text).unwrap()));
        }
        self.device
            .plan_write(&mut self.bus, &values)
            .await
            .unwrap()
    }

    pub async fn plan_mode(&mut self, mode: Mode) -> Plan {
        self.device.plan_mode(&mut self.bus, mode).await.unwrap()
    }

    pub async fn plan_press(&mut self, key: &str, on: Option<bool>) -> Result<Plan, DeviceError> {
        let point = find_command(&self.device.model, key).unwrap();
        self.device.plan_press(&mut self.bus, &point, on).await
    }

    pub async fn press(&mut self, key: &str, on: Option<bool>) -> Result<Plan, DeviceError> {
        let mut plan = self.plan_press(key, on).await?;
        self.execute(&mut plan).await?;
        Ok(plan)
    }

    pub async fn execute(&mut self, plan: &mut Plan) -> Result<(), DeviceError> {
        self.device.execute(&mut self.bus, plan).await
    }
}

/// The message of an error that must be "unconfirmed".
#[track_caller]
pub fn unconfirmed<T: std::fmt::Debug>(result: Result<T, DeviceError>) -> String {
    match result {
        Err(DeviceError::Unconfirmed(problem)) => problem.to_string(),
        other => panic!("not unconfirmed: {other:?}"),
    }
}

/// The message of an error that must be a refusal.
#[track_caller]
pub fn refused<T: std::fmt::Debug>(result: Result<T, DeviceError>) -> String {
    match result {
        Err(DeviceError::Refused(problem)) => problem.to_string(),
        other => panic!("not refused: {other:?}"),
    }
}
