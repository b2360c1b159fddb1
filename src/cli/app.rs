//! What every command starts from: the resolved options, the way to the bus, and the output format.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::Result;
use clap::ValueEnum;
use serde_json::Value as Json;

use super::args::{Cli, Format, Shared};
use super::commands::Command;
use super::options::{self, Listed};
use crate::bus::{self, Bus, BusError, Patience};
use crate::device::{Basis, Device};
use crate::input::words::join;
use crate::input::{Invalid, invalid};
use crate::link::{BAUD_RATES, Line, Port, Turn, ports};
use crate::map::{Model, catalogue};
use crate::modbus::Slave;
use crate::output::{self, Lang, Table};
use crate::sim::{Spec, Wire};

/// What `sim` is when no model is given.
const USUAL_SIMULATED_MODEL: &str = "gc4k";

pub struct App {
    pub options: Shared,
    /// From --model or --map.
    pub model: Option<Arc<Model>>,
    pub slaves: Vec<Listed>,
    pub is_simulated: bool,
    /// The result for --json, printed last so that an error can join it.
    json: Option<Json>,
}

impl App {
    pub fn new(cli: &Cli) -> Result<Self> {
        let options = match cli.command {
            // These help to mend a bad variable or profile, so one must not stop them.
            Command::Models(_) | Command::Ports(_) | Command::Completions(_) => cli.shared.clone(),
            _ => options::resolve(&cli.shared, matches!(cli.command, Command::Scan(_)))?,
        };
        let model = match (&options.model, &options.map) {
            (Some(id), _) => Some(catalogue::find(id)?),
            (_, Some(path)) => Some(catalogue::open(path)?),
            _ => None,
        };
        let slaves = options::slaves(options.slave.as_deref().unwrap_or("1"))?;
        let model = match &slaves[..] {
            // One slave with its own model is a way to name that model, but gives way to a flag.
            [(_, Some(own))]
                if cli.shared.slave.is_some()
                    || (cli.shared.model.is_none() && cli.shared.map.is_none()) =>
            {
                Some(own.clone())
            }
            _ => model,
        };
        Ok(Self {
            options,
            model,
            slaves,
            is_simulated: false,
            json: None,
        })
    }

    pub fn lang(&self) -> Lang {
        self.options.lang.unwrap_or_default()
    }

    pub fn interval(&self) -> Duration {
        self.options.interval.unwrap_or(Duration::from_secs(1))
    }

    pub fn format(&self) -> Format {
        self.options.format().unwrap_or(Format::Table)
    }

    pub fn check_format(&self, allowed: &[Format]) -> Result<(), Invalid> {
        let name = |format: &Format| {
            format
                .to_possible_value()
                .map(|value| value.get_name().to_owned())
                .unwrap_or_default()
        };
        match self
            .options
            .format()
            .filter(|format| !allowed.contains(format))
        {
            Some(format) => Err(invalid!(
                "this command has no {} format. It has: {}.",
                name(&format),
                join(allowed.iter().map(name), ", ")
            )),
            None => Ok(()),
        }
    }

    pub fn set_json(&mut self, mut object: Json) {
        output::json::add(&mut object, "simulated", self.is_simulated.then_some(true));
        self.json = Some(object);
    }

    pub fn into_json(self) -> Option<Json> {
        self.json
    }

    /// Gives a result in the chosen format.
    pub fn emit(&mut self, table: &Table, json: impl FnOnce() -> Json) -> Result<()> {
        match self.format() {
            Format::Json => self.set_json(json()),
            Format::Csv => output::print(&table.csv())?,
            _ if table.is_empty() => {}
            _ => output::print(&table.text())?,
        }
        Ok(())
    }

    /// Adds a paragraph to a table. Other formats have no place for it.
    pub fn say(&self, text: &str) -> Result<()> {
        if self.format() == Format::Table && !text.is_empty() {
            output::say(text)?;
        }
        Ok(())
    }

    /// A heading, which says so if what follows is simulated.
    pub fn say_title(&self, title: &str) -> Result<()> {
        self.say(&format!(
            "{title}{}",
            if self.is_simulated {
                " (simulated)"
            } else {
                ""
            }
        ))
    }

    pub fn slave(&self) -> Result<Slave, Invalid> {
        match self.slave_or_broadcast()? {
            Slave::BROADCAST => Err(invalid!(
                "slave 0 is the broadcast address, which only `kmb raw write` can use. Give 1 to 255."
            )),
            slave => Ok(slave),
        }
    }

    pub fn slave_or_broadcast(&self) -> Result<Slave, Invalid> {
        match self.slaves[..] {
            [(slave, _)] => Ok(slave),
            _ => Err(invalid!(
                "this command talks to one slave, so give one address with --slave. Only log, export and watch take a list."
            )),
        }
    }

    /// The line settings to try, in order.
    pub fn lines(&self, model: Option<&Model>) -> Vec<Line> {
        let bauds = self
            .options
            .baud
            .or(model.map(|model| model.protocol.baud))
            .map_or(BAUD_RATES[..2].to_vec(), |baud| vec![baud]);
        let line = |baud| Line {
            baud,
            parity: self.options.parity.unwrap_or_default(),
            stop_bits: self.options.stop_bits.unwrap_or(1),
        };
        let is_gateway = self
            .options
            .port
            .as_deref()
            .is_some_and(|port| port.contains("://"));
        bauds
            .into_iter()
            .map(line)
            .take(if is_gateway { 1 } else { 2 })
            .collect()
    }

