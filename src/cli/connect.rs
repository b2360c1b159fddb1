//! From the resolved options to a bus, or to a controller on it.

use std::cell::OnceCell;
use std::path::Path;
use std::pin::pin;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use super::options::{Options, Target};
use super::waiting;
use crate::bus::{Bus, WaitNotice};
use crate::device::{Basis, Device, DeviceError};
use crate::diagnose::Suggestion;
use crate::dump::Replay;
use crate::input::Invalid;
use crate::input::words::join;
use crate::link::{Address, EarlyLink, Origin, Port, Priority, ports};
use crate::map::catalogue;
use crate::modbus::Slave;
use crate::output;
use crate::sim::{Spec, Wire};

/// What `sim` is when no model is given.
const USUAL_SIMULATED_MODEL: &str = "gc4k";

pub struct Connector<'a> {
    options: &'a Options,
    /// Chosen when it is first needed, since some commands can do without.
    port: OnceCell<Port>,
    /// The same port, if it is a dump.
    replay: OnceCell<Arc<Mutex<Replay>>>,
}

/// A controller, and the open bus that it is on. Dropping it frees the port.
pub struct Connection {
    pub bus: Bus,
    pub device: Device,
}

impl<'a> Connector<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            port: OnceCell::new(),
            replay: OnceCell::new(),
        }
    }

    pub fn origin(&self) -> Origin {
        match self.port.get() {
            _ if self.replay.get().is_some() => Origin::Replay,
            Some(Port::Simulated(_)) => Origin::Simulated,
            _ => Origin::Real,
        }
    }

    /// The bus, not yet open.
    pub fn bus(&self) -> Result<Bus> {
        let first_model = self.options.targets[0].model().map(Arc::as_ref);
        let line = self.options.first_line(first_model);
        let mut bus = Bus::new(self.port()?, line, self.options.bus);
        if self.options.check_may_write().is_err() || self.options.is_dry_run {
            bus.forbid_writes();
        }
        for target in &self.options.targets {
            bus.expect_model(target.slave, target.model().map(Arc::as_ref));
        }
        if self.options.is_traced {
            bus.tracer = Some(output::traffic::trace);
        }
        Ok(bus)
    }

    pub async fn open_bus(&self) -> Result<Bus> {
        open(self.bus()?).await
    }

    /// Through a gateway, this waits until no other kmb is writing.
    pub async fn open_bus_to_write(&self) -> Result<Bus> {
        let mut bus = self.bus()?;
        bus.intend_to_write();
        open(bus).await
    }

    /// Opens the bus, and identifies the controller unless its model was named.
    pub async fn connect(&self) -> Result<Connection> {
        let target = self.options.target()?;
        self.connect_on(self.open_bus().await?, target).await
    }

    /// Opens a named serial port if the named model has yet to be loaded, so that the silence
    /// before the first request passes meanwhile. Pass it on to [`Self::connect_through`].
    pub fn open_early(&self) -> Option<EarlyLink> {
        let target = self.options.target().ok()?;
        if target.named_model.as_ref()?.is_loaded() {
            return None;
        }
        let Ok(Address::Serial(path)) = self.options.port.as_ref()?.parse() else {
            return None;
        };
        EarlyLink::open(&path, self.options.first_line(None))
    }

    /// Like [`Self::connect`], with the port that [`Self::open_early`] may have opened.
    pub async fn connect_through(&self, early: Option<EarlyLink>) -> Result<Connection> {
        let Some(early) = early else {
            return self.connect().await;
        };
        let mut bus = self.bus()?;
        keep_user_told(&mut bus);
        bus.adopt(early)?;
        self.connect_on(bus, self.options.target()?).await
    }

    /// Connects for a write, whose checks begin with the first request.
    pub async fn connect_to_write(&self) -> Result<Connection> {
        let target = self.options.target()?;
        self.connect_on(self.open_bus_to_write().await?, target)
            .await
    }

    async fn connect_on(&self, mut bus: Bus, target: &Target) -> Result<Connection> {
        let device = self.device(&mut bus, target).await?;
        if let Basis::SharedName(ids) = &device.basis {
            output::note(&format!(
                "The product name does not tell {} apart. Their readings and modes agree; \
                 to change a setting, give --model.",
                join(ids, " and ")
            ));
        }
        Ok(Connection { bus, device })
    }

    /// Connects for a verdict or a saved file, which another model's registers would make wrong.
    pub async fn connect_verified(&self) -> Result<Connection> {
        let mut connection = self.connect().await?;
        connection.device.verify(&mut connection.bus).await?;
        Ok(connection)
    }

    async fn device(&self, bus: &mut Bus, target: &Target) -> Result<Device, DeviceError> {
        if let Some(model) = target.model() {
            let mut device = Device::named(target.slave, model.clone());
            if self.options.is_forced {
                device.force();
            }
            return Ok(device);
        }
        let lines = self.options.lines(None);
        if let Some(model) = &target.likely_model {
            bus.set_line(self.options.first_line(Some(model)))
                .map_err(crate::bus::BusError::from)?;
            let mut device = Device::named(target.slave, model.clone());
            if device.verify(bus).await.is_ok() {
                return Ok(device);
            }
        }
        Device::identify(bus, target.slave, &lines).await
    }

    /// The slaves of a simulator: as `list` has them, else those of --slave. The paths of maps
    /// in the list are relative to `folder`.
    pub fn simulated_slaves(
        &self,
        list: Option<&str>,
        folder: &Path,
    ) -> Result<Vec<Spec>, Invalid> {
        let plain = match self.options.given_model() {
            Some(model) => model.clone(),
            None => catalogue::find(USUAL_SIMULATED_MODEL)?,
        };
        let line_of = |model: &_| self.options.first_line(Some(model));
        if let Some(list) = list {
            return Spec::parse_list(list, folder, &plain, Slave(1), line_of);
        }
        let mut specs = Vec::new();
        for target in &self.options.targets {
            let model = target.model().unwrap_or(&plain);
            // A broadcast needs somebody to hear it.
            let slave = target.slave.max(Slave(1));
            specs.extend(Spec::parse_list("", folder, model, slave, line_of)?);
        }
        Ok(specs)
    }

    /// A command to paste, with the port and the map as the user gave them.
    pub fn command_line(&self, suggestion: &Suggestion) -> String {
        let port = match (&self.options.port, self.port.get()) {
            (Some(typed), _) => typed.clone(),
            (None, Some(found)) => found.to_string(),
            (None, None) => String::new(),
        };
        let map = match &suggestion.model {
            Some(model) => self.options.map_of(model),
            None => None,
        };
        suggestion.command_line(&port, map)
    }

    fn port(&self) -> Result<Port> {
        if let Some(port) = self.port.get() {
            return Ok(port.clone());
        }
        let port = match &self.options.port {
            Some(typed) => self.port_at(typed.parse()?)?,
            None => only_adapter()?,
        };
        Ok(self.port.get_or_init(|| port).clone())
    }

    fn replay_port(&self, path: &str) -> Result<Port> {
        let dump = match &self.options.replay {
            Some(opened) => opened.clone()?,
            None => Arc::new(crate::dump::open(path.as_ref())?),
        };
        let mut note = format!("Replay: no controller is involved. {path} is a dump");
        if let Some(time) = &dump.time {
            note += &format!(" from {time}");
        }
        if dump.link.as_deref() == Origin::Simulated.mark() {
            note += ", of the simulator";
        }
        if let Some(reason) = &dump.partial {
            note += &format!(", and is partial ({reason})");
        }
        output::note(&format!("{note}."));
        let replay = Arc::new(Mutex::new(Replay::new(dump, format!("dump:{path}"))));
        Ok(Port::Simulated(self.replay.get_or_init(|| replay).clone()))
    }

    /// What a replay was asked and could not answer as the controller would have.
    pub fn replay_notes(&self) -> Vec<String> {
        match self.replay.get().map(|replay| replay.lock()) {
            Some(Ok(replay)) => replay.notes(),
            _ => Vec::new(),
        }
    }

    fn port_at(&self, address: Address) -> Result<Port> {
        Ok(match address {
            Address::Serial(path) => Port::Serial(path),
            Address::RtuOverTcp(host) => Port::RtuOverTcp(host),
            Address::ModbusTcp(host) => Port::ModbusTcp(host),
            Address::Dump(path) => self.replay_port(&path)?,
            Address::Simulated(list) => {
                let wire =
                    Wire::new(self.simulated_slaves(list.as_deref(), &self.options.port_folder)?)?;
                output::note("Simulated: no real controller is involved.");
                Port::Simulated(Arc::new(Mutex::new(wire)))
            }
        })
    }
}

fn keep_user_told(bus: &mut Bus) {
    bus.on_notice = Some(|notice| output::note(&format!("Note that {notice}")));
    bus.tell_waits_to(waiting::listener());
}

async fn open(mut bus: Bus) -> Result<Bus> {
    keep_user_told(&mut bus);
    let notice = waiting::notice_of_opening(bus.port());
    WaitNotice::during(notice, pin!(bus.open(Priority::High))).await?;
    Ok(bus)
}

fn only_adapter() -> Result<Port> {
    let listed = ports::list();
    let path = &ports::only_adapter(&listed)?.path;
    output::note(&format!("Using {path}, the only USB serial adapter."));
    Ok(Port::Serial(path.clone()))
}
