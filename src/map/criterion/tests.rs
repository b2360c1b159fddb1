use super::{Criterion, points_of};
use crate::input::Invalid;
use crate::map::Reading;
use crate::testing::model;
use crate::value::{State, Value};

fn judged(text: &str, state: State) -> Result<bool, Invalid> {
    let criteria = [text.parse::<Criterion>()?];
    let points = points_of(&criteria, &model("gc4k"))?;
    let reading = Reading {
        state,
        ..Reading::unread(&points[0])
    };
    Ok(criteria[0].judge(reading)?.holds)
}

#[track_caller]
fn assert_verdicts(value: Value, holding: &[&str], failing: &[&str]) {
    for text in holding {
        assert_eq!(judged(text, State::Ok(value.clone())), Ok(true), "{text}");
    }
    for text in failing {
        assert_eq!(judged(text, State::Ok(value.clone())), Ok(false), "{text}");
    }
}

fn name(text: &str) -> Value {
    Value::Name(text.to_owned())
}

#[test]
fn numbers_compare_exactly_on_and_off_the_steps() {
    assert_verdicts(
        Value::Number("24.5".parse().unwrap()),
        &[
            "battery.voltage=24.50",
            "battery.voltage == 24.5 V",
            "battery.voltage>=24.5",
            "Battery.Voltage <= 24.5v",
            "battery.voltage>24.499",
            "battery.voltage>-1",
            "battery.voltage≥24",
            "battery.voltage<1000000",
            "not battery.voltage<24.5",
        ],
        &[
            "battery.voltage>24.5",
            "battery.voltage<24.5",
            "battery.voltage!=24.5",
            "battery.voltage>=24.501",
            "NOT battery.voltage>=24.5",
        ],
    );
}

#[test]
fn flags_and_names_are_typed_as_for_write() {
    let holding = ["running", "running=on", "running != false"];
    assert_verdicts(Value::Bool(true), &holding, &["not running", "running=0"]);
    let holding = ["mode=off", "mode=STOP", "mode!=manu", "not mode=auto"];
    assert_verdicts(name("off"), &holding, &["mode=auto", "mode!=stop"]);
}

#[test]
fn severity_is_ordered_from_none_to_shutdown() {
    assert_verdicts(
        name("trip"),
        &[
            "severity>warning",
            "severity<trip-stop",
            "severity<shutdown",
        ],
        &["severity<=warning", "severity=none", "severity>=trip_stop"],
    );
}

#[test]
fn no_value_satisfies_no_condition() {
    for state in [State::Absent, State::Fault, State::Unread] {
        for text in [
            "fuel.level<20",
            "not fuel.level<20",
            "fuel.level!=5",
            "not running",
        ] {
            assert_eq!(judged(text, state.clone()), Ok(false), "{text}");
        }
    }
}

#[test]
fn a_code_with_no_meaning_is_no_choice_and_no_flag() {
    let holding = ["mode!=auto", "warning.battery_low"];
    let failing = [
        "mode=auto",
        "running",
        "not running",
        "not warning.battery_low",
    ];
    assert_verdicts(Value::Code(7), &holding, &failing);
}

#[test]
fn each_mistake_says_what_would_do() {
    for (text, advice) in [
        ("batery.voltage>24", "Did you mean battery.voltage"),
        ("battery.voltage>24A", "in V, not A"),
        ("battery.voltage>24,5", "Write 24.5"),
        ("battery.voltage", "quoting"),
        ("mode", "\"mode=auto\""),
        ("mode=test", "auto, off, manual"),
        ("mode=atuo", "auto, off, manual"),
        ("severity=bad", "none, warning, trip, trip_stop, shutdown"),
        ("mode>auto", "Use = or !="),
        ("running>0", "Use = or !="),
        ("fuel.level=>5", "=, !=, <, <=, >, >="),
        ("fuel.level>", "no value"),
        ("5<fuel.level<9", "more than one operator"),
        ("running and ready", "not a condition"),
        ("not", "\"not running\""),
        ("'fuel.level", "Use double quotes"),
        ("!running", "\"not running\""),
        ("", "no point's name"),
        ("reset.maintenance", "kmb press"),
    ] {
        let error = judged(text, State::Unread).unwrap_err().to_string();
        assert!(error.contains(advice), "{text}: {error}");
    }
}
