//! One line with a built-in model and two maps of the user's own.

use crate::support::{Folder, finish, released};

/// Its `fuel.volume` has another address, type and unit than the tank's.
const METER: &str = r#"format = 1
[model]
id = "meter"
name = "Flow meter"
[protocol]
functions = [3, 4]
baud = 9600
[ai]
"fuel.volume" = { at = 7, unit = "gal", label = "Fuel used" }
[hr]
"warning.leak" = { at = 0, type = "bool", access = "r", label = "Leak" }
"#;
const LINE: &str = "sim:gc4k@1,tank.toml@3+fuel.volume=12.5,meter.toml+fuel.volume=7+warning.leak";
const SLAVES: &str = "gc4k@1,tank.toml@3,meter.toml@4";

fn site() -> Folder {
    let folder = Folder::new();
    folder.write("tank.toml", released("map-1.toml"));
    folder.write("meter.toml", METER);
    folder
}

#[test]
fn each_slave_is_polled_by_its_own_map() {
    let folder = site();
    let log = format!("log fuel.volume battery.voltage --count 1 --port {LINE} --slave {SLAVES}");
    folder
        .run(&log)
        .exits(0)
        .prints("status,battery.voltage (V),fuel.volume (L),fuel.volume (gal)\n")
        .prints(",1,gc4k,ok (simulated),27.4,,\n")
        .prints(",3,day-tank,ok (simulated),,12.5,\n")
        .prints(",4,meter,ok (simulated),,,7\n");
    let events = folder.run(&format!("events --count 1 --port {LINE} --slave {SLAVES}"));
    let events = events.exits(0).prints("slave 4  WARNING Leak").stdout;
    assert!(!events.contains("slave 3"), "{events}");
}

#[test]
fn a_profiles_maps_are_beside_its_file() {
    let site = site();
    let profile = format!("format = 1\n[profiles.default]\nport = '{LINE}'\nslave = '{SLAVES}'\n");
    site.write("config.toml", profile);
    let elsewhere = Folder::new();
    let mut command = elsewhere.kmb("log fuel.volume --count 1 --config");
    finish(command.arg(site.path("config.toml")))
        .exits(0)
        .prints(",3,day-tank,ok (simulated),12.5,\n");
    elsewhere
        .run("read --port sim:tank.toml")
        .exits(2)
        .says("tank.toml");
}

#[test]
fn a_slave_with_no_events_of_its_own_still_has_a_link() {
    let words = "events --count 9 --interval 0s --timeout 50ms --slave tank.toml@1";
    let ran = site().run(&format!("{words} --port sim:tank.toml+no-reply=6.."));
    assert_eq!(ran.exits(0).prints("link lost").stdout.lines().count(), 1);
}

#[cfg(unix)]
#[test]
fn simulate_serves_maps_too() {
    let folder = site();
    let list = LINE.trim_start_matches("sim:");
    let mut simulator =
        crate::support::Background::start(&mut folder.kmb(&format!("simulate {list}")));
    let port = simulator.first_line();
    for (slave, value) in [("tank.toml@3", "12.5\n"), ("meter.toml@4", "7\n")] {
        let ran = folder.run(&format!("get fuel.volume --slave {slave} --port {port}"));
        assert_eq!(ran.exits(0).stdout, value);
    }
}

#[test]
fn the_commands_to_paste_keep_the_map_and_work() {
    let folder = site();
    // This one takes the id of the model that it includes.
    folder.write("own.toml", "format = 1\ninclude = [\"gc4k\"]\n");
    for (words, map) in [
        ("doctor --port sim:tank.toml@3 -a tank.toml@3", "tank.toml"),
        ("doctor --port sim:gc4k --map own.toml", "own.toml"),
        (
            "scan 1-3 --port sim:tank.toml@3 --map tank.toml",
            "tank.toml",
        ),
        ("scan 1 --port sim:gc4k --map own.toml", "own.toml"),
    ] {
        let said = folder.run(words).stdout;
        let (_, pasted) = said.lines().last().unwrap().split_once(": kmb ").unwrap();
        assert!(pasted.starts_with("status --port sim:"), "{said}");
        assert!(pasted.ends_with(&format!(" --map {map}")), "{said}");
        folder.run(pasted).exits(0);
    }
    let contradicted = folder.run("doctor --port sim:gcu-5k --map own.toml");
    contradicted.exits(1).prints("--slave 1 --model gcu-5k\n");
}
