use std::time::Duration;

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::KeyCode;
use tokio::time::Instant;

use super::{Dashboard, view};
use crate::link::Line;
use crate::modbus::Slave;
use crate::monitor::{Poller, Target};
use crate::output::Lang;
use crate::testing::Rig;

const SECOND: Duration = Duration::from_secs(1);

/// Twenty seconds of two sets. The first stops halfway, with an alarm.
async fn watched() -> Dashboard {
    let Rig { bus, wire } =
        Rig::new("gc4k,hgm9500@7+baud=38400+hr1=0x0302+hr20=0x0C00+hr12=1+hr21=0xFF").await;
    let slaves = [Slave(1), Slave(7)];
    let targets = slaves.map(|slave| Target {
        slave,
        model: None,
        lines: vec![Line::plain(38400)],
    });
    let mut poller = Poller::new(bus, targets.into(), vec!["all".to_owned()], SECOND, false);
    let mut dashboard = Dashboard::new(slaves, SECOND, Lang::En, true);
    for second in 0..20 {
        if second == 12 {
            let mut wire = wire.lock().unwrap();
            let machine = &mut wire.controller().machine;
            machine.enter(crate::map::Mode::Off);
            machine.image.put(
                machine.model.point("warning.battery_low").unwrap().span,
                &[1],
            );
        }
        poller.rest().await;
        let mut cycle = poller.poll().await;
        cycle.samples.iter_mut().for_each(|sample| {
            sample.time = format!("2026-12-20T09:30:{second:02}[UTC]")
                .parse()
                .unwrap()
        });
        dashboard.take(cycle, Instant::now());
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

#[tokio::test(start_paused = true)]
async fn each_view_at_80_by_24() {
    let mut dashboard = watched().await;
    for (name, keys) in [
        ("overview", ""),
        ("trends", "2"),
        ("changes", "3"),
        ("points", "/volt"),
        ("second_slave", "\x1b1>"),
    ] {
        for key in keys.chars() {
            let code = match key {
                '\x1b' => KeyCode::Esc,
                '>' => KeyCode::Right,
                key => KeyCode::Char(key),
            };
            assert!(dashboard.press(code.into()));
        }
        insta::assert_snapshot!(name, screen(&dashboard, 80, 24, Instant::now()));
    }
    assert!(!dashboard.press(KeyCode::Char('q').into()));
}

#[tokio::test(start_paused = true)]
async fn old_values_are_not_shown_as_current() {
    let text = screen(&watched().await, 80, 24, Instant::now() + 10 * SECOND);
    assert!(
        text.contains("STALE, data 10.0 s old")
            && text.contains("Alarms are unread")
            && !text.contains("25.2 V"),
        "{text}"
    );
}

#[tokio::test(start_paused = true)]
async fn any_size_draws() {
    let mut dashboard = watched().await;
    for _ in 0..4 {
        for (width, height) in [(1, 1), (20, 5), (79, 23), (200, 60)] {
            assert_eq!(
                screen(&dashboard, width, height, Instant::now())
                    .lines()
                    .count(),
                usize::from(height)
            );
        }
        dashboard.press(KeyCode::End.into());
        dashboard.press(KeyCode::Tab.into());
    }
}
