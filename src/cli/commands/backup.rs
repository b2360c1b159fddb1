use std::path::PathBuf;

use anyhow::{Context as _, Result};

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::options::Format;
use crate::cli::steps;
use crate::cli::steps::destination::Destination;
use crate::output::settings::BackupReport;
use crate::settings;

/// Save all settings to a TOML file that you can read and edit
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb backup site.toml
  kmb backup site.toml --yes    Replace the file if it exists")]
pub struct Backup {
    file: PathBuf,
}

impl Run for Backup {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let options = context.options;
        let path = self.file.display();
        if let Some(model) = options.model() {
            steps::settings::setting_points(model)?;
        }
        let destination = Destination::confirm(&self.file, options).await?;
        let mut connection = context.connector.connect_verified().await?;
        let snapshot = steps::settings::read(&mut connection).await?;
        drop(connection.bus);
        if let Some(failure) = snapshot.failure {
            let consequence =
                format!("{path} was not written, since not every setting could be read");
            return Err(failure).context(consequence);
        }
        if !options.is_dry_run {
            let text = settings::render(&snapshot, connection.device.identity.as_ref());
            destination.save(&text)?;
        }
        Ok(Outcome::of(BackupReport {
            model: snapshot.model,
            slave: snapshot.slave,
            file: self.file,
            count: snapshot.readings.len(),
            is_dry_run: options.is_dry_run,
        }))
    }
}
