//! `--audit`: a line for every write, however it ends.

use nix::sys::signal::Signal;
use serde_json::Value;

use crate::support::gc4k::{self, MODE};
use crate::support::{Background, Bank, Folder, OnWrite, Table, eventually, finish, released};

fn lines(folder: &Folder) -> Vec<Value> {
    let text = folder.read("audit.jsonl");
    let parse = |line| serde_json::from_str(line).unwrap();
    text.lines().map(parse).collect()
}

/// Each line as `name old new outcome`.
fn writes(folder: &Folder) -> Vec<String> {
    let mut writes = Vec::new();
    for line in lines(folder) {
        let fields = ["name", "old", "new", "outcome"].map(|field| line[field].to_string());
        writes.push(fields.join(" ").replace('"', ""));
    }
    writes
}

/// Coils 1 to 3 select the modes 1 to 3.
fn obedient() -> Bank {
    gc4k::at_rest().on_write(|bank, write| {
        if write.table == Table::Do {
            bank.set(Table::Hr, MODE, &[write.address]);
        }
        OnWrite::Store
    })
}

#[test]
fn a_line_says_who_wrote_what_to_which_controller() {
    let slave = obedient().on_pty();
    let folder = Folder::new();
    let words = format!("set-mode off --audit audit.jsonl --port {}", slave.path);
    folder.run(&format!("{words} --dry-run")).exits(0);
    folder.run(&format!("{words} --read-only")).exits(6);
    folder
        .run(&words.replace("set-mode off", "get mode"))
        .exits(0);
    assert!(folder.names().is_empty());
    // The second sends nothing, and so has no line.
    folder.run(&words).exits(0);
    folder.run(&words).exits(0);
    assert_eq!(writes(&folder), ["mode auto off confirmed"]);

    let line = &lines(&folder)[0];
    let user = finish(std::process::Command::new("id").arg("-un")).stdout;
    assert_eq!(line["user"], user.trim());
    assert_eq!(line["port"], slave.path);
    let sample: Value =
        serde_json::from_str(released("audit-1.jsonl").lines().next().unwrap()).unwrap();
    for (field, value) in sample.as_object().unwrap() {
        if ["time", "user", "port", "arguments"].contains(&field.as_str()) {
            assert!(!line[field].is_null(), "{field}");
        } else {
            assert_eq!(line[field], *value, "{field}");
        }
    }
}

#[test]
fn every_command_that_writes_is_recorded() {
    let folder = Folder::new();
    let limit = "protect.battery_low.limit";
    folder
        .run(&format!("backup site.toml --port sim:gc4k+{limit}=21"))
        .exits(0);
    for words in [
        &format!("write {limit} 22V --port sim:gc4k+{limit}=20"),
        &format!("restore site.toml --yes --port sim:gc4k+{limit}=20"),
        "press reset.maintenance --yes --port sim",
        "raw write hr 63 9 14 --port sim",
        "raw write do 1 on --slave 0 --port sim",
        "clock sync --model hgm9500 --port sim",
    ] {
        finish(folder.kmb(words).env("KMB_AUDIT", "audit.jsonl")).exits(0);
    }
    let writes = writes(&folder);
    let expected = [
        "protect.battery_low.limit 20 22 confirmed",
        "protect.battery_low.limit 20 21 confirmed",
        "reset.maintenance null null confirmed",
        "hr 63-64 null [9,14] acknowledged",
        "do 1 null [1] unconfirmed",
    ];
    assert_eq!(writes[..5], expected);
    assert!(writes[5].starts_with("clock 20") && writes[5].ends_with(" confirmed"));
    assert_eq!(writes.len(), 6);
    assert!(lines(&folder).iter().all(|line| line["simulated"] == true));
}

#[test]
fn nothing_is_sent_unless_the_file_opens() {
    let slave = obedient().on_pty();
    let folder = Folder::new();
    folder.write(
        "config.toml",
        "format = 1\n[profiles.default]\naudit = 'no/such/file'\n",
    );
    for words in ["set-mode off", "raw write do 2 on", "raw pdu 05 0002 FF00"] {
        let ran = folder.run(&format!("{words} --config config.toml -p {}", slave.path));
        ran.exits(2).says("Nothing was written");
    }
    assert_eq!(slave.stop(), [""; 0]);
}

#[test]
fn a_rejected_and_an_unconfirmed_write_are_recorded_after_a_torn_line() {
    let folder = Folder::new();
    folder.write("audit.jsonl", "{\"format\":1,\"ti");
    let rejecting = gc4k::at_rest()
        .on_write(|_, _| OnWrite::Exception(3))
        .on_pty();
    let deaf = gc4k::at_rest()
        .on_write(|_, _| OnWrite::StoreSilently)
        .on_pty();
    let run =
        |words: &str, port: &str| folder.run(&format!("{words} --audit audit.jsonl -p {port}"));
    run("set-mode off", &rejecting.path).exits(5);
    run("raw pdu 41 00 01", &rejecting.path).exits(5);
    run("raw write hr 5 1 --timeout 500ms", &deaf.path).exits(7);

    let text = folder.read("audit.jsonl");
    folder.write(
        "audit.jsonl",
        text.strip_prefix("{\"format\":1,\"ti\n").unwrap(),
    );
    let expected = [
        "mode auto off rejected",
        "pdu null 41 00 01 rejected",
        "hr 5 null [1] unconfirmed",
    ];
    assert_eq!(writes(&folder), expected);
    assert!(lines(&folder).iter().all(|line| line["error"].is_string()));
}

#[test]
fn a_write_that_a_second_signal_aborts_is_recorded() {
    let bank = gc4k::at_rest().on_write(|_, _| OnWrite::StoreSilently);
    let slave = bank.on_pty();
    let folder = Folder::new();
    let words = format!(
        "set-mode off --timeout 50s --audit audit.jsonl -p {}",
        slave.path
    );
    let mut writing = Background::start(&mut folder.kmb(&words));
    eventually("the write", || !bank.writes().is_empty());
    let id = nix::unistd::Pid::from_raw(writing.child.id() as i32);
    eventually("the end", || {
        nix::sys::signal::kill(id, Signal::SIGINT).unwrap();
        writing.child.try_wait().unwrap().is_some()
    });
    assert_eq!(writing.exit_code(), Some(7));
    assert_eq!(writes(&folder), ["mode auto off unconfirmed"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_line_that_a_full_disk_refuses_goes_to_stderr() {
    let bank = obedient();
    bank.on_pty()
        .run("set-mode off --audit /dev/full")
        .exits(8)
        .prints("auto -> off (confirmed)")
        .says("the write was sent")
        .says(r#""old":"auto","new":"off""#);
}
