//! The file, as mail clients and editors leave it.

use crate::dump::parse::parse;
use crate::dump::{Dump, render};
use crate::testing::model;

const SAMPLE: &str = include_str!("../../../tests/data/released/dump-1.txt");

fn sample() -> Dump {
    parse("f", SAMPLE).unwrap()
}

fn each_line(change: impl Fn(&str) -> String) -> String {
    SAMPLE.lines().map(|line| change(line) + "\n").collect()
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let error = parse("f", text).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn what_is_rendered_is_read_back_and_fits_a_mail() {
    for id in ["gc4k", "hgm9500"] {
        let text = render(&sample(), Some(&model(id)));
        assert_eq!(parse("f", &text).unwrap(), sample());
        assert!(text.is_ascii());
        assert!(text.lines().all(|line| line.len() <= 66));
    }
}

#[test]
fn a_mailed_dump_means_the_same() {
    let quoted = each_line(|line| format!("> > {line}"));
    for text in [
        format!("Hello,\n\nOn Monday you wrote:\n{quoted}\n-- \nRegards\n"),
        each_line(|line| format!("{line}\n")),
        each_line(|line| line.replace(' ', "\u{a0}")),
        each_line(|line| line.replace('-', "–")),
        each_line(str::to_uppercase),
        each_line(|line| line.replace("# ", "#\n")),
        each_line(|line| textwrap::fill(line, 50)),
    ] {
        assert_eq!(parse("f", &text).unwrap(), sample(), "{text}");
    }
}

#[test]
fn a_dump_that_lost_something_is_refused() {
    let (start, _) = SAMPLE.split_once("hr 3 ").unwrap();
    assert_refused(start, "cut short");
    assert_refused(&SAMPLE.replace("\nhr 3 ", " hr 3 "), "should have");
    assert_refused(&SAMPLE.replace("\nhr 3 ", "\nhr 2 "), "hr 2 stands twice");
    assert_refused(&SAMPLE.replace("\ndi 1 ", "\ndi 1 2 #"), "from 0 to 1");
    assert_refused(&SAMPLE.replace("format 1", "format 2"), "newer kmb");
    assert_refused(&SAMPLE.repeat(2), "a second dump");
    let joined = textwrap::fill(&SAMPLE.replace('\n', " "), 72);
    assert_refused(&joined, "as an attachment");
    assert_refused("format = 1\n", "not a dump");
}
