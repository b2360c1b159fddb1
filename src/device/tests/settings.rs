//! The frames that change settings, and their order.

use super::bench::{NONE, refused};
use crate::device::{DeviceError, Progress};
use crate::testing::Rig;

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
        assert!(refused(rig.write(&["delay.to_gen=20"]).await).contains(advice));
        assert_eq!(rig.writes(), NONE);
    }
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
