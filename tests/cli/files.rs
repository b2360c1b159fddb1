//! What users store: backups, maps, profiles and logs.

use crate::support::{Folder, data, finish};

fn released(name: &str) -> String {
    std::fs::read_to_string(data("released").join(name))
        .unwrap()
        .replace("\r\n", "\n")
}

#[test]
fn back_up_compare_and_restore() {
    let folder = Folder::new();
    folder
        .run("backup site.toml --port sim:gc4k+hr6=20")
        .exits(0);
    let saved = folder.read("site.toml");
    folder
        .run("backup site.toml --port sim")
        .exits(6)
        .says("--yes");
    folder
        .run("backup site.toml --port sim:gc4k+missing=hr40 --yes")
        .exits(5)
        .says("was not written");
    assert_eq!(
        (folder.read("site.toml"), folder.names()),
        (saved, vec!["site.toml".to_owned()])
    );

    folder
        .run("diff site.toml --port sim")
        .exits(1)
        .prints("protect.overvoltage.delay  15 s        20 s");
    folder
        .run("restore site.toml --port sim:gc4k-e --yes")
        .exits(6)
        .says("another model");
    folder
        .run("restore site.toml --port sim")
        .exits(6)
        .says("15 s -> 20 s");
    folder
        .run("restore site.toml --port sim --dry-run")
        .exits(0)
        .prints("01 06 00 06 00 14");
    assert_eq!(folder.names().len(), 1);

    let restored = folder
        .run("restore site.toml --port sim --yes --json")
        .exits(0)
        .json();
    assert_eq!(restored["changes"][0]["status"], "confirmed");
    let earlier = restored["saved"].as_str().unwrap();
    folder
        .run(&format!("diff {earlier} site.toml"))
        .exits(1)
        .prints("15 s");
    folder
        .run(&format!("diff {earlier} --port sim"))
        .exits(0)
        .prints("No differences");
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let folder = Folder::new();
    folder.write("map-1.toml", released("map-1.toml"));
    folder.write("original.toml", released("backup-1.toml"));
    for (text, words) in [
        (released("backup-1.toml"), "diff original.toml file.toml"),
        (
            released("map-1.toml").replace("label = ", "note = "),
            "points --map file.toml --names",
        ),
        (
            released("config-1.toml"),
            "points --config file.toml --names",
        ),
    ] {
        folder.write("file.toml", &text);
        let expected = folder.run(words).exits(0).stdout;
        let windows = text.replace('\n', "  \r\n");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{windows}")
                .encode_utf16()
                .flat_map(bytes)
                .collect::<Vec<_>>()
        };
        let gbk_comment = [b"# \xB5\xE7\xD1\xB9\n", text.replace('°', "").as_bytes()].concat();
        for variant in [
            format!("\u{feff}{windows}").into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.to_uppercase().into_bytes(),
            gbk_comment,
        ] {
            folder.write("file.toml", variant);
            assert_eq!(folder.run(words).exits(0).stdout, expected);
        }
    }
}

#[test]
fn a_users_map_is_read_written_and_backed_up() {
    let folder = Folder::new();
    folder.write("tank.toml", released("map-1.toml"));
    folder
        .run("read all --map tank.toml --port sim:+fuel.volume=12.5+tank.name=North")
        .exits(0)
        .prints("12.5 L")
        .prints("North");
    folder
        .run("write pump.start_level 40% --map tank.toml --port sim")
        .exits(0)
        .prints("30 % -> 40 % (confirmed)");
    folder
        .run("backup site.toml --map tank.toml --port sim")
        .exits(0);
    folder
        .run("diff site.toml site.toml")
        .exits(2)
        .says("--map");
    folder
        .run("diff site.toml site.toml --map tank.toml")
        .exits(0);
}

#[test]
fn include_cycles_and_huge_files_are_refused() {
    let folder = Folder::new();
    folder.write("a.toml", "include = ['b.toml']");
    folder.write("b.toml", "\ninclude = ['./a.toml']");
    folder
        .run("points --map a.toml")
        .exits(2)
        .says("b.toml, line 2")
        .says("cycle");
    folder.write("huge.toml", "#".repeat(1024 * 1024 + 1));
    folder.run("points --map huge.toml").exits(2).says("1 MiB");
}

