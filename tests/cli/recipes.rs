//! The recipes of docs/scripting.md, as they stand there, through `sh` against `kmb simulate`.

use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;

use crate::support::{Background, Folder, KMB, Ran, eventually, finish, isolate, run, simulate};

const PAGE: &str = include_str!("../../docs/scripting.md");

/// A shell that runs the script under this heading, with its stdout in the file `out`.
fn recipe(heading: &str, port: &str, folder: &Folder) -> Command {
    let page = PAGE.replace("\r\n", "\n");
    let (_, section) = page.split_once(&format!("### {heading}\n")).unwrap();
    let (_, script) = section.split_once("```sh\n").unwrap();
    let (script, _) = script.split_once("```").unwrap();
    let mut folders = vec![Path::new(KMB).parent().unwrap().to_owned()];
    folders.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));

    let mut shell = Command::new("sh");
    isolate(&mut shell);
    shell
        .args(["-c", &format!("exec > out\n{script}")])
        .env("PATH", std::env::join_paths(folders).unwrap())
        .env("KMB_PORT", port)
        .current_dir(folder.path(""))
        .stdin(Stdio::null());
    shell
}

fn run_recipe(heading: &str, slaves: &str) -> Ran {
    let (_simulator, port) = simulate(slaves);
    let folder = Folder::new();
    let ran = finish(&mut recipe(heading, &port, &folder));
    Ran {
        stdout: folder.read("out"),
        ..ran
    }
}

/// A recipe that runs until it is stopped. It ends with the test, and so do its children.
struct Running(Background);

impl Running {
    fn start(mut shell: Command) -> Self {
        Self(Background::start(shell.process_group(0)))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = killpg(Pid::from_raw(self.0.child.id() as i32), Signal::SIGTERM);
    }
}

#[test]
fn one_value() {
    let ran = run_recipe("One value", "gc4k+battery.voltage=24.3");
    assert_eq!(ran.exits(0).stdout, "Battery: 24.3 V\n");
    let ran = run_recipe("One value", "gc4k+missing=ai16");
    assert_eq!(ran.exits(5).stdout, "");
}

#[test]
fn a_threshold() {
    for (slaves, answer) in [
        ("gc4k+fuel.level=25", "Enough fuel"),
        ("gc4k+fuel.level=24.9", "Fuel is low"),
        ("gc4k+fuel.level=absent", "Fuel is low"),
        ("gc4k+exception=4", "could not be asked"),
    ] {
        run_recipe("A threshold", slaves).prints(answer);
    }
}

#[test]
fn start_and_wait() {
    run_recipe("Start and wait", "gc4k+mode=off+speed=100")
        .exits(0)
        .prints("mode: off -> manual (confirmed)")
        .prints("Running at ");
    run_recipe("Start and wait", "gc4k+mode=off+ignore-writes")
        .exits(1)
        .prints("mode: already off");
}

#[test]
fn a_notice_on_any_shutdown() {
    let (_simulator, port) = simulate("gc4k+warning.battery_low+shutdown.overspeed");
    let folder = Folder::new();
    let _events = Running::start(recipe("A notice on any shutdown", &port, &folder));
    eventually("the notice", || {
        folder.read("shutdowns.txt").ends_with('\n')
    });
    let notices = folder.read("shutdowns.txt");
    assert!(
        notices.ends_with(" slave 1: Overspeed shutdown\n"),
        "{notices}"
    );
    assert_eq!(notices.lines().count(), 1, "{notices}");
}

#[test]
fn a_site_with_a_generator_and_a_switch() {
    let (_simulator, port) = simulate("gc4k+mode=auto,ats-245+mode=auto");
    let folder = Folder::new();
    let heading = "A site with a generator and a switch";
    let _site = Running::start(recipe(heading, &port, &folder));
    let wait_for = |text: &str| eventually(text, || folder.read("out").contains(text));
    wait_for("slave 2  source is mains");
    assert!(folder.read("out").contains("On mains, and ready"));
    run(&format!("set-mode off --slave 1 --wait 60s --port {port}")).exits(0);
    wait_for("slave 1  mode auto -> off");
    wait_for("slave 1  not ready");
}
