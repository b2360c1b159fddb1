//! The facts at the head of a report.

use super::words::{self, NO_VALUE, say};
use crate::output::lang::Lang;
use crate::report::time::Millis;
use crate::report::{Cause, Findings, Test, Timing};

/// A log of many starts shows the first ones here, and all in its events.
const MOST_TIMINGS: usize = 3;

pub struct Fact {
    pub name: String,
    pub value: String,
}

struct Facts {
    lang: Lang,
    list: Vec<Fact>,
}

impl Facts {
    fn add(&mut self, name: [&str; 2], value: String) {
        let name = self.lang.choose(name);
        self.list.push(Fact { name, value });
    }

    fn add_if_logged(&mut self, name: [&str; 2], value: Option<String>) {
        let missing = say!(self.lang, "not in the log", "未记录");
        self.add(name, value.unwrap_or(missing));
    }
}

pub fn controller(test: &Test) -> String {
    let name = test.model_name.as_ref().or(test.model_id.as_ref());
    name.cloned().unwrap_or(NO_VALUE.to_owned())
}

/// What was tested, and when.
pub fn of_the_set(test: &Test, findings: &Findings, lang: Lang) -> Vec<Fact> {
    let mut facts = Facts {
        lang,
        list: Vec::new(),
    };
    let (name, slave) = (controller(test), test.slave);
    let controller = say!(lang, "{name}, slave {slave}", "{name}，从站 {slave}");
    facts.add(["Controller", "控制器"], controller);
    facts.add_if_logged(["Serial number", "序列号"], test.serial_number.clone());
    facts.add_if_logged(["Firmware", "固件版本"], test.firmware.clone());
    if let Some(rated) = findings.rated {
        let rating = format!("{} {}", rated.amount, rated.unit);
        facts.add(["Rating", "额定功率"], rating);
    }
    facts.add(["Start", "开始"], words::date_and_time(test.whole.start));
    facts.add(["End", "结束"], words::date_and_time(test.whole.end));
    facts.add(["Records", "记录数"], records(test, lang));
    facts.list
}

/// What it did.
pub fn of_the_run(test: &Test, lang: Lang) -> Vec<Fact> {
    let mut facts = Facts {
        lang,
        list: Vec::new(),
    };
    let running = test.running.map(|time| words::length(time, lang));
    facts.add_if_logged(["Running time", "运行时间"], running);
    for start in test.timings.starts.iter().take(MOST_TIMINGS) {
        facts.add(["Time to start", "起动用时"], timing(start, test, lang));
    }
    for transfer in test.timings.transfers.iter().take(MOST_TIMINGS) {
        facts.add(
            ["Time to transfer", "切换用时"],
            timing(transfer, test, lang),
        );
    }
    if test.timings.starts.len().max(test.timings.transfers.len()) > MOST_TIMINGS {
        let rest = say!(lang, "see the events", "见事件表");
        facts.add(["Later starts", "其后的起动"], rest);
    }
    let hours = test
        .hour_meter
        .map(|meter| format!("{:.2} h → {:.2} h", meter.first, meter.last));
    facts.add_if_logged(["Hour meter", "累计运行"], hours);
    facts.add_if_logged(["Fuel level", "燃油液位"], fuel(test));
    facts.add_if_logged(["Alarms", "报警"], alarms(test, lang));
    facts.add(["Gaps in the log", "记录中断"], gaps(test, lang));
    facts.list
}

fn records(test: &Test, lang: Lang) -> String {
    let count = test.records;
    let Some(period) = test.period else {
        return count.to_string();
    };
    let period = words::seconds(period);
    say!(
        lang,
        "{count}, one every {period} s",
        "{count} 条，每 {period} 秒一条"
    )
}

fn timing(timing: &Timing, test: &Test, lang: Lang) -> String {
    let tenths = |length: Millis| words::seconds((length + 50) / 100 * 100);
    let length = tenths(timing.length);
    let uncertainty = tenths(timing.uncertainty.max(100));
    let cause = match timing.cause {
        Cause::Mode(mode) => {
            let mode = words::mode(&mode.value(), lang);
            say!(lang, "mode {mode}", "切至{mode}模式")
        }
        Cause::MainsFailure => say!(lang, "mains failure", "市电失电"),
        Cause::Running => say!(lang, "running", "开始运转"),
    };
    let text = say!(
        lang,
        "{length} ± {uncertainty} s from {cause}",
        "{length} ± {uncertainty} 秒，自{cause}起"
    );
    if test.timings.starts.len().max(test.timings.transfers.len()) == 1 {
        return text;
    }
    format!("{text}\n({})", words::time_in(test, timing.from))
}

fn fuel(test: &Test) -> Option<String> {
    let series = test.fuel()?;
    let unit = series.channel.unit.as_deref().unwrap_or_default();
    let (first, last) = (series.show(series.first?), series.show(series.last?));
    let text = format!("{first} {unit} → {last} {unit}");
    Some(words::marked(&text, &series.channel))
}

fn alarms(test: &Test, lang: Lang) -> Option<String> {
    if !test.events.has_alarm_points() {
        return None;
    }
    let alarms = &test.events.alarms;
    let Some(gravest) = alarms.iter().filter_map(|alarm| alarm.channel.level).min() else {
        return Some(say!(lang, "none recorded", "未记录到报警"));
    };
    let count = alarms.len();
    let level = words::level(gravest, lang).to_lowercase();
    Some(say!(
        lang,
        "{count} (gravest: {level})",
        "{count} 项 (最高级别: {level})"
    ))
}

fn gaps(test: &Test, lang: Lang) -> String {
    let count = test.gaps.len();
    if count == 0 {
        return say!(lang, "none", "无");
    }
    let total = words::length(test.gaps.iter().map(|gap| gap.length()).sum(), lang);
    say!(lang, "{count} ({total} in all)", "{count} 次 (共 {total})")
}
