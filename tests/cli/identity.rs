//! The wrong controller at the other end. The words are the manuals' own, not the maps'.

use crate::support::{Bank, Folder, OnWrite, Table, kutai_identity, run};

const NO_WRITES: [&str; 0] = [];

/// Holding registers 1 to 84 as they leave the factory, but with the module on at address 1.
const GC4K_SETTINGS: [u16; 84] = [
    0x0000, 0x00DC, 0x00DC, 0x806E, 0x8073, 0x000F, 0x805A, 0x8055, 0x000F, 0x01F4, 0x0005, 0x0001,
    0x8046, 0x0050, 0x000F, 0x0000, 0x8069, 0x806E, 0x0005, 0x005F, 0x005A, 0x000A, 0x0000, 0x0000,
    0x0005, 0x0001, 0x005A, 0x8069, 0x000A, 0x000A, 0x0000, 0x0000, 0x002D, 0x000F, 0x000A, 0x0019,
    0x000A, 0x0000, 0x0000, 0x0000, 0x0000, 0x0014, 0x000A, 0x000A, 0x000A, 0x0000, 0x0000, 0x0000,
    0x000F, 0x0000, 0x0000, 0x000F, 0x0000, 0x0000, 0x0003, 0x0006, 0x0006, 0x0001, 0x000A, 0x0000,
    0x0000, 0x0000, 0x0008, 0x0020, 0x000C, 0x0008, 0x000F, 0x83E7, 0x0000, 0x0000, 0x0006, 0x8001,
    0x0000, 0x0002, 0x0016, 0x1914, 0x8000, 0x0000, 0x0000, 0x0000, 0x0000, 0x0000, 0x0000, 0x0000,
];

/// A GC4K in AUTO. Coils 1, 2 and 3 select AUTO, OFF and MANU.
fn gc4k(product: &str) -> Bank {
    Bank::new(1)
        .with_identity(&kutai_identity(product, 0x11, 2))
        .with(Table::Hr, 0, &[1])
        .with(Table::Hr, 1, &GC4K_SETTINGS)
        .with(Table::Do, 0, &[0, 1, 0, 0, 0])
        .with(Table::Di, 0, &[0; 62])
        .with(Table::Di, 0, &[1, 1])
        .with(Table::Ai, 0, &[0; 21])
        .with(Table::Ai, 42, &[0; 12])
        .on_write(|bank, write| {
            if write.table == Table::Do {
                bank.set(Table::Hr, 0, &[write.address]);
                for table in [Table::Do, Table::Di] {
                    bank.set(table, 1, &[0, 0, 0]);
                    bank.set(table, write.address, &[1]);
                }
            }
            OnWrite::Store
        })
}

/// A transfer switch with 380.0 V and 60.0 Hz of mains.
fn ats_245_dc() -> Bank {
    Bank::new(1)
        .with_identity(&kutai_identity("ATS-245-DC", 0x0A, 0x18))
        .with(Table::Ai, 0, &[0; 54])
        .with(Table::Ai, 0, &[3800, 3800, 3800, 600])
}

/// An ATS-245 in OFF with factory settings: its clock (20 to 22) and its address (33) hold 0.
fn nameless_ats_245() -> Bank {
    let settings = [
        1, 1, 0, 10, 10, 5, 30, 5, 25, 19, 1, 65, 55, 1, 25, 19, 1, 65, 55, 1, 0, 0, 0, 6, 12, 1,
        0, 0, 1, 0, 1, 10, 0, 0, 3,
    ];
    Bank::new(1)
        .with_identity(&kutai_identity("*****", 0x0A, 0x18))
        .with(Table::Hr, 0, &settings)
        .with(Table::Do, 0, &[0, 0, 1, 0])
        .with(Table::Di, 0, &[0; 31])
        .with(Table::Di, 0, &[1, 0, 1])
        .with(Table::Ai, 0, &[0; 8])
}

/// It answers every register with 0, and takes any coil.
fn energy_meter() -> Bank {
    let mut bank = Bank::new(1);
    for table in [Table::Do, Table::Di, Table::Hr, Table::Ai] {
        bank = bank.with(table, 0, &[0; 300]);
    }
    bank
}

