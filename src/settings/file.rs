//! The backup that kmb makes by itself, before it overwrites settings.

use std::path::{Path, PathBuf};

use jiff::ZonedDateTime;

use crate::input::Problem;
use crate::input::saving::{IfExists, save};

/// How many files may be saved under one name in one second.
const MOST_NAMESAKES: u32 = 100;

/// Saves the settings that are about to be overwritten as `STEM.before-TIME.toml`: in `folder` or,
/// if that takes no file, in the current one. It never replaces a file.
pub fn save_before(folder: &Path, stem: &str, text: &str) -> Result<PathBuf, Problem> {
    let time = ZonedDateTime::now().strftime("%Y%m%d-%H%M%S").to_string();
    let name = format!("{stem}.before-{time}");
    let beside = free_path(folder, &name);
    if save(&beside, text, IfExists::Refuse).is_ok() {
        return Ok(beside);
    }
    let here = free_path(Path::new(""), &name);
    match save(&here, text, IfExists::Refuse) {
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