    /// The slaves of a simulator: as `text` lists them, else those of --slave.
    pub fn simulated_slaves(&self, text: Option<&str>) -> Result<Vec<Spec>, Invalid> {
        let plain = self
            .model
            .clone()
            .map_or_else(|| catalogue::find(USUAL_SIMULATED_MODEL), Ok)?;
        let from_list = || {
            let item = |(slave, model): &Listed| {
                format!(
                    "{}@{}",
                    model.as_ref().map_or("", |model| &model.id),
                    slave.0.max(1)
                )
            };
            join(self.slaves.iter().map(item), ",")
        };
        Spec::parse_list(
            &text.map_or_else(from_list, str::to_owned),
            &plain,
            Slave(1),
            |model| self.lines(Some(model))[0],
        )
    }

    fn port(&mut self) -> Result<Port> {
        let Some(text) = self.options.port.clone() else {
            let listed = ports::list();
            let adapter = ports::only_adapter(&listed)?;
            output::note(&format!(
                "Using {}, the only USB serial adapter.",
                adapter.path
            ));
            self.options.port = Some(adapter.path.clone());
            return Ok(Port::Serial(adapter.path.clone()));
        };
        let (head, spec) = text
            .split_once(':')
            .map_or((text.as_str(), None), |(head, spec)| (head, Some(spec)));
        if head.eq_ignore_ascii_case("sim") {
            let wire = Wire::new(self.simulated_slaves(spec)?)?;
            self.is_simulated = true;
            output::note("Simulated: no real controller is involved.");
            return Ok(Port::Simulated(Arc::new(Mutex::new(wire))));
        }
        let Some((scheme, host)) = text.split_once("://") else {
            return Ok(Port::Serial(text));
        };
        let host = host.trim_end_matches('/');
        let (name, port) = host
            .rsplit_once(':')
            .filter(|_| !host.ends_with(']'))
            .map_or((host, None), |(name, port)| {
                (name, Some(port.parse::<u16>()))
            });
        match (scheme.to_lowercase().as_str(), port) {
            _ if name.is_empty() || name.contains(['/', '@', ' ']) => {}
            ("tcp", None) => return Ok(Port::ModbusTcp(format!("{name}:502"))),
            ("tcp", Some(Ok(1..))) => return Ok(Port::ModbusTcp(host.to_owned())),
            ("rtu+tcp", Some(Ok(1..))) => return Ok(Port::RtuOverTcp(host.to_owned())),
            _ => {}
        }
        Err(invalid!("'{text}' is not a gateway address. Write rtu+tcp://HOST:PORT for a serial server, or tcp://HOST[:PORT] for Modbus TCP.").into())
    }

    /// The --port option for a command to paste, quoted if a shell would read more into it.
    pub fn port_option(&self) -> String {
        let port = self.options.port.as_deref().unwrap_or_default();
        let is_plain = port
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "/._-:+@,=%".contains(c));
        if is_plain {
            format!("--port {port}")
        } else {
            format!("--port '{}'", port.replace('\'', r"'\''"))
        }
    }

    /// The bus, not yet open.
    pub fn bus(&mut self) -> Result<Bus> {
        let (usual, given) = (bus::Options::default(), &self.options);
        let options = bus::Options {
            patience: Patience {
                timeout: given.timeout.unwrap_or(usual.patience.timeout),
                retries: given.retries.unwrap_or(usual.patience.retries),
                gap: given.gap.unwrap_or(usual.patience.gap),
            },
            wait: given.wait.unwrap_or(usual.wait),
            echo: given.echo.and_then(|echo| echo.0),
            read_only: given.read_only || given.dry_run,
        };
        let mut bus = Bus::new(self.port()?, self.lines(self.model.as_deref())[0], options);
        bus.tracer = self.options.trace.then_some(output::traffic::trace);
        Ok(bus)
    }

    pub async fn open_bus(&mut self) -> Result<Bus> {
        let mut bus = self.bus()?;
        bus.open(Turn::Eager).await?;
        Ok(bus)
    }

    /// Opens the bus, and identifies the controller unless its model was named.
    pub async fn connect(&mut self) -> Result<(Bus, Device)> {
        let slave = self.slave()?;
        let mut bus = self.open_bus().await?;
        let device = match &self.model {
            Some(model) => Device::named(slave, model.clone()),
            None => Device::identify(&mut bus, slave, &self.lines(None)).await?,
        };
        if let Basis::SharedName(ids) = &device.basis {
            output::note(&format!(
                "The product name does not tell {} apart. Their readings and modes agree; to change a setting, give --model.",
                join(ids, " and ")
            ));
        }
        Ok((bus, device))
    }

    /// Runs a check that needs no controller before the port is touched, where the model is known.
    pub fn check_early<T, E: Into<anyhow::Error>>(
        &self,
        check: impl FnOnce(&Arc<Model>) -> Result<T, E>,
    ) -> Result<()> {
        self.model
            .as_ref()
            .map_or(Ok(()), |model| check(model).map(drop).map_err(Into::into))
    }

    pub fn check_may_write(&self) -> Result<(), BusError> {
        if self.options.read_only && !self.options.dry_run {
            Err(BusError::ReadOnly)
        } else {
            Ok(())
        }
    }

    /// The model of a command that can do without a controller: the named one, else the connected one.
    pub async fn model_or_identified(&mut self) -> Result<Arc<Model>> {
        match self.model.clone() {
            Some(model) => Ok(model),
            None => Ok(self.connect().await?.1.model),
        }
    }
}