/// In manual mode with 27.4 V of battery, released on 2013-04-27, and its clock never set.
fn hgm9500() -> Bank {
    Bank::new(1)
        .with(Table::Do, 0, &[0; 25])
        .with(Table::Hr, 0, &[0; 238])
        .with(Table::Hr, 0, &[0x0400])
        .with(Table::Hr, 142, &[274])
        .with(Table::Hr, 220, &[13, 4, 27])
}

#[test]
fn a_nameless_gc4k_is_not_started_by_a_transfer_switchs_off_coil() {
    let slave = gc4k("*****").on_pty();
    for words in ["set-mode off", "set-mode off --dry-run", "set-mode auto"] {
        let ran = slave.run(&format!("{words} --model ats-plc"));
        let ran = ran.exits(6).says("registers fit the GC4K");
        assert_eq!(ran.stdout, "");
    }
    assert_eq!(slave.writes(), NO_WRITES);
}

#[test]
fn a_nameless_gc4k_works_when_it_is_named_rightly() {
    let slave = gc4k("*****").on_pty();
    slave.run("status").exits(6).says("--model gc4k");
    slave.run("alarms --model gc4k").exits(0);
    slave.run("set-mode off --model gc4k").exits(0);
    slave
        .run("write engine.crank_attempts 4 --model gc4k")
        .exits(0);
    assert_eq!(slave.writes(), ["05 00 02 FF 00", "06 00 37 00 04"]);
}

#[test]
fn already_in_that_mode_is_not_said_of_another_models_register() {
    // Register 0 holds 1, which is OFF here and AUTO on a GC4K or a BTB-ATS.
    let slave = nameless_ats_245().on_pty();
    for model in ["gc4k", "btb-ats-standard"] {
        let ran = slave.run(&format!("set-mode auto --model {model}"));
        assert_eq!(ran.exits(6).says("--model ats-245").stdout, "");
    }
    slave
        .run("set-mode off --model ats-245")
        .exits(0)
        .prints("already");
    slave.run("write delay.to_gen 20 --model ats-245").exits(0);
    assert_eq!(slave.writes(), ["06 00 04 00 14"]);
}

#[test]
fn a_setting_that_a_twin_takes_otherwise_needs_force() {
    let write = "write duty.gen1_period 24 --model ats-332 --port sim:ats-332+product=*****";
    run(&format!("{write} --dry-run")).exits(6).says("ATS-342");
    run(write).exits(6).says("duty.priority");
    run(&format!("{write} --force")).exits(0);
}

#[test]
fn force_writes_without_asking_what_it_is() {
    let slave = gc4k("ATS-PLC").on_pty();
    slave.run("set-mode off --model gc4k --force").exits(0);
    assert_eq!(slave.writes(), ["05 00 02 FF 00"]);
    assert!(!slave.heard().contains(&"11".to_owned()));
}

#[test]
fn an_all_zero_meter_gets_no_key() {
    let slave = energy_meter().on_pty();
    for model in ["hgm9500", "acc7100"] {
        let ran = slave.run(&format!("press start --model {model}"));
        ran.exits(6).says("release date");
    }
    slave.run("set-mode auto --model gc4k").exits(6);
    let ran = slave.run("info").exits(6);
    assert!(!ran.stderr.contains("--model hgm9500"), "{ran:?}");
    assert_eq!(slave.writes(), NO_WRITES);
}

#[test]
fn a_smartgen_whose_clock_is_not_set_takes_a_key() {
    let slave = hgm9500().on_pty();
    slave.run("press up --model hgm9500").exits(0);
    assert_eq!(slave.writes(), ["05 00 07 FF 00"]);
}

#[test]
fn a_look_alike_with_400_volts_of_battery_shows_no_value_and_gets_no_key() {
    let without_dates = hgm9500().with(Table::Hr, 220, &[0, 0, 0]);
    let with_a_clock = hgm9500().with(Table::Hr, 225, &[26, 12, 20, 0, 9, 30, 15]);
    for bank in [without_dates, with_a_clock] {
        let slave = bank.with(Table::Hr, 142, &[4000]).on_pty();
        let ran = slave.run("read battery.voltage --model hgm9500");
        let ran = ran.exits(6).says("HGM9520N");
        assert!(!ran.stdout.contains("400"), "{ran:?}");
        slave
            .run("press up --model hgm9500")
            .exits(6)
            .says("HGM9520N");
        slave
            .run("press up --model hgm9520n")
            .exits(2)
            .says("not a supported model");
        assert_eq!(slave.writes(), NO_WRITES);
    }
}

