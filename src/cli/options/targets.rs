//! The slaves that a command talks to, and which model each is said to be.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::named_model::NamedModel;
use crate::input::{Invalid, invalid, words};
use crate::map::{Model, catalogue};
use crate::modbus::Slave;

#[derive(Clone)]
pub struct Target {
    pub slave: Slave,
    /// The model that was named for this slave. With none, it is identified.
    pub named_model: Option<NamedModel>,
    /// The file of that model, if the list of slaves named a map.
    pub map: Option<PathBuf>,
    /// The model of a profile that names no slave. It counts only if the slave proves to be one.
    pub likely_model: Option<Arc<Model>>,
}

impl Target {
    pub fn unknown(slave: Slave) -> Self {
        Self {
            slave,
            named_model: None,
            map: None,
            likely_model: None,
        }
    }

    pub fn model(&self) -> Option<&Arc<Model>> {
        self.named_model.as_ref().map(NamedModel::load)
    }
}

/// Reads `1`, `1,3,7-9` or `gc4k@1,tank.toml@7`. A map's path is relative to `folder`.
pub fn parse_slaves(text: &str, folder: &Path) -> Result<Vec<Target>, Invalid> {
    if words::integer(text, 0u8, 0).is_ok() {
        return Ok(vec![Target::unknown(Slave::BROADCAST)]);
    }
    let mut targets: Vec<Target> = Vec::new();
    for item in text.split(',') {
        let mut model = None;
        let mut map = None;
        let mut range = item;
        if let Some((name, addresses)) = item.rsplit_once('@') {
            map = catalogue::map_path(name.trim(), folder);
            model = Some(match &map {
                Some(path) => NamedModel::UsersMap(catalogue::open(path)?),
                None => NamedModel::built_in(name.trim())?,
            });
            range = addresses;
        }
        for slave in Slave::range(range)? {
            if targets.iter().any(|known| known.slave == slave) {
                return Err(invalid!("slave {slave} is listed twice").advise("List it once."));
            }
            targets.push(Target {
                named_model: model.clone(),
                map: map.clone(),
                ..Target::unknown(slave)
            });
        }
    }
    Ok(targets)
}
