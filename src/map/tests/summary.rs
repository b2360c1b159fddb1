//! The summary points, from bits and words at the manuals' addresses.

use super::support::{from_text, image_of, plan_of, shown};
use crate::map::{catalogue, select};
use crate::testing::model;

fn check(name: &str, cases: &[(&str, &str, &str)]) {
    for (id, words, expected) in cases {
        assert_eq!(shown(&model(id), words, name), *expected, "{id} {words}");
    }
}

#[test]
fn running_takes_the_controllers_word_over_0_hz() {
    check(
        "running",
        &[
            ("gcu-100", "", "off"),
            ("gcu-100", "ai6=0257", "on"),
            ("gcu-100", "di37=1", "on"),
            ("gcu-100", "di33=1", "on"),
            ("gcu-100", "di34=1", "on"),
            ("gcu-100", "di31=1", "off"),
            ("gcu-3000", "di39=1", "on"),
            ("amf-10", "di10=1", "off"),
            ("amf-10", "di10=1 di51=1", "on"),
            ("amf-10", "di10=1 di52=1", "off"),
            ("amf-11", "di10=1 di30=1", "on"),
            ("gc4k", "ai53=0708", "on"),
            ("gc4k", "di60=1", "on"),
            ("gcu-5k", "ai20=FFFF", "off"),
            ("hgm9500", "", "off"),
            ("hgm9500", "hr189=6", "on"),
            ("hgm9500", "hr189=1", "off"),
            ("hgm9500", "hr141=05DC", "on"),
            ("acc7100", "hr94=E", "on"),
            ("acc7100", "hr94=F", "off"),
            // A transfer switch counts its cool-down whatever the engine does.
            ("ats-245", "di11=1 di22=1", "off"),
            ("ats-245", "ai7=0257", "on"),
            // At 0 Hz, a flag that does not say "dead" makes no generator live.
            ("ats-245", "", "off"),
            ("amf-10", "", "off"),
            ("ats-342", "", "off"),
            ("ats-342", "di5=1 di13=1", "off"),
            ("ats-342", "di5=1 ai7=0257", "on"),
            ("btb-ats-nfpa", "ai3=0257", "off"),
        ],
    );
}

#[test]
fn ready_is_auto_with_nothing_in_the_way() {
    check(
        "ready",
        &[
            ("gc4k", "hr0=1", "on"),
            ("gc4k", "hr0=2", "off"),
            ("gc4k", "hr0=1 di49=1", "on"),
            ("gc4k", "hr0=1 di9=1", "off"),
            ("ats-245", "hr0=0", "on"),
            ("ats-245", "hr0=1", "off"),
            ("ats-plc", "do2=1 di21=1", "on"),
            ("ats-plc", "do2=1 di5=1", "off"),
            ("btb-ats-standard", "hr0=1 di20=1", "off"),
            ("hgm9500", "hr0=0200", "on"),
            ("hgm9500", "", "off"),
            ("hgm9500", "hr0=0200 hr16=1", "off"),
            ("hgm9500", "hr0=0200 hr3=2", "off"),
            ("hgm9500", "hr0=0200 hr31=1", "on"),
            ("hgm9500", "hr0=0200 hr31=4", "off"),
            ("hgm9500", "hr0=0200 hr32=0080", "off"),
            ("hgm9500", "hr0=0200 hr32=0100", "off"),
            ("acc7100", "hr0=0200", "on"),
            ("acc7100", "hr0=8200", "off"),
            ("acc7100", "hr0=0200 hr41=2000", "off"),
        ],
    );
}

#[test]
fn source_is_the_switchs_position() {
    check(
        "source",
        &[
            ("ats-245", "", "none"),
            ("ats-245", "di17=1", "mains"),
            ("ats-245", "di18=1", "gen"),
            ("btb-ats-24ag", "di14=1", "gen"),
            ("ats-332", "di22=1", "gen1"),
            ("ats-332", "di23=1", "gen2"),
            ("amf-10", "di36=1", "gen"),
            ("amf-11", "di35=1", "mains"),
            ("ats-plc", "di39=1", "gen"),
            ("hgm9500", "hr43=000A", "both"),
        ],
    );
    let error = select::check(&[model("gc4k")], &["source".to_owned()]).unwrap_err();
    assert!(
        error.to_string().contains("position of a transfer switch"),
        "{error}"
    );
}

