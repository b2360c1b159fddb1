//! Logging for a report: the group `report`, and what `log --output` shows a person.

use crate::support::Folder;

#[test]
fn the_group_adds_the_mode_the_alarms_and_the_identity() {
    let folder = Folder::new();
    let info = folder.run("info -p sim --json").exits(0).json();
    let serial = info["serial_number"].as_str().unwrap();
    let firmware = info["firmware"].as_str().unwrap();

    // The second run appends.
    for _ in 0..2 {
        let ran = folder.run("log report -p sim --count 1 -o a.csv").exits(0);
        assert!(!ran.stderr.contains("Recording"), "{ran:#?}");
    }
    let log = folder.read("a.csv");
    let header: Vec<_> = log.lines().next().unwrap().split(',').collect();
    for column in [
        "running",
        "mode",
        "gen.frequency (Hz)",
        "shutdown.overspeed",
        "system.phases",
    ] {
        assert!(header.contains(&column), "{column} is not in {header:?}");
    }
    assert!(header.ends_with(&["serial_number", "firmware"]));
    assert!(log.ends_with(&format!(",SN {serial},FW {firmware}\n")));
    assert_eq!(log.lines().count(), 3);
    let speed = header
        .iter()
        .position(|title| *title == "engine.speed (rpm)");
    let cells: Vec<_> = log.lines().last().unwrap().split(',').collect();
    assert_eq!(cells[speed.unwrap()], "1800");

    let record = folder.run("log report -p sim --count 1 --json").json();
    assert_eq!(record["serial_number"], serial);
    assert_eq!(record["firmware"], firmware);
    let plain = folder.run("log all -p sim --count 1 --json").json();
    assert_eq!(plain["model"], "gc4k");
    assert!(plain.get("serial_number").is_none());
}

#[cfg(unix)]
#[test]
fn a_terminal_shows_that_it_records_and_how_much() {
    use crate::support::OnTerminal;

    let folder = Folder::new();
    let mut command = folder.kmb("log -p sim --interval 50ms -o a.csv");
    command.env("TERM", "xterm").env_remove("NO_COLOR");
    let mut terminal = OnTerminal::start(&mut command);
    terminal.wait_to_show("Recording to a.csv.");
    terminal.wait_to_show(" records in 0:00:");
    terminal.signal(nix::sys::signal::Signal::SIGINT);
    assert_eq!(terminal.exit_code(), Some(0));
    let records = folder.read("a.csv").lines().count() - 1;
    let summary = format!("Added {records} records in ");
    assert!(terminal.shown.contains(&summary), "{}", terminal.shown);
}
