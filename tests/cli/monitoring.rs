//! The commands that keep running.

use std::net::TcpStream;
use std::process::Command;

use nix::sys::signal::Signal;
use nix::sys::termios;

use crate::support::{self, Folder, KMB, SCRAPE, export, http, kmb, run};
use crate::support::{Background, OnTerminal, eventually, simulate};

#[test]
fn a_logger_and_twenty_commands_share_one_port() {
    for interval in ["200ms", "0s"] {
        let (folder, (_simulator, path)) = (Folder::new(), simulate(""));
        let mut logger = Background::start(&mut folder.kmb(&format!(
            "log battery.voltage --output log.csv --interval {interval} --port {path} --wait 60s"
        )));
        eventually("a record", || folder.read("log.csv").lines().count() > 1);
        // Each of these has a reply of the same shape as the logger's.
        let readings = [
            ("gen.frequency", "60.0 Hz"),
            ("fuel.level", "90.5 %"),
            ("engine.speed", "1800 rpm"),
            ("load.current.l1", "215.7 A"),
        ];
        std::thread::scope(|scope| {
            for (name, value) in readings.into_iter().cycle().take(19) {
                let words = format!("read {name} --port {path} --wait 60s");
                scope.spawn(move || run(&words).exits(0).prints(value));
            }
            run(&format!(
                "write engine.crank_attempts 5 --port {path} --wait 60s"
            ))
            .exits(0)
            .prints("3 -> 5 (confirmed)");
        });
        assert_eq!(logger.stop(Signal::SIGTERM), Some(0));
        assert!(
            folder
                .read("log.csv")
                .lines()
                .skip(1)
                .all(|line| line.ends_with(",1,gc4k,ok,27.4")),
            "{}",
            logger.stderr()
        );
    }
}

#[test]
fn keep_open_locks_other_commands_out() {
    let (_simulator, path) = simulate("");
    let mut logger = Background::start(&mut kmb(&format!("log --keep-open --port {path}")));
    logger.first_line();
    run(&format!("read --port {path} --wait 1.2s"))
        .exits(3)
        .says("is busy");
    assert_eq!(logger.stop(Signal::SIGINT), Some(0));
}

#[test]
fn a_logger_outlives_its_adapter_and_widens_for_a_late_slave() {
    let folder = Folder::new();
    let plug_in = |slaves| {
        let (simulator, path) = simulate(slaves);
        std::os::unix::fs::symlink(path, folder.path("port")).unwrap();
        simulator
    };
    let first = plug_in("gcu-3000");
    let mut logger = Background::start(&mut folder.kmb(
        "log battery fuel --slave 1,2 --port ./port --baud 38400 --interval 50ms --timeout 300ms --output log.csv",
    ));
    eventually("a value", || {
        folder.read("log.csv").contains(",1,gcu-3000,ok,25.2\n")
    });
    std::fs::remove_file(folder.path("port")).unwrap();
    drop(first);
    eventually("several unread cycles", || {
        folder
            .read("log.csv")
            .matches(",1,gcu-3000,unread,\n")
            .count()
            > 2
    });
    let _second = plug_in("gcu-3000,gc4k");
    eventually("the late slave", || {
        folder.read("log.csv").contains(",2,gc4k,ok,27.4,90.5\n")
    });
    assert_eq!(logger.stop(Signal::SIGINT), Some(0));

    let log = folder.read("log.csv");
    assert!(
        log.starts_with("time,slave,model,status,battery.voltage (V),fuel.level (%)\n")
            && log.lines().all(|line| line.split(',').count() == 6),
        "{log}"
    );
    assert_eq!(
        logger.stderr().matches("kmb keeps trying").count(),
        1,
        "{}",
        logger.stderr()
    );
}

#[test]
fn a_rotated_log_begins_anew() {
    let folder = Folder::new();
    let _logger = Background::start(
        &mut folder.kmb("log battery --port sim --interval 20ms --output log.csv"),
    );
    for _ in 0..2 {
        eventually("a header and a record", || {
            folder.read("log.csv").starts_with("time,")
                && folder.read("log.csv").ends_with(",27.4\n")
        });
        std::fs::rename(folder.path("log.csv"), folder.path("old.csv")).unwrap();
    }
}

