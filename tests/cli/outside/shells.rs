//! The completion scripts and the man page, in the programs that use them.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::{KMB, isolate};

/// What a shell prints for a script, with kmb on its PATH, in the folder of the completions.
fn shell(name: &str, script: &str) -> String {
    let mut command = Command::new(name);
    isolate(&mut command);
    let binaries = Path::new(KMB).parent().unwrap().display();
    command.env(
        "PATH",
        format!("{binaries}:{}", std::env::var("PATH").unwrap()),
    );
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("completions"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(script.as_bytes())
        .unwrap();
    String::from_utf8_lossy(&child.wait_with_output().unwrap().stdout).into_owned()
}

fn bash_completes(line: &str) -> String {
    let words: Vec<_> = line.split(' ').collect();
    let last = words.len() - 1;
    let script = format!(
        "source ./kmb.bash; COMP_WORDS=({line}); COMP_CWORD={last}
         _kmb_with_points kmb {} {}; echo ${{COMPREPLY[@]}}",
        words[last],
        words[last - 1]
    );
    shell("bash", &script)
}

fn fish_completes(line: &str) -> String {
    shell("fish", &format!("source kmb.fish; complete -C '{line}'"))
}

/// zsh completes only on a terminal, so this types the line into one and watches for `expected`.
fn zsh_completes(line: &str, expected: &str) -> String {
    let script = format!(
        "zmodload zsh/zpty; zpty shell zsh -f
         zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -uD'
         zpty -w -n shell $'{line}\\t'
         for try in {{1..300}}; do
             zpty -r -t shell part && seen+=$part
             [[ $seen == *{expected}* ]] && break
             sleep 0.05
         done
         echo $seen"
    );
    shell("zsh", &script)
}

#[test]
#[ignore = "needs bash, zsh and fish"]
fn the_shells_complete_models_modes_and_points() {
    for (line, expected) in [
        ("kmb read --model hg", "hgm9500"),
        ("kmb set-mode ma", "manual"),
        ("kmb read j1", "j1939"),
        ("kmb read -m acc7100 discharge.te", "discharge.temperature"),
    ] {
        assert!(bash_completes(line).contains(expected), "bash: {line}");
        assert!(fish_completes(line).contains(expected), "fish: {line}");
        assert!(
            zsh_completes(line, expected).contains(expected),
            "zsh: {line}"
        );
    }
}

#[test]
#[ignore = "needs man"]
fn the_man_page_renders_without_a_warning() {
    let page = shell("sh", "MANWIDTH=80 man --warnings -l kmb.1 2>&1");
    assert!(page.contains("kmb raw write"), "{page}");
    assert!(page.contains("--stop-bits"), "{page}");
    assert!(!page.contains("warning:"), "{page}");
}
