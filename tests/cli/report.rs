//! `kmb report`, from a log to its summary, its JSON and its page.

use std::collections::HashSet;

use crate::support::{Folder, finish, released};

/// Ten minutes of a GC4K: started by hand, 60 kVA with a minute's gap in it, and a warning.
pub fn load_test() -> String {
    let mut log = "time,slave,model,status,mode,gen.voltage.l1_l2 (V),gen.frequency (Hz),\
        load.power.apparent.l1 (VA),load.power.apparent.l2 (VA),load.power.apparent.l3 (VA),\
        warning.fuel_low,serial_number,firmware\n"
        .to_owned();
    for second in 0..=600 {
        let cells = match second {
            0..10 => "auto,0.0,0.0,0,0,0,false",
            10..18 => "manual,0.0,0.0,0,0,0,false",
            18..100 => "manual,400.0,60.0,0,0,0,false",
            201..260 => continue,
            100..500 => "manual,398.0,59.8,20000,20000,20000,false",
            _ => "manual,398.0,59.8,20000,20000,20000,true",
        };
        let time = format!(
            "2026-12-20T09:{:02}:{:02}.000+08:00",
            second / 60,
            second % 60
        );
        log += &format!("{time},1,gc4k,ok,{cells},SN 0012345678901234,FW 02.30\n");
    }
    log
}

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("test.csv", load_test());
    folder
}

#[test]
fn the_json_has_the_figures() {
    let ran = folder().run("report test.csv --rated 100kW --json");
    let json = ran.exits(0).json();
    let expected = r#"{"slave":1,"model":"gc4k","serial_number":"0012345678901234",
        "firmware":"02.30","start":"2026-12-20T09:00:00.000+08:00",
        "end":"2026-12-20T09:10:00.000+08:00","running_seconds":522,"period_seconds":1,
        "gaps":[{"start":"2026-12-20T09:03:20.000+08:00","seconds":60}],
        "load":[{"percent":30,"longest_seconds":340},{"percent":50,"longest_seconds":340},
            {"percent":75,"longest_seconds":0},{"percent":100,"longest_seconds":0}],
        "load_unit":"kVA",
        "starts":[{"start":"2026-12-20T09:00:10.000+08:00","from":"mode","seconds":8,
            "uncertainty_seconds":1}]}"#;
    let expected: serde_json::Map<_, _> = serde_json::from_str(expected).unwrap();
    let slave = &json["slaves"][0];
    for (name, value) in &expected {
        assert_eq!(&slave[name], value, "{name}");
    }
    assert_eq!(
        slave["points"][1].to_string(),
        r#"{"name":"gen.frequency","unit":"Hz","min":59.8,"mean":59.831,"max":60.0}"#
    );
    assert_eq!(slave["events"][4]["name"], "warning.fuel_low");
    assert_eq!(slave["events"][4]["level"], "warning");
    assert!(json.get("simulated").is_none());

    let unrated = folder().run("report test.csv --json").json();
    assert_eq!(unrated["slaves"][0]["load"].to_string(), "[]");
}

#[test]
fn the_summary_and_the_page_say_that_kva_stands_in() {
    let folder = folder();
    let ran = folder.run("report test.csv --rated 100kW -o test.html");
    let ran = ran.exits(0).says("Wrote test.html");
    let page = folder.read("test.html");
    for text in [
        "kVA stands in",
        "5 min 40 s",
        "so others may have been raised",
        "8 ± 1 s from mode MANUAL",
        "0012345678901234",
        "Gap: no readings for 1 min",
        "WARNING: Low fuel",
    ] {
        assert!(ran.stdout.contains(text), "{text}: {}", ran.stdout);
        assert!(page.contains(text), "{text}");
    }
    assert!(!page.contains("SIMULATED"));
    // The gap cuts each line in two.
    let traces: Vec<_> = page
        .lines()
        .filter(|line| line.contains("\"trace"))
        .collect();
    assert_eq!(traces.len(), 3);
    for trace in traces {
        assert_eq!(trace.matches('M').count(), 2, "{trace}");
    }
    for outside in ["<script", "http:", "https:", "src=", "href=", "url("] {
        assert!(!page.contains(outside), "{outside}");
    }

    folder
        .run("report test.csv --rated 100kW -o test.html --lang zh")
        .exits(0);
    assert!(folder.read("test.html").contains("以 kVA 代替"));
}

