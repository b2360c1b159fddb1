//! Flag beats environment beats profile.

use std::sync::Arc;

use super::args::{self, Echo, Shared};
use super::profile;
use crate::input::{Invalid, invalid, words};
use crate::link::Line;
use crate::map::{Model, catalogue};
use crate::modbus::Slave;

/// The options that a `KMB_` variable can give.
const VARIABLES: [&str; 12] = [
    "port",
    "model",
    "map",
    "slave",
    "baud",
    "parity",
    "stop_bits",
    "timeout",
    "lang",
    "read_only",
    "profile",
    "config",
];
/// Those that `scan` takes from flags only, so that a profile can't narrow it.
const NARROWING: [&str; 7] = [
    "model",
    "map",
    "slave",
    "baud",
    "parity",
    "stop_bits",
    "timeout",
];

/// The options so far. Each source in turn fills in what those above it have left open.
pub struct Layers {
    pub options: Shared,
    ignores_narrowing: bool,
    /// A model and a map answer one question, so a higher source settles both.
    is_model_settled: bool,
    is_read_only_settled: bool,
}

impl Layers {
    pub fn new(flags: Shared, ignores_narrowing: bool) -> Self {
        let is_read_only_settled = flags.read_only;
        let mut layers = Self {
            options: flags,
            ignores_narrowing,
            is_model_settled: false,
            is_read_only_settled,
        };
        layers.end_source();
        layers
    }

    fn end_source(&mut self) {
        self.is_model_settled = self.options.model.is_some() || self.options.map.is_some();
    }

    pub fn fill(&mut self, key: &str, text: &str) -> Result<(), Invalid> {
        fn fill<T>(
            slot: &mut Option<T>,
            text: &str,
            parse: impl FnOnce(&str) -> Result<T, Invalid>,
        ) -> Result<(), Invalid> {
            if slot.is_none() {
                *slot = Some(parse(text)?);
            }
            Ok(())
        }
        let options = &mut self.options;
        match key {
            _ if self.ignores_narrowing && NARROWING.contains(&key) => Ok(()),
            "model" | "map" if self.is_model_settled => Ok(()),
            "port" => fill(&mut options.port, text, |text| Ok(text.to_owned())),
            "model" => fill(&mut options.model, text, |text| {
                Ok(catalogue::find(text)?.id.clone())
            }),
            "map" => fill(&mut options.map, text, |text| Ok(text.into())),
            "slave" => fill(&mut options.slave, text, |text| {
                slaves(text).map(|_| text.to_owned())
            }),
            "baud" => fill(&mut options.baud, text, Line::parse_baud),
            "parity" => fill(&mut options.parity, text, str::parse),
            "stop_bits" => fill(&mut options.stop_bits, text, args::stop_bits),
            "echo" => fill(&mut options.echo, text, Echo::parse),
            "timeout" => fill(&mut options.timeout, text, args::timeout),
            "retries" => fill(&mut options.retries, text, args::retries),
            "gap" => fill(&mut options.gap, text, words::duration),
            "wait" => fill(&mut options.wait, text, words::duration),
            "interval" => fill(&mut options.interval, text, words::duration),
            "lang" => fill(&mut options.lang, text, str::parse),
            "profile" => fill(&mut options.profile, text, |text| Ok(text.to_owned())),
            "config" => fill(&mut options.config, text, |text| Ok(text.into())),
            "read_only" if !std::mem::replace(&mut self.is_read_only_settled, true) => {
                words::boolean(text).map(|on| options.read_only = on)
            }
            _ => Ok(()),
        }
    }
}

pub fn resolve(flags: &Shared, ignores_narrowing: bool) -> anyhow::Result<Shared> {
    let mut layers = Layers::new(flags.clone(), ignores_narrowing);
    for key in VARIABLES {
        let name = format!("KMB_{}", key.to_uppercase());
        let text = std::env::var_os(&name)
            .unwrap_or_default()
            .to_string_lossy()
            .trim()
            .to_owned();
        if !text.is_empty() {
            layers
                .fill(key, &text)
                .map_err(|error| invalid!("{name}: {error}"))?;
        }
    }
    layers.end_source();
    profile::apply(&mut layers)?;
    if layers.options.model.is_some() && layers.options.map.is_some() {
        return Err(invalid!(
            "both a model and a map are given. Use one: a map can include a model, with include = [\"MODEL\"]."
        )
        .into());
    }
    Ok(layers.options)
}

/// A slave, and its model if the list names one.
pub type Listed = (Slave, Option<Arc<Model>>);

/// Reads `1`, `1,3,7-9` or `gc4k@1,hgm9500@7`.
pub fn slaves(text: &str) -> Result<Vec<Listed>, Invalid> {
    if words::integer(text, 0u8, 0).is_ok() {
        return Ok(vec![(Slave::BROADCAST, None)]);
    }
    let mut listed: Vec<Listed> = Vec::new();
    for item in text.split(',') {
        let (model, range) = item
            .split_once('@')
            .map_or((None, item), |(model, range)| (Some(model), range));
        let model = model.map(catalogue::find).transpose()?;
        for slave in Slave::range(range).map_err(|error| invalid!("slave address: {error}"))? {
            if listed.iter().any(|known| known.0 == slave) {
                return Err(invalid!("slave {slave} is listed twice"));
            }
            listed.push((slave, model.clone()));
        }
    }
    Ok(listed)
}
