//! `--output`: which format a file gets, and which files are left alone.

use crate::support::{Folder, released, run};

#[test]
fn a_saved_csv_is_what_stdout_gets_after_a_byte_order_mark() {
    let folder = Folder::new();
    for words in [
        "models",
        "points --model gc4k --lang zh",
        "raw read hr 0 --port sim",
        "info --port sim",
    ] {
        let printed = run(&format!("{words} --format csv")).exits(0).stdout;
        assert!(!printed.starts_with('\u{feff}'));
        let ran = folder.run(&format!("{words} --output out.csv")).exits(0);
        assert_eq!(ran.stdout, "");
        assert_eq!(folder.read("out.csv"), format!("\u{feff}{printed}"));
        assert_eq!(folder.run(&format!("{words} -o -")).stdout, printed);
    }
    assert_eq!(folder.names(), ["out.csv"]);
}

#[test]
fn a_json_name_gets_json_and_can_be_saved_again() {
    let folder = Folder::new();
    for words in ["get battery.voltage", "read battery", "read battery"] {
        folder
            .run(&format!("{words} --port sim -o out.json"))
            .exits(0);
        let saved: serde_json::Value = serde_json::from_str(&folder.read("out.json")).unwrap();
        assert!(saved.to_string().contains("27.4"), "{saved}");
    }
}

#[test]
fn a_slip_destroys_no_log_backup_or_map() {
    let folder = Folder::new();
    let resaved = "\u{feff}\"time\";\"slave\";\"model\";\"status\"\r\n".to_owned();
    let mut contents = vec![resaved, "kmb dump format 1\n".to_owned()];
    for name in [
        "log-1.csv",
        "log-1.jsonl",
        "log-1.influx",
        "audit-1.jsonl",
        "backup-1.toml",
        "map-1.toml",
        "config-1.toml",
    ] {
        contents.push(released(name));
    }
    for content in contents {
        folder.write("kept.csv", &content);
        folder
            .run("models --output kept.csv")
            .exits(2)
            .says("won't replace it");
        assert_eq!(folder.read("kept.csv"), content);
    }
    folder.write("notes.txt", "the oil was changed");
    folder.run("models --output notes.txt").exits(2);
    assert_eq!(folder.read("notes.txt"), "the oil was changed");
}

#[test]
fn a_bad_output_stops_a_command_before_it_sends() {
    let folder = Folder::new();
    for path in ["no/out.csv", ".", "out.xlsx", "site.toml"] {
        let words = format!("set-mode auto --port sim --trace --output {path}");
        let ran = folder.run(&words).exits(2);
        assert!(!ran.stderr.contains("TX"), "{ran:#?}");
    }
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn a_command_with_no_result_leaves_the_file_as_it_was() {
    let folder = Folder::new();
    folder.write("out.csv", "a,b\n");
    folder
        .run("read --port sim:gc4k@2 --timeout 20ms -o out.csv")
        .exits(4);
    assert_eq!(folder.read("out.csv"), "a,b\n");
}

#[test]
fn a_new_log_takes_its_format_from_its_name() {
    let folder = Folder::new();
    let log = "log battery --port sim --count 1 --output";
    for (name, opening, lines) in [
        ("a.CSV", "time,slave,", 3),
        ("a.txt", "time,slave,", 3),
        ("a.jsonl", "{\"model\":", 2),
        ("a.ndjson", "{\"model\":", 2),
        ("a.json", "{\"model\":", 2),
        ("a.influx", "kmb,", 2),
        ("a.lp", "kmb,", 2),
    ] {
        for _ in 0..2 {
            folder.run(&format!("{log} {name}")).exits(0);
        }
        let text = folder.read(name);
        assert!(text.starts_with(opening), "{name}: {text}");
        assert_eq!(text.lines().count(), lines, "{name}: {text}");
    }
}

#[test]
fn a_csv_log_goes_on_as_one_under_any_name() {
    let folder = Folder::new();
    let log = "log battery --port sim --count 1 --output";
    folder.run(&format!("{log} a.json --format csv")).exits(0);
    folder.run(&format!("{log} a.json")).exits(0);
    assert_eq!(folder.read("a.json").matches(",27.4\n").count(), 2);
    folder.run(&format!("{log} -")).exits(0).prints(",27.4\n");
    assert_eq!(folder.names(), ["a.json"]);
}

#[test]
fn a_poller_that_read_nothing_fails() {
    for words in [
        "log --format csv",
        "log --format jsonl",
        "log --format influx",
        "events",
    ] {
        for model in ["", "--model gc4k"] {
            let dead = "--count 1 --timeout 20ms --port sim:gc4k@2";
            run(&format!("{words} {model} {dead}")).exits(4);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_limit_on_a_files_size_is_a_local_failure_and_cuts_no_record() {
    use crate::support::{KMB, finish, isolate};

    let folder = Folder::new();
    let limited = |words: &str| {
        let mut shell = std::process::Command::new("sh");
        isolate(&mut shell);
        let script = format!("ulimit -f 2; exec '{KMB}' --port sim {words}");
        finish(shell.args(["-c", &script]).current_dir(folder.path(""))).exits(8)
    };
    limited("log battery --interval 0s --output a.csv");
    limited("log battery --interval 0s > b.csv");
    for name in ["a.csv", "b.csv"] {
        assert!(folder.read(name).ends_with(",27.4\n"), "{name}");
    }
    limited("backup site.toml");
    limited("read all --output read.csv");
    assert_eq!(folder.names(), ["a.csv", "b.csv"]);

    // The limit is 1024 or 2048 bytes, as the shell counts blocks.
    let limit = folder.read("a.csv").len().next_multiple_of(1024);
    let earlier = "\n".repeat(limit - 10);
    folder.write("audit", &earlier);
    limited("set-mode auto --audit audit").says("did not take it");
    assert_eq!(folder.read("audit"), earlier);
}