#[test]
fn a_full_disk_leaves_whole_records() {
    let folder = Folder::new();
    let mut limited = Command::new("sh");
    support::isolate(&mut limited);
    let script = format!(
        "trap '' XFSZ; ulimit -f 4; exec '{KMB}' log --port sim --interval 0s --output log.csv"
    );
    support::finish(limited.args(["-c", &script]).current_dir(folder.path("")))
        .exits(8)
        .says("earlier records are intact");
    let before = folder.read("log.csv");
    assert!(
        before.lines().count() > 2 && before.ends_with(",1800\n"),
        "{before}"
    );
    assert!(
        !folder
            .run("log --port sim --count 1 --output log.csv")
            .exits(0)
            .stderr
            .contains("cut short")
    );
    assert_eq!(
        folder
            .read("log.csv")
            .strip_prefix(&before)
            .unwrap()
            .lines()
            .count(),
        1
    );
}

#[test]
fn a_closed_pipe_ends_a_logger_quietly() {
    let mut logger = Background::start(&mut kmb("log --port sim --interval 0s"));
    logger.first_line();
    drop(logger.child.stdout.take());
    assert_eq!(logger.child.wait().unwrap().code(), Some(0));
    assert!(!logger.stderr().contains("error"));
}

#[test]
fn a_scrape_never_touches_the_bus_and_idle_clients_stall_nothing() {
    let (mut exporter, address) = export("--port sim --interval 1h");
    assert!(address.starts_with("127.0.0.1:"));
    let _idle: Vec<_> = (0..40)
        .map(|_| TcpStream::connect(&address).unwrap())
        .collect();
    eventually("metrics", || {
        http(&address, SCRAPE).contains(
            "kmb_battery_voltage_volts{slave=\"1\",simulated=\"true\",model=\"gc4k\"} 27.4",
        )
    });
    assert!(
        !http(
            &address,
            &format!("GET /metrics HTTP/1.0\r\nX: {}\r\n\r\n", "x".repeat(20_000))
        )
        .contains("200 OK")
    );
    assert!(http(&address, "POST /metrics HTTP/1.0\r\n\r\n").starts_with("HTTP/1.1 405"));
    for _ in 0..3 {
        assert!(
            http(&address, SCRAPE)
                .contains("kmb_requests_total{slave=\"1\",simulated=\"true\"} 6\n")
        );
    }
    run(&format!("export --port sim --prometheus {address}"))
        .exits(8)
        .says("cannot listen");
    assert_eq!(exporter.stop(Signal::SIGTERM), Some(0));
}

#[test]
fn readings_vanish_with_the_controller() {
    let (folder, (simulator, path)) = (Folder::new(), simulate(""));
    // Through a link, since another test may be given the pty's own path once it is free.
    std::os::unix::fs::symlink(path, folder.path("port")).unwrap();
    let (_exporter, address) = export(&format!(
        "--port {} --keep-open --interval 50ms",
        folder.path("port").display()
    ));
    eventually("up", || {
        http(&address, SCRAPE).contains("kmb_up{slave=\"1\"} 1")
    });
    std::fs::remove_file(folder.path("port")).unwrap();
    drop(simulator);
    eventually("down", || {
        let page = http(&address, SCRAPE);
        page.contains("kmb_up{slave=\"1\"} 0") && !page.contains("volts")
    });
}

#[test]
fn the_dashboard_gives_the_terminal_back() {
    for signal in [None, Some(Signal::SIGTERM), Some(Signal::SIGHUP)] {
        let mut watch = OnTerminal::start(&mut kmb("watch --port sim"));
        watch.wait_to_show("220.6");
        match signal {
            Some(signal) => watch.signal(signal),
            None => watch.type_keys("q"),
        }
        assert_eq!(watch.exit_code(), Some(0));
        assert!(watch.shown.contains("\x1b[?1049l") && watch.shown.contains("\x1b[?25h"));
        assert!(
            termios::tcgetattr(&watch.far)
                .unwrap()
                .local_flags
                .contains(termios::LocalFlags::ICANON | termios::LocalFlags::ECHO)
        );
    }
    run("watch --port sim").exits(2).says("kmb log");
}
