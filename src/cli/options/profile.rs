//! The table's options in a profile of `config.toml`. `docs/commands.md` describes the file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::given::{Given, Source};
use super::table::TABLE;
use crate::input::FileError;
use crate::input::document::{self, Node};
use crate::input::words::join;

/// The newest version of the file's format.
const FORMAT: u32 = 1;

/// The options of the profile that was asked for, else of the file's default one.
pub fn read(
    file: Option<PathBuf>,
    name: Option<&str>,
) -> Result<BTreeMap<&'static str, Given>, FileError> {
    let path = match file {
        Some(path) => path,
        None => {
            let usual = dirs::config_dir()
                .unwrap_or_default()
                .join("kmb")
                .join("config.toml");
            if !usual.is_absolute() || !usual.exists() {
                return without_file(&usual, name);
            }
            usual
        }
    };
    let root = document::open(&path)?;
    match choose(&root, name)? {
        Some(profile) => options_in(profile, path.parent().unwrap_or(Path::new(""))),
        None => Ok(BTreeMap::new()),
    }
}

/// The usual file need not exist, unless a profile is asked for.
fn without_file(
    usual: &Path,
    name: Option<&str>,
) -> Result<BTreeMap<&'static str, Given>, FileError> {
    let Some(name) = name else {
        return Ok(BTreeMap::new());
    };
    let cause = format!("does not exist, so there is no profile '{name}'");
    let advice = format!("Create it with a [profiles.{name}] table, or use --config FILE.");
    Err(FileError::new(&usual.display().to_string(), None, cause).advise(advice))
}

/// Checks the keys of every profile, so that a slip shows before that profile is needed.
fn choose<'a>(root: &'a Node, name: Option<&str>) -> Result<Option<&'a Node>, FileError> {
    root.check_format(FORMAT)?;
    root.only(&["format", "default_profile", "profiles"])?;
    let profiles = root
        .optional("profiles", Node::entries)?
        .unwrap_or_default();
    let mut keys = Vec::new();
    for option in TABLE.iter().filter(|option| option.has_profile_key) {
        keys.push(option.key());
    }
    let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
    for profile in profiles {
        profile.only(&keys)?;
    }

    let find = |name: &str| profiles.iter().find(|profile| profile.key == name);
    let (name, named_at) = match (name, root.get("default_profile")) {
        (Some(name), _) => (name.to_owned(), root),
        (None, Some(default)) => (default.name()?, default),
        (None, None) => return Ok(find("default")),
    };
    if let Some(profile) = find(&name.to_lowercase()) {
        return Ok(Some(profile));
    }
    let mut known = join(profiles.iter().map(|profile| &profile.key), ", ");
    if known.is_empty() {
        known = "none".to_owned();
    }
    let error = named_at
        .place
        .error(format!("there is no profile '{name}'"));
    Err(error.advise(format!("The file has: {known}.")))
}

fn options_in(profile: &Node, folder: &Path) -> Result<BTreeMap<&'static str, Given>, FileError> {
    let mut options = BTreeMap::new();
    for option in TABLE {
        let Some(entry) = profile.get(&option.key()) else {
            continue;
        };
        let given = Given {
            folder: folder.to_owned(),
            place: Some(entry.place.clone()),
            ..Given::new(entry.typed()?, Source::Profile, option.key())
        };
        options.insert(option.name, given);
    }
    Ok(options)
}