#[test]
fn flag_beats_environment_beats_profile() {
    let folder = Folder::new();
    folder.write("config.toml", released("config-1.toml"));
    folder.write("map-1.toml", released("map-1.toml"));
    let read = |words: &str, variables: &[(&str, &str)]| {
        let json = finish(
            folder
                .kmb(&format!("read --json {words}"))
                .env("KMB_CONFIG", "config.toml")
                .envs(variables.iter().copied()),
        )
        .exits(0)
        .json();
        format!("{} {}", json["model"].as_str().unwrap(), json["slave"])
    };
    assert_eq!(read("", &[]), "hgm9500 7");
    assert_eq!(
        read("", &[("KMB_SLAVE", "3"), ("KMB_MODEL", "")]),
        "hgm9500 3"
    );
    assert_eq!(
        read(
            "--slave 4 --model amf-10",
            &[("KMB_SLAVE", "3"), ("KMB_MODEL", "junk")]
        ),
        "amf-10 4"
    );
    assert_eq!(read("", &[("KMB_PROFILE", "bench")]), "day-tank 1");
    assert_eq!(read("--profile bench --model gc4k", &[]), "gc4k 1");

    folder
        .run("set-mode auto --config config.toml --timeout 200ms")
        .exits(0);
    folder
        .run("write pump.start_level 40 --config config.toml --profile bench")
        .exits(6)
        .says("read-only");
    folder
        .run("read --config config.toml --profile nowhere")
        .exits(2)
        .says("The file has: site, bench");
    folder
        .run("scan 1-2 --config config.toml --json")
        .exits(0)
        .prints("\"slave\":1,\"baud\":38400");
    folder.write("config.toml", "[profiles.site]\nbaudd = 9600");
    folder
        .run("read --config config.toml --port sim")
        .exits(2)
        .says("line 2: unknown key 'baudd'. Did you mean baud?");
}

#[test]
fn a_released_log_is_carried_on_even_after_a_kill() {
    let folder = Folder::new();
    for format in ["csv", "jsonl", "influx"] {
        let earlier = released(&format!("log-1.{format}"));
        folder.write(
            "log",
            format!("{earlier}{}", &earlier.lines().last().unwrap()[..30]),
        );
        folder
            .run(&format!("--count 1 --output log log battery engine.coolant mode --port sim --format {format}"))
            .exits(0)
            .says("cut short");
        let whole = folder.read("log");
        let added = whole.strip_prefix(&earlier).unwrap();
        assert_eq!(
            added.len(),
            earlier.lines().last().unwrap().len() + 1,
            "{added}"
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
    for slaves in ["gcu-100", "gcu-100,gc4k", "gc4k@2", "gcu-100,gc4k"] {
        folder
            .run(&format!("log battery fuel --slave 1,2 --count 1 --timeout 50ms --output log --port sim:{slaves}"))
            .exits(0);
    }
    assert_eq!(
        folder
            .read("log")
            .lines()
            .map(|line| line.split(',').count())
            .collect::<Vec<_>>(),
        [6; 9]
    );
    folder
        .run("log --count 1 --timeout 20ms --port sim:gc4k@2")
        .exits(4);
}

#[test]
fn a_log_of_changes_skips_what_stays() {
    let folder = Folder::new();
    let log = folder.run("log mode --changes --count 6 --interval 0s --model gc4k --retries 0 --timeout 50ms --port sim:gc4k+no-reply=5").exits(0).stdout;
    assert_eq!(
        log.lines()
            .skip(1)
            .map(|line| line.rsplit(',').next().unwrap())
            .collect::<Vec<_>>(),
        ["manual", "", "manual"]
    );
    assert!(
        folder
            .run("log --duration 100ms --interval 1h --port sim")
            .exits(0)
            .stdout
            .lines()
            .count()
            == 2
    );
}
