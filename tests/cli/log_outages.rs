//! A running logger loses its adapter, its file, its disk or its reader.

use std::process::Command;

use nix::sys::signal::Signal;

use crate::support::{Background, Folder, KMB, eventually, finish, isolate, kmb, simulate};

#[test]
fn a_logger_outlives_its_adapter_and_widens_for_a_late_slave() {
    let folder = Folder::new();
    let plug_in = |slaves| {
        let (simulator, path) = simulate(slaves);
        std::os::unix::fs::symlink(path, folder.path("port")).unwrap();
        simulator
    };
    let first = plug_in("gcu-3000");
    let words = "log battery fuel --slave 1,2 --port ./port --baud 38400 --interval 50ms \
                 --timeout 300ms --output log.csv";
    let mut logger = Background::start(&mut folder.kmb(words));
    eventually("a value", || {
        folder.read("log.csv").contains(",1,gcu-3000,ok,25.2\n")
    });
    std::fs::remove_file(folder.path("port")).unwrap();
    drop(first);
    eventually("several unread cycles", || {
        let log = folder.read("log.csv");
        log.matches(",1,gcu-3000,unread,\n").count() > 2
    });
    let _second = plug_in("gcu-3000,gc4k");
    eventually("the late slave", || {
        folder.read("log.csv").contains(",2,gc4k,ok,27.4,90.5\n")
    });
    assert_eq!(logger.stop(Signal::SIGINT), Some(0));

    let log = folder.read("log.csv");
    let header = "time,slave,model,status,battery.voltage (V),fuel.level (%)\n";
    assert!(log.starts_with(header), "{log}");
    assert!(
        log.lines().all(|line| line.split(',').count() == 6),
        "{log}"
    );
    let said = logger.stderr();
    assert_eq!(said.matches("kmb keeps trying").count(), 1, "{said}");
}

#[test]
fn a_rotated_log_begins_anew() {
    let folder = Folder::new();
    let _logger = Background::start(
        &mut folder.kmb("log battery --port sim --interval 20ms --output log.csv"),
    );
    for _ in 0..2 {
        eventually("a header and a record", || {
            let log = folder.read("log.csv");
            log.starts_with("time,") && log.ends_with(",27.4\n")
        });
        std::fs::rename(folder.path("log.csv"), folder.path("old.csv")).unwrap();
    }
}

#[test]
fn a_full_disk_leaves_whole_records() {
    let folder = Folder::new();
    let mut limited = Command::new("sh");
    isolate(&mut limited);
    let script = format!(
        "trap '' XFSZ; ulimit -f 4; exec '{KMB}' log --port sim --interval 0s --output log.csv"
    );
    finish(limited.args(["-c", &script]).current_dir(folder.path("")))
        .exits(8)
        .says("earlier records are intact");
    let before = folder.read("log.csv");
    assert!(before.lines().count() > 2, "{before}");
    assert!(before.ends_with(",1800\n"), "{before}");

    let next = folder
        .run("log --port sim --count 1 --output log.csv")
        .exits(0);
    assert!(!next.stderr.contains("cut short"), "{next:#?}");
    let after = folder.read("log.csv");
    let added = after.strip_prefix(&before).unwrap();
    assert_eq!(added.lines().count(), 1);
}

#[test]
fn a_closed_pipe_ends_a_logger_quietly() {
    let mut logger = Background::start(&mut kmb("log --port sim --interval 0s"));
    logger.first_line();
    drop(logger.child.stdout.take());
    assert_eq!(logger.exit_code(), Some(0));
    let said = logger.stderr();
    assert!(
        said.contains("Simulated") && !said.contains("error"),
        "{said}"
    );
}
