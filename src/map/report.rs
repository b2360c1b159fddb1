//! The group `report`: all that a load test's report can use.

use std::sync::Arc;

use super::layout::Layout;
use super::model::Model;
use super::point::Point;

pub const GROUP: &str = "report";

/// Besides these, it has whatever `status` reads by name.
pub(super) const WORDS: [&str; 5] = ["summary", "mode", "measurements", "alarms", "*.dead"];

/// Adds the firmware, the phase system, and the settings that show a reading to mean nothing.
pub(super) fn add_context(model: &Model, points: &mut Vec<Arc<Point>>) {
    let layout = Layout::get();
    let mut context = Vec::new();
    for name in layout.reads.iter().chain([&layout.firmware]) {
        context.extend(model.point(name).cloned());
    }
    for point in points.iter() {
        for rule in &point.ignored {
            for sign in &rule.when {
                // A sign may hold a copy of its point, which would then be selected twice.
                context.extend(model.point(&sign.point.name).cloned());
            }
        }
    }
    context.retain(|point| point.access.can_read());
    points.extend(context);
}
