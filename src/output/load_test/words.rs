//! The small pieces of a report's wording, in both languages.

use rust_decimal::Decimal;

use crate::map::Level;
use crate::output::lang::Lang;
use crate::output::readings::UNVERIFIED_MARK;
use crate::report::time::{DAY, MINUTE, Millis, Moment, SECOND};
use crate::report::{Channel, Quantity, Test};
use crate::value::Value;

/// Stands where there is no value.
pub const NO_VALUE: &str = "–";

/// Text in the reader's language, from an English and a Chinese format string.
macro_rules! say {
    ($lang:expr, $english:literal, $chinese:literal $(,)?) => {
        match $lang {
            $crate::output::lang::Lang::En => format!($english),
            $crate::output::lang::Lang::Zh => format!($chinese),
        }
    };
}
pub(super) use say;

pub fn label(channel: &Channel, lang: Lang) -> String {
    let label = match (lang, &channel.zh) {
        (Lang::Zh, Some(chinese)) => chinese,
        _ => &channel.label,
    };
    marked(label, channel)
}

pub fn marked(text: &str, channel: &Channel) -> String {
    match channel.unverified {
        Some(_) => format!("{text}{UNVERIFIED_MARK}"),
        None => text.to_owned(),
    }
}

/// What tells a series from the others in its plot, as in `L1-L2` or `G2 L1-L2`.
pub fn short_label(channel: &Channel) -> String {
    let mut parts = Vec::new();
    if let Some((source, _)) = channel.name.split_once('.')
        && let Some(number @ ("1" | "2")) = source.strip_prefix("gen")
    {
        parts.push(format!("G{number}"));
    }
    if let Some((_, last)) = channel.name.rsplit_once(".l")
        && last.starts_with(['1', '2', '3'])
    {
        parts.push(format!("L{}", last.to_uppercase().replace('_', "-")));
    }
    parts.join(" ")
}

pub fn title(quantity: Quantity, lang: Lang) -> String {
    lang.choose(match quantity {
        Quantity::Load => ["Load", "负载"],
        Quantity::Voltage => ["Voltage", "电压"],
        Quantity::Frequency => ["Frequency", "频率"],
        Quantity::Current => ["Current", "电流"],
        Quantity::Temperature => ["Coolant temperature", "冷却液温度"],
        Quantity::OilPressure => ["Oil pressure", "机油压力"],
        Quantity::Battery => ["Battery", "电池电压"],
        Quantity::AirPressure => ["Discharge pressure", "排气压力"],
    })
}

pub fn level(level: Level, lang: Lang) -> String {
    lang.choose(match level {
        Level::Shutdown => ["Shutdown", "停机报警"],
        Level::TripStop => ["Trip and stop", "跳闸停机"],
        Level::Trip => ["Trip", "跳闸"],
        Level::Warning => ["Warning", "警告"],
    })
}

/// A mode as it is printed on a panel.
pub fn mode(mode: &Value, lang: Lang) -> String {
    let name = mode.to_string();
    let chinese = match name.as_str() {
        "auto" => "自动",
        "off" => "停止",
        "manual" => "手动",
        "test" => "测试",
        "start" => "起动",
        other => other,
    };
    lang.choose([&name.to_uppercase(), chinese])
}

/// Rounded down, so that 29 min 59.9 s never passes for 30 min.
pub fn length(length: Millis, lang: Lang) -> String {
    if length < MINUTE {
        let seconds = seconds(length - length % 100);
        return say!(lang, "{seconds} s", "{seconds} 秒");
    }
    let total = length / SECOND;
    let (hours, minutes, seconds) = (total / 3600, total / 60 % 60, total % 60);
    let mut parts = Vec::new();
    if hours > 0 {
        parts.push(say!(lang, "{hours} h", "{hours} 小时"));
    }
    if minutes > 0 && seconds > 0 {
        parts.push(say!(lang, "{minutes} min", "{minutes} 分"));
    } else if minutes > 0 {
        parts.push(say!(lang, "{minutes} min", "{minutes} 分钟"));
    }
    if seconds > 0 {
        parts.push(say!(lang, "{seconds} s", "{seconds} 秒"));
    }
    parts.join(" ")
}

pub fn seconds(length: Millis) -> Decimal {
    Decimal::new(length, 3).normalize()
}

pub fn date_and_time(moment: Moment) -> String {
    let time = moment.time.format("%Y-%m-%d %H:%M:%S");
    format!("{time} {}", moment.time.offset_text())
        .trim_end()
        .to_owned()
}

/// With its date, unless the whole test lies within one day.
pub fn time_in(test: &Test, moment: Moment) -> String {
    let day = |moment: Moment| moment.time.wall / DAY;
    if day(test.whole.start) == day(test.whole.end) && day(moment) == day(test.whole.end) {
        moment.time.format("%H:%M:%S")
    } else {
        moment.time.format("%Y-%m-%d %H:%M:%S")
    }
}
