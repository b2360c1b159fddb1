//! The metrics server of `export`.

use std::net::TcpStream;

use nix::sys::signal::Signal;

use crate::support::{Folder, SCRAPE, eventually, export, http, run, simulate};

#[test]
fn a_scrape_never_touches_the_bus_and_idle_clients_stall_nothing() {
    let (mut exporter, address) = export("--port sim --interval 1h");
    assert!(address.starts_with("127.0.0.1:"));
    let _idle: Vec<_> = (0..40)
        .map(|_| TcpStream::connect(&address).unwrap())
        .collect();
    let battery = r#"kmb_battery_voltage_volts{slave="1",simulated="true",model="gc4k"} 27.4"#;
    eventually("metrics", || http(&address, SCRAPE).contains(battery));
    let too_long = format!("GET /metrics HTTP/1.0\r\nX: {}\r\n\r\n", "x".repeat(20_000));
    assert!(!http(&address, &too_long).contains("200 OK"));
    assert!(http(&address, SCRAPE).contains("200 OK"));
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
    let folder = Folder::new();
    let (simulator, path) = simulate("");
    // Through a link, since another test may be given the pty's own path once it is free.
    std::os::unix::fs::symlink(path, folder.path("port")).unwrap();
    let (_exporter, address) = export(&format!(
        "--port {} --keep-open --interval 50ms",
        folder.path("port").display()
    ));
    eventually("up", || {
        let page = http(&address, SCRAPE);
        page.contains("kmb_up{slave=\"1\"} 1") && page.contains("volts")
    });
    std::fs::remove_file(folder.path("port")).unwrap();
    drop(simulator);
    eventually("down", || {
        let page = http(&address, SCRAPE);
        page.contains("kmb_up{slave=\"1\"} 0") && !page.contains("volts")
    });
}

#[test]
fn the_summary_points_are_exported_by_default() {
    let (_exporter, address) = export("--port sim:ats-245+mode=auto --interval 1h");
    let mut page = String::new();
    eventually("metrics", || {
        page = http(&address, SCRAPE);
        page.contains("kmb_mode")
    });
    for series in [
        r#"name="running"} 0"#,
        r#"name="ready"} 1"#,
        r#"name="source",state="mains"} 1"#,
        r#"name="severity",state="none"} 1"#,
    ] {
        assert!(page.contains(series), "no {series} in {page}");
    }
}
