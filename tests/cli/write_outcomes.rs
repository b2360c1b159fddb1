//! What the writing commands say and leave behind, against banks of literal words.

use crate::support::Table::{Di, Do, Hr};
use crate::support::{Bank, Folder, OnWrite, Ran, finish, kmb, kutai_identity};

const NONE: [&str; 0] = [];
const DELAY_TO_20: &str = "06 00 06 00 14";

/// In OFF mode, with its switch at REMOTE and its overvoltage delay at the factory's 15 s.
pub fn gc4k() -> Bank {
    Bank::new(1)
        .with_identity(&kutai_identity("GC4K", 0x11, 2))
        .with(Di, 0, &[1])
        .with(Do, 0, &[0, 0, 1, 0])
        .with(Hr, 0, &[0; 100])
        .with(Hr, 0, &[2])
        .with(Hr, 6, &[15])
}

/// In AUTO mode with both breakers open, released on 2022-11-21, and with its clock in 2024.
pub fn hgm9500() -> Bank {
    Bank::new(1)
        .with(Hr, 0, &[0; 320])
        .with(Hr, 0, &[0x0200])
        .with(Hr, 193, &[7, 0, 0, 0, 7])
        .with(Hr, 220, &[22, 11, 21, 0, 0, 24, 5, 6, 1, 7, 8, 9])
}

/// Restores a file whose settings begin on line 4.
fn restore(bank: &Bank, lines: &str) -> Ran {
    let folder = Folder::new();
    let text = format!("format = 1\nmodel = 'gc4k'\n[settings]\n{lines}\n");
    folder.write("site.toml", text);
    let slave = bank.on_pty();
    folder.run(&format!("restore site.toml --yes --port {}", slave.path))
}

#[test]
fn a_stop_is_confirmed_by_the_mode() {
    let bank = hgm9500().on_write(|bank, _| {
        bank.set(Hr, 0, &[0x0800]);
        OnWrite::Acknowledge
    });
    let ran = bank.on_pty().run("press stop --model hgm9500").exits(0);
    assert_eq!(ran.stdout, "stop: confirmed (mode is off)\n");
    assert_eq!(bank.writes(), ["05 00 01 FF 00"]);

    bank.set(Hr, 0, &[0x0200]);
    let report = bank
        .on_pty()
        .run("press stop --model hgm9500 --json")
        .json();
    assert_eq!(report["status"], "acknowledged");
    assert_eq!(report["confirmed_by"], "mode is off");
}

#[test]
fn an_ignored_stop_exits_7() {
    let bank = hgm9500().on_write(|_, _| OnWrite::Acknowledge);
    let ran = bank.on_pty().run("press stop --model hgm9500 --json");
    assert_eq!(
        ran.exits(7).says("mode is still auto").json()["status"],
        "unconfirmed"
    );
    assert_eq!(bank.writes(), ["05 00 01 FF 00"]);
}

#[test]
fn a_raw_write_is_in_doubt_unless_its_exception_is_a_refusal() {
    for (exception, code) in [(0x02, 5), (0x56, 5), (0x04, 7), (0x0B, 7), (0x7F, 7)] {
        let bank = gc4k().on_write(move |_, _| OnWrite::Exception(exception));
        let ran = bank.on_pty().run("raw write hr 6 20 --model gc4k");
        ran.exits(code).says(&format!("0x{exception:02X}"));
        assert_eq!(bank.writes(), [DELAY_TO_20]);
    }
}

#[test]
fn restore_names_the_line_of_a_clamped_value() {
    let bank = gc4k().on_write(|bank, _| {
        bank.set(Hr, 6, &[18]);
        OnWrite::Acknowledge
    });
    let ran = restore(&bank, "protect.overvoltage.delay = 20")
        .exits(7)
        .says("site.toml, line 4: protect.overvoltage.delay: given 20 s, the controller holds 18");
    assert!(!ran.stderr.contains("again finishes"));
    assert_eq!(bank.writes(), [DELAY_TO_20]);
}

#[test]
fn restore_names_the_line_of_a_rejected_value() {
    let bank = gc4k().on_write(|_, write| match write.address {
        55 => OnWrite::Exception(3),
        _ => OnWrite::Store,
    });
    let ran = restore(
        &bank,
        "protect.overvoltage.delay = 20\nengine.crank_attempts = 4",
    )
    .exits(7)
    .says("site.toml, line 5: engine.crank_attempts: the controller rejected 4");
    assert!(!ran.stderr.contains("again finishes"));
    assert_eq!(bank.writes(), [DELAY_TO_20, "06 00 37 00 04"]);
}

#[test]
fn restore_blames_no_line_while_the_panel_forbids_writes() {
    let bank = gc4k().with(Di, 0, &[0]);
    let bank = bank.on_write(|_, _| OnWrite::Exception(0x56));
    let ran = restore(&bank, "protect.overvoltage.delay = 20").exits(5);
    assert!(
        !ran.says("once the panel allows it")
            .stderr
            .contains("line 4")
    );
    assert_eq!(bank.writes(), [DELAY_TO_20]);
}