#[test]
fn a_tanks_map_does_not_start_a_generator() {
    let folder = Folder::new();
    let pump = "[do]\n\"key.pump\" = { at = 0, access = \"w\", press = \"key\", label = \"Pump\" }";
    folder.write("tank.toml", pump);
    folder.write(
        "site.toml",
        "include = [\"hgm9500\"]\n[model]\nid = \"site\"",
    );
    let press = |bank: &Bank, words: &str| {
        let slave = bank.on_pty();
        folder.run(&format!("press {words} --port {}", slave.path))
    };
    for (bank, name) in [
        (hgm9500(), "HGM9500"),
        (gc4k("GC4K"), "gc4k"),
        (gc4k("*****"), "GC4K"),
    ] {
        press(&bank, "pump --map tank.toml").exits(6).says(name);
        assert_eq!(bank.writes(), NO_WRITES);
    }
    let tank = energy_meter();
    press(&tank, "pump --map tank.toml").exits(0);
    assert_eq!(tank.writes(), ["05 00 00 FF 00"]);
    let generator = hgm9500();
    press(&generator, "up --map site.toml").exits(0);
    assert_eq!(generator.writes(), ["05 00 07 FF 00"]);
}

#[test]
fn no_verdict_is_given_and_no_file_saved_under_the_wrong_model() {
    let folder = Folder::new();
    for (bank, model) in [
        (gc4k("GC4K"), "ats-245"),
        (gc4k("*****"), "ats-245"),
        (hgm9500(), "ats-245"),
        (energy_meter(), "ats-245"),
    ] {
        let slave = bank.on_pty();
        for command in ["status", "alarms", "clock", "backup saved.toml"] {
            let words = format!("{command} --model {model} --port {}", slave.path);
            let ran = folder.run(&words).exits(6).says("is not the");
            assert_eq!(ran.stdout, "", "{words}");
        }
    }
    assert_eq!(folder.names(), Vec::<String>::new());
    let meter = energy_meter().on_pty();
    for command in ["status", "alarms", "clock"] {
        let ran = meter.run(&format!("{command} --model hgm9500"));
        assert_eq!(ran.exits(6).stdout, "", "{command}");
    }
}

#[test]
fn a_poller_marks_the_wrong_controller_unread_unless_it_is_forced() {
    let slave = energy_meter().with(Table::Hr, 142, &[274]).on_pty();
    let log = "log battery.voltage --count 1 --model hgm9500";
    let ran = slave.run(log).prints("unread").says("is not the HGM9500");
    assert!(!ran.stdout.contains("27.4"), "{ran:?}");
    slave.run(&format!("{log} --force")).exits(0).prints("27.4");
}

#[test]
fn read_checks_its_model_only_when_a_reading_is_impossible() {
    let slave = gc4k("GC4K").on_pty();
    slave.run("read --model gc4k").exits(0);
    assert_eq!(slave.heard(), ["04 00 00 00 15", "04 00 2A 00 0C"]);

    let slave = ats_245_dc().on_pty();
    let ran = slave.run("read --model gc4k --json");
    let json = ran.exits(6).says("--model ats-245-dc").json();
    let points = json["points"].as_array().unwrap();
    assert!(points.len() > 20 && points.iter().all(|point| point["state"] == "unread"));
    assert_eq!(slave.heard(), ["04 00 00 00 15", "04 00 2A 00 0C", "11"]);
    slave
        .run("read --model gc4k --force")
        .exits(0)
        .prints("24904060.0");
}

#[test]
fn an_odd_reading_of_the_right_model_is_shown_as_read() {
    let slave = gc4k("GC4K").with(Table::Ai, 16, &[4000]).on_pty();
    slave
        .run("read battery.voltage --model gc4k")
        .exits(0)
        .prints("400.0");
    assert_eq!(slave.heard(), ["04 00 10 00 01", "11"]);
}
