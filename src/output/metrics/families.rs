//! Prometheus's text format, in which all series of one name stand together.

use std::collections::{BTreeMap, HashSet};
use std::fmt::{self, Display};

/// Labels as they stand between the braces.
#[derive(Clone, Default)]
pub struct Labels(String);

impl Labels {
    pub fn with(&self, name: &str, value: impl Display) -> Self {
        let value = escape(&value.to_string()).replace('"', "\\\"");
        let comma = if self.0.is_empty() { "" } else { "," };
        Self(format!("{}{comma}{name}=\"{value}\"", self.0))
    }
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('\n', "\\n")
}

#[derive(Clone, Copy)]
pub struct Metric<'a> {
    /// Without `kmb_`. One that ends in `_total` is a counter.
    pub name: &'a str,
    pub help: &'a str,
}

struct Family {
    help: String,
    series: String,
    label_sets: HashSet<String>,
}

#[derive(Default)]
pub struct Families(BTreeMap<String, Family>);

impl Families {
    /// A series that is there already stays as it is, since Prometheus takes no second one.
    pub fn add(&mut self, metric: Metric<'_>, labels: &Labels, value: impl Display) {
        let name = format!("kmb_{}", metric.name);
        let line = format!("{name}{{{}}} {value}\n", labels.0);
        let family = self.0.entry(name).or_insert_with(|| Family {
            help: escape(metric.help),
            series: String::new(),
            label_sets: HashSet::new(),
        });
        if family.label_sets.insert(labels.0.clone()) {
            family.series += &line;
        }
    }
}

impl Display for Families {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, family) in &self.0 {
            let kind = if name.ends_with("_total") {
                "counter"
            } else {
                "gauge"
            };
            writeln!(f, "# HELP {name} {}", family.help)?;
            writeln!(f, "# TYPE {name} {kind}")?;
            f.write_str(&family.series)?;
        }
        Ok(())
    }
}
