use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;
use serde_json::{Value as Json, json};

use crate::cli::app::App;
use crate::cli::args::Format;
use crate::input::words::{did_you_mean, join};
use crate::input::{Invalid, invalid};
use crate::map::{Model, Point, catalogue, select};
use crate::output::{self, Exit, points};

/// List or search a model's points; as CSV, a register list for SCADA
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb points --model gc4k settings
  kmb points --model gc4k 'oil pressure'
  kmb points --model hgm9500 电池
  kmb points --model gcu-5k --format csv > registers.csv")]
pub struct Points {
    /// As for `kmb read`, or English or Chinese words to search for [default: all]
    what: Vec<String>,
    /// Print only the names; with no model, those of all models
    #[arg(long)]
    names: bool,
}

impl Points {
    pub fn run(self, app: &mut App) -> Result<Exit> {
        if self.names {
            let models: Vec<_> = app
                .model
                .clone()
                .map_or_else(|| catalogue::all().collect(), |model| vec![model]);
            let found = models.iter().flat_map(|model| {
                self.what.iter().flat_map(|word| search(model, word)).chain(
                    model
                        .points
                        .iter()
                        .filter(|_| self.what.is_empty())
                        .cloned(),
                )
            });
            output::print(&join(
                found
                    .map(|point| format!("{}\n", point.name))
                    .collect::<BTreeSet<_>>(),
                "",
            ))?;
            return Ok(Exit::Done);
        }
        let model = app.model.clone().ok_or_else(|| {
            invalid!("say whose points to list, as in `kmb points --model gc4k`. `kmb models` lists the models.")
        })?;
        let (selected, lang) = (self.select(&model)?, app.lang());
        match app.format() {
            Format::Json => {
                let mut object = json!({"model": model.id});
                object["points"] = selected
                    .iter()
                    .map(|point| points::json(point, lang))
                    .collect::<Json>();
                app.set_json(object);
            }
            Format::Csv => output::print(&points::csv(&selected))?,
            _ => {
                output::print(&points::table(&selected, lang).text())?;
                if selected.iter().any(|point| point.unverified.is_some()) {
                    app.say("\n? Unverified: the manual leaves it in doubt. `kmb points POINT` says why.")?;
                }
            }
        }
        Ok(Exit::Done)
    }

    fn select(&self, model: &Model) -> Result<Vec<Arc<Point>>, Invalid> {
        // `oil pressure` is one search, quoted or not.
        let is_phrase = self.what.len() > 1
            && self
                .what
                .iter()
                .all(|word| !word.contains(['.', '*']) && !select::GROUPS.contains(&word.as_str()));
        let together = if is_phrase {
            containing(model, &self.what.join(" "))
        } else {
            Vec::new()
        };
        if self.what.is_empty() || !together.is_empty() {
            return Ok(if together.is_empty() {
                model.points.clone()
            } else {
                together
            });
        }
        let each = self.what.iter().map(|word| {
            Some(search(model, word))
                .filter(|found| !found.is_empty())
                .ok_or_else(|| {
                    let hint =
                        did_you_mean(word, model.points.iter().map(|point| point.name.as_str()));
                    invalid!(
                        "'{word}' matches no name or label on the {}.{hint}",
                        model.name
                    )
                })
        });
        Ok(select::without_repeats(
            each.collect::<Result<Vec<_>, _>>()?.concat(),
        ))
    }
}

/// What `read` would select. A plain word also finds the labels that have it.
fn search(model: &Model, word: &str) -> Vec<Arc<Point>> {
    let selected = select::matching(model.points.iter(), word);
    let is_group = select::GROUPS.contains(&word.to_lowercase().as_str());
    let is_precise = is_group
        || (!selected.is_empty()
            && (word.contains(['.', '*', '?']) || model.point(word).is_some()));
    if is_precise {
        selected
    } else {
        select::without_repeats([selected, containing(model, word)].concat())
    }
}

fn containing(model: &Model, phrase: &str) -> Vec<Arc<Point>> {
    let phrase = simplified(phrase);
    let has_all = |point: &&Arc<Point>| {
        let text = simplified(&format!(
            "{} {} {} {}",
            point.name,
            point.label,
            join(&point.zh, ""),
            join(point.spn.map(|spn| format!("spn {spn}")), "")
        ));
        phrase.split_whitespace().all(|word| text.contains(word))
    };
    model.points.iter().filter(has_all).cloned().collect()
}

/// One manual is in traditional characters and three are in simplified ones. This covers their
/// common terms, so that either spelling finds both. A battery is 电瓶 to Kutai and 电池 to SmartGen.
fn simplified(text: &str) -> String {
    const TRADITIONAL: &str = "電壓頻機發動啟開關設時間轉過載異狀態溫傳負備遠連線換盤鍵鎖斷敗測試計確認數統週顯輸閉門號聲級總運維護養緊預熱卻車儲額標準馬達調單類選擇長復歸語螢鐘裝檢濾強擬無與為視瓶";
    const SIMPLIFIED: &str = "电压频机发动启开关设时间转过载异状态温传负备远连线换盘键锁断败测试计确认数统周显输闭门号声级总运维护养紧预热却车储额标准马达调单类选择长复归语萤钟装检滤强拟无与为视池";
    text.to_lowercase()
        .chars()
        .map(|c| {
            if c.is_ascii() {
                c
            } else {
                TRADITIONAL
                    .chars()
                    .zip(SIMPLIFIED.chars())
                    .find(|pair| pair.0 == c)
                    .map_or(c, |pair| pair.1)
            }
        })
        .collect()
}
