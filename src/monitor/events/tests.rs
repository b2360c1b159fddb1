use std::time::Duration;

use jiff::ZonedDateTime;

use super::{Detector, Event, Observation, POINTS, Subject};
use crate::link::Line;
use crate::modbus::Slave;
use crate::monitor::{Poller, Target};
use crate::testing::Rig;
use crate::value::Value;

fn told(event: &Event) -> String {
    match &event.old {
        Some(old) => format!("{} {old}>{}", event.name, event.new),
        None => format!("{} {}", event.name, event.new),
    }
}

/// Polls slave 1 once on each of these simulated lines, and gives the events of each.
async fn events_of(lines: &[&str]) -> Vec<String> {
    let mut detector = Detector::default();
    let mut cycles = Vec::new();
    for line in lines {
        let target = Target {
            slave: Slave(1),
            model: None,
            lines: vec![Line::plain(38400), Line::plain(9600)],
            is_forced: false,
        };
        let what = POINTS.map(str::to_owned).to_vec();
        let bus = Rig::new(line).await.bus;
        let mut poller = Poller::new(bus, vec![target], what, Duration::ZERO, false);
        let cycle = poller.poll().await;
        let events = detector.observe_sample(&cycle.samples[0]);
        cycles.push(events.iter().map(told).collect::<Vec<_>>().join(", "));
    }
    cycles
}

const AWAY: &str = "gc4k@2";

#[tokio::test(start_paused = true)]
async fn it_begins_with_the_state_and_then_tells_each_change_once() {
    let low = "gcu-100+mode=auto+warning.battery_voltage";
    let events = events_of(&[low, low, "gcu-100+mode=off", "gcu-100+mode=off"]).await;
    let expected = [
        "mode auto, running off, ready on, severity warning, warning.battery_voltage on",
        "",
        "mode auto>off, ready on>off, severity warning>none, warning.battery_voltage on>off",
        "",
    ];
    assert_eq!(events, expected);
}

#[tokio::test(start_paused = true)]
async fn a_lost_link_clears_no_alarm_and_stops_no_engine() {
    let low = "gc4k+warning.battery_low";
    let events = events_of(&[low, AWAY, AWAY, low, AWAY, "gc4k"]).await;
    assert!(events[0].contains("running on"), "{events:?}");
    let expected = [
        "link up>down",
        "",
        "link down>up",
        "link up>down",
        "link down>up, severity warning>none, warning.battery_low on>off",
    ];
    assert_eq!(events[1..], expected);
}

#[tokio::test(start_paused = true)]
async fn a_mains_failure_and_a_transfer_are_events() {
    let on_mains = "ats-245+mode=auto";
    let failed = "ats-245+mode=auto+mains.dead+gen.dead=off+mains.closed=off+gen.closed";
    let events = events_of(&[on_mains, failed]).await;
    assert!(!events[0].contains("dead"), "{events:?}");
    assert_eq!(
        events[1],
        "running off>on, source mains>gen, mains.dead off>on, gen.dead on>off"
    );
}

#[tokio::test(start_paused = true)]
async fn another_controller_at_the_address_begins_afresh() {
    let events = events_of(&[AWAY, "gc4k+warning.battery_low", "gcu-100+mode=off"]).await;
    assert_eq!(events[0], "link down");
    assert!(events[1].starts_with("link down>up, mode manual,"));
    assert_eq!(events[2], "mode off, running off, ready off, severity none");
}

#[tokio::test(start_paused = true)]
async fn a_common_alarm_is_told_only_when_no_other_explains_it() {
    // Register 0 has the common alarm in bit 0 and the common shutdown in bit 1.
    let overspeed = "hgm9500+hr0=0x0203+shutdown.overspeed";
    let events = events_of(&["hgm9500+hr0=0x0200", overspeed, "hgm9500+hr0=0x0203"]).await;
    assert_eq!(
        events[1],
        "ready on>off, severity none>shutdown, shutdown.overspeed off>on"
    );
    assert_eq!(events[2].matches("off>on").count(), 1, "{events:?}");
}

#[test]
fn plain_observations_are_kept_apart_by_slave() {
    let time: ZonedDateTime = "2026-12-20T09:30:00[UTC]".parse().unwrap();
    let mut detector = Detector::default();
    let mut observe = |slave, value: Option<bool>| {
        let event = detector.observe(Observation {
            time: &time,
            slave: Slave(slave),
            name: "running",
            subject: Subject::Summary,
            value: value.map(Value::Bool),
        });
        event.as_ref().map(told)
    };
    assert_eq!(observe(1, Some(true)).unwrap(), "running on");
    assert_eq!(observe(2, Some(false)).unwrap(), "running off");
    assert_eq!(observe(1, None), None);
    assert_eq!(observe(1, Some(true)), None);
    assert_eq!(observe(1, Some(false)).unwrap(), "running on>off");
}
