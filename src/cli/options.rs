//! Flag beats environment beats profile.

use std::sync::Arc;

use super::args::{self, Echo, Shared};
use super::profile;
use crate::input::{Invalid, invalid, words};
use crate::link::Line;
use crate::map::{Model, catalogue};
use crate::modbus::Slave;

/// The options that a `KMB_` variable can give.
const VARIABLES: [&str; 11] =
    ["port", "model", "map", "slave", "baud", "parity", "stop_bits", "timeout", "lang", "read_only", "profile"];
/// Those that `scan` takes from flags only, so that a profile can't narrow it.
const NARROWING: [&str; 7] = ["model", "map", "slave", "baud", "parity", "stop_bits", "timeout"];

/// One source of options, before it is laid under the others.
pub struct Layer {
    pub options: Shared,
    ignores_narrowing: bool,
}

impl Layer {
    pub fn new(ignores_narrowing: bool) -> Self {
        Self { options: Shared::default(), ignores_narrowing }
    }

    pub fn set(&mut self, key: &str, text: &str) -> Result<(), Invalid> {
        let options = &mut self.options;
        match key {
            _ if self.ignores_narrowing && NARROWING.contains(&key) => {}
            "port" => options.port = Some(text.to_owned()),
            "model" => options.model = Some(catalogue::find(text)?.id.clone()),
            "map" => options.map = Some(text.into()),
            "slave" => options.slave = Some(slaves(text).map(|_| text.to_owned())?),
            "baud" => options.baud = Some(Line::parse_baud(text)?),
            "parity" => options.parity = Some(text.parse()?),
            "stop_bits" => options.stop_bits = Some(args::stop_bits(text)?),
            "echo" => options.echo = Some(Echo::parse(text)?),
            "timeout" => options.timeout = Some(args::timeout(text)?),
            "retries" => options.retries = Some(args::retries(text)?),
            "gap" => options.gap = Some(words::duration(text)?),
            "wait" => options.wait = Some(words::duration(text)?),
            "interval" => options.interval = Some(words::duration(text)?),
            "lang" => options.lang = Some(text.parse()?),
            "read_only" => options.read_only = words::boolean(text)?,
            "profile" => options.profile = Some(text.to_owned()),
            _ => return Err(invalid!("'{key}' is not an option")),
        }
        Ok(())
    }
}

fn variable(key: &str) -> Option<String> {
    let value = std::env::var_os(format!("KMB_{}", key.to_uppercase()))?;
    Some(value.to_string_lossy().trim().to_owned()).filter(|value| !value.is_empty())
}

pub fn resolve(flags: &Shared, ignores_narrowing: bool) -> anyhow::Result<Shared> {
    let mut environment = Layer::new(ignores_narrowing);
    for key in VARIABLES {
        if let Some(text) = variable(key) {
            environment.set(key, &text).map_err(|error| invalid!("KMB_{}: {error}", key.to_uppercase()))?;
        }
    }
    let given = over(flags.clone(), environment.options);
    let file = flags.config.clone().or_else(|| variable("config").map(Into::into));
    let mut from_profile = profile::load(file.as_deref(), given.profile.as_deref(), ignores_narrowing)?;
    from_profile.read_only &= variable("read_only").is_none();
    let resolved = over(given, from_profile);
    if resolved.model.is_some() && resolved.map.is_some() {
        return Err(invalid!(
            "both a model and a map are given. Use one: a map can include a model, with include = [\"MODEL\"]."
        )
        .into());
    }
    Ok(resolved)
}

fn over(high: Shared, low: Shared) -> Shared {
    // A model and a map answer one question, so the higher layer settles both.
    let (model, map) =
        if high.model.is_some() || high.map.is_some() { (high.model, high.map) } else { (low.model, low.map) };
    Shared {
        model,
        map,
        port: high.port.or(low.port),
        slave: high.slave.or(low.slave),
        baud: high.baud.or(low.baud),
        parity: high.parity.or(low.parity),
        stop_bits: high.stop_bits.or(low.stop_bits),
        echo: high.echo.or(low.echo),
        profile: high.profile.or(low.profile),
        timeout: high.timeout.or(low.timeout),
        retries: high.retries.or(low.retries),
        gap: high.gap.or(low.gap),
        wait: high.wait.or(low.wait),
        interval: high.interval.or(low.interval),
        lang: high.lang.or(low.lang),
        read_only: high.read_only || low.read_only,
        ..high
    }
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
        let (model, range) = item.split_once('@').map_or((None, item), |(model, range)| (Some(model), range));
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
