//! The frames of modes and keys.

use super::bench::{NONE, refused};
use crate::device::{Device, DeviceError, find_command};
use crate::map::{Mode, Scope, catalogue};
use crate::modbus::Slave;
use crate::testing::{Rig, model};

pub async fn set_mode(rig: &mut Rig, device: &mut Device, mode: Mode) -> Result<(), DeviceError> {
    device.authorize(&mut rig.bus, Scope::Mode, false).await?;
    let mut plan = device.plan_mode(&mut rig.bus, mode).await?;
    device.execute(&mut rig.bus, &mut plan).await
}

/// The outcome of `set-mode` on these slaves, taken for this model, and the writes that it sent.
pub async fn switch(slaves: &str, id: &str, mode: Mode) -> (Result<(), DeviceError>, Vec<String>) {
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
        "gc4k+no-reply=4..",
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
    let Err(DeviceError::Bus(error)) = result else {
        panic!("{result:?}")
    };
    assert!(
        error.to_string().contains("selector switch to REMOTE"),
        "{error}"
    );
    assert_eq!(writes.len(), 1);
}

#[tokio::test(start_paused = true)]
async fn commands_are_one_frame_each() {
    for (slaves, name, wanted, frames) in [
        ("hgm9500", "start", None, &["write do 0 = on"][..]),
        ("hgm9500", "Gen-Breaker", None, &["write do 6 = on"]),
        (
            "hgm9500+mode=manual",
            "mains_breaker",
            Some(false),
            &["write do 5 = on"],
        ),
        ("hgm9500+mode=manual", "mains_breaker", Some(true), &[]),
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
        (
            "gc4k+lost-ack",
            "reset.maintenance",
            None,
            &["write hr 69 = 1"],
        ),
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
        ("hgm9500+lost-ack", "mute"),
        ("hgm9500+ignore-writes", "gen_breaker"),
    ] {
        let (result, writes) = press(slaves, name, None).await;
        assert!(
            matches!(result, Err(DeviceError::Unconfirmed(_))) && writes.len() == 1,
            "{name}: {result:?}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_key_that_needs_another_state_is_refused() {
    for (slaves, name, advice) in [
        ("amf-10+mode=auto", "start", "kmb set-mode manual"),
        (
            "gc4k",
            "simulated_outage",
            "kmb write simulated_outage.enabled on",
        ),
    ] {
        let (result, writes) = press(slaves, name, None).await;
        assert!(refused(result).contains(advice));
        assert_eq!(writes, NONE);
    }
}
