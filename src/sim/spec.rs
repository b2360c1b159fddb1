//! What to simulate, as typed: `gc4k,hgm9500@7+slow=150ms+warning.battery_low=on`.

use std::sync::Arc;
use std::time::Duration;

use super::faults::{LineFault, When};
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
    pub faults: Vec<(LineFault, When)>,
    /// Points or registers, and the values that they start with.
    pub presets: Vec<(String, String)>,
}

impl Spec {
    /// Reads a list of slaves. `plain` gives one with no model of its own, and `line_of` each
    /// model's line settings. Addresses count up from `first`.
    pub fn parse_list(
        text: &str,
        plain: &Arc<Model>,
        first: Slave,
        line_of: impl Fn(&Model) -> Line,
    ) -> Result<Vec<Self>, Invalid> {
        let mut specs: Vec<Self> = Vec::new();
        for item in text.split(',') {
            let mut parts = item.trim().split('+');
            let head = parts.next().unwrap_or_default();
            let (name, addresses) = head
                .split_once('@')
                .map_or((head, None), |(name, addresses)| (name, Some(addresses)));
            let model = if name.is_empty() {
                plain.clone()
            } else {
                catalogue::find(name)?
            };
            let next = specs
                .last()
                .map_or(first, |last| Slave(last.slave.0.saturating_add(1)));
            let mut spec = Self::new(line_of(&model), model);
            parts.try_for_each(|option| spec.apply(option))?;
            for slave in addresses.map_or(Ok(vec![next]), Slave::range)? {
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
            product: model.products.first().cloned(),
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
            "missing" => self.missing.push(register(value).ok_or_else(|| {
                invalid!("'{value}' is not a table and an address, such as ai16")
            })?),
            "product" => self.product = Some(value.to_owned()),
            "device-number" => self.device_number = words::integer(value, 0, u16::MAX)?,
            "other-master" => self.has_other_master = true,
            _ if self.model.point(&name).is_some() || register(&name).is_some() => {
                self.presets.push((name, value.to_owned()))
            }
            _ => match LineFault::NAMED.iter().find(|named| named.0 == name) {
                Some(&(_, fault, usual)) => self.faults.push((
                    fault,
                    if value.is_empty() {
                        usual
                    } else {
                        value.parse()?
                    },
                )),
                None => {
                    let names = LineFault::NAMED.iter().map(|named| named.0).chain(OPTIONS);
                    let hint = did_you_mean(
                        &name,
                        names.chain(self.model.points.iter().map(|point| point.name.as_str())),
                    );
                    return Err(invalid!(
                        "'{name}' is no fault, option or point of the simulator.{hint} `kmb simulate --help` lists them."
                    ));
                }
            },
        }
        Ok(())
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
