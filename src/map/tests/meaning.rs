//! Values whose plain reading misleads. The words are at the manuals' addresses.

use super::support::image_of;
use crate::map::{Reading, active_alarms, select};
use crate::testing::model;

fn read(id: &str, words: &str, name: &str) -> Reading {
    let model = model(id);
    model.point(name).unwrap().read(&image_of(&model, words))
}

#[test]
fn a_common_alarm_is_listed_only_when_no_other_explains_it() {
    for (words, expected) in [
        ("hr0=0023 hr1=0002", "shutdown.overspeed"),
        ("hr0=0023", "shutdown.common"),
        ("hr0=0001", "alarm.common"),
        ("hr0=0029 hr12=1", "trip_stop.overcurrent"),
        ("hr0=0007 hr20=0800", "shutdown.common warning.battery_low"),
        ("hr0=0003 hr3=0002", "shutdown.unnamed.hr3_bit1"),
    ] {
        let model = model("hgm9500");
        let image = image_of(&model, words);
        let alarms = select::any_of(&model, &["alarms"]);
        let readings: Vec<_> = alarms.iter().map(|alarm| alarm.read(&image)).collect();
        let active = active_alarms(&readings);
        let names: Vec<_> = active
            .iter()
            .map(|alarm| alarm.point.name.as_str())
            .collect();
        assert_eq!(names.join(" "), expected, "{words}");
    }
}

#[test]
fn a_reading_is_marked_only_where_what_was_read_shows_that_it_means_nothing() {
    for (id, words, name, expected) in [
        (
            "gc4k",
            "hr1=2",
            "gen.voltage.l2_l3",
            "a 1p system has no such phase",
        ),
        ("gc4k", "hr1=2", "gen.voltage.l1_l2", ""),
        ("gc4k", "hr1=?", "gen.voltage.l2_l3", ""),
        (
            "gc4k",
            "hr1=1",
            "gen.voltage.l1_n",
            "a 3p3w system has no such phase",
        ),
        (
            "btb-ats-24ag",
            "hr2=?",
            "mains.voltage.l3_l1",
            "a 1p system has no such phase",
        ),
        ("btb-ats-standard", "hr2=2", "mains.voltage.l3_l1", ""),
        (
            "btb-ats-standard",
            "di22=0",
            "load.current.l1",
            "no CTM-25 module is fitted",
        ),
        ("btb-ats-standard", "di22=1", "load.current.l1", ""),
        ("gcu-5k", "hr9=0", "load.current.l1", "no CT is fitted"),
        (
            "gcu-3000",
            "hr20=0",
            "engine.oil.pressure",
            "no oil pressure sensor is fitted",
        ),
        (
            "gc4k",
            "hr78=0",
            "engine.speed",
            "it reads 0 until engine.flywheel_teeth is set",
        ),
        ("gc4k", "hr78=76", "engine.speed", ""),
    ] {
        let why = read(id, words, name).ignored.map(|rule| rule.why.clone());
        assert_eq!(why.unwrap_or_default(), expected, "{id} {words} {name}");
    }
}

#[test]
fn only_the_two_disputed_engine_states_are_in_doubt() {
    for (words, is_in_doubt) in [("hr189=9", false), ("hr189=E", true), ("hr189=F", true)] {
        let state = read("hgm9500", words, "engine.state");
        assert_eq!(state.doubt().is_some(), is_in_doubt, "{words}");
    }
}

fn remark(id: &str, words: &str, name: &str) -> String {
    let model = model(id);
    let remark = model.remark_on_write(&read(id, words, name), &image_of(&model, words));
    remark.unwrap_or_default()
}

#[test]
fn a_write_says_what_off_means() {
    assert_eq!(
        remark("btb-ats-standard", "hr11=0", "protect.mains_voltage.delay"),
        "protect.mains_voltage.delay = 0 means that mains voltage sensing is switched off, \
         not that there is no delay."
    );
    assert_eq!(
        remark("btb-ats-standard", "hr11=A", "protect.mains_voltage.delay"),
        ""
    );
    assert_eq!(remark("btb-ats-standard", "hr4=0", "delay.to_mains"), "");
    let sensor = remark("gcu-5k", "hr24=0", "protect.oil_sensor_fault.action");
    assert!(
        sensor.contains("none means that no oil pressure sensor is fitted"),
        "{sensor}"
    );
    let limit = remark("gcu-5k", "hr15=0", "protect.overfrequency.shutdown.limit");
    assert!(
        limit.contains("0 means that this protection is switched off"),
        "{limit}"
    );
}

#[test]
fn a_write_says_when_its_protection_is_off() {
    for (id, words, name, switch) in [
        (
            "gc4k",
            "hr63=0016",
            "protect.battery_low.limit",
            "protect.battery_low.enabled is off",
        ),
        ("gc4k", "hr63=8016", "protect.battery_low.limit", ""),
        (
            "gc4k",
            "hr4=806E hr5=0073",
            "protect.overvoltage.warning.limit",
            "",
        ),
        (
            "gc4k",
            "hr4=006E hr5=8073 hr6=F",
            "protect.overvoltage.delay",
            "",
        ),
        (
            "gc4k",
            "hr4=006E hr5=0073 hr6=F",
            "protect.overvoltage.delay",
            "protect.overvoltage.shutdown.enabled is off and \
             protect.overvoltage.warning.enabled is off",
        ),
        (
            "ats-245",
            "hr8=19 hr10=0",
            "protect.mains_overvoltage.limit",
            "protect.mains_voltage.delay is 0 (off)",
        ),
        (
            "ats-245",
            "hr8=19 hr10=1",
            "protect.mains_overvoltage.limit",
            "",
        ),
        (
            "ats-245",
            "hr8=19 hr10=?",
            "protect.mains_overvoltage.limit",
            "",
        ),
        (
            "amf-10",
            "hr25=2",
            "protect.overcurrent.limit",
            "protect.overcurrent.delay is 0 (off)",
        ),
        (
            "gcu-5k",
            "hr27=F hr24=0",
            "protect.oil_pressure_low.shutdown.limit",
            "protect.oil_sensor_fault.action is none",
        ),
    ] {
        let expected = match switch {
            "" => String::new(),
            _ => format!("{name} has no effect while {switch}."),
        };
        assert_eq!(remark(id, words, name), expected, "{id} {words}");
    }
}

#[test]
fn a_chinese_label_says_what_1_means() {
    for (id, name, meaning) in [
        ("ats-245", "mains.dead", "斷電"),
        ("ats-332", "gen2.dead", "斷電"),
        ("btb-ats-nfpa", "test.on_load", ": 有载"),
        ("gc4k-e", "warning.ecu_link_lost", "异常"),
        ("gcu-100", "warning.battery_voltage", "異常"),
    ] {
        let label = model(id).point(name).unwrap().zh.clone().unwrap();
        assert!(label.ends_with(meaning), "{id} {name}: {label}");
    }
}
