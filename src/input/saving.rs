//! Saves a file whole or not at all.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::error::{Invalid, invalid};
use super::file_name;

#[derive(Clone, Copy)]
pub enum IfExists {
    Replace,
    Refuse,
}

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

/// A hidden file that can take the place of `path`. It has the permissions of any new file.
pub fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".kmb")
        .make_in(folder_of(path), |path| File::create_new(path))
}

pub fn save(path: &Path, text: &str, if_exists: IfExists) -> io::Result<()> {
    // Through a link to its target, so that the link stays.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut draft = draft_beside(&path)?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    match if_exists {
        IfExists::Replace => draft.persist(&path)?,
        IfExists::Refuse => draft.persist_noclobber(&path)?,
    };
    Ok(())
}
