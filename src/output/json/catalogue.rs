//! `models`, `points`, and `press` with no command.

use serde::Serialize;

use super::readings::Heading;
use super::scalar::{Number, Scalar};
use crate::map::{Level, Mode, Model, Point};
use crate::output::describe;
use crate::output::lang::Lang;
use crate::value::Value;

#[derive(Serialize)]
pub struct ModelsObject<'a> {
    pub models: Vec<ModelObject<'a>>,
}

#[derive(Serialize)]
pub struct ModelObject<'a> {
    id: &'a str,
    name: &'a str,
    vendor: &'a str,
    kind: &'a str,
    manual: &'a str,
    aliases: &'a [String],
    baud: u32,
    /// Those that `set-mode` takes.
    modes: Vec<&'static str>,
    points: usize,
    unverified: usize,
}

impl<'a> ModelObject<'a> {
    pub fn of(model: &'a Model) -> Self {
        Self {
            id: &model.id,
            name: &model.name,
            vendor: &model.vendor,
            kind: &model.kind,
            manual: &model.manual,
            aliases: &model.aliases,
            baud: model.protocol.baud,
            modes: model.settable_modes().into_iter().map(Mode::name).collect(),
            points: model.points.len(),
            unverified: describe::count_unverified(model),
        }
    }
}

#[derive(Serialize)]
pub struct PointsObject<'a> {
    pub model: &'a str,
    pub points: Vec<PointObject<'a>>,
}

#[derive(Serialize)]
pub struct PointObject<'a> {
    #[serde(flatten)]
    heading: Heading<'a>,
    words: u16,
    unit: Option<&'a str>,
    access: &'static str,
    r#type: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    min: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    off: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    default: Option<Scalar<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "scalars")]
    choices: Vec<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    offset: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spn: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    press: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unverified: Option<&'a str>,
}

impl<'a> PointObject<'a> {
    pub fn of(point: &'a Point, lang: Lang) -> Self {
        let format = &point.format;
        let mut object = Self {
            heading: Heading::of(point, lang),
            words: format.kind.words(),
            unit: format.unit.as_deref(),
            access: point.access.name(),
            r#type: describe::type_name(point),
            min: None,
            max: None,
            off: point.limits.off.map(Number),
            default: point.default.as_ref().map(Scalar),
            choices: describe::choices(point),
            level: point.level.map(Level::name),
            scale: None,
            offset: None,
            spn: point.spn,
            press: point.command.as_ref().map(|command| command.press.name()),
            note: describe::remarks(point),
            unverified: point.unverified.as_deref(),
        };
        if let Some((min, max)) = point.limits.range {
            object.min = Some(Number(min));
            object.max = Some(Number(max));
        }
        if format.scale != rust_decimal::Decimal::ONE {
            object.scale = Some(Number(format.scale));
        }
        if !format.offset.is_zero() {
            object.offset = Some(Number(format.offset));
        }
        object
    }
}

fn scalars<S: serde::Serializer>(values: &[Value], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(values.iter().map(Scalar))
}

#[derive(Serialize)]
pub struct CommandsObject<'a> {
    pub model: &'a str,
    pub commands: Vec<CommandObject<'a>>,
}

#[derive(Serialize)]
pub struct CommandObject<'a> {
    #[serde(flatten)]
    pub point: PointObject<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub erases: Option<&'a str>,
}
