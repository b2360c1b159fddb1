//! The `console` examples in the README and the docs, run by trycmd.
//!
//! `[..]` stands for any text within a line, and a line of `...` for any lines. A command that does
//! not exit 0 ends with a comment such as `# exits 2`.

use std::path::{Path, PathBuf};

use crate::support::{Folder, KMB, data};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages = vec![root.join("README.md")];
    for entry in std::fs::read_dir(root.join("docs")).unwrap() {
        pages.push(entry.unwrap().path());
    }
    pages
}

/// A page's examples, with what its readers are spared and trycmd needs to be told.
fn examples(page: &str) -> String {
    let mut text = String::new();
    let mut is_example = false;
    for line in page.lines() {
        is_example |= line == "```console";
        if !is_example {
            continue;
        }
        is_example = line != "```";
        text += &line.replace("$ cargo run --", "$ kmb");
        text += "\n";
        if !line.starts_with("$ ") {
            continue;
        }
        // trycmd would skip a program that it doesn't know, and pass.
        assert!(
            line.starts_with("$ kmb ") || line.starts_with("$ cargo run -- "),
            "{line}"
        );
        if let Some((_, code)) = line.split_once("# exits ") {
            text += &format!("? {code}\n");
        }
        if line.replace('"', "").contains("--port sim") {
            text += "Simulated: [..]\n";
        }
    }
    // trycmd takes the last line break of a block for no part of the output.
    text.replace("\n```\n", "\n\n```\n")
        .replace("\n$ ", "\n\n$ ")
        .replace("```console\n\n", "```console\n")
}

#[test]
fn the_examples_print_what_the_docs_show() {
    let folder = Folder::new();
    let cases = trycmd::TestCases::new();
    cases.register_bin("kmb", Path::new(KMB));
    for (name, _) in std::env::vars() {
        if name.starts_with("KMB_") {
            cases.env(name, "");
        }
    }
    cases.env("KMB_CONFIG", data("no-profiles.toml").to_str().unwrap());

    let mut count = 0;
    for page in pages() {
        if page.extension() != Some("md".as_ref()) {
            continue;
        }
        let examples = examples(&std::fs::read_to_string(&page).unwrap());
        if examples.is_empty() {
            continue;
        }
        count += examples.matches("\n$ kmb ").count();
        let name = page.file_name().unwrap().to_str().unwrap();
        folder.write(name, examples);
        // trycmd runs a page's commands in the folder of this name.
        std::fs::create_dir(folder.path(name).with_extension("in")).unwrap();
        cases.case(folder.path(name));
    }
    assert!(count >= 10, "only {count} examples were found");
    cases.run();
}
