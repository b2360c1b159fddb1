//! `points`: a model's points, described rather than read.

use std::sync::Arc;

use super::json::catalogue::{PointObject, PointsObject};
use super::json::{self, Json};
use super::lang::Lang;
use super::readings::UNVERIFIED_MARK;
use super::report::{Page, Report};
use super::table::Table;
use super::{describe, register_list};
use crate::map::{Model, Point};

/// A list this short has room for notes and doubts.
const SHORT_LIST: usize = 12;

pub struct PointsReport {
    pub model: Arc<Model>,
    pub points: Vec<Arc<Point>>,
}

impl Report for PointsReport {
    fn text(&self, page: &Page) -> String {
        let mut table = Table::new(["POINT", "WHERE", "RW", "DESCRIPTION"]).wrapping(&[3]);
        for point in &self.points {
            let mut description = description(point, page.lang);
            if self.points.len() <= SHORT_LIST {
                description += &small_print(point);
            }
            table.row([
                point.name.clone(),
                point.location(),
                point.access.name().to_owned(),
                description,
            ]);
        }
        let mut text = page.table(&table);
        if self.points.iter().any(|point| point.unverified.is_some()) {
            text += &page.paragraph(
                "\n? Unverified: the manual leaves it in doubt. `kmb points POINT` says why.",
            );
        }
        text
    }

    fn json(&self, page: &Page) -> Json {
        let mut points = Vec::new();
        for point in &self.points {
            points.push(PointObject::of(point, page.lang));
        }
        json::encode(&PointsObject {
            model: &self.model.id,
            points,
        })
    }

    fn csv(&self, _: &Page) -> String {
        register_list::csv(&self.points)
    }
}

fn description(point: &Point, lang: Lang) -> String {
    let mut details = Vec::new();
    match point.limits.describe(&point.format) {
        Some(allowed) => details.push(allowed),
        None => details.extend(point.format.unit.clone()),
    }
    if let Some(default) = &point.default {
        let varies = if point.default_varies {
            " on some types"
        } else {
            ""
        };
        details.push(format!("factory {default}{varies}"));
    }
    if let Some(spn) = point.spn {
        details.push(format!("SPN {spn}"));
    }
    let mut text = lang.label(point).to_owned();
    if !details.is_empty() {
        text += &format!(" ({})", details.join("; "));
    }
    if point.unverified.is_some() {
        text += UNVERIFIED_MARK;
    }
    text
}

fn small_print(point: &Point) -> String {
    let mut text = String::new();
    if let Some(remarks) = describe::remarks(point) {
        text += &format!("\n{remarks}");
    }
    if let Some(doubt) = &point.unverified {
        text += &format!("\nUnverified: {doubt}");
    }
    text
}
