use std::time::Duration;

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::KeyCode;
use tokio::time::Instant;

use super::keys::{self, Next};
use super::state::{Dashboard, View};
use super::trends::History;
use super::view;
use crate::link::Line;
use crate::link::Origin;
use crate::map::Mode;
use crate::modbus::Slave;
use crate::monitor::{Cycle, Poller, Target};
use crate::output::Lang;
use crate::testing::{Rig, model};

const SECOND: Duration = Duration::from_secs(1);

fn target(slave: Slave) -> Target {
    Target {
        slave,
        model: None,
        lines: vec![Line::plain(38400)],
        is_forced: false,
    }
}

/// Twenty seconds of two sets. The first stops halfway, with an alarm.
async fn two_sets() -> Dashboard {
    let Rig { bus, wire } =
        Rig::new("gc4k,hgm9500@7+baud=38400+hr1=0x0302+hr20=0x0C00+hr12=1+hr21=0xFF").await;
    let slaves = [Slave(1), Slave(7)];
    let targets = slaves.map(target).into();
    let mut poller = Poller::new(
        bus,
        targets,
        vec!["summary".to_owned(), "all".to_owned()],
        SECOND,
        false,
    );
    let mut dashboard = Dashboard::new(slaves, SECOND, Lang::En, Origin::Simulated);
    for second in 0..20 {
        if second == 12 {
            let mut wire = wire.lock().unwrap();
            let machine = &mut wire.controller().machine;
            machine.enter(Mode::Off);
            let alarm = machine.model.point("warning.battery_low").unwrap().span;
            machine.image.put(alarm, &[1]);
        }
        poller.rest().await;
        let mut cycle = poller.poll().await;
        for sample in &mut cycle.samples {
            let time = format!("2026-12-20T09:30:{second:02}[UTC]");
            sample.time = time.parse().unwrap();
        }
        dashboard.record(cycle, Instant::now());
    }
    dashboard
}

/// One cycle of `--model gc4k`, whatever is on the line.
async fn cycle_of(slaves: &str) -> Cycle {
    let gc4k = Target {
        model: Some(model("gc4k")),
        ..target(Slave(1))
    };
    let bus = Rig::new(slaves).await.bus;
    let mut poller = Poller::new(
        bus,
        vec![gc4k],
        vec!["summary".to_owned(), "all".to_owned()],
        SECOND,
        false,
    );
    poller.poll().await
}

/// A dashboard that has seen one cycle of each of these lines.
async fn after(lines: &[&str]) -> Dashboard {
    let mut dashboard = Dashboard::new([Slave(1)], SECOND, Lang::En, Origin::Real);
    for slaves in lines {
        let cycle = cycle_of(slaves).await;
        dashboard.record(cycle, Instant::now());
    }
    dashboard
}

fn screen(dashboard: &Dashboard, width: u16, height: u16, now: Instant) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal
        .draw(|frame| view::draw(frame, dashboard, now))
        .unwrap();
    terminal.backend().to_string()
}

/// Checks the screen at 80 by 24, wherever its lines happen to break.
#[track_caller]
fn assert_shows(dashboard: &Dashboard, texts: &[&str]) {
    let screen = screen(dashboard, 80, 24, Instant::now());
    let mut words = Vec::new();
    for line in screen.lines() {
        // The backend puts each line in quotes.
        let line = line.strip_prefix('"').unwrap_or(line);
        let line = line.strip_suffix('"').unwrap_or(line);
        words.extend(line.split_whitespace());
    }
    for text in texts {
        assert!(words.join(" ").contains(text), "no {text:?} in\n{screen}");
    }
}

fn press(dashboard: &mut Dashboard, code: KeyCode) {
    assert_eq!(keys::press(dashboard, code.into()), Next::Continue);
}

fn type_text(dashboard: &mut Dashboard, text: &str) {
    for letter in text.chars() {
        press(dashboard, KeyCode::Char(letter));
    }
}

#[tokio::test(start_paused = true)]
async fn each_view_at_80_by_24() {
    let mut dashboard = two_sets().await;
    for (name, text) in [
        ("overview", ""),
        ("trends", "2"),
        ("changes", "3"),
        ("points", "/volt"),
    ] {
        type_text(&mut dashboard, text);
        insta::assert_snapshot!(name, screen(&dashboard, 80, 24, Instant::now()));
    }
    for code in [KeyCode::Esc, KeyCode::Char('1'), KeyCode::Right] {
        press(&mut dashboard, code);
    }
    insta::assert_snapshot!("second_slave", screen(&dashboard, 80, 24, Instant::now()));
}

