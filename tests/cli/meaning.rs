//! How the set really is, as the real binary says it.

use crate::support::{Bank, Folder, Table, run};

#[test]
fn summary_points_have_no_address() {
    let ran = run("read summary --json --port sim:gcu-100+ai6=0+di37=1+di24=1");
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    let object: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    let mut found = Vec::new();
    for point in object["points"].as_array().unwrap() {
        for key in ["table", "address", "bit"] {
            assert_eq!(point.get(key), Some(&serde_json::Value::Null), "{point}");
        }
        found.push(format!(
            "{}={}",
            point["name"].as_str().unwrap(),
            point["value"]
        ));
    }
    assert_eq!(
        found,
        ["running=true", "ready=false", "severity=\"warning\""]
    );
}

#[test]
fn status_lists_them_and_a_log_takes_them_by_name() {
    let status = run("status --json --port sim:ats-245");
    assert!(
        status.stdout.contains(r#"{"name":"source""#),
        "{}",
        status.stdout
    );
    let log = run("log running source --count 1 --port sim:ats-245");
    let lines: Vec<_> = log.stdout.lines().collect();
    assert_eq!(lines[0], "time,slave,model,status,running,source");
    assert!(lines[1].ends_with(",false,mains"), "{}", lines[1]);
    let points = run("points ready --model gc4k --format csv");
    assert!(points.stdout.contains("自动就绪,,,,,"), "{}", points.stdout);
}

#[test]
fn a_summary_point_is_unread_with_what_it_rests_on_and_is_never_written() {
    let ran = run("read severity --format csv --port sim:gc4k+missing=di9");
    assert_eq!(ran.code, 5);
    assert!(ran.stdout.contains(",,,unread,"), "{}", ran.stdout);
    assert_eq!(run("write running on --model gc4k --port sim").code, 2);
}

#[test]
fn ecu_alarm_words_count_only_on_an_ecu_engine() {
    for (slave, code) in [
        ("hr1=0+ai281=0xFFFF", 0),
        ("hr1=1+ai281=0x0004", 1),
        ("hr1=0+missing=ai281", 0),
        ("hr1=1+missing=ai281", 5),
    ] {
        let ran = run(&format!("alarms --port sim:gcu-5k+{slave}"));
        assert_eq!(ran.code, code, "{slave}: {}{}", ran.stdout, ran.stderr);
    }
}

#[test]
fn read_marks_what_to_ignore_for_people_only() {
    let words = "read system.phases gen.voltage.l2_l3 --port sim:gc4k+hr1=2";
    let table = run(words).stdout;
    assert!(table.contains("220.4 V (ignore)"), "{table}");
    assert!(table.contains("a 1p system has no such phase"), "{table}");
    let json = run(&format!("{words} --json")).stdout;
    assert!(
        json.contains(r#""value":220.4,"unit":"V","state":"ok""#),
        "{json}"
    );
}

#[test]
fn a_write_says_what_it_leaves_off() {
    let limit = "write protect.battery_low.limit 22";
    let alone = run(&format!("{limit} --port sim:gc4k"));
    assert_eq!(alone.code, 0);
    assert!(
        alone.stderr.contains("protect.battery_low.enabled is off"),
        "{}",
        alone.stderr
    );
    let both = run(&format!(
        "{limit} protect.battery_low.enabled on --port sim:gc4k"
    ));
    assert_eq!(both.code, 0);
    assert!(!both.stderr.contains("no effect"), "{}", both.stderr);

    let other = run("write protect.overvoltage.limit 260 --port sim:ats-245+hr16=0");
    assert!(
        other.stderr.contains("protect.voltage.delay is 0"),
        "{}",
        other.stderr
    );
    let zero = run("write protect.voltage.delay 0 --port sim:ats-245");
    assert!(
        zero.stderr.contains("voltage sensing is switched off"),
        "{}",
        zero.stderr
    );
}

#[test]
fn diff_states_no_factory_value_that_differs_by_type() {
    let ran = run("diff --model btb-ats-standard --port sim:btb-ats-standard+hr9=420+hr4=30");
    assert_eq!(ran.code, 1);
    assert!(ran.stdout.contains("delay.to_mains"), "{}", ran.stdout);
    assert!(!ran.stdout.contains("250"), "{}", ran.stdout);
}

#[test]
fn a_makers_exception_is_explained_only_where_it_may_be_that_makers() {
    for command in ["read", "status", "raw read hr 0"] {
        let port = "--port sim:hgm9500+exception=0x51";
        let ran = run(&format!("{command} --model hgm9500 {port}"));
        assert_ne!(ran.code, 0, "{command}");
        assert!(
            ran.stderr.contains("0x51 (not a standard code)"),
            "{command}: {}",
            ran.stderr
        );
        assert!(!ran.stderr.contains("KCU"), "{command}: {}", ran.stderr);
    }
    for model in ["--model gc4k", ""] {
        let ran = run(&format!("read {model} --port sim:gc4k+exception=0x51"));
        assert_eq!(ran.code, 5);
        assert!(
            ran.stderr.contains("reseat the KCU module"),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn doctor_gives_the_panels_menu_for_remote_switching() {
    let ran = run("doctor --port sim:ats-245-dc+panel.remote=off");
    assert!(ran.stdout.contains("item 32"), "{}", ran.stdout);
}

#[test]
fn a_restore_says_what_it_leaves_off_of_what_it_changes() {
    let folder = Folder::new();
    let port = "--model btb-ats-standard --port sim:btb-ats-standard";
    folder
        .run(&format!("backup site.toml {port}+hr9=260+hr11=0+hr14=0"))
        .exits(0);
    for flag in ["--dry-run", "--yes"] {
        let ran = folder
            .run(&format!("restore site.toml {flag} {port}+hr14=0"))
            .exits(0)
            .says("protect.mains_overvoltage.limit has no effect")
            .says("protect.mains_voltage.delay = 0 means");
        assert_eq!(ran.stderr.matches("Note:").count(), 2, "{}", ran.stderr);
    }
}

#[test]
fn status_shows_a_map_that_keeps_its_measurements_under_hr() {
    let map = r#"
        format = 1
        [model]
        id = "tank"
        name = "Tank"
        [protocol]
        functions = [3]
        [hr]
        "battery.voltage" = { at = 0, scale = 0.1, unit = "V", access = "r" }
        "tank.volume" = { at = 1, unit = "L", access = "r", label = "Volume" }
    "#;
    let folder = Folder::new();
    folder.write("tank.toml", map);
    let slave = Bank::new(1).with(Table::Hr, 0, &[246, 731]).on_pty();
    let ran = folder.run(&format!("status --map tank.toml --port {}", slave.path));
    ran.exits(0).prints("24.6 V").prints("731 L");
}
