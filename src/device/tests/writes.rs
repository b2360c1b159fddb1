use jiff::civil::{DateTime, datetime};
use proptest::prelude::*;
use rust_decimal::Decimal;
use tokio::time::Instant;

use crate::device::*;
use crate::map::{Mode, Point};
use crate::map::{Model, Scope, catalogue};
use crate::modbus::Slave;
use crate::modbus::Table;
use crate::testing::{Rig, model, seeded};
use crate::value::{Kind, State, Value};
use std::sync::Arc;

const NONE: [&str; 0] = [];

async fn set_mode(rig: &mut Rig, device: &mut Device, mode: Mode) -> Result<(), DeviceError> {
    device.authorize(&mut rig.bus, Scope::Mode, false).await?;
    let mut plan = device.plan_mode(&mut rig.bus, mode).await?;
    device.execute(&mut rig.bus, &mut plan).await
}

/// The outcome of `set-mode` on these slaves, taken for this model, and the writes that it sent.
async fn switch(slaves: &str, id: &str, mode: Mode) -> (Result<(), DeviceError>, Vec<String>) {
    let mut rig = Rig::new(slaves).await;
    let result = set_mode(&mut rig, &mut Device::named(Slave(1), model(id)), mode).await;
    (result, rig.writes())
}

async fn press(
    slaves: &str,
    name: &str,
    wanted: Option<bool>,
) -> (Result<(), DeviceError>, Vec<String>) {
    let mut rig = Rig::new(slaves).await;
    let mut device = rig.authorized().await;
    let point = find_command(&device.model, name).unwrap();
    let result = async {
        let mut plan = device.plan_press(&mut rig.bus, &point, wanted).await?;
        device.execute(&mut rig.bus, &mut plan).await
    };
    (result.await, rig.writes())
}

#[tokio::test(start_paused = true)]
async fn every_mode_of_every_model_is_set_with_one_frame() {
    for model in catalogue::all() {
        let mut rig = Rig::new(&model.id).await;
        for mode in model.settable_modes() {
            let before = rig.writes().len() + usize::from(rig.shown("mode").await != mode.name());
            for _ in 0..2 {
                set_mode(&mut rig, &mut Device::named(Slave(1), model.clone()), mode)
                    .await
                    .unwrap();
            }
            assert_eq!(
                (rig.shown("mode").await.as_str(), rig.writes().len()),
                (mode.name(), before),
                "{}",
                model.id
            );
        }
    }
    assert!(
        Device::check_mode(&model("hgm9500"), Mode::Test)
            .unwrap_err()
            .to_string()
            .ends_with("Its modes are: auto, off, manual.")
    );
    assert!(
        Device::check_mode(&model("acc7100"), Mode::Auto)
            .unwrap_err()
            .to_string()
            .contains("start, stop, unload, load")
    );
}

#[tokio::test(start_paused = true)]
async fn a_mode_that_does_not_follow_is_unconfirmed_and_not_sent_again() {
    for slaves in [
        "gc4k+ignore-writes",
        "gc4k+no-reply=3..",
        "gc4k+echo+ignore-writes+lost-ack",
    ] {
        let (result, writes) = switch(slaves, "gc4k", Mode::Auto).await;
        assert!(
            matches!(result, Err(DeviceError::Unconfirmed(_))),
            "{slaves}: {result:?}"
        );
        assert_eq!(writes.len(), 1);
    }
    let (result, writes) = switch("gc4k+panel.remote=off", "gc4k", Mode::Auto).await;
    assert!(
        matches!(&result, Err(DeviceError::Bus(error)) if error.to_string().contains("selector switch to REMOTE")),
        "{result:?}"
    );
    assert_eq!(writes.len(), 1);
}

