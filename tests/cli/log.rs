//! What `log` adds to a file, and when it leaves one alone.

use crate::support::{Folder, released, run};

fn without_time(record: &str, format: &str) -> String {
    match format {
        "csv" => record.split_once(',').unwrap().1.to_owned(),
        "influx" => record.rsplit_once(' ').unwrap().0.to_owned(),
        _ => {
            let mut object: serde_json::Value = serde_json::from_str(record).unwrap();
            object["time"].take();
            object.to_string()
        }
    }
}

#[test]
fn a_released_log_is_carried_on_even_after_a_kill() {
    let folder = Folder::new();
    for format in ["csv", "jsonl", "influx"] {
        let earlier = released(&format!("log-1.{format}"));
        let last_record = earlier.lines().last().unwrap();
        folder.write("log", format!("{earlier}{}", &last_record[..30]));
        let words = "--count 1 --output log log battery engine.coolant mode --port sim";
        folder
            .run(&format!("{words} --format {format}"))
            .exits(0)
            .says("cut short");
        let whole = folder.read("log");
        let added = whole.strip_prefix(&earlier).unwrap();
        assert_eq!(added.len(), last_record.len() + 1, "{added}");
        assert_eq!(
            without_time(added.trim_end(), format),
            without_time(last_record, format)
        );
    }
}

#[test]
fn a_log_with_other_columns_is_left_alone() {
    let folder = Folder::new();
    for (content, words) in [
        (released("log-1.csv"), "battery"),
        (released("log-1.csv"), "ai"),
        (released("log-1.csv"), "--format jsonl"),
        ("notes".to_owned(), ""),
    ] {
        folder.write("log", &content);
        folder
            .run(&format!("log {words} --port sim --count 1 --output log"))
            .exits(2)
            .says("Nothing was added");
        assert_eq!(folder.read("log"), content);
    }
}

#[test]
fn a_log_carries_on_whichever_slave_is_off() {
    let folder = Folder::new();
    let words = "log battery fuel --slave 1,2 --count 1 --timeout 200ms --output log";
    for slaves in ["gcu-100", "gcu-100,gc4k", "gc4k@2", "gcu-100,gc4k"] {
        folder.run(&format!("{words} --port sim:{slaves}")).exits(0);
    }
    let log = folder.read("log");
    let mut is_read = Vec::new();
    for line in log.lines().skip(1) {
        let cells: Vec<_> = line.split(',').collect();
        assert_eq!(cells.len(), 6, "{log}");
        is_read.push(!cells[4].is_empty());
    }
    assert_eq!(
        is_read,
        [true, false, true, true, false, true, true, true],
        "{log}"
    );
    folder
        .run("log --count 1 --timeout 20ms --port sim:gc4k@2")
        .exits(4);
}

#[test]
fn a_log_of_changes_skips_what_stays() {
    let words = "log mode --changes --count 6 --interval 0s --model gc4k --retries 0 \
                 --timeout 200ms --port sim:gc4k+no-reply=5";
    let log = run(words).exits(0).stdout;
    let mut modes = Vec::new();
    for line in log.lines().skip(1) {
        modes.push(line.rsplit(',').next().unwrap());
    }
    assert_eq!(modes, ["manual", "", "manual"]);
}

#[test]
fn a_duration_ends_a_log_between_cycles() {
    let log = run("log --duration 100ms --interval 1h --port sim")
        .exits(0)
        .stdout;
    assert_eq!(log.lines().count(), 2, "{log}");
}
