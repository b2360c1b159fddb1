//! What to simulate, as typed: `gc4k,hgm9500@7+slow=150ms+warning.battery_low=on`.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::faults::{LineFault, ScheduledFault};
use super::scenario::{self, Scenario};
use crate::input::words::{self, did_you_mean};
use crate::input::{Invalid, invalid};
use crate::link::Line;
use crate::map::{Model, catalogue};
use crate::modbus::{Exception, Slave, Span, Table};

const OPTIONS: [&str; 11] = [
    "baud",
    "parity",
    "slow",
    "min-gap",
    "write-delay",
    "ignore-writes",
    "exception",
    "missing",
    "product",
    "device-number",
    "other-master",
];

/// One simulated slave.
#[derive(Debug, Clone)]
pub struct Spec {
    pub model: Arc<Model>,
    pub slave: Slave,
    pub line: Line,
    /// From the end of a request to the start of its reply.
    pub turnaround: Duration,
    /// It ignores a request that comes sooner than this after its last reply.
    pub min_gap: Duration,
    /// How long an acknowledged write takes to show. `None` for never.
    pub write_delay: Option<Duration>,
    /// Its answer to everything.
    pub exception: Option<Exception>,
    /// Addresses that its firmware lacks.
    pub missing: Vec<Span>,
    pub product: Option<String>,
    pub device_number: u16,
    pub has_other_master: bool,
    pub faults: Vec<ScheduledFault>,
    /// Points or registers, and the values that they start with.
    pub presets: Vec<Preset>,
    pub scenario: Scenario,
}

/// A value that a point or a raw address begins with, as typed.
#[derive(Debug, Clone)]
pub struct Preset {
    pub name: String,
    pub text: String,
}

impl Spec {
    /// Reads a list of slaves. `plain` gives one with no model of its own, and `line_of` each
    /// model's line settings. Addresses count up from `first`. A map's path is relative to
    /// `folder`.
    pub fn parse_list(
        text: &str,
        folder: &Path,
        plain: &Arc<Model>,
        first: Slave,
        line_of: impl Fn(&Model) -> Line,
    ) -> Result<Vec<Self>, Invalid> {
        let mut specs: Vec<Self> = Vec::new();
        for item in text.split(',') {
            let mut parts = item.trim().split('+');
            let head = parts.next().unwrap_or_default();
            let (name, addresses) = match head.rsplit_once('@') {
                Some((name, addresses)) => (name, Some(addresses)),
                None => (head, None),
            };
            let model = if name.is_empty() {
                plain.clone()
            } else {
                catalogue::find_or_open(name.trim(), folder)?
            };
            let mut spec = Self::new(line_of(&model), model);
            for option in parts {
                spec.apply(option)?;
            }
            let slaves = match (addresses, specs.last()) {
                (Some(addresses), _) => Slave::range(addresses)?,
                (None, Some(last)) => vec![Slave(last.slave.0.saturating_add(1))],
                (None, None) => vec![first],
            };
            for slave in slaves {
                specs.push(Self {
                    slave,
                    ..spec.clone()
                });
            }
            if specs.len() > 255 {
                return Err(invalid!("the simulator takes 255 slaves at most"));
            }
        }
        Ok(specs)
    }

    fn new(line: Line, model: Arc<Model>) -> Self {
        Self {
            product: model.identification.products().first().cloned(),
            model,
            slave: Slave(1),
            line,
            turnaround: Duration::from_millis(5),
            min_gap: Duration::ZERO,
            write_delay: Some(Duration::ZERO),
            exception: None,
            missing: Vec::new(),
            device_number: 1,
            has_other_master: false,
            faults: Vec::new(),
            presets: Vec::new(),
            scenario: Scenario::default(),
        }
    }

    /// Takes one `NAME` or `NAME=VALUE`: an option, a fault, or a point's starting value.
    pub fn apply(&mut self, option: &str) -> Result<(), Invalid> {
        let (name, value) = option.split_once('=').unwrap_or((option, ""));
        let name = name.trim().to_lowercase();
        match name.as_str() {
            "baud" => self.line.baud = Line::parse_baud(value)?,
            "parity" => self.line.parity = value.parse()?,
            "slow" => self.turnaround = words::duration(value)?,
            "min-gap" => self.min_gap = words::duration(value)?,
            "write-delay" => self.write_delay = Some(words::duration(value)?),
            "ignore-writes" => self.write_delay = None,
            "exception" => self.exception = Some(Exception(words::integer(value, 1, 255)?)),
            "missing" => match register(value) {
                Some(span) => self.missing.push(span),
                None => {
                    return Err(invalid!(
                        "'{value}' is not a table and an address, such as ai16"
                    ));
                }
            },
            "product" => self.product = Some(value.to_owned()),
            "device-number" => self.device_number = words::integer(value, 0, u16::MAX)?,
            "other-master" => self.has_other_master = true,
            _ if self.model.point(&name).is_some() || register(&name).is_some() => {
                self.presets.push(Preset {
                    name,
                    text: value.to_owned(),
                })
            }
            _ if scenario::OPTIONS.contains(&name.as_str()) => {
                self.scenario.apply(&name, value, &self.model)?;
            }
            _ => self.add_fault(&name, value)?,
        }
        Ok(())
    }

    fn add_fault(&mut self, name: &str, when: &str) -> Result<(), Invalid> {
        let Some(fault) = LineFault::named(name) else {
            return Err(self.unknown_name(name));
        };
        let when = if when.is_empty() {
            fault.usual_time()
        } else {
            when.parse()?
        };
        self.faults.push(ScheduledFault { fault, when });
        Ok(())
    }

    fn unknown_name(&self, name: &str) -> Invalid {
        let mut known = Vec::from(LineFault::NAMED.map(|(name, _)| name));
        known.extend(OPTIONS);
        known.extend(scenario::OPTIONS);
        for point in &self.model.points {
            known.push(&point.name);
        }
        invalid!("'{name}' is no fault, option or point of the simulator")
            .advise(did_you_mean(name, known))
            .advise("`kmb simulate --help` lists them.")
    }
}

/// Reads `ai16`.
pub fn register(text: &str) -> Option<Span> {
    let (table, address) = text.split_at_checked(2)?;
    Some(Span::single(
        table.parse::<Table>().ok()?,
        address.parse().ok()?,
    ))
}
