//! What shows that each key has worked, by the manuals' addresses.

use super::bench::{Bench, Fate, unconfirmed};
use crate::device::Progress;
use crate::map::{Command, Point, Press, catalogue};
use crate::modbus::Table::{self, Ai, Di, Do, Hr};

/// The slave, the key, its frame, and a word that the controller sets when it obeys.
type Case = (&'static str, &'static str, &'static str, (Table, u16, u16));

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("hgm9500+mode=manual", "start", "do 0 = on", (Hr, 189, 1)),
    ("hgm9500+mode=auto", "stop", "do 1 = on", (Hr, 0, 0x0800)),
    ("hgm9500", "fast_stop", "do 15 = on", (Hr, 189, 12)),
    ("acc7100+hr94=0", "start", "do 0 = on", (Hr, 94, 3)),
    ("acc7100+hr0=0x0400", "stop", "do 1 = on", (Hr, 94, 10)),
    ("acc7100", "fast_stop", "do 15 = on", (Hr, 94, 13)),
    ("acc7100+hr41=0", "load", "do 3 = on", (Hr, 41, 2)),
    ("acc7100+hr41=2", "unload", "do 2 = on", (Hr, 41, 0)),
    ("acc7100+hr0=2", "alarm_reset", "do 4 = on", (Hr, 0, 0)),
    ("acc7100", "lock", "do 19 = on", (Hr, 0, 0x8000)),
    ("acc7100+hr0=0x8000", "unlock", "do 18 = on", (Hr, 0, 0)),
    ("acc7100+hr136=12", "reset.maintenance_1", "do 30 = on", (Hr, 135, 500)),
    ("acc7100+hr162=0+hr25=0x0200", "reset.maintenance_10", "do 39 = on", (Hr, 163, 59)),
    ("gc4k+ai48=0+di51=1", "reset.maintenance", "hr 69 = 1", (Ai, 48, 59940)),
    ("amf-10+mode=manual", "start", "do 6 = on", (Di, 55, 1)),
    ("amf-11+mode=manual", "start", "do 6 = on", (Di, 38, 1)),
    ("amf-10+mode=manual+di52=0+di54=0", "stop", "do 7 = on", (Di, 56, 1)),
    ("amf-10+mode=manual+di33=0", "mains_on", "do 8 = on", (Di, 47, 1)),
    ("amf-11+mode=manual", "gen_on", "do 9 = on", (Di, 36, 1)),
    ("ats-plc+mode=manual+do8=1", "stop", "do 9 = on", (Do, 8, 0)),
    ("ats-332+mode=auto", "bypass", "do 3 = on", (Di, 3, 1)),
    ("gc4k", "reset.maintenance", "hr 69 = 1", (Ai, 48, 59940)),
    ("gcu-5k+hr81=50", "reset.maintenance", "hr 82 = 1", (Ai, 48, 3000)),
    ("gcu-5k", "reset.run_time", "hr 94 = 1", (Ai, 50, 0)),
    ("gcu-5k+ai51=0+ai52=1234", "reset.energy", "hr 95 = 1", (Ai, 52, 0)),
    ("gc4k+hr6=20", "reset.factory", "hr 70 = 1", (Hr, 6, 15)),
];

#[tokio::test(start_paused = true)]
async fn a_key_that_works_is_confirmed() {
    for &(slave, key, frame, (table, address, word)) in CASES {
        let mut bench = Bench::new(slave, move |_, panel| {
            panel.set(table, address, word);
            Fate::Ignored
        })
        .await;
        let plan = bench.press(key, None).await.unwrap();
        assert_eq!(plan.steps[0].progress, Progress::Confirmed, "{slave} {key}");
        assert_eq!(bench.writes(), [format!("write {frame}")]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_key_that_is_ignored_is_unconfirmed() {
    for &(slave, key, frame, _) in CASES {
        let mut bench = Bench::always(slave, Fate::Ignored).await;
        let message = unconfirmed(bench.press(key, None).await);
        assert!(message.contains("was acknowledged, but"), "{message}");
        assert_eq!(bench.writes(), [format!("write {frame}")]);
    }
}

#[tokio::test(start_paused = true)]
async fn the_simulator_shows_each_key() {
    for &(slave, key, ..) in CASES {
        let mut bench = Bench::always(slave, Fate::CarriedOut).await;
        let result = bench.press(key, None).await;
        assert!(result.is_ok(), "{slave} {key}: {result:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn what_was_so_already_confirms_nothing() {
    for (slave, key, frame) in [
        ("hgm9500+mode=off", "stop", "write do 1 = on"),
        ("hgm9500+hr189=9", "start", "write do 0 = on"),
        ("gc4k+ai48=59940", "reset.maintenance", "write hr 69 = 1"),
        // A timer that is not in use, and one that may be full.
        (
            "gc4k+ai48=0+hr68=999",
            "reset.maintenance",
            "write hr 69 = 1",
        ),
        ("acc7100+hr135=0", "reset.maintenance_1", "write do 30 = on"),
        (
            "acc7100+hr135=500",
            "reset.maintenance_1",
            "write do 30 = on",
        ),
        ("gcu-5k+ai49=0+ai50=0", "reset.run_time", "write hr 94 = 1"),
        // Nor does a register that the firmware lacks hold up a stop.
        ("hgm9500+missing=hr189", "fast_stop", "write do 15 = on"),
    ] {
        let mut bench = Bench::always(slave, Fate::Ignored).await;
        let plan = bench.press(key, None).await.unwrap();
        assert_eq!(plan.steps[0].progress, Progress::Acknowledged, "{key}");
        assert!(!plan.steps[0].can_be_confirmed());
        assert_eq!(bench.writes(), [frame]);
    }
}

fn shows_nothing(point: &Point, command: &Command) -> bool {
    let is_read_back = command.press == Press::Held && point.access.can_read();
    !is_read_back
        && command.state.is_none()
        && command.confirm.all.is_empty()
        && command.effect.is_none()
}

#[test]
fn every_command_says_what_shows_it_unless_no_register_does() {
    let unseen = [
        "up",
        "down",
        "left",
        "right",
        "confirm",
        "back",
        "maintenance",
        "mute",
    ];
    for model in catalogue::all() {
        for point in &model.points {
            let Some(command) = &point.command else {
                continue;
            };
            let name = point.command_name();
            let is_unseen = unseen.contains(&name) || name.starts_with("remote_output.");
            assert_eq!(
                shows_nothing(point, command),
                is_unseen,
                "{} {name}",
                model.id
            );
            if let Some(effect) = &command.effect {
                assert!(effect.fits(&model), "{} {name}", model.id);
            }
        }
    }
}
