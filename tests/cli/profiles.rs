//! Where an option comes from: a flag, a variable or a profile.

use crate::support::{Folder, finish, released};

fn folder_with_profiles() -> Folder {
    let folder = Folder::new();
    folder.write("config.toml", released("config-1.toml"));
    folder.write("map-1.toml", released("map-1.toml"));
    folder
}

#[test]
fn flag_beats_environment_beats_profile() {
    let folder = folder_with_profiles();
    let read = |words: &str, variables: &[(&str, &str)]| {
        let mut command = folder.kmb(&format!("read --json {words}"));
        command.env("KMB_CONFIG", "config.toml");
        command.envs(variables.iter().copied());
        let json = finish(&mut command).exits(0).json();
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
}

#[test]
fn a_profile_guards_writes_and_does_not_narrow_a_scan() {
    let folder = folder_with_profiles();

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
}

#[test]
fn a_misspelt_key_is_named_with_its_line() {
    let folder = Folder::new();
    folder.write("config.toml", "[profiles.site]\nbaudd = 9600");
    folder
        .run("read --config config.toml --port sim")
        .exits(2)
        .says("line 2: unknown key 'baudd'. Did you mean baud?");
}
