//! An event in words, as JSON, and as the variables of a hook.

use super::json::scripts::EventObject;
use super::json::{self, Json, Scalar};
use super::lang::Lang;
use super::readings::{self, UNVERIFIED_MARK};
use super::report::{Page, Report};
use super::time::timestamp;
use crate::input::words::printable;
use crate::map::{Model, Point, summary};
use crate::monitor::events::{Event, Subject};
use crate::monitor::hook::Variable;

/// The fields that an event may lack. A hook gets them empty, so that it inherits no other value.
const OPTIONAL_FIELDS: [&str; 4] = ["level", "unverified", "simulated", "replay"];

pub struct EventReport<'a> {
    pub event: &'a Event,
    /// It gives the labels. Without it, a point's name is its label.
    pub model: Option<&'a Model>,
}

impl EventReport<'_> {
    fn point(&self) -> Option<&Point> {
        if self.event.subject == Subject::Link {
            return None;
        }
        let model = self.model?;
        let name = &self.event.name;
        let unnamed = || model.unnamed_alarms.iter().find(|bit| bit.name == *name);
        Some(model.point(name).or_else(unnamed)?)
    }

    fn label(&self, lang: Lang) -> &str {
        match (self.point(), self.event.subject, lang) {
            (Some(point), ..) => lang.label(point),
            (None, Subject::Link, Lang::En) => "Link",
            (None, Subject::Link, Lang::Zh) => "通信",
            (None, ..) => &self.event.name,
        }
    }

    /// What the manual leaves in doubt about the new value.
    fn doubt(&self) -> Option<&str> {
        let point = self.point()?;
        let doubtful = &point.unverified_values;
        if !doubtful.is_empty() && !doubtful.contains(&self.event.new) {
            return None;
        }
        point.unverified.as_deref()
    }

    /// What happened, without the time and the slave.
    pub fn words(&self, lang: Lang) -> String {
        let label = self.label(lang);
        let mut words = match (self.event.subject, self.event.is_on()) {
            (Subject::Link, true) => "link is back".to_owned(),
            (Subject::Link, false) => "link lost".to_owned(),
            (Subject::Alarm(level), true) => format!("{} {label}", readings::level_name(level)),
            (Subject::DeadSource, true) => label.to_owned(),
            (Subject::Alarm(_) | Subject::DeadSource, false) => format!("cleared: {label}"),
            (Subject::Mode | Subject::Summary, _) => state_words(self.event),
        };
        if self.doubt().is_some() {
            words += UNVERIFIED_MARK;
        }
        words
    }

    pub fn object(&self, page: &Page) -> EventObject<'_> {
        let event = self.event;
        EventObject {
            time: timestamp(&event.time),
            slave: event.slave,
            model: self.model.map(|model| model.id.as_str()),
            name: &event.name,
            label: self.label(page.lang),
            old: event.old.as_ref().map(Scalar),
            new: Scalar(&event.new),
            level: match event.subject {
                Subject::Alarm(level) => Some(level.name()),
                _ => None,
            },
            unverified: self.doubt(),
            origin: page.origin,
        }
    }

    /// The fields of its JSON object, as `KMB_EVENT_NAME` and so on. Null is empty.
    pub fn variables(&self, page: &Page) -> Vec<Variable> {
        let Json::Object(mut fields) = self.json(page) else {
            return Vec::new();
        };
        for field in OPTIONAL_FIELDS {
            fields.entry(field).or_insert(Json::Null);
        }
        let mut variables = Vec::new();
        for (field, value) in fields {
            let name = format!("KMB_EVENT_{}", field.to_uppercase());
            let value = match value {
                Json::Null => String::new(),
                Json::String(text) => printable(&text),
                other => other.to_string(),
            };
            variables.push(Variable { name, value });
        }
        variables
    }
}

fn state_words(event: &Event) -> String {
    let Event { name, old, new, .. } = event;
    match (name.as_str(), old, event.is_on()) {
        (summary::RUNNING, Some(_), true) => "started running".to_owned(),
        (summary::RUNNING, Some(_), false) => "stopped running".to_owned(),
        (summary::RUNNING | summary::READY, _, true) => name.clone(),
        (summary::RUNNING | summary::READY, _, false) => format!("not {name}"),
        (_, Some(old), _) => format!("{name} {old} -> {new}"),
        (_, None, _) => format!("{name} is {new}"),
    }
}

impl Report for EventReport<'_> {
    /// One line, which is not wrapped, so that grep finds it whole.
    fn text(&self, page: &Page) -> String {
        let event = self.event;
        let mut line = format!(
            "{}  slave {}  {}",
            event.time.strftime("%Y-%m-%d %H:%M:%S"),
            event.slave,
            self.words(page.lang)
        );
        if matches!(event.subject, Subject::Alarm(_) | Subject::DeadSource) {
            line += &format!(" ({})", event.name);
        }
        line += &page.origin.suffix();
        printable(&line) + "\n"
    }

    fn json(&self, page: &Page) -> Json {
        json::encode(&self.object(page))
    }
}
