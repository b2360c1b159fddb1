//! A report's tables of numbers, as text for the terminal and the page alike.

use super::words::{self, NO_VALUE, say};
use crate::output::lang::Lang;
use crate::report::{Figures, Findings, Quantity, Series, Test};

#[derive(Default)]
pub struct Grid {
    pub title: String,
    /// Titles that stand over several columns of the header.
    pub groups: Vec<Group>,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

pub struct Group {
    pub title: String,
    pub columns: usize,
}

impl Grid {
    fn add_group(&mut self, title: String, header: Vec<String>) {
        let columns = header.len();
        self.groups.push(Group { title, columns });
        self.header.extend(header);
    }
}

/// The longest time at each share of the rating. It has no rows without one.
pub fn stretches(test: &Test, findings: &Findings, lang: Lang) -> Grid {
    let mut grid = Grid {
        title: say!(lang, "Time on load", "带载时间"),
        header: vec![
            say!(lang, "At or above", "负载率不低于"),
            words::title(Quantity::Load, lang),
            say!(lang, "Longest unbroken time", "最长连续时间"),
        ],
        ..Grid::default()
    };
    let (Some(load), Some(rated)) = (&test.load, findings.rated) else {
        return grid;
    };
    for stretch in &load.stretches {
        let share = (rated.share(stretch.percent) * 100.0).round() / 100.0;
        grid.rows.push(vec![
            format!("{} %", stretch.percent),
            format!("{share} {}", load.measure.unit()),
            words::length(stretch.longest, lang),
        ]);
    }
    grid
}

/// Minimum, mean and maximum. Those on load leave out the run-up, which sets most minimums.
pub fn figures(test: &Test, lang: Lang) -> Grid {
    let listed = test.listed();
    let has_run = listed.iter().any(|series| series.while_running().is_some());
    let has_load = listed.iter().any(|series| series.on_load().is_some());
    let three = || {
        vec![
            say!(lang, "Min", "最小"),
            say!(lang, "Mean", "平均"),
            say!(lang, "Max", "最大"),
        ]
    };
    let mut grid = Grid {
        title: say!(lang, "Minimum, mean and maximum", "最小值、平均值和最大值"),
        ..Grid::default()
    };
    let front = vec![say!(lang, "Reading", "项目"), say!(lang, "Unit", "单位")];
    grid.add_group(String::new(), front);
    if has_run {
        grid.add_group(say!(lang, "While running", "运转期间"), three());
    } else {
        grid.add_group(say!(lang, "In the whole log", "全部记录"), three());
    }
    if has_load {
        grid.add_group(say!(lang, "On load", "带载期间"), three());
    }
    for series in listed {
        let channel = &series.channel;
        let main = if has_run {
            series.while_running()
        } else {
            series.in_whole_log()
        };
        if main.is_none() {
            continue;
        }
        let unit = channel.unit.clone().unwrap_or_default();
        let mut label = words::label(channel, lang);
        if channel.lags_when_negative() {
            label += &say!(lang, " (− is lagging)", " (负值为滞后)");
        }
        let mut row = vec![label, unit];
        row.extend(cells(series, main));
        if has_load {
            row.extend(cells(series, series.on_load()));
        }
        grid.rows.push(row);
    }
    grid
}

fn cells(series: &Series, figures: Option<&Figures>) -> [String; 3] {
    match figures {
        Some(figures) => [figures.min, figures.mean(), figures.max].map(|value| series.show(value)),
        None => [NO_VALUE; 3].map(str::to_owned),
    }
}

/// Each alarm that was raised.
pub fn alarms(test: &Test, lang: Lang) -> Grid {
    let mut grid = Grid {
        title: say!(lang, "Alarms", "报警"),
        header: vec![
            say!(lang, "Alarm", "报警"),
            say!(lang, "Level", "级别"),
            say!(lang, "First seen", "首次出现"),
            say!(lang, "Times", "次数"),
        ],
        ..Grid::default()
    };
    for alarm in &test.events.alarms {
        let level = alarm.channel.level.map(|level| words::level(level, lang));
        grid.rows.push(vec![
            words::label(&alarm.channel, lang),
            level.unwrap_or_default(),
            words::time_in(test, alarm.first),
            alarm.times.to_string(),
        ]);
    }
    grid
}

/// What is plotted, at each step of the clock.
pub fn readings(test: &Test, findings: &Findings, lang: Lang) -> Grid {
    let step = words::length(test.readings.step, lang);
    let mut grid = Grid {
        title: say!(lang, "Readings every {step}", "读数 (间隔 {step})"),
        ..Grid::default()
    };
    grid.add_group(say!(lang, "Time", "时间"), vec![String::new()]);
    let mut places = Vec::new();
    for quantity in Quantity::ALL {
        let showing = test.showing(quantity);
        let mut title = words::title(quantity, lang);
        let mut header = Vec::new();
        for &place in &showing {
            let channel = &test.series[place].channel;
            let unit = channel.unit.as_deref().unwrap_or_default();
            let phase = words::short_label(channel);
            if phase.is_empty() {
                header.push(words::marked(unit, channel));
            } else {
                title = format!("{} ({unit})", words::title(quantity, lang));
                header.push(words::marked(&phase, channel));
            }
        }
        if header.is_empty() {
            continue;
        }
        if quantity == Quantity::Load && findings.rated.is_some() {
            header.push("%".to_owned());
        }
        grid.add_group(title, header);
        places.extend(showing);
    }
    if places.is_empty() {
        return grid;
    }
    for row in &test.readings.rows {
        let mut cells = vec![words::time_in(test, row.moment)];
        for &place in &places {
            let value = row.value(place);
            cells.push(or_dash(value.map(|value| test.series[place].show(value))));
            if let (Some(load), Some(rated)) = (&test.load, findings.rated)
                && load.series == place
            {
                let percent = value.map(|load| format!("{:.1}", load / rated.share(1)));
                cells.push(or_dash(percent));
            }
        }
        grid.rows.push(cells);
    }
    grid
}

fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or(NO_VALUE.to_owned())
}
