use proptest::prelude::*;

use super::bench::NONE;
use super::commands::{set_mode, switch};
use crate::device::*;
use crate::link::Line;
use crate::map::Mode;
use crate::map::{Scope, catalogue};
use crate::modbus::Slave;
use crate::testing::{Rig, bytes, seeded};

async fn identify(rig: &mut Rig) -> Result<Device, DeviceError> {
    Device::identify(
        &mut rig.bus,
        Slave(1),
        &[Line::plain(38400), Line::plain(9600)],
    )
    .await
}

#[test]
fn function_17_is_read_as_in_the_manuals() {
    let gc4k = [
        &bytes("11 43 5A FF 00 11 00 02")[..],
        b"KUTAI Electronics\0GC4K\x00201701025678\x0002.30\x00201701021234\x0001.01\0",
    ]
    .concat();
    let identity = Identity::parse(&gc4k).unwrap();
    assert_eq!(
        (
            identity.product.as_deref(),
            identity.firmware.as_deref(),
            identity.device_type,
            identity.device_number
        ),
        (Some("GC4K"), Some("02.30"), 0x11, 2)
    );
    assert_eq!(identity.to_pdu(), gc4k);
    let ats = [
        &bytes("11 49 5A FF 00 0A 00 18")[..],
        b"KUTAI Electronics\0ATS\x1b[2J\0************\0xx.xx\x00123456789012\x0002.01\0",
    ]
    .concat();
    let identity = Identity::parse(&ats).unwrap();
    assert_eq!(
        (
            identity.product.as_deref(),
            identity.serial_number,
            identity.firmware
        ),
        (Some("ATS\u{fffd}[2J"), None, None)
    );
    assert_eq!(Identity::parse(&bytes("11 06 01 FF 00 0A 00 18")), None);
    assert!(Identity::is_cut_short(&gc4k[..30]) && !Identity::is_cut_short(&gc4k[..31]));
}