#[test]
fn severity_is_the_gravest_alarm() {
    check(
        "severity",
        &[
            ("gc4k", "", "none"),
            ("gc4k", "di49=1", "warning"),
            ("gc4k", "di49=1 di9=1", "shutdown"),
            ("ats-plc", "di21=1", "none"),
            ("hgm9500", "hr16=1", "trip"),
            ("hgm9500", "hr0=0029 hr12=1", "trip_stop"),
            ("hgm9500", "hr0=0002", "shutdown"),
            ("gcu-5k", "hr1=0 ai281=FFFF", "none"),
            ("gcu-5k", "hr1=1 ai281=0004", "shutdown"),
        ],
    );
}

#[test]
fn an_unread_input_leaves_open_what_nothing_else_settles() {
    for (id, words, name, expected) in [
        ("gcu-100", "di37=?", "running", "unread"),
        ("gcu-100", "di37=? ai6=0257", "running", "on"),
        ("gc4k", "hr0=?", "ready", "unread"),
        ("gc4k", "hr0=1 di9=?", "ready", "unread"),
        ("gc4k", "hr0=2 di9=?", "ready", "off"),
        ("ats-245", "di17=1 di18=?", "source", "unread"),
        ("gc4k", "di49=?", "severity", "unread"),
        ("gc4k", "di49=1 di9=?", "severity", "unread"),
        ("gc4k", "di49=? di9=1", "severity", "shutdown"),
        ("gcu-5k", "hr1=0 ai281=?", "severity", "none"),
        ("gcu-5k", "hr1=1 ai281=?", "severity", "unread"),
        ("gcu-5k", "hr1=? ai281=0004", "severity", "shutdown"),
    ] {
        assert_eq!(shown(&model(id), words, name), expected, "{id} {words}");
    }
}

#[test]
fn only_their_names_and_summary_select_them() {
    for model in catalogue::all() {
        let names = |word| -> Vec<String> {
            let points = select::any_of(&model, &[word]);
            let summary = points.iter().filter(|point| point.address().is_none());
            summary.map(|point| point.name.clone()).collect()
        };
        let has_no_switch = model.id.starts_with("gc") || model.id == "acc7100";
        if has_no_switch {
            assert_eq!(names("summary"), ["running", "ready", "severity"]);
        } else {
            assert_eq!(names("summary"), ["running", "ready", "source", "severity"]);
        }
        assert_eq!(names("Running"), ["running"]);
        for word in [
            "all",
            "*",
            "r*",
            "ai",
            "di",
            "do",
            "hr",
            "measurements",
            "alarms",
        ] {
            assert_eq!(names(word), [""; 0], "{} {word}", model.id);
        }
    }
}

#[test]
fn they_cost_only_the_reads_that_they_rest_on() {
    assert_eq!(plan_of("gcu-100", &["running"]), ["di 33-37", "ai 6"]);
    assert_eq!(plan_of("ats-245", &["source"]), ["di 17-18"]);
    assert_eq!(
        plan_of("gcu-5k", &["alarms"]),
        ["di 5-56", "ai 276-285", "hr 1"]
    );
}

#[test]
fn a_users_map_answers_through_the_vocabulary_or_its_own_table() {
    let points = "[ai]\n'engine.speed' = { at = 0 }\nflow = { at = 1 }\n\
                  [di]\n'trip.earth' = { at = 0 }\n";
    let plain = from_text(points).unwrap();
    assert_eq!(shown(&plain, "ai0=5 di0=1", "running"), "on");
    assert_eq!(shown(&plain, "ai0=5 di0=1", "severity"), "trip");
    assert!(plain.point("ready").is_none() && plain.point("source").is_none());

    let own = from_text(&format!("{points}[summary]\nrunning = {{ flow = true }}")).unwrap();
    assert_eq!(shown(&own, "ai0=5", "running"), "off");
    assert_eq!(shown(&own, "ai1=5", "running"), "on");
}

#[test]
fn a_version_1_map_keeps_its_names_and_may_remove_what_a_summary_uses() {
    let own = from_text(
        "include = ['gcu-5k']\nremove = ['engine.speed', 'engine.type', 'gen.phase_sequence_ok']\n\
         [ai]\nrunning = { at = 60 }\n'summary.total' = { at = 61 }",
    )
    .unwrap();
    assert_eq!(shown(&own, "ai60=7", "running"), "7");
    let selected = select::any_of(&own, &["summary"]);
    assert_eq!(selected.len(), 1);
    assert_eq!(selected[0].read(&image_of(&own, "ai61=9")).show(), "9");
}
