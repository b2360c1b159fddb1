//! The controller under test: reading it between other programs' turns, and writing to it.

use std::sync::Arc;

use tokio::time::Instant;

use super::host::Host;
use super::state::State;
use crate::bus::{Bus, BusError};
use crate::device::{Basis, Device, DeviceError, Identity, Plan, Snapshot};
use crate::input::Problem;
use crate::link::Priority;
use crate::map::{Model, Point, Scope, select};
use crate::monitor::Sample;

pub struct Controller {
    pub bus: Bus,
    pub device: Device,
    is_forced: bool,
    /// Whether it has answered every time since its identity was last checked.
    is_known: bool,
    /// Those of the log come first.
    points: Vec<Arc<Point>>,
    logged: usize,
}

/// One round of readings.
pub struct Poll {
    pub sample: Sample,
    pub state: State,
}

impl Controller {
    /// `is_forced` is `--force`.
    pub fn new(bus: Bus, device: Device, is_forced: bool) -> Self {
        Self {
            bus,
            device,
            is_forced,
            is_known: false,
            points: Vec::new(),
            logged: 0,
        }
    }

    pub fn model(&self) -> Arc<Model> {
        self.device.model.clone()
    }

    /// The first identity check. Each later one must find the same controller.
    pub(super) async fn authorize(&mut self) -> Result<(), DeviceError> {
        let scope = self.scope();
        let device = &mut self.device;
        device
            .authorize(&mut self.bus, scope, self.is_forced)
            .await?;
        self.is_known = true;
        let mut points = select::any_of(&device.model, &["report"]);
        self.logged = points.len();
        points.extend(device.model.exercise.watched());
        self.points = points;
        Ok(())
    }

    fn scope(&self) -> Scope {
        match &self.device.model.exercise.start {
            Some(start) if start.key.is_some() => Scope::Commands,
            _ => Scope::Mode,
        }
    }

    /// Has its identity checked afresh at the next poll.
    pub(super) fn doubt_identity(&mut self) {
        self.is_known = false;
    }

    /// While nobody watched, a cable may have moved to another set of the same model.
    async fn recognize(&mut self) -> Result<(), DeviceError> {
        let (slave, scope) = (self.device.slave, self.scope());
        let mut found = if self.device.basis == Basis::Named {
            Device::named(slave, self.model())
        } else {
            let line = self.bus.line();
            Device::identify(&mut self.bus, slave, &[line]).await?
        };
        if self.device.identity.is_some() {
            // Even with --force, it must give the serial number that it gave before.
            found.verify(&mut self.bus).await?;
        }
        found
            .authorize(&mut self.bus, scope, self.is_forced)
            .await?;
        if found.model.id != self.device.model.id || serial(&found) != serial(&self.device) {
            return Err(DeviceError::Refused(Problem::new(
                format!(
                    "slave {slave} is now another controller: {}, where the test began on {}",
                    describe(&found),
                    describe(&self.device)
                ),
                "Put the cable back on the set under test.",
            )));
        }
        self.device = found;
        self.is_known = true;
        Ok(())
    }

    /// Reads it, and leaves the port open. What fails is unread, and the sample says why.
    pub(super) async fn poll(&mut self, priority: Priority) -> Poll {
        let mut snapshot = match self.read(priority).await {
            Ok(snapshot) => snapshot,
            Err(error) => Snapshot {
                failure: Some(error),
                ..Snapshot::unread(self.device.slave, &self.device.model, &self.points)
            },
        };
        let state = State::of(&snapshot);
        self.is_known &= state.is_whole;
        snapshot.readings.truncate(self.logged);
        let identity = if snapshot.has_any_value() {
            self.device.identity.clone()
        } else {
            None
        };
        let sample = Sample {
            slave: snapshot.slave,
            time: snapshot.time.zoned(),
            identity,
            trouble: snapshot.failure.clone(),
            counters: self.bus.counters(snapshot.slave),
            snapshot: Some(snapshot),
        };
        Poll { sample, state }
    }

    async fn read(&mut self, priority: Priority) -> Result<Snapshot, DeviceError> {
        self.bus.open(priority).await.map_err(BusError::Link)?;
        if !self.is_known {
            self.recognize().await?;
        }
        let start = Instant::now();
        let (bus, device) = (&mut self.bus, &mut self.device);
        let snapshot = device.read_unless_silent(bus, &self.points, 1).await;
        if snapshot.has_any_value() {
            bus.listen_for_second_reply()
                .await
                .map_err(BusError::Link)?;
            bus.vouch_for(device.slave, start).await?;
        }
        Ok(snapshot)
    }

    /// Sends a plan once, reads it back, and has it audited.
    pub(super) async fn write(
        &mut self,
        plan: &mut Plan,
        key: Option<&Point>,
        host: &mut impl Host,
        should_stop: impl Fn(u8) -> bool,
    ) -> Result<(), DeviceError> {
        let is_stopped = || should_stop(host.signals());
        let result = self
            .device
            .execute_until(&mut self.bus, plan, is_stopped)
            .await;
        host.audit(&self.bus, &self.device, plan, key, &result);
        result
    }
}

fn serial(device: &Device) -> Option<&str> {
    let identity: &Identity = device.identity.as_ref()?;
    identity.serial_number.as_deref()
}

fn describe(device: &Device) -> String {
    match serial(device) {
        Some(serial) => format!("{} {serial}", device.model.name),
        None => device.model.name.clone(),
    }
}