#[tokio::test(start_paused = true)]
async fn every_model_is_identified_at_its_factory_rate() {
    for id in catalogue::ids() {
        let mut rig = Rig::new(id).await;
        assert_eq!(identify(&mut rig).await.unwrap().model.id, id);
        assert_eq!(rig.writes(), NONE);
    }
    for slaves in [
        "gc4k+no-reply",
        "gc4k+bad-crc",
        "gc4k+not-ready",
        "gc4k+baud=9600",
        "gc4k+echo+min-gap=30ms",
    ] {
        assert_eq!(
            identify(&mut Rig::new(slaves).await)
                .await
                .unwrap()
                .model
                .id,
            "gc4k",
            "{slaves}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn an_unknown_device_is_described() {
    for (slaves, expected) in [
        ("gc4k+product=GC9X", "calls itself \"GC9X\""),
        ("hgm9500+hr221=0", "use --model hgm9500. The HGM9510N"),
    ] {
        let Err(DeviceError::Refused(message)) = identify(&mut Rig::new(slaves).await).await else {
            panic!("{slaves}")
        };
        assert!(message.to_string().contains(expected), "{message}");
    }
    let Err(error) = identify(&mut Rig::new("gc4k+bad-crc=always").await).await else {
        panic!()
    };
    assert!(
        error
            .to_string()
            .contains("at 38400 8N1: bad CRC on 3 of 3 replies"),
        "{error}"
    );
}

#[tokio::test(start_paused = true)]
async fn a_shared_name_allows_modes_but_not_settings() {
    let mut rig = Rig::new("btb-ats-24ag+product=BTB2B1X2").await;
    let mut device = identify(&mut rig).await.unwrap();
    assert!(
        device
            .model
            .points
            .iter()
            .any(|point| point.location() == "di 23")
    );
    assert!(matches!(
        device.authorize(&mut rig.bus, Scope::Settings, true).await,
        Err(DeviceError::Refused(_))
    ));
    set_mode(&mut rig, &mut device, Mode::Auto).await.unwrap();
    assert_eq!(rig.writes(), ["write do 1 = on"]);
}

#[tokio::test(start_paused = true)]
async fn the_wrong_controller_gets_no_write() {
    for (slaves, id) in [
        ("hgm9500", "gc4k"),
        ("hgm9500+hr221=0", "gc4k"),
        ("gc4k", "hgm9500"),
        ("gc4k+no-reply", "hgm9500"),
        ("gc4k+product=GC9X", "hgm9500"),
        ("gc4k-e", "gc4k"),
        ("acc7100", "hgm9500"),
        ("acc7100+hr117=0", "hgm9500"),
        ("hgm9500+hr226=0", "acc7100"),
    ] {
        let (result, writes) = switch(slaves, id, Mode::Auto).await;
        assert!(
            matches!(result, Err(DeviceError::Refused(_))) && writes.is_empty(),
            "{slaves} as {id}: {result:?}"
        );
    }
    let (result, writes) = switch(
        "hgm9500+hr221=0+no-reply=2+no-reply=3+no-reply=4",
        "hgm9500",
        Mode::Auto,
    )
    .await;
    assert!(result.is_err() && writes.is_empty());
    let mut rig = Rig::new("hgm9500").await;
    let mut guessed = identify(&mut rig).await.unwrap();
    assert!(matches!(
        guessed.authorize(&mut rig.bus, Scope::Mode, true).await,
        Err(DeviceError::Refused(_))
    ));
    let mut plan = guessed.plan_mode(&mut rig.bus, Mode::Auto).await.unwrap();
    assert!(guessed.execute(&mut rig.bus, &mut plan).await.is_err());
    assert_eq!(rig.writes(), NONE);
}

#[tokio::test(start_paused = true)]
async fn the_right_controller_gets_its_write_despite_its_quirks() {
    for (slaves, id, coil) in [
        ("gc4k+product=GC9X", "gc4k", 1),
        ("hgm9500+hr221=0", "hgm9500", 3),
        ("gc4k+lost-ack", "gc4k", 1),
        ("gc4k+write-delay=2s", "gc4k", 1),
        ("gc4k+min-gap=120ms", "gc4k", 1),
    ] {
        let (result, writes) = switch(slaves, id, Mode::Auto).await;
        assert!(result.is_ok(), "{slaves}: {result:?}");
        assert_eq!(writes, [format!("write do {coil} = on")]);
    }
}

#[tokio::test(start_paused = true)]
async fn the_right_model_costs_one_check_however_often_it_is_asked_for() {
    for (slaves, requests) in [
        ("gc4k", &["identify (function 17)"][..]),
        ("hgm9500", &["read hr 220-231", "read hr 142"]),
        ("acc7100", &["read hr 116-127", "read hr 51"]),
    ] {
        let mut rig = Rig::new(slaves).await;
        let mut device = rig.device();
        device.verify(&mut rig.bus).await.unwrap();
        device
            .authorize(&mut rig.bus, Scope::Mode, false)
            .await
            .unwrap();
        assert_eq!(rig.heard(), requests);
    }
}

#[tokio::test(start_paused = true)]
async fn a_users_map_is_judged_by_what_it_includes_or_declares() {
    const KEY: &str = "[do]\nkey.go = { at = 0, access = 'w', press = 'key', label = 'Go' }\n";
    const MONTH: &str = "[hr]\nmonth = { at = 221, range = [1, 12], label = 'Month' }\n";
    let included = "include = ['gc4k']\n[model]\nid = 'site'";
    let no_battery = "include = ['hgm9500']\nremove = ['battery.voltage']";
    let own_name = format!("[model]\nproducts = ['GC9X']\n{KEY}");
    let own_fingerprint = format!("[model]\nfingerprint = ['month']\n{KEY}{MONTH}");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.toml");
    for (map, accepted, refused) in [
        (included, "gc4k", "gc4k-e"),
        (included, "gc4k+product=*****", "gcu-5k+product=*****"),
        (no_battery, "hgm9500", "acc7100"),
        (&own_name, "gc4k+product=GC9X", "gc4k+product=GC8X"),
        (&own_fingerprint, "hgm9500", "hgm9500+hr221=13"),
        (KEY, "hgm9500+missing=hr221", "acc7100"),
    ] {
        std::fs::write(&path, map).unwrap();
        let model = catalogue::open(&path).unwrap();
        let authorize = async |slaves| {
            let mut rig = Rig::new(slaves).await;
            let mut device = Device::named(Slave(1), model.clone());
            device.authorize(&mut rig.bus, Scope::Commands, false).await
        };
        authorize(accepted).await.expect(accepted);
        let result = authorize(refused).await;
        assert!(
            matches!(result, Err(DeviceError::Refused(_))),
            "{refused}: {result:?}"
        );
    }
}

/// Random bytes with enough zeros among them to end the texts.
fn texts() -> impl Strategy<Value = Vec<u8>> {
    proptest::collection::vec(prop_oneof![1 => Just(0), 9 => any::<u8>()], 0..80)
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn no_identity_panics(tail in texts()) {
        let identity = Identity::parse(&[&[0x11, 9, 0x5A], &tail[..]].concat());
        let whole_texts = tail.iter().skip(5).filter(|&&byte| byte == 0).count();
        prop_assert_eq!(identity.is_some(), whole_texts >= 2);
        let product = identity.and_then(|identity| identity.product).unwrap_or_default();
        prop_assert!(!product.contains(char::is_control));
    }
}
