//! The released sample of a dump: its replay, and `diff` of two.

use crate::support::{Folder, released};

/// `a.dump` is the sample: a GC4K at slave 3 and 19200 baud. `b.dump` has these lines changed.
fn folder_with(changes: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    let mut text = released("dump-1.txt");
    folder.write("a.dump", &text);
    for (old, new) in changes {
        assert!(text.contains(old), "{old}");
        text = text.replace(old, new);
    }
    folder.write("b.dump", text);
    folder
}

#[test]
fn the_sample_replays_at_its_own_address_and_line() {
    let folder = folder_with(&[]);
    folder
        .run("get battery.voltage mode --port dump:a.dump")
        .exits(0)
        .prints("27.4\nmanual\n")
        .says("Replay: no controller is involved");
    folder
        .run("info --port dump:a.dump")
        .exits(0)
        .prints("19200 8N1");
    for other in ["--slave 1", "--baud 9600"] {
        folder
            .run(&format!(
                "read -m gc4k --retries 0 --port dump:a.dump {other}"
            ))
            .exits(4);
    }
    folder.write("site.toml", "[profiles.default]\nslave = 9\nbaud = 1200\n");
    folder
        .run("get mode --config site.toml --port dump:a.dump")
        .exits(0);
}

#[test]
fn every_form_of_output_says_that_it_is_a_replay() {
    let folder = folder_with(&[]);
    for (words, mark) in [
        ("status", "(replay)"),
        ("read --json", "\"replay\":true"),
        ("log --count 1 --format csv", "ok (replay)"),
        ("log --count 1 --format jsonl", "\"replay\":true"),
        ("log --count 1 --format influx", ",replay=true,"),
    ] {
        let ran = folder.run(&format!("{words} --port dump:a.dump"));
        assert!(!ran.exits(0).prints(mark).stdout.contains("\"simulated\""));
    }
    for format in ["csv", "jsonl"] {
        let log = format!("log report --count 2 --interval 0s --format {format}");
        folder
            .run(&format!("{log} --output l.{format} --port dump:a.dump"))
            .exits(0);
        folder
            .run(&format!("report l.{format} --output {format}.html"))
            .exits(0);
        assert!(
            folder
                .read(&format!("{format}.html"))
                .contains("REPLAYED DATA")
        );
        let report = folder.run(&format!("report l.{format} --json")).exits(0);
        assert_eq!(report.json()["replay"], true);
    }
}

#[test]
fn a_replay_refuses_every_write() {
    let folder = folder_with(&[]);
    folder.run("backup s.toml --port dump:a.dump").exits(0);
    for words in [
        "set-mode auto",
        "set-mode manual",
        "write protect.overvoltage.warning.limit 111",
        "press simulated_outage",
        "clock sync",
        "restore s.toml",
        "exercise --for 1min",
        "raw write hr 0 1",
        "raw pdu 06 00 00 00 01",
    ] {
        folder
            .run(&format!("{words} --yes --force --port dump:a.dump"))
            .exits(6)
            .says("replay of a dump");
    }
}

#[test]
fn what_was_never_asked_is_not_made_up() {
    let ran = folder_with(&[])
        .run("raw read hr 84 2 --port dump:a.dump")
        .exits(4)
        .says("Not in the dump, so the replay gave no reply: read hr 84-85");
    assert_eq!(ran.stdout, "");
}

#[test]
fn a_replay_does_not_blame_the_wiring_for_what_its_dump_lacks() {
    let folder = folder_with(&[]);
    for (words, cause) in [
        ("raw read hr 300", "the dump does not hold what was asked"),
        ("get mode --slave 77", "the dump holds only slave"),
        ("get mode --baud 1200", "the dump was made at 19200 8N1"),
    ] {
        let ran = folder.run(&format!("{words} --json --port dump:a.dump"));
        let ran = ran.exits(4).says(cause).prints(cause);
        assert!(!ran.stderr.contains("wiring"), "{}", ran.stderr);
    }
}

#[test]
fn diff_names_what_changed_and_sets_live_values_apart() {
    let folder = folder_with(&[("ai 16 274", "ai 16 275"), ("hr 5 32883", "hr 5 115")]);
    folder
        .run("diff a.dump a.dump")
        .exits(0)
        .prints("No differences");
    let text = folder.run("diff a.dump b.dump").exits(1).stdout;
    let (live, others) = text.split_once("Other changes").unwrap();
    assert!(live.contains("battery.voltage  27.4 V  27.5 V"), "{text}");
    assert!(
        others.contains("protect.overvoltage.shutdown.enabled"),
        "{text}"
    );
    assert!(!others.contains("shutdown.limit"), "{text}");

    let json = folder
        .run("diff a.dump b.dump --json --ignore-live")
        .exits(1)
        .json();
    let [change] = &json["differences"].as_array().unwrap()[..] else {
        panic!("{json}");
    };
    assert_eq!(change["address"], 5);
    assert_eq!(change["bits"][0], 15);
    assert_eq!(change["right"]["value"], false);
    folder
        .run("diff a.dump b.dump --format csv")
        .prints("protect.overvoltage.shutdown.enabled,hr,5,15,false,on,off,32883,115");

    folder_with(&[("ai 16 274", "ai 16 275")])
        .run("diff a.dump b.dump --ignore-live")
        .exits(0);
    folder_with(&[("ai 16 274", "ai 16 exception 0x02")])
        .run("diff a.dump b.dump --ignore-live")
        .exits(1)
        .prints("exception 0x02");
}

#[test]
fn a_dump_is_not_taken_for_a_backup() {
    let folder = folder_with(&[]);
    folder.write("s.toml", released("backup-1.toml"));
    for words in [
        "diff a.dump s.toml",
        "diff s.toml a.dump",
        "diff a.dump",
        "restore a.dump",
    ] {
        folder
            .run(&format!("{words} --port sim"))
            .exits(2)
            .says("a.dump is a dump, and not a backup");
    }
    folder
        .run("read --port dump:s.toml")
        .exits(2)
        .says("not a dump");
    folder.write("big", vec![b' '; 16 * 1024 * 1024 + 1]);
    folder.run("read --port dump:big").exits(2).says("16 MiB");
}

#[test]
fn a_file_is_replaced_only_when_told() {
    let folder = folder_with(&[]);
    folder.run("dump a.dump --port sim").exits(6).says("--yes");
    assert_eq!(folder.read("a.dump"), released("dump-1.txt"));
    folder.run("dump a.dump --port sim --yes").exits(0);
    assert!(folder.read("a.dump").contains("\nslave 1\n"));
    assert_eq!(folder.names(), ["a.dump", "b.dump"]);
}

#[test]
fn a_processor_id_is_left_out_and_the_rest_still_replays() {
    let folder = Folder::new();
    folder
        .run("dump a.dump --anonymous -b 9600 -m acc7100 --port sim:acc7100+hr166=54321")
        .exits(0);
    let text = folder.read("a.dump");
    assert!(
        text.contains("hr 166 withheld") && !text.contains("54321"),
        "{text}"
    );
    folder
        .run("status --port dump:a.dump")
        .exits(0)
        .prints("ACC7100");
}

#[test]
fn a_dump_of_a_replay_adds_nothing_to_it() {
    let folder = folder_with(&[]);
    folder
        .run("dump c.dump --anonymous --range hr:83-86 --port dump:a.dump")
        .exits(0);
    let text = folder.read("c.dump");
    assert!(
        text.contains("\nhr 84 0 ") && text.contains("\nanonymous"),
        "{text}"
    );
    assert!(
        !text.contains("silent") && !text.contains("SIMUL"),
        "{text}"
    );
}
