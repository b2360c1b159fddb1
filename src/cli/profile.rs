//! Named sets of options in `config.toml`. `docs/commands.md` describes the file.

use std::path::{Path, PathBuf};

use super::args::Shared;
use super::options::Layer;
use crate::input::FileError;
use crate::input::document::{self, Node};
use crate::input::words::join;

/// The newest version of the file's format.
const FORMAT: u32 = 1;
const KEYS: [&str; 15] = [
    "port",
    "model",
    "map",
    "slave",
    "baud",
    "parity",
    "stop_bits",
    "echo",
    "timeout",
    "retries",
    "gap",
    "wait",
    "interval",
    "lang",
    "read_only",
];

fn usual_path() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("kmb").join("config.toml"))
}

/// The named profile, else the file's default one, else no options.
pub fn load(file: Option<&Path>, name: Option<&str>, ignores_narrowing: bool) -> Result<Shared, FileError> {
    let path = match (file, usual_path(), name) {
        (Some(file), ..) => file.to_owned(),
        (None, Some(usual), _) if usual.exists() => usual,
        (None, _, None) => return Ok(Shared::default()),
        (None, usual, Some(name)) => {
            let shown = usual.map_or("config.toml".to_owned(), |path| path.display().to_string());
            return Err(FileError::new(
                &shown,
                None,
                format!(
                    "does not exist, so there is no profile '{name}'. Create it with a [profiles.{name}] table, or use --config FILE."
                ),
            ));
        }
    };
    let mut options = from_document(&document::open(&path)?, name, ignores_narrowing)?;
    options.map = options.map.map(|map| path.parent().unwrap_or(Path::new("")).join(map));
    Ok(options)
}

pub fn from_document(root: &Node, name: Option<&str>, ignores_narrowing: bool) -> Result<Shared, FileError> {
    root.check_format(FORMAT)?;
    root.only(&["format", "default_profile", "profiles"])?;
    let profiles = root.optional("profiles", Node::entries)?.unwrap_or_default();
    for profile in profiles {
        profile.only(&KEYS)?;
    }
    let find = |name: &str| profiles.iter().find(|profile| profile.key == name.to_lowercase());
    let default = root.optional("default_profile", Node::name)?;
    let chosen = match name.or(default.as_deref()) {
        None => find("default"),
        Some(name) => Some(find(name).ok_or_else(|| {
            let place = &root.get("default_profile").filter(|_| default.as_deref() == Some(name)).unwrap_or(root).place;
            let known = if profiles.is_empty() {
                "none".to_owned()
            } else {
                join(profiles.iter().map(|profile| &profile.key), ", ")
            };
            place.error(format!("there is no profile '{name}'. The file has: {known}."))
        })?),
    };
    let mut layer = Layer::new(ignores_narrowing);
    for entry in chosen.map(Node::entries).transpose()?.unwrap_or_default() {
        entry.parse_with(|text| layer.set(&entry.key, text))?;
    }
    Ok(layer.options)
}
