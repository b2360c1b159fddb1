//! The slaves that a command talks to, and which model each is said to be.

use std::path::Path;
use std::sync::Arc;

use crate::input::{Invalid, invalid, words};
use crate::map::{Model, catalogue};
use crate::modbus::Slave;

#[derive(Clone)]
pub struct Target {
    pub slave: Slave,
    /// The model that was named for this slave. With none, it is identified.
    pub model: Option<Arc<Model>>,
    /// The model of a profile that names no slave. It counts only if the slave proves to be one.
    pub likely_model: Option<Arc<Model>>,
}

impl Target {
    pub fn unknown(slave: Slave) -> Self {
        Self {
            slave,
            model: None,
            likely_model: None,
        }
    }
}

/// Reads `1`, `1,3,7-9` or `gc4k@1,tank.toml@7`. A map's path is relative to `folder`.
pub fn parse_slaves(text: &str, folder: &Path) -> Result<Vec<Target>, Invalid> {
    if words::integer(text, 0u8, 0).is_ok() {
        return Ok(vec![Target::unknown(Slave::BROADCAST)]);
    }
    let mut targets: Vec<Target> = Vec::new();
    for item in text.split(',') {
        let (model, range) = match item.rsplit_once('@') {
            Some((name, range)) => (Some(model_or_map(name.trim(), folder)?), range),
            None => (None, item),
        };
        for slave in Slave::range(range)? {
            if targets.iter().any(|known| known.slave == slave) {
                return Err(invalid!("slave {slave} is listed twice").advise("List it once."));
            }
            targets.push(Target {
                model: model.clone(),
                ..Target::unknown(slave)
            });
        }
    }
    Ok(targets)
}

fn model_or_map(name: &str, folder: &Path) -> Result<Arc<Model>, Invalid> {
    if name.to_lowercase().ends_with(".toml") {
        Ok(catalogue::open(&folder.join(name))?)
    } else {
        catalogue::find(name)
    }
}
