//! Saves a backup whole or not at all.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use jiff::ZonedDateTime;

use crate::input::{Invalid, Problem, file_name, invalid};

/// How many files may be saved under one name in one second.
const MOST_NAMESAKES: u32 = 100;

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// Refuses a path that can't take a file. True if there is a file already.
pub fn check_target(path: &Path) -> Result<bool, Invalid> {
    file_name::check(path)?;
    if path.exists() && !path.is_file() {
        let error = invalid!("{} is not an ordinary file", path.display());
        return Err(error.advise("Give a file name, such as site.toml."));
    }
    let folder = folder_of(path);
    if !folder.is_dir() {
        let error = invalid!("the folder {} does not exist", folder.display());
        return Err(error.advise("Create it, or give another path."));
    }
    Ok(path.exists())
}

pub fn save(path: &Path, text: &str, may_replace: bool) -> io::Result<()> {
    // Through a link to its target, so that the link stays.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut draft = tempfile::Builder::new()
        .prefix(".kmb")
        .make_in(folder_of(&path), |path| File::create_new(path))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    if may_replace {
        draft.persist(&path)?;
    } else {
        draft.persist_noclobber(&path)?;
    }
    Ok(())
}

/// Saves the settings that are about to be overwritten as `STEM.before-TIME.toml`: in `folder` or,
/// if that takes no file, in the current one. It never replaces a file.
pub fn save_before(folder: &Path, stem: &str, text: &str) -> Result<PathBuf, Problem> {
    let time = ZonedDateTime::now().strftime("%Y%m%d-%H%M%S").to_string();
    let name = format!("{stem}.before-{time}");
    let beside = free_path(folder, &name);
    if save(&beside, text, false).is_ok() {
        return Ok(beside);
    }
    let here = free_path(Path::new(""), &name);
    match save(&here, text, false) {
        Ok(()) => Ok(here),
        Err(error) => Err(Problem::new(
            format!(
                "cannot save the present settings in {}: {error}",
                here.display()
            ),
            "Nothing was written. Run kmb in a folder that it can write to.",
        )),
    }
}

fn free_path(folder: &Path, name: &str) -> PathBuf {
    let mut path = folder.join(format!("{name}.toml"));
    for number in 2..=MOST_NAMESAKES {
        if !path.exists() {
            break;
        }
        path = folder.join(format!("{name}-{number}.toml"));
    }
    path
}