#[tokio::test(start_paused = true)]
async fn settings_go_out_as_the_manuals_words() {
    for (slaves, pairs, frames) in [
        (
            "gc4k",
            &["protect.overvoltage.warning.limit=112"][..],
            &["write hr 4 = 32880"][..],
        ),
        (
            "gc4k",
            &[
                "protect.battery_low.limit=9V",
                "protect.battery_low.enabled=on",
            ],
            &["write hr 63 = 32777"],
        ),
        (
            "gc4k",
            &["display.temperature_trim=-1"],
            &["write hr 32 = 32769"],
        ),
        (
            "gc4k",
            &["system.nominal_voltage=380", "pt.secondary=380"],
            &["write hr 2-3 = 380 380"],
        ),
        ("gc4k", &["protect.overvoltage.delay=15"], &[]),
        (
            "gc4k+hr62=0x8001",
            &["simulated_outage.enabled=off"],
            &["write hr 62 = 0"],
        ),
        (
            "gc4k+hr62=1",
            &["simulated_outage.enabled=on"],
            &["write hr 62 = 32768"],
        ),
        (
            "gc4k+lost-ack",
            &["protect.overvoltage.delay=20", "engine.crank_attempts=4"],
            &["write hr 6 = 20", "write hr 55 = 4"],
        ),
        (
            "gc4k+min-gap=120ms",
            &["protect.overvoltage.delay=20", "engine.crank_attempts=4"],
            &["write hr 6 = 20", "write hr 55 = 4"],
        ),
        (
            "gcu-5k",
            &["ct.primary=400A", "protect.overvoltage.shutdown.limit=off"],
            &["write hr 9 = 9", "write hr 5 = 0"],
        ),
        (
            "ats-245+device-number=0x39+hr11=43",
            &["protect.mains_overfrequency.limit=450Hz"],
            &["write hr 11 = 45"],
        ),
        (
            "ats-plc",
            &[
                "exercise.enabled=yes",
                "protect.mains_overvoltage.reset=-10",
            ],
            &["write hr 11 = 0", "write hr 19 = 65526"],
        ),
        (
            "hgm9500",
            &["load.energy.active=123456"],
            &["write hr 203 = 57920", "write hr 204 = 1"],
        ),
    ] {
        let mut rig = Rig::new(slaves).await;
        let plan = rig.write(pairs).await.unwrap();
        assert!(
            plan.steps
                .iter()
                .all(|step| step.progress == Progress::Confirmed)
        );
        assert_eq!(rig.writes(), frames, "{pairs:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn rules_judge_the_end_state_and_set_the_order() {
    let (warning, shutdown) = (
        "protect.overspeed.warning.enabled",
        "protect.overspeed.shutdown.enabled",
    );
    for (slaves, pairs, outcome) in [
        (
            "gc4k",
            vec![format!("{warning}=off"), format!("{shutdown}=off")],
            None,
        ),
        ("gc4k+hr17=105", vec![format!("{shutdown}=off")], None),
        (
            "gc4k+hr17=105",
            vec![format!("{shutdown}=off"), format!("{warning}=on")],
            Some(&["write hr 17 = 32873", "write hr 18 = 110"][..]),
        ),
        (
            "gc4k",
            vec!["protect.oil_pressure_low.warning.limit=40".into()],
            Some(&["write hr 33 = 40"]),
        ),
        ("gc4k", vec!["system.nominal_voltage=380".into()], None),
        (
            "gc4k",
            vec!["system.nominal_voltage=6600".into(), "pt.enabled=on".into()],
            Some(&["write hr 2-3 = 6600 32988"]),
        ),
        (
            "gc4k+hr83=1",
            vec!["input.a.contact=normally_open".into()],
            None,
        ),
        ("gc4k+hr76=0x9914", vec!["output.a.enabled=on".into()], None),
        (
            "gc4k+hr76=0x9914",
            vec!["output.a.enabled=on".into(), "heater.enabled=off".into()],
            Some(&["write hr 76 = 6420", "write hr 53 = 32768"]),
        ),
    ] {
        let mut rig = Rig::new(slaves).await;
        let result = rig
            .write(&pairs.iter().map(String::as_str).collect::<Vec<_>>())
            .await;
        assert_eq!(
            matches!(result, Err(DeviceError::Invalid(_))),
            outcome.is_none(),
            "{pairs:?}: {result:?}"
        );
        assert_eq!(rig.writes(), outcome.unwrap_or_default(), "{pairs:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn an_unmet_condition_is_explained_and_the_mode_left_alone() {
    for (slaves, advice) in [
        ("ats-plc+mode=auto", "kmb set-mode off"),
        ("ats-plc+panel.password", "password"),
    ] {
        let mut rig = Rig::new(slaves).await;
        assert!(
            matches!(rig.write(&["delay.to_gen=20"]).await, Err(DeviceError::Refused(message)) if message.to_string().contains(advice))
        );
        assert_eq!(rig.writes(), NONE);
    }
    let (result, writes) = press("amf-10+mode=auto", "start", None).await;
    assert!(
        matches!(result, Err(DeviceError::Refused(message)) if message.to_string().contains("kmb set-mode manual"))
            && writes.is_empty()
    );
    assert!(
        matches!(press("gc4k", "simulated_outage", None).await, (Err(DeviceError::Refused(_)), writes) if writes.is_empty())
    );
}

#[tokio::test(start_paused = true)]
async fn a_protection_goes_off_only_after_another_has_come_on() {
    let mut rig = Rig::new("gc4k+ignore-writes").await;
    let result = rig
        .write(&[
            "protect.overvoltage.shutdown.enabled=off",
            "protect.battery_low.enabled=on",
        ])
        .await;
    assert!(matches!(result, Err(DeviceError::Unconfirmed(_))));
    assert_eq!(rig.writes(), ["write hr 63 = 32776"]);
}

#[tokio::test(start_paused = true)]
async fn commands_are_one_frame_each() {
    for (slaves, name, wanted, frames) in [
        ("hgm9500", "start", None, &["write do 0 = on"][..]),
        ("hgm9500", "Gen-Breaker", None, &["write do 6 = on"]),
        (
            "hgm9500",
            "mains_breaker",
            Some(false),
            &["write do 5 = on"],
        ),
        ("hgm9500", "mains_breaker", Some(true), &[]),
        (
            "hgm9500+lost-ack",
            "gen_breaker",
            None,
            &["write do 6 = on"],
        ),
        (
            "hgm9500",
            "remote_output.1",
            Some(false),
            &["write do 19 = off"],
        ),
        ("acc7100", "load", None, &["write do 3 = on"]),
        ("acc7100", "lock", None, &["write do 19 = on"]),
        ("amf-10", "emergency_stop", None, &["write do 5 = on"]),
        (
            "gcu-100+do4=1",
            "emergency_stop",
            Some(false),
            &["write do 4 = off"],
        ),
        (
            "gc4k+hr62=0x8000",
            "simulated_outage",
            Some(true),
            &["write do 0 = on"],
        ),
        ("gc4k", "reset.factory", None, &["write hr 70 = 1"]),
    ] {
        let (result, writes) = press(slaves, name, wanted).await;
        assert!(result.is_ok(), "{name}: {result:?}");
        assert_eq!(writes, frames);
    }
    for wanted in [true, false] {
        let (result, writes) = press("hgm9500+hr193=1", "gen_breaker", Some(wanted)).await;
        assert!(
            matches!(result, Err(DeviceError::Refused(_))) && writes.is_empty(),
            "{result:?}"
        );
    }
    for (slaves, name) in [
        ("hgm9500+lost-ack", "start"),
        ("gc4k+lost-ack", "reset.maintenance"),
        ("hgm9500+ignore-writes", "gen_breaker"),
    ] {
        let (result, writes) = press(slaves, name, None).await;
        assert!(
            matches!(result, Err(DeviceError::Unconfirmed(_))) && writes.len() == 1,
            "{name}: {result:?}"
        );
    }
}

async fn sync_clock(slaves: &str, host: DateTime) -> (String, Vec<String>) {
    let mut rig = Rig::new(slaves).await;
    let mut device = rig.authorized().await;
    let start = Instant::now();
    let now = || host + start.elapsed();
    let (_, mut plan) = device.plan_clock(&mut rig.bus, now).await.unwrap();
    device.execute(&mut rig.bus, &mut plan).await.unwrap();
    (
        device
            .confirm_clock(&mut rig.bus, now)
            .await
            .unwrap()
            .show(),
        rig.writes(),
    )
}

#[tokio::test(start_paused = true)]
async fn the_clock_is_set_safely_across_boundaries() {
    let noon = datetime(2018, 1, 14, 12, 0, 20, 0);
    assert_eq!(
        sync_clock("btb-ats-nfpa", noon).await.1,
        [format!("write hr 21-23 = {} {} {}", 0x1201, 0x0E07, 0x0C00)]
    );
    assert_eq!(
        sync_clock("ats-245", noon).await,
        (
            "12:00 sunday".to_owned(),
            vec!["write hr 20-22 = 7 12 0".to_owned()]
        )
    );
    // From the 31st into February, two seconds before the month ends.
    let (shown, writes) = sync_clock(
        "hgm9500+hr226=1+hr227=31",
        datetime(2027, 1, 31, 23, 59, 58, 0),
    )
    .await;
    assert!(
        shown.starts_with("2027-02-01 00:00:0") && shown.ends_with("monday"),
        "{shown}"
    );
    assert_eq!(
        writes[..5],
        [
            "write hr 231 = 0",
            "write hr 227 = 1",
            "write hr 225 = 27",
            "write hr 226 = 2",
            "write hr 227 = 1"
        ]
    );
    assert!(
        clock::check_settable(&model("acc7100")).is_err() && clock::points(&model("gc4k")).is_err()
    );
}

/// Every value that a point's limits allow, or a spread of them where there are very many.
fn allowed_values(point: &Point) -> Vec<Value> {
    let (format, limits) = (&point.format, &point.limits);
    let numbers = limits.range.into_iter().flat_map(|(min, max)| {
        let stride = ((max - min) / format.scale / Decimal::from(1000))
            .ceil()
            .max(Decimal::ONE)
            * format.scale;
        std::iter::successors(Some(min), move |number| {
            Some(number + stride).filter(|&next| next < max)
        })
        .chain([max])
    });
    let bools = [false, true]
        .into_iter()
        .filter(|_| format.kind == Kind::Bool)
        .map(Value::Bool);
    numbers
        .chain(limits.values.iter().copied())
        .chain(limits.off)
        .map(Value::Number)
        .chain(bools)
        .chain(format.codes.iter().map(|code| code.1.clone()))
        .collect()
}

fn writable(model: &Model) -> Vec<Arc<Point>> {
    let is_written = |point: &&Arc<Point>| {
        point.access == crate::map::Access::ReadWrite
            && point.span.table() == Table::Hr
            && point.name != "mode"
    };
    model.points.iter().filter(is_written).cloned().collect()
}

#[test]
fn every_allowed_value_survives_its_words_and_spares_its_neighbours() {
    for model in catalogue::all().flat_map(|model| {
        [1, 2, 4, 0x36, 0x39]
            .map(|number| model.for_device_number(number))
            .into_iter()
            .take(if model.has_variants() { 5 } else { 1 })
    }) {
        for point in writable(&model) {
            let values = allowed_values(&point);
            assert!(!values.is_empty(), "{} {}", model.id, point.name);
            for value in values {
                let words = point
                    .accept(&point.format.show(&value))
                    .unwrap()
                    .over(&[0xA5A5; 2]);
                assert_eq!(
                    point.format.decode(&words),
                    State::Ok(value),
                    "{} {}",
                    model.id,
                    point.name
                );
                assert!(
                    words
                        .iter()
                        .all(|word| word & !point.format.mask() == 0xA5A5 & !point.format.mask())
                );
            }
        }
    }
}

async fn write_every_point(id: &str, pick: prop::sample::Index) {
    let mut rig = Rig::new(id).await;
    let mut device = rig.authorized().await;
    // The clock runs, and not every day is in every month.
    let points: Vec<_> = writable(&device.model)
        .into_iter()
        .filter(|point| !point.is_under("clock"))
        .collect();
    for point in &points {
        let value = pick.get(&allowed_values(point)).clone();
        let before = device.read(&mut rig.bus, &points).await;
        let is_allowed = match device
            .plan_write(
                &mut rig.bus,
                &[(point.clone(), point.accept_value(&value).unwrap())],
            )
            .await
        {
            Ok(mut plan) => device
                .execute(&mut rig.bus, &mut plan)
                .await
                .map(|()| true)
                .unwrap(),
            Err(error) => device
                .model
                .rules
                .iter()
                .any(|rule| error.to_string().contains(&rule.why))
                .then_some(false)
                .expect("only a rule may refuse"),
        };
        for (old, new) in before
            .readings
            .iter()
            .zip(device.read(&mut rig.bus, &points).await.readings)
        {
            let expected = if is_allowed && old.point.name == point.name {
                Some(&value)
            } else {
                old.value()
            };
            assert_eq!(
                new.value(),
                expected,
                "{id}: {} after writing {}",
                new.point.name,
                point.name
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn on_the_bus_every_writable_point_reads_back_and_the_others_stay(pick: prop::sample::Index) {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
        catalogue::ids().for_each(|id| runtime.block_on(write_every_point(id, pick)));
    }
}
