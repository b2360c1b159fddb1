use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::input::invalid;
use crate::map::{Model, catalogue, search};
use crate::output::{self, points::PointsReport};

/// List or search a model's points; as CSV, a register list for SCADA
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb points --model gc4k settings
  kmb points --model gc4k \"oil pressure\"
  kmb points --model hgm9500 电池
  kmb points --model gcu-5k --format csv > registers.csv")]
pub struct Points {
    /// As for `kmb read`, or English or Chinese words to search for [default: all]
    what: Vec<String>,
    /// Print only the names; with no model, those of all models
    #[arg(long)]
    names: bool,
}

impl Run for Points {
    const KIND: Kind = Kind::Offline;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        // No slave is asked, so a profile's model serves whichever address is given.
        let model = context.options.model().or(context.options.given_model());
        if self.names {
            output::print(&self.name_list(model))?;
            return Ok(Outcome::done());
        }
        let Some(model) = model else {
            let error = invalid!("say whose points to list, as in `kmb points --model gc4k`");
            return Err(error.advise("`kmb models` lists the models.").into());
        };
        let points = if self.what.is_empty() {
            model.points.clone()
        } else {
            search::by_words(model, &self.what)?
        };
        Ok(Outcome::of(PointsReport {
            model: model.clone(),
            points,
        }))
    }
}

impl Points {
    /// For the shells' completions, so it is the same in every format.
    fn name_list(&self, model: Option<&Arc<Model>>) -> String {
        let models = match model {
            Some(model) => vec![model.clone()],
            None => catalogue::all().collect(),
        };
        let mut points = Vec::new();
        for model in models {
            if self.what.is_empty() {
                points.extend_from_slice(&model.points);
                points.extend_from_slice(&model.summary);
            }
            for word in &self.what {
                points.extend(search::by_word(&model, word));
            }
        }
        let mut lines = BTreeSet::new();
        for point in points {
            lines.insert(format!("{}\n", point.name));
        }
        lines.into_iter().collect()
    }
}
