//! Whole pastes, from the first line to the named values.

use std::fs::{self, File};
use std::path::Path;

use crate::diagnose::decode::Capture;
use crate::diagnose::paste::Paste;

#[test]
fn every_sample_is_one_read_and_its_reply() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/pasted");
    let mut count = 0;
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.ends_with("README.md") {
            continue;
        }
        let name = path.display().to_string();
        let mut paste = Paste::new(&name, File::open(&path).unwrap());
        let mut capture = Capture::new(None);
        let mut frames = Vec::new();
        while let Some(run) = paste.next_run().unwrap() {
            frames.extend(capture.push(run));
        }
        frames.extend(capture.finish());
        let meanings: Vec<&str> = frames.iter().map(|frame| frame.meaning.as_str()).collect();
        assert_eq!(
            meanings,
            ["slave 1: read hr 38-40", "slave 1: values of hr 38-40"],
            "{name}"
        );
        assert_eq!(frames[1].words, [20, 20, 5], "{name}");
        count += 1;
    }
    assert!(count >= 24, "{count}");
}
