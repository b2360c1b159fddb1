//! A test's events and gaps in words, a line for each moment.

use super::words::{self, say};
use crate::map::Level;
use crate::map::summary::{READY, RUNNING, SEVERITY, SOURCE};
use crate::monitor::events::Subject;
use crate::output::lang::Lang;
use crate::report::time::Moment;
use crate::report::{Event, Test};
use crate::value::Value;

pub struct Line {
    pub moment: Moment,
    pub time: String,
    /// Its mark on the plots. A gap and the state at the start have none.
    pub number: Option<usize>,
    pub text: String,
    pub has_alarm: bool,
}

pub struct Story {
    pub lines: Vec<Line>,
    /// Says how much is left out, if anything is.
    pub ending: String,
}

pub fn story(test: &Test, most_lines: usize, lang: Lang) -> Story {
    let mut lines = Vec::new();
    let mut count = 0;
    for events in test.events.list.chunk_by(|a, b| a.moment == b.moment) {
        let mut line = line_of(events, test, lang);
        if line.text.is_empty() {
            continue;
        }
        let is_news = |event: &Event| event.old.is_some() && event.subject != Subject::Link;
        if line.has_alarm || events.iter().any(is_news) {
            count += 1;
            line.number = Some(count);
            if ends_a_gap(test, line.moment) {
                line.text
                    .insert_str(0, &say!(lang, "Found after the gap: ", "中断后发现: "));
            }
        }
        lines.push(line);
    }
    for gap in test.gaps.iter().take(most_lines) {
        let length = words::length(gap.length(), lang);
        lines.push(Line {
            moment: gap.start,
            time: words::time_in(test, gap.start),
            number: None,
            text: say!(lang, "Gap: no readings for {length}", "记录中断 {length}"),
            has_alarm: false,
        });
    }
    lines.sort_by_key(|line| line.moment.elapsed);
    let is_whole = lines.len() <= most_lines && test.gaps.len() <= most_lines;
    lines.truncate(most_lines);
    let mut ending = String::new();
    if !is_whole || test.events.unlisted > 0 {
        let total = test.events.list.len() + test.events.unlisted + test.gaps.len();
        ending = say!(
            lang,
            "The list stops here, of {total} events and gaps in all. The table of alarms is whole.",
            "事件和中断共 {total} 项，此后从略。报警表是完整的。"
        );
    }
    Story { lines, ending }
}

fn ends_a_gap(test: &Test, moment: Moment) -> bool {
    let gaps = &test.gaps;
    let found = gaps.binary_search_by_key(&moment.elapsed, |gap| gap.end.elapsed);
    found.is_ok()
}

/// `events` are those of one record, and never none.
fn line_of(events: &[Event], test: &Test, lang: Lang) -> Line {
    let is_alarm = |event: &Event| event.channel.level.is_some();
    let names_an_alarm = events.iter().any(is_alarm);
    let mut phrases = Vec::new();
    let mut has_alarm = false;
    for event in events {
        if event.channel.name == SEVERITY {
            let is_grave = matches!(&event.new, Value::Name(name) if name.parse::<Level>().is_ok());
            if names_an_alarm || (event.old.is_none() && !is_grave) {
                continue;
            }
            has_alarm |= is_grave;
        }
        has_alarm |= is_alarm(event) && event.is_on;
        phrases.extend(phrase(event, lang));
    }
    let moment = events[0].moment;
    Line {
        moment,
        time: words::time_in(test, moment),
        number: None,
        text: phrases.join(&say!(lang, ". ", "；")),
        has_alarm,
    }
}

/// `None` for the link, whose outages are told as gaps.
fn phrase(event: &Event, lang: Lang) -> Option<String> {
    let label = words::label(&event.channel, lang);
    let phrase = match event.subject {
        Subject::Link => return None,
        Subject::Mode => mode_phrase(event, lang),
        Subject::Summary => words::marked(&summary_phrase(event, lang), &event.channel),
        Subject::Alarm(level) if event.is_on => {
            format!("{}: {label}", words::level(level, lang).to_uppercase())
        }
        Subject::DeadSource if event.is_on => label,
        Subject::Alarm(_) | Subject::DeadSource => {
            say!(lang, "Cleared: {label}", "已解除: {label}")
        }
    };
    Some(phrase)
}

fn mode_phrase(event: &Event, lang: Lang) -> String {
    let new = words::mode(&event.new, lang);
    let Some(old) = &event.old else {
        return say!(lang, "Mode {new}", "{new}模式");
    };
    let old = words::mode(old, lang);
    say!(lang, "Mode {old} → {new}", "模式: {old} → {new}")
}

fn summary_phrase(event: &Event, lang: Lang) -> String {
    let is_change = event.old.is_some();
    let value = event.new.to_string();
    lang.choose(match (event.channel.name.as_str(), value.as_str()) {
        (RUNNING, _) if event.is_on && is_change => ["Started running", "开始运转"],
        (RUNNING, _) if event.is_on => ["Running", "运转中"],
        (RUNNING, _) if is_change => ["Stopped running", "停止运转"],
        (RUNNING, _) => ["Not running", "未运转"],
        (READY, _) if event.is_on => ["On automatic standby", "自动待命"],
        (READY, _) => ["Not on automatic standby", "未处于自动待命"],
        (SOURCE, "mains") => ["Load on the mains", "市电供电"],
        (SOURCE, "gen") => ["Load on the generator", "发电机供电"],
        (SOURCE, "gen1") => ["Load on generator 1", "1 号发电机供电"],
        (SOURCE, "gen2") => ["Load on generator 2", "2 号发电机供电"],
        (SOURCE, "both") => ["Load on both sources", "两路电源同时供电"],
        (SOURCE, "none") => ["Load on neither source", "负载未接任何电源"],
        (SEVERITY, "none") => ["No alarm", "无报警"],
        _ => {
            let value = match value.parse() {
                Ok(level) => words::level(level, lang),
                Err(_) => value,
            };
            return format!("{}: {value}", words::label(&event.channel, lang));
        }
    })
}
