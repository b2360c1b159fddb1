//! What the unit tests share. They run on tokio's paused clock, so waiting costs no time.

use std::sync::{Arc, Mutex, MutexGuard};

use proptest::test_runner::{Config, RngSeed};

use crate::bus::{Bus, Counters, Options};
use crate::device::{Device, DeviceError, LocalTime, Plan};
use crate::link::{Line, Port, Priority};
use crate::map::{Model, Scope, catalogue, select};
use crate::modbus::Slave;
use crate::monitor::Sample;
use crate::sim::{Spec, Wire};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x4B4D42),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn model(id: &str) -> Arc<Model> {
    catalogue::find(id).unwrap()
}

pub fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace()
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}

/// A poll of these points of slave 1, at a fixed time.
pub async fn sample(slaves: &str, words: &[&str]) -> Sample {
    let mut rig = Rig::new(slaves).await;
    let mut device = rig.device();
    let points = select::any_of(&device.model, words);
    let mut snapshot = device.read(&mut rig.bus, &points).await;
    snapshot.time = LocalTime::fixed("2026-12-20T09:30:15.12+08:00[+08:00]");
    Sample {
        slave: snapshot.slave,
        time: snapshot.time.zoned(),
        trouble: snapshot.failure.clone(),
        snapshot: Some(snapshot),
        identity: None,
        counters: Counters::default(),
    }
}

/// A bus with simulated slaves on it, at the first one's factory baud rate.
pub struct Rig {
    pub bus: Bus,
    pub wire: Arc<Mutex<Wire>>,
}

impl Rig {
    pub async fn new(slaves: &str) -> Self {
        Self::with_options(slaves, Options::default()).await
    }

    pub async fn with_options(slaves: &str, options: Options) -> Self {
        let wire = Self::wire_of(slaves);
        let line = Line::plain(wire.specs().next().unwrap().model.protocol.baud);
        let wire = Arc::new(Mutex::new(wire));
        let mut bus = Bus::new(Port::Simulated(wire.clone()), line, options);
        bus.open(Priority::High).await.unwrap();
        Self { bus, wire }
    }

    pub fn wire_of(slaves: &str) -> Wire {
        let factory_line = |model: &Model| Line::plain(model.protocol.baud);
        let specs = Spec::parse_list(
            slaves,
            std::path::Path::new(""),
            &model("gc4k"),
            Slave(1),
            factory_line,
        );
        Wire::new(specs.unwrap()).unwrap()
    }

    pub fn wire(&self) -> MutexGuard<'_, Wire> {
        self.wire.lock().unwrap()
    }

    /// Slave 1, taken to be the model that it is.
    pub fn device(&self) -> Device {
        Device::named(Slave(1), self.wire().specs().next().unwrap().model.clone())
    }

    pub async fn authorized(&mut self) -> Device {
        let mut device = self.device();
        device
            .authorize(&mut self.bus, Scope::Settings, false)
            .await
            .unwrap();
        device
    }

    /// Every request that reached the slaves.
    pub fn heard(&self) -> Vec<String> {
        self.wire()
            .heard
            .iter()
            .map(|(_, request)| request.to_string())
            .collect()
    }

    pub fn writes(&self) -> Vec<String> {
        let mut writes = Vec::new();
        for (_, request) in &self.wire().heard {
            if request.writes() {
                writes.push(request.to_string());
            }
        }
        writes
    }

    pub async fn shown(&mut self, name: &str) -> String {
        let mut device = self.device();
        let points = select::any_of(&device.model, &[name]);
        let snapshot = device.read(&mut self.bus, &points).await;
        snapshot.readings[0].show()
    }

    /// Checks and writes `name=value` pairs, as `kmb write` does.
    pub async fn write(&mut self, pairs: &[&str]) -> Result<Plan, DeviceError> {
        let mut device = self.authorized().await;
        let mut values = Vec::new();
        for pair in pairs {
            let (name, text) = pair.split_once('=').unwrap();
            let point = select::named(&device.model, name)?;
            values.push((point.clone(), point.accept(text)?));
        }
        let mut plan = device.plan_write(&mut self.bus, &values).await?;
        device.execute(&mut self.bus, &mut plan).await?;
        Ok(plan)
    }
}