#[tokio::test(start_paused = true)]
async fn cautions_and_alarms_leave_room_for_the_battery() {
    let crowded = "hgm9500+baud=38400+hr31=5+hr32=0x0180+hr1=0x0302+hr21=0xFF+hr142=241";
    let bus = Rig::new(crowded).await.bus;
    let words = vec!["summary".to_owned(), "all".to_owned()];
    let mut poller = Poller::new(bus, vec![target(Slave(1))], words, SECOND, false);
    let mut dashboard = Dashboard::new([Slave(1)], SECOND, Lang::En, Origin::Real);
    dashboard.record(poller.poll().await, Instant::now());
    let texts = [
        "Shutdowns are inhibited",
        "inhibited by GSM",
        "Generator L-L",
        "Load current",
        "Battery voltage 24.1 V",
        "Overspeed shutdown",
    ];
    assert_shows(&dashboard, &texts);
}

#[tokio::test(start_paused = true)]
async fn q_quits_unless_it_is_typed_into_the_filter() {
    let mut dashboard = after(&["gc4k"]).await;
    type_text(&mut dashboard, "/freq");
    press(&mut dashboard, KeyCode::Enter);
    assert_eq!(dashboard.filter, "freq");
    let next = keys::press(&mut dashboard, KeyCode::Char('q').into());
    assert_eq!(next, Next::Quit);
}

#[tokio::test(start_paused = true)]
async fn old_values_are_not_shown_as_current() {
    let dashboard = after(&["gc4k+battery.voltage=24.3"]).await;
    assert_shows(&dashboard, &["Link ok", "24.3 V"]);
    let later = screen(&dashboard, 80, 24, Instant::now() + 10 * SECOND);
    assert!(later.contains("STALE, data 10.0 s old"), "{later}");
    assert!(later.contains("Alarms are unread"), "{later}");
    assert!(!later.contains("24.3 V"), "{later}");
}

#[tokio::test(start_paused = true)]
async fn another_model_is_named_with_what_to_do() {
    let dashboard = after(&["amf-10"]).await;
    let texts = [
        "UNREAD, no data yet: slave 1 is not the GC4K",
        "AMF-10",
        "--model amf-10",
    ];
    assert_shows(&dashboard, &texts);
}

#[tokio::test(start_paused = true)]
async fn each_failure_shows_its_whole_cause() {
    let silence = [
        "LINK DOWN, no data yet",
        "38400 8N1",
        "no reply",
        "A/B wiring",
    ];
    assert_shows(&after(&["gc4k@2"]).await, &silence);
    let exceptions = ["UNREAD, no data yet", "0x51", "reseat the KCU module"];
    assert_shows(&after(&["gc4k+exception=0x51"]).await, &exceptions);
    let one_missing = ["PARTLY UNREAD", "exception 0x02 (illegal data address)"];
    assert_shows(&after(&["gc4k+missing=hr40"]).await, &one_missing);
}

#[tokio::test(start_paused = true)]
async fn the_changes_keep_the_cause_of_each_outage() {
    let mut dashboard = after(&["gc4k", "gc4k@2", "gc4k@2", "amf-10", "gc4k"]).await;
    let oldest_first = [
        "mode is manual",
        "running",
        "not ready",
        "severity is none",
        "link lost: ",
        "unread: ",
        "link is back",
    ];
    assert_eq!(dashboard.changes.len(), oldest_first.len());
    for (change, start) in dashboard.changes.iter().rev().zip(oldest_first) {
        assert!(change.text.starts_with(start), "{}", change.text);
    }
    type_text(&mut dashboard, "3");
    assert_shows(
        &dashboard,
        &["Link ok", "no reply", "calls itself \"AMF-10\""],
    );
    press(&mut dashboard, KeyCode::End);
    assert_shows(&dashboard, &["mode is manual"]);
}

#[tokio::test(start_paused = true)]
async fn a_cycle_with_no_value_is_a_gap_in_a_chart() {
    let cycle = cycle_of("gc4k+gen.voltage.l1_l2=380").await;
    let snapshot = cycle.samples[0].snapshot.as_ref();
    let mut history = History::default();
    let start = Instant::now();
    for (second, snapshot) in (0..).zip([snapshot, snapshot, None, snapshot]) {
        history.record(start + second * SECOND, snapshot);
    }
    assert_eq!(
        history.stretches(0, start + 4 * SECOND),
        [vec![(-4.0, 380.0), (-3.0, 380.0)], vec![(-1.0, 380.0)]]
    );
}

#[tokio::test(start_paused = true)]
async fn any_size_draws() {
    for mut dashboard in [two_sets().await, after(&["amf-10"]).await, after(&[]).await] {
        for view in View::ALL {
            assert_eq!(dashboard.view, view);
            press(&mut dashboard, KeyCode::End);
            // These need only not panic.
            screen(&dashboard, 1, 1, Instant::now());
            screen(&dashboard, 20, 5, Instant::now());
            for (width, height) in [(79, 23), (200, 60)] {
                let text = screen(&dashboard, width, height, Instant::now());
                assert!(text.lines().last().unwrap().contains("q quit"), "{text}");
            }
            press(&mut dashboard, KeyCode::Tab);
        }
    }
}