#[test]
fn restore_compares_even_what_it_did_not_write() {
    let bank = gc4k().with(Hr, 55, &[4]).on_write(|bank, _| {
        bank.set(Hr, 55, &[6]);
        OnWrite::Store
    });
    restore(
        &bank,
        "protect.overvoltage.delay = 20\nengine.crank_attempts = 4",
    )
    .exits(7)
    .says("site.toml, line 5: engine.crank_attempts is 6, not 4");
    assert_eq!(bank.writes(), [DELAY_TO_20]);
}

#[test]
fn restore_warns_of_a_setting_under_read_only() {
    let bank = gc4k();
    let lines = "protect.overvoltage.delay = 20\n[read_only]\nmodbus.address = 1\n\
                 engine.crank_attempts = 4";
    let ran = restore(&bank, lines)
        .exits(0)
        .says("site.toml, line 7: engine.crank_attempts is under [read_only]");
    assert!(!ran.stderr.contains("modbus.address"));
    assert_eq!(bank.writes(), [DELAY_TO_20]);
}

#[test]
fn a_factory_reset_saves_a_backup_first() {
    let bank = gc4k().with(Hr, 6, &[20]).on_write(|bank, _| {
        bank.set(Hr, 6, &[15]);
        OnWrite::Acknowledge
    });
    let (folder, slave) = (Folder::new(), bank.on_pty());
    let words = format!("press reset.factory --yes --json --port {}", slave.path);
    folder.run(&format!("{words} --dry-run")).exits(0);
    assert_eq!(folder.names(), NONE);

    let report = folder.run(&words).exits(0).json();
    let saved = report["saved"].as_str().unwrap();
    assert!(saved.starts_with("gc4k-1.before-"), "{saved}");
    assert!(
        folder
            .read(saved)
            .contains("\"protect.overvoltage.delay\" = 20")
    );
    assert_eq!(bank.writes(), ["06 00 46 00 01"]);
}

#[test]
fn without_a_whole_backup_there_is_no_factory_reset() {
    let identity = kutai_identity("GC4K", 0x11, 2);
    let bank = Bank::new(1).with_identity(&identity).with(Hr, 0, &[2; 71]);
    let (folder, slave) = (Folder::new(), bank.on_pty());
    let words = format!("press reset.factory --yes --port {}", slave.path);
    folder.run(&words).exits(5).says("nothing was written");
    assert_eq!(folder.names(), NONE);
    assert_eq!(bank.writes(), NONE);
}

#[test]
fn without_a_folder_for_the_backup_there_is_no_factory_reset() {
    let bank = gc4k();
    let (folder, slave) = (Folder::new(), bank.on_pty());
    // A folder that has been removed takes no file, even from root.
    let mut command = std::process::Command::new("sh");
    let script = "mkdir gone && cd gone && rmdir ../gone && exec \"$@\"";
    command.args([
        "-c",
        script,
        "sh",
        crate::support::KMB,
        "press",
        "reset.factory",
        "--yes",
    ]);
    command
        .args(["--port", &slave.path])
        .current_dir(folder.path(""));
    crate::support::isolate(&mut command);
    finish(&mut command)
        .exits(8)
        .says("cannot save the present settings");
    assert_eq!(bank.writes(), NONE);
}

#[test]
fn clock_sync_shows_its_time_zone_and_refuses_an_unknown_one() {
    let mut command = kmb("clock sync --model hgm9500 --port sim");
    let ran = finish(command.env("TZ", "CST-8")).exits(0);
    ran.prints("Time zone   CST (UTC+08:00)");

    let bank = hgm9500();
    let slave = bank.on_pty();
    let mut command = kmb(&format!("clock sync --model hgm9500 --port {}", slave.path));
    let ran = finish(command.env("TZ", "Asia/Taipeh"));
    ran.exits(6).says("Asia/Taipeh");
    assert_eq!(bank.heard(), NONE);
}

#[test]
fn a_map_may_remove_the_point_that_shows_a_built_in_key() {
    let folder = Folder::new();
    let map = "include = ['hgm9500']\nremove = ['engine.state']\n[model]\nid = 'mine'";
    folder.write("mine.toml", map);
    let bank = hgm9500().on_write(|_, _| OnWrite::Acknowledge);
    let slave = bank.on_pty();
    let words = format!("press start --map mine.toml --port {}", slave.path);
    assert_eq!(folder.run(&words).exits(0).stdout, "start: acknowledged\n");
    assert_eq!(bank.writes(), ["05 00 00 FF 00"]);
}

#[test]
fn an_effect_that_could_never_show_is_refused_with_its_line() {
    for (effect, cause) in [
        ("clears = 'levle'", "no readable point"),
        ("restarts = 'level'", "a time in s, min or h"),
        ("any = { level = 'full' }", "asks the impossible of level"),
        ("any = { level = [] }", "is empty"),
        ("clears = 'level', resets = 'settings'", "exactly one of"),
    ] {
        let folder = Folder::new();
        let map = format!(
            "[model]\nid = 'tank'\nname = 'Tank'\n[ai]\nlevel = {{ at = 0, label = 'Level' }}\n\
             [do]\ndrain = {{ at = 0, access = 'w', press = 'key', label = 'Drain', \
             effect = {{ {effect} }} }}"
        );
        folder.write("tank.toml", map);
        let ran = folder.run("points --map tank.toml");
        ran.exits(2).says("tank.toml, line 7").says(cause);
    }
}
