//! A test run against the simulator, with things done to it on the way.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::time::Instant;

use crate::bus::Bus;
use crate::device::{Device, DeviceError, Plan};
use crate::exercise::{self, Controller, Ending, Host, Limits, News, Reason, Stage};
use crate::map::Point;
use crate::modbus::Slave;
use crate::monitor::Sample;
use crate::sim::Wire;
use crate::testing::Rig;

/// Done at the first poll after its time.
#[derive(Clone)]
pub enum Act {
    Signal,
    Stop(Reason),
    CutLink,
    MendLink,
    /// An option of the simulator.
    Apply(&'static str),
    ClearFaults,
    Set(crate::modbus::Table, u16, u16),
}

pub struct Bench {
    pub controller: Controller,
    pub limits: Limits,
    pub host: Script,
}

pub struct Script {
    wire: Arc<Mutex<Wire>>,
    began: Instant,
    acts: Vec<(u64, Act)>,
    stop: Option<Reason>,
    signals: u8,
    /// When each write ended, in seconds.
    pub write_times: Vec<u64>,
    pub poll_times: Vec<Instant>,
}

impl Bench {
    pub async fn new(slave: &str) -> Self {
        let rig = Rig::new(slave).await;
        let device = rig.device();
        Self {
            controller: Controller::new(rig.bus, device, false),
            limits: Limits {
                duration: Duration::from_secs(30),
                start_within: Duration::from_secs(60),
                cool_down: Duration::from_secs(120),
                interval: Duration::from_secs(1),
            },
            host: Script {
                wire: rig.wire,
                began: Instant::now(),
                acts: Vec::new(),
                stop: None,
                signals: 0,
                write_times: Vec::new(),
                poll_times: Vec::new(),
            },
        }
    }

    pub fn at(mut self, seconds: u64, act: Act) -> Self {
        self.host.acts.push((seconds, act));
        self
    }

    pub async fn try_run(&mut self, wants_load: bool) -> Result<Option<Ending>, DeviceError> {
        let briefing = self.controller.check(wants_load).await?;
        self.host.act();
        exercise::run(&mut self.controller, &briefing, self.limits, &mut self.host).await
    }

    pub async fn run(&mut self) -> Ending {
        self.try_run(false).await.unwrap().unwrap()
    }

    /// The coils that were switched on, in order. Any other write fails the test.
    pub fn coils(&self) -> Vec<u16> {
        let mut coils = Vec::new();
        for (_, request) in &self.host.wire.lock().unwrap().heard {
            match request {
                crate::modbus::Request::WriteCoil(address, true) => coils.push(*address),
                other => assert!(!other.writes(), "{other}"),
            }
        }
        coils
    }

    pub fn seconds(&self) -> u64 {
        self.host.began.elapsed().as_secs()
    }
}

impl Script {
    fn act(&mut self) {
        let now = self.began.elapsed().as_secs();
        let mut wire = self.wire.lock().unwrap();
        let simulated = wire.controller();
        for (_, act) in self.acts.extract_if(.., |(time, _)| *time <= now) {
            match act {
                Act::Signal => {
                    self.signals += 1;
                    self.stop = Some(Reason::Signal);
                }
                Act::Stop(reason) => self.stop = Some(reason),
                Act::CutLink => simulated.spec.slave = Slave(9),
                Act::MendLink => simulated.spec.slave = Slave(1),
                Act::Apply(option) => simulated.spec.apply(option).unwrap(),
                Act::ClearFaults => {
                    simulated.spec.faults.clear();
                    simulated.spec.has_other_master = false;
                }
                Act::Set(table, address, word) => {
                    let span = crate::modbus::Span::single(table, address);
                    simulated.machine.image.put(span, &[word]);
                }
            }
        }
    }
}

impl Host for Script {
    fn record(&mut self, _: &Sample, _: Stage) {
        self.poll_times.push(Instant::now());
        self.act();
    }

    fn tell(&mut self, _: News) {}

    fn audit(
        &mut self,
        _: &Bus,
        _: &Device,
        plan: &Plan,
        _: Option<&Point>,
        _: &Result<(), DeviceError>,
    ) {
        if plan.may_have_written() {
            self.write_times.push(self.began.elapsed().as_secs());
        }
    }

    fn stop_reason(&mut self) -> Option<Reason> {
        self.stop.clone()
    }

    fn signals(&self) -> u8 {
        self.signals
    }
}
