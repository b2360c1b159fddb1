//! The file that `backup` or `dump` saves. One that exists is replaced only after asking.

use std::path::Path;

use anyhow::Result;

use super::ask;
use crate::cli::options::Options;
use crate::input::Problem;
use crate::input::saving::{self, IfExists};

pub struct Destination<'a> {
    path: &'a Path,
    /// A file that appears while kmb is reading was never asked about.
    if_exists: IfExists,
}

impl<'a> Destination<'a> {
    pub async fn confirm(path: &'a Path, options: &Options) -> Result<Self> {
        let exists = saving::check_target(path)?;
        if exists {
            let warning = format!("{} exists, and would be replaced", path.display());
            ask::confirm(&warning, options).await?;
        }
        let if_exists = if exists || options.skips_questions {
            IfExists::Replace
        } else {
            IfExists::Refuse
        };
        Ok(Self { path, if_exists })
    }

    pub fn save(&self, text: &str) -> Result<(), Problem> {
        saving::save(self.path, text, self.if_exists).map_err(|error| {
            Problem::new(
                format!("cannot write {}: {error}", self.path.display()),
                "Check the folder's permissions and free space. Any earlier file is untouched.",
            )
        })
    }
}
