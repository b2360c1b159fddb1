//! The plots of one test, as numbers and labels for the template to draw.

use super::axis::{LEFT, RIGHT, Tick, TimeAxis, ValueAxis};
use super::story::{self, Story};
use super::words::{self, say};
use crate::output::lang::Lang;
use crate::report::{Dot, Findings, Quantity, Series, Test, Trace};

/// All the slaves of a log share this many slices of time, which keeps the page small.
const SLICES: usize = 800;
const FEWEST_SLICES: usize = 40;
/// Even a gap of one record can be seen.
const NARROWEST_GAP: i32 = 6;
/// Events nearer than this share a label.
const MARK_SPACING: i32 = 150;
/// Events nearer than this share a line too.
const RULE_SPACING: i32 = 16;

pub struct Plots {
    pub list: Vec<Plot>,
    pub times: Vec<Tick>,
    pub gaps: Vec<Band>,
    pub marks: Vec<Mark>,
    pub caption: String,
}

pub struct Plot {
    pub title: String,
    pub unit: String,
    pub lines: Vec<Line>,
    pub ticks: Vec<Tick>,
    /// The shares of the rating.
    pub guides: Vec<Tick>,
    /// Says so, if the scale does not reach the lowest values.
    pub remark: String,
}

pub struct Line {
    pub label: String,
    /// In SVG's path notation.
    pub path: String,
}

pub struct Band {
    pub x: i32,
    pub width: i32,
}

/// One event, or several that are close in time.
pub struct Mark {
    pub x: i32,
    pub first: usize,
    pub last: usize,
    pub has_alarm: bool,
    pub rules: Vec<Rule>,
}

/// An upright line through a plot.
pub struct Rule {
    pub x: i32,
    pub has_alarm: bool,
}

impl Mark {
    fn add_rule(&mut self, x: i32, line: &story::Line) {
        let has_alarm = line.has_alarm;
        match self.rules.last_mut() {
            Some(rule) if x - rule.x < RULE_SPACING => rule.has_alarm |= has_alarm,
            _ => self.rules.push(Rule { x, has_alarm }),
        }
    }
}

pub fn plots(test: &Test, story: &Story, findings: &Findings, lang: Lang) -> Plots {
    let axis = TimeAxis::new(test);
    let mut list = Vec::new();
    for quantity in Quantity::ALL {
        list.extend(plot(quantity, test, &axis, findings, lang));
    }
    let mut caption = say!(
        lang,
        "Numbered lines mark the events. Grey bands are gaps in the log.",
        "带编号的竖线为事件，灰色区域为记录中断。"
    );
    if axis.has_shortened_gaps {
        caption += &say!(
            lang,
            " Long gaps are not to scale.",
            "较长的中断未按比例绘制。"
        );
    }
    Plots {
        list,
        times: axis.ticks(),
        gaps: bands(test, &axis),
        marks: marks(story, &axis),
        caption,
    }
}

fn plot(
    quantity: Quantity,
    test: &Test,
    time: &TimeAxis,
    findings: &Findings,
    lang: Lang,
) -> Option<Plot> {
    let showing = test.showing(quantity);
    let series: Vec<&Series> = showing.iter().map(|&place| &test.series[place]).collect();
    let first = &series.first()?.channel;
    let mut lowest = f64::INFINITY;
    let mut min = f64::INFINITY;
    let mut max = f64::NEG_INFINITY;
    for series in &series {
        let whole = series.in_whole_log()?;
        // On a scale that starts at a standstill, a dip under load could not be seen.
        let scaled = match (quantity, series.on_load()) {
            (Quantity::Voltage | Quantity::Frequency, Some(on_load)) => on_load,
            _ => whole,
        };
        lowest = lowest.min(whole.min);
        min = min.min(scaled.min);
        max = max.max(whole.max);
    }
    if matches!(quantity, Quantity::Load | Quantity::Current) {
        min = min.min(0.0);
    }
    let mut shares = Vec::new();
    if let (Quantity::Load, Some(load), Some(rated)) = (quantity, &test.load, findings.rated) {
        max = max.max(rated.share(100));
        for stretch in &load.stretches {
            shares.push((stretch.percent, rated.share(stretch.percent)));
        }
    }
    let values = ValueAxis::new(min, max);

    let mut plot = Plot {
        title: words::marked(&words::title(quantity, lang), first),
        unit: first.unit.clone().unwrap_or_default(),
        lines: Vec::new(),
        ticks: values.ticks(),
        guides: Vec::new(),
        remark: String::new(),
    };
    for (percent, load) in shares {
        plot.guides.push(Tick {
            at: values.y(load),
            label: format!("{percent}%"),
        });
    }
    if lowest < values.low {
        plot.remark = say!(
            lang,
            "scaled to the readings on load; lower ones leave the plot",
            "刻度按带载读数设定，更低的读数超出图外"
        );
    }
    let slices = (SLICES / findings.tests.len()).max(FEWEST_SLICES);
    for series in series {
        let mut trace = series.trace.clone()?;
        trace.thin_to(slices);
        plot.lines.push(Line {
            label: words::short_label(&series.channel),
            path: path(&trace, time, &values),
        });
    }
    Some(plot)
}

fn path(trace: &Trace, time: &TimeAxis, values: &ValueAxis) -> String {
    let place = |dot: &Dot| [time.x(dot.elapsed), values.y(dot.value)];
    let mut path = String::new();
    for line in trace.lines() {
        let mut places: Vec<[i32; 2]> = line.iter().map(place).collect();
        places.dedup();
        for (index, [x, y]) in places.iter().enumerate() {
            let command = if index == 0 { 'M' } else { ' ' };
            path += &format!("{command}{x},{y}");
        }
        // A line of no length still shows, as a dot.
        if places.len() == 1 {
            path += "h0";
        }
    }
    path
}

/// Gaps that would touch are one band.
fn bands(test: &Test, axis: &TimeAxis) -> Vec<Band> {
    let mut bands: Vec<Band> = Vec::new();
    for gap in &test.gaps {
        let x = axis.x(gap.start.elapsed).clamp(LEFT, RIGHT - NARROWEST_GAP);
        let end = axis.x(gap.end.elapsed).max(x + NARROWEST_GAP);
        match bands.last_mut() {
            Some(last) if last.x + last.width >= x => last.width = end - last.x,
            _ => bands.push(Band { x, width: end - x }),
        }
    }
    bands
}

fn marks(story: &Story, axis: &TimeAxis) -> Vec<Mark> {
    let mut marks: Vec<Mark> = Vec::new();
    for line in &story.lines {
        let Some(number) = line.number else {
            continue;
        };
        let x = axis.x(line.moment.elapsed);
        match marks.last_mut() {
            Some(mark) if x - mark.x < MARK_SPACING => {
                mark.last = number;
                mark.has_alarm |= line.has_alarm;
                mark.add_rule(x, line);
            }
            _ => {
                let mut mark = Mark {
                    x,
                    first: number,
                    last: number,
                    has_alarm: line.has_alarm,
                    rules: Vec::new(),
                };
                mark.add_rule(x, line);
                marks.push(mark);
            }
        }
    }
    marks
}
