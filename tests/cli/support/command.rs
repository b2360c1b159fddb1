//! Runs kmb once, and checks how it ended.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const KMB: &str = env!("CARGO_BIN_EXE_kmb");

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/data")
        .join(name)
}

/// A sample of a released format.
pub fn released(name: &str) -> String {
    std::fs::read_to_string(data("released").join(name))
        .unwrap()
        .replace("\r\n", "\n")
}

/// kmb with these words, and none of the developer's own variables or profiles.
pub fn kmb(words: &str) -> Command {
    let mut command = Command::new(KMB);
    command.args(words.split_whitespace()).stdin(Stdio::null());
    isolate(&mut command);
    command
}

pub fn isolate(command: &mut Command) {
    for (name, _) in std::env::vars_os() {
        if name.to_string_lossy().starts_with("KMB_") {
            command.env_remove(name);
        }
    }
    command.env("KMB_CONFIG", data("no-profiles.toml"));
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    /// On stdout.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "stdout lacks {text:?}: {self:#?}"
        );
        self
    }

    /// On stderr.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "stderr lacks {text:?}: {self:#?}"
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

/// Runs a command to its end.
pub fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().unwrap_or(-1),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn run(words: &str) -> Ran {
    finish(&mut kmb(words))
}
