//! What each metric is called: kmb's own, and those named after a point.

use super::families::Metric;

pub const UP: Metric<'_> = Metric {
    name: "up",
    help: "Whether the last poll of the slave brought values.",
};
pub const REQUESTS: Metric<'_> = Metric {
    name: "requests_total",
    help: "Requests sent.",
};
pub const REPLIES: Metric<'_> = Metric {
    name: "replies_total",
    help: "Valid replies, exceptions included.",
};
pub const TIMEOUTS: Metric<'_> = Metric {
    name: "timeouts_total",
    help: "Requests that got no reply.",
};
pub const DAMAGED_REPLIES: Metric<'_> = Metric {
    name: "damaged_replies_total",
    help: "Replies with a bad CRC, cut short or not matching.",
};
pub const UNREAD_POINTS: Metric<'_> = Metric {
    name: "unread_points",
    help: "How many points the last poll could not read.",
};
pub const ACTIVE_ALARMS: Metric<'_> = Metric {
    name: "active_alarms",
    help: "How many of the polled alarms are active.",
};
pub const ALARM: Metric<'_> = Metric {
    name: "alarm",
    help: "Whether an alarm is active.",
};
pub const FLAG: Metric<'_> = Metric {
    name: "flag",
    help: "Whether a flag is set.",
};
pub const MODE: Metric<'_> = Metric {
    name: "mode",
    help: "The operating mode, in its label.",
};
pub const STATE: Metric<'_> = Metric {
    name: "state",
    help: "A named state, in its label.",
};

const OWN_GAUGES: [Metric<'_>; 7] = [UP, UNREAD_POINTS, ACTIVE_ALARMS, ALARM, FLAG, MODE, STATE];

/// A point's name, parted into what names its metric and what becomes a label.
pub struct Parts<'a> {
    pub stem: String,
    pub suffix: Option<Suffix<'a>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Suffix<'a> {
    Phase(&'a str),
    PartOfTime(&'a str),
}

impl Suffix<'_> {
    pub fn label(&self) -> &'static str {
        match self {
            Self::Phase(_) => "phase",
            Self::PartOfTime(_) => "part",
        }
    }

    pub fn value(&self) -> &str {
        match self {
            Self::Phase(value) | Self::PartOfTime(value) => value,
        }
    }
}

impl<'a> Parts<'a> {
    pub fn of(point_name: &'a str) -> Self {
        let (head, last) = point_name.rsplit_once('.').unwrap_or((point_name, ""));
        let labelled = |suffix| Self {
            stem: head.to_owned(),
            suffix: Some(suffix),
        };
        let unlabelled = |stem| Self { stem, suffix: None };
        match last {
            "l1" | "l2" | "l3" | "l1_l2" | "l2_l3" | "l3_l1" | "l1_n" | "l2_n" | "l3_n" => {
                labelled(Suffix::Phase(last))
            }
            "hours" | "minutes" | "seconds" => labelled(Suffix::PartOfTime(last)),
            // One name, whether a model keeps a time whole or in parts.
            "total" if head.ends_with("time") => labelled(Suffix::PartOfTime(last)),
            // Prometheus keeps these endings for counters and histograms.
            "total" | "sum" => unlabelled(format!("{head}.overall")),
            _ if last.ends_with("count") || last == "bucket" => {
                unlabelled(format!("{point_name}.value"))
            }
            _ => unlabelled(point_name.to_owned()),
        }
    }

    pub fn metric_name(&self, unit: &str) -> String {
        let mut name = String::new();
        for word in self.stem.split('.') {
            // A lone letter, as in input.h, would read as a unit.
            if word.len() != 1 {
                name.push('_');
            }
            name += word;
        }
        let unit = unit.to_ascii_lowercase();
        let unit = unit.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let name = format!("{}_{unit}", name.trim_start_matches('_'));
        let name = name.trim_end_matches('_');

        // A user's point must not take the name of one of kmb's own metrics.
        let is_taken = OWN_GAUGES.iter().any(|own| own.name == name);
        if is_taken || name.ends_with("_total") {
            return format!("{name}_value");
        }
        name.to_owned()
    }

    pub fn help(&self) -> String {
        format!("The reading {}.", self.stem.trim_end_matches(".value"))
    }
}
