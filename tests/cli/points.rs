//! `points` and `models`, and how doubt about a point is shown.

use crate::support::run;

#[test]
fn points_and_models_describe_themselves() {
    let words = "points --model GC4K protect.overvoltage.warning reset.factory --json";
    let json = run(words).exits(0).json();
    let limit = &json["points"][0];
    assert_eq!(limit["table"], "hr");
    assert_eq!(limit["address"], 4);
    assert_eq!(limit["bit"], 0);
    assert_eq!(limit["words"], 1);
    assert_eq!(limit["unit"], "%");
    assert_eq!(limit["access"], "rw");
    assert_eq!(limit["min"], 101);
    assert_eq!(limit["max"], 120);
    assert_eq!(limit["default"], 110);
    let enabled = &json["points"][1];
    assert_eq!(enabled["bit"], 15);
    assert_eq!(enabled["default"], true);
    let reset = &json["points"][2];
    assert_eq!(reset["address"], 70);
    assert_eq!(reset["access"], "w");

    run("points --model hgm9500 load.energy.active --format csv")
        .exits(0)
        .prints(",hr,3,203,40204,,,2,u32,low_first,1,0,kWh,rw,");
    let json = run("models --json").exits(0).json();
    assert_eq!(json["models"].as_array().unwrap().len(), 21);
}

#[test]
fn a_point_is_found_by_its_label_or_its_spn() {
    run("points --model gcu-100 电瓶")
        .exits(0)
        .prints("battery.voltage");
    run("points --model gc4k-e spn 110")
        .exits(0)
        .prints("ecu.coolant.temperature");
}

#[test]
fn either_chinese_word_for_a_battery_finds_it_on_each_make() {
    for model in ["gc4k", "amf-10", "hgm9500"] {
        for word in ["电池", "电瓶", "電瓶"] {
            run(&format!("points --model {model} {word}"))
                .exits(0)
                .prints("battery.voltage");
        }
    }
}

#[test]
fn doubt_and_simulation_are_marked() {
    let words = "read load.energy.active --model hgm9500 --port sim";
    let json = run(&format!("{words} --json"))
        .exits(0)
        .says("Simulated")
        .json();
    assert_eq!(json["simulated"], true);
    assert!(json["points"][0]["unverified"].is_string(), "{json}");
    run(words)
        .exits(0)
        .prints("(simulated)")
        .prints("kWh ?")
        .prints("? Unverified");
}
