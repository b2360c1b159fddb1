use anyhow::Result;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::Sources;
use crate::map::catalogue;
use crate::output::catalogue::ModelsReport;

/// List the built-in models
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb models
  kmb models --json")]
pub struct Models {}

impl Run for Models {
    const SOURCES: Sources = Sources::FlagsOnly;
    const KIND: Kind = Kind::Offline;

    async fn run(self, _: &Context<'_>) -> Result<Outcome> {
        let mut models: Vec<_> = catalogue::all().collect();
        models.sort_by_key(|model| (model.vendor.clone(), model.manual.clone(), model.id.clone()));
        Ok(Outcome::of(ModelsReport { models }))
    }
}