#[test]
fn text_from_a_user_or_a_log_stays_text() {
    let folder = Folder::new();
    let record = r#"{"model":"<b>m","slave":1,"time":"2026-12-20T09:00:00.000+08:00",
        "serial_number":"<b>s\u001b[2J","points":[{"name":"<b>n","label":"<b>l","value":1.5,
        "unit":"<b>u","state":"ok","unverified":"<b>w"}]}"#;
    folder.write("a&b.jsonl", record.replace('\n', "") + "\n");
    let words = "report a&b.jsonl -o a.html --site <b>A --technician <b>B --notes <b>C";
    let ran = folder
        .run(words)
        .exits(0)
        .prints("? Unverified (<b>n): <b>w");
    assert!(!ran.stdout.contains('\u{1b}'));
    let page = folder.read("a.html");
    for letter in ["A", "B", "C", "m", "s", "n", "l", "u", "w"] {
        assert!(page.contains(&format!("&#60;b&#62;{letter}")), "{letter}");
    }
    assert!(page.contains("a&#38;b.jsonl") && !page.contains("<b>"));
}

#[test]
fn the_released_logs_open_and_are_marked_as_simulated() {
    let folder = Folder::new();
    for name in ["log-1.csv", "log-1.jsonl"] {
        folder.write(name, released(name));
        let ran = folder.run(&format!("report {name} -o a.html")).exits(0);
        ran.prints("SIMULATED DATA").prints("82.5");
        assert!(folder.read("a.html").contains("class=\"watermark\""));
        let json = folder.run(&format!("report {name} --json")).json();
        assert_eq!(json["simulated"], true);
        assert_eq!(json["slaves"][0]["model"], "gc4k");
    }
    folder.write("log.influx", released("log-1.influx"));
    folder.run("report log.influx").exits(2).says("InfluxDB");
}

#[test]
fn serial_number_and_firmware_reach_the_report_from_either_format() {
    let folder = Folder::new();
    let line = "-p sim:gc4k,hgm9500@7 -a 1,7";
    for format in ["csv", "jsonl"] {
        let log = format!("log report {line} --count 1 --format {format} -o a.{format}");
        folder.run(&log).exits(0);
        let json = folder.run(&format!("report a.{format} --json")).json();
        assert_eq!(json["slaves"][0]["serial_number"], "SIMULATED001");
        assert_eq!(json["slaves"][0]["firmware"], "02.30");
        assert_eq!(json["slaves"][1]["firmware"], "1.2");
    }
    // A variable names the usual slave, and must not hide the others.
    let json = finish(folder.kmb("report a.csv --json").env("KMB_SLAVE", "7")).json();
    assert_eq!(json["slaves"][0]["slave"], 1);
    let json = folder.run("report a.csv --json --slave 7").json();
    assert_eq!(json["slaves"][0]["slave"], 7);
}

#[test]
fn no_log_is_replaced_and_a_failure_leaves_the_old_page() {
    let folder = folder();
    std::fs::hard_link(folder.path("test.csv"), folder.path("same.html")).unwrap();
    for output in ["test.csv", "./test.csv", "same.html"] {
        let ran = folder.run(&format!("report test.csv -o {output}"));
        ran.exits(2).says("is not a web page");
    }
    assert_eq!(folder.read("test.csv"), load_test());

    folder.write("old.html", "<p>old");
    folder.write("bad.csv", load_test() + "damaged\n");
    let ran = folder.run("report bad.csv -o old.html");
    ran.exits(2).says("bad.csv, line 544");
    assert_eq!(folder.read("old.html"), "<p>old");
    assert_eq!(folder.names().len(), 4);
}

#[test]
fn every_model_logs_the_group_with_each_point_once() {
    let folder = Folder::new();
    let models = folder.run("models --json").json();
    for model in models["models"].as_array().unwrap() {
        let id = model["id"].as_str().unwrap();
        let read = folder.run(&format!("read report -m {id} -p sim -b 115200 --json"));
        let json = read.exits(0).json();
        let points = json["points"].as_array().unwrap();
        let names: HashSet<_> = points.iter().map(|point| &point["name"]).collect();
        assert_eq!(names.len(), points.len(), "{id}");

        folder.write("a.jsonl", format!("{json}\n"));
        let ran = folder.run("report a.jsonl --json -o a.html");
        let report = ran.exits(0).json();
        assert!(!folder.read("a.html").contains("The log lacks"), "{id}");
        assert_eq!(report["slaves"][0]["running_seconds"], 0, "{id}");
    }
}
