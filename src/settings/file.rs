//! Saves a file whole or not at all.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use crate::input::{Invalid, invalid};

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Refuses a path that can't take a file. True if there is a file already.
pub fn check_target(path: &Path) -> Result<bool, Invalid> {
    if path.exists() && !path.is_file() {
        Err(invalid!(
            "{} is not an ordinary file. Give a file name, such as site.toml.",
            path.display()
        ))
    } else if !folder_of(path).is_dir() {
        Err(invalid!(
            "the folder {} does not exist. Create it, or give another path.",
            folder_of(path).display()
        ))
    } else {
        Ok(path.exists())
    }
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
        draft.persist(&path)
    } else {
        draft.persist_noclobber(&path)
    }?;
    Ok(())
}
