//! Named sets of options in `config.toml`. `docs/commands.md` describes the file.

use std::path::{Path, PathBuf};

use super::options::Layers;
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

/// Fills in from the profile that was asked for, else from the file's default one.
pub fn apply(layers: &mut Layers) -> Result<(), FileError> {
    let path = match (
        &layers.options.config,
        usual_path(),
        &layers.options.profile,
    ) {
        (Some(file), ..) => file.clone(),
        (None, Some(usual), _) if usual.exists() => usual,
        (None, _, None) => return Ok(()),
        (None, usual, Some(name)) => {
            let shown = usual.map_or("config.toml".to_owned(), |path| path.display().to_string());
            let cause = format!(
                "does not exist, so there is no profile '{name}'. Create it with a [profiles.{name}] table, or use --config FILE."
            );
            return Err(FileError::new(&shown, None, cause));
        }
    };
    apply_document(
        &document::open(&path)?,
        path.parent().unwrap_or(Path::new("")),
        layers,
    )
}

/// A map's path is relative to `folder`.
pub fn apply_document(root: &Node, folder: &Path, layers: &mut Layers) -> Result<(), FileError> {
    root.check_format(FORMAT)?;
    root.only(&["format", "default_profile", "profiles"])?;
    let profiles = root
        .optional("profiles", Node::entries)?
        .unwrap_or_default();
    for profile in profiles {
        profile.only(&KEYS)?;
    }
    let find = |name: &str| {
        profiles
            .iter()
            .find(|profile| profile.key == name.to_lowercase())
    };
    let default = root.optional("default_profile", Node::name)?;
    let chosen = match layers.options.profile.as_deref().or(default.as_deref()) {
        None => find("default"),
        Some(name) => Some(find(name).ok_or_else(|| {
            let place = &root
                .get("default_profile")
                .filter(|_| default.as_deref() == Some(name))
                .unwrap_or(root)
                .place;
            let known = if profiles.is_empty() {
                "none".to_owned()
            } else {
                join(profiles.iter().map(|profile| &profile.key), ", ")
            };
            place.error(format!(
                "there is no profile '{name}'. The file has: {known}."
            ))
        })?),
    };
    for entry in chosen.map(Node::entries).transpose()?.unwrap_or_default() {
        entry.parse_with(|text| match entry.key.as_str() {
            "map" => layers.fill("map", &folder.join(text).to_string_lossy()),
            key => layers.fill(key, text),
        })?;
    }
    Ok(())
}
