//! What a reader must know before trusting the figures.

use super::words::{self, say};
use crate::link::Origin;
use crate::output::lang::Lang;
use crate::report::{Channel, Findings, Measure, Test};

/// More changes of the clock than this are not told one by one.
const MOST_CLOCK_CHANGES: usize = 5;

/// What marks a report that is not of a real test.
pub struct Stamp {
    pub watermark: String,
    pub warning: String,
}

pub fn stamp(origin: Origin, lang: Lang) -> Option<Stamp> {
    match origin {
        Origin::Real => None,
        Origin::Simulated => Some(Stamp {
            watermark: say!(lang, "SIMULATED", "模拟数据"),
            warning: say!(
                lang,
                "SIMULATED DATA. This log holds records from kmb's simulator, not from a real set.",
                "模拟数据。本记录含有 kmb 模拟器产生的数据，并非来自真实机组。"
            ),
        }),
        Origin::Replay => Some(Stamp {
            watermark: say!(lang, "REPLAY", "回放数据"),
            warning: say!(
                lang,
                "REPLAYED DATA. This log holds records from the replay of a dump, not from a test.",
                "回放数据。本记录含有转储文件回放的数据，并非来自实际测试。"
            ),
        }),
    }
}

/// How the load was had, and how far it can be compared with the rating.
pub fn on_load(test: &Test, findings: &Findings, lang: Lang) -> Vec<String> {
    let mut remarks = Vec::new();
    let Some(load) = &test.load else {
        if findings.rated.is_some() {
            remarks.push(say!(
                lang,
                "The log has no power, nor voltage and current, to compare with the rating. A \
                 controller that is set up with no CT measures no load.",
                "记录中没有功率，也没有电压和电流，无法与额定功率比较。\
                 未设置电流互感器的控制器不测量负载。"
            ));
        }
        return remarks;
    };
    if load.measure == Measure::WorkedOut {
        remarks.push(say!(
            lang,
            "The load is in kVA, worked out from voltage and current.",
            "负载单位为 kVA，由电压和电流算出。"
        ));
    }
    match findings.rated {
        Some(rated) if rated.unit == load.measure.unit() => {}
        Some(_) if load.measure == Measure::Active => remarks.push(say!(
            lang,
            "The log has no kVA, so kW stands in for it. Unless the power factor was 1, the \
             real share of the rating was higher.",
            "记录中没有 kVA，故以 kW 代替。功率因数小于 1 时，实际负载率高于所示值。"
        )),
        Some(_) => remarks.push(say!(
            lang,
            "The log has no kW, so kVA stands in for it. Unless the power factor was 1, the \
             real share of the rating was lower.",
            "记录中没有 kW，故以 kVA 代替。功率因数小于 1 时，实际负载率低于所示值。"
        )),
        None => {}
    }
    if load.may_be_on_mains {
        remarks.push(say!(
            lang,
            "The log does not show the position of the switch, so the mains may have carried \
             this load.",
            "记录中没有开关位置，该负载也可能由市电供电。"
        ));
    }
    remarks
}

pub fn on_log(test: &Test, findings: &Findings, lang: Lang) -> Vec<String> {
    let mut remarks = Vec::new();
    if test.unread_records == test.records {
        remarks.push(say!(
            lang,
            "The controller never answered.",
            "控制器始终没有应答。"
        ));
    } else if test.running.is_none() {
        remarks.push(say!(
            lang,
            "The log has no speed, frequency or state to show whether the set ran.",
            "记录中没有转速、频率或状态，无法判断机组是否运转。"
        ));
    }
    if test.unlogged_alarms > 0 && test.events.has_alarm_points() {
        let count = test.unlogged_alarms;
        remarks.push(say!(
            lang,
            "The log lacks {count} of the controller's alarms, so others may have been raised.",
            "控制器有 {count} 项报警未被记录，可能还出现过其他报警。"
        ));
    }
    if test.partial_records > 0 {
        let (count, total) = (test.partial_records, test.records);
        remarks.push(say!(
            lang,
            "Some points were unread in {count} of {total} records. Any of them may have been \
             an alarm.",
            "{total} 条记录中有 {count} 条部分数据未读到，其中可能包括报警。"
        ));
    }
    if let Some(max_gap) = findings.max_gap {
        let length = words::length(max_gap, lang);
        remarks.push(say!(
            lang,
            "A silence of up to {length} is taken to mean that nothing changed.",
            "不超过 {length}的无记录时段视为数值未变。"
        ));
    }
    remarks.extend(on_clock(test, lang));
    if let Some(line) = findings.cut_line {
        remarks.push(say!(
            lang,
            "The log's last line ({line}) has no end and may be cut short, so it is left out.",
            "记录的最后一行 (第 {line} 行) 可能不完整，已略去。"
        ));
    }
    remarks
}

fn on_clock(test: &Test, lang: Lang) -> Vec<String> {
    let mut remarks = Vec::new();
    for &moment in &test.setbacks {
        let time = words::date_and_time(moment);
        remarks.push(say!(
            lang,
            "The log's clock went back, to {time}. Nothing is counted across that step.",
            "记录的时钟回拨至 {time}，该处前后不连续计算。"
        ));
    }
    for pair in test.sessions.windows(2) {
        if pair[0].end.time.offset != pair[1].start.time.offset {
            let time = words::date_and_time(pair[1].start);
            remarks.push(say!(
                lang,
                "The offset from UTC changed at {time}. Times are shown as they were recorded.",
                "时区偏移于 {time} 改变，时间均按记录显示。"
            ));
        }
    }
    remarks.truncate(MOST_CLOCK_CHANGES);
    remarks
}

/// Why each marked point that the report shows is in doubt.
pub fn doubts(test: &Test, lang: Lang) -> Vec<String> {
    let mut shown: Vec<&Channel> = Vec::new();
    for series in test.listed().into_iter().chain(test.fuel()) {
        shown.push(&series.channel);
    }
    shown.extend(test.events.list.iter().map(|event| &*event.channel));
    shown.extend(test.events.alarms.iter().map(|alarm| &*alarm.channel));
    let mut doubts = Vec::new();
    for channel in shown {
        let Some(reason) = &channel.unverified else {
            continue;
        };
        let name = &channel.name;
        let doubt = say!(
            lang,
            "? Unverified ({name}): {reason}",
            "? 未经验证 ({name}): {reason}"
        );
        if !doubts.contains(&doubt) {
            doubts.push(doubt);
        }
    }
    doubts
}

/// What the page is, and is not.
pub fn method(lang: Lang) -> String {
    say!(
        lang,
        "This report states what the controller reported when it was polled. It certifies no \
         compliance: polling cannot grade a transient between two records, and the readings are \
         only as accurate as the controller. Means are taken over time, and nothing is assumed \
         across a gap.",
        "本报告仅陈述轮询时控制器给出的数据，不作合规认定：轮询无法评定两条记录之间的瞬态过程，\
         读数精度取决于控制器。平均值按时间加权，记录中断期间不作任何推定。"
    )
}
