//! Maps and other files that users write, however they were saved.

use crate::support::{Folder, released};

/// The text as other editors and systems would save it.
fn saved_forms(text: &str) -> [Vec<u8>; 5] {
    let windows = format!("\u{feff}{}", text.replace('\n', "  \r\n"));
    let utf16_le = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let utf16_be = windows.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let upper_case = text.to_uppercase().into_bytes();
    let gbk_comment = [b"# \xB5\xE7\xD1\xB9\n", text.replace('°', "").as_bytes()].concat();
    [
        windows.into_bytes(),
        utf16_le,
        utf16_be,
        upper_case,
        gbk_comment,
    ]
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let folder = Folder::new();
    folder.write("map-1.toml", released("map-1.toml"));
    folder.write("original.toml", released("backup-1.toml"));
    // Labels keep their case, so the map does without them.
    let map = released("map-1.toml").replace("label = ", "note = ");
    for (text, words, sign_of_the_file) in [
        (
            released("backup-1.toml"),
            "diff original.toml file.toml",
            "No differences",
        ),
        (map, "points --map file.toml --names", "pump.start_level"),
        (
            released("config-1.toml"),
            "points --config file.toml --json",
            r#""model":"hgm9500""#,
        ),
    ] {
        folder.write("file.toml", &text);
        let expected = folder.run(words).exits(0).prints(sign_of_the_file).stdout;
        for form in saved_forms(&text) {
            folder.write("file.toml", form);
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

/// The built-in maps are checked by the unit tests alone, and a user's must not pass as one.
#[test]
fn a_users_map_is_checked_together_with_what_it_includes() {
    let folder = Folder::new();
    for (section, mistake) in [
        ("[ai]\nextra = { at = 1 }", "overlaps"),
        (
            "[hr]\nextra = { at = 900, range = [1, 9], default = 10 }",
            "the default 10 is out of range",
        ),
    ] {
        folder.write("own.toml", format!("include = ['gc4k']\n{section}"));
        folder.run("points --map own.toml").exits(2).says(mistake);
    }
}
