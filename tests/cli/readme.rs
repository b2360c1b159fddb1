//! The `console` examples in the README and the docs, run as they stand.

use std::path::Path;

use crate::support::Folder;

/// `[..]` stands for any text within a line, and a line of `...` for any lines.
fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match (expected, actual) {
        (["...", rest @ ..], _) => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        ([pattern, rest @ ..], [line, others @ ..]) => {
            line_matches(pattern, line) && matches(rest, others)
        }
        _ => expected.is_empty() && actual.is_empty(),
    }
}

fn line_matches(pattern: &str, line: &str) -> bool {
    match pattern.split_once("[..]") {
        None => pattern == line,
        Some((head, tail)) => line.strip_prefix(head).is_some_and(|rest| {
            (0..=rest.len()).any(|skipped| {
                rest.get(skipped..)
                    .is_some_and(|rest| line_matches(tail, rest))
            })
        }),
    }
}

#[test]
fn the_examples_print_what_the_docs_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let mut count = 0;
    for page in pages {
        let (text, folder) = (
            std::fs::read_to_string(&page)
                .unwrap()
                .replace("\r\n", "\n"),
            Folder::new(),
        );
        let blocks = text
            .split("```console")
            .skip(1)
            .map(|block| block.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let words = command
                .strip_prefix("kmb ")
                .or(command.strip_prefix("cargo run --release -- "))
                .unwrap();
            let ran = folder.run(words);
            // A terminal shows both streams. The docs leave out the note that the port is simulated.
            let errors = ran
                .stderr
                .lines()
                .filter(|line| !line.starts_with("Simulated:"));
            let shown: Vec<_> = ran.stdout.lines().chain(errors).collect();
            assert!(
                matches(&expected.trim_end().lines().collect::<Vec<_>>(), &shown),
                "{}: {command}\n{}",
                page.display(),
                shown.join("\n")
            );
            count += 1;
        }
    }
    assert!(count >= 5);
}
