//! `backup`, `diff` and `restore`.

use crate::support::Folder;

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
    assert_eq!(folder.read("site.toml"), saved);
    assert_eq!(folder.names(), ["site.toml"]);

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
