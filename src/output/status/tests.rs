//! The words are the manuals': each case sets registers and bits by their addresses.

use unicode_width::UnicodeWidthStr;

use super::{Summary, points};
use crate::device::{Device, Snapshot};
use crate::map::catalogue;
use crate::modbus::Slave;
use crate::output::Lang;
use crate::testing::Rig;

async fn snapshot(slaves: &str) -> Snapshot {
    let mut rig = Rig::new(slaves).await;
    let mut device = rig.device();
    device.read(&mut rig.bus, &points(&device.model)).await
}

/// The screen, with one space between its words.
fn text_of(snapshot: &Snapshot) -> String {
    let blocks = Summary::new(snapshot, Lang::En)
        .body(Some(80), super::Brevity::Full)
        .join("");
    let squeezed = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
    blocks.lines().map(squeezed).collect()
}

async fn assert_shows(cases: &[(&str, &str)]) {
    for (slaves, expected) in cases {
        let text = text_of(&snapshot(slaves).await);
        assert!(
            text.contains(expected),
            "{slaves} lacks {expected:?}:\n{text}"
        );
    }
}

async fn assert_omits(cases: &[(&str, &str)]) {
    for (slaves, unwanted) in cases {
        let text = text_of(&snapshot(slaves).await);
        assert!(text.contains("Operating mode"), "{slaves}:\n{text}");
        assert!(
            !text.contains(unwanted),
            "{slaves} has {unwanted:?}:\n{text}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn every_status_fits_one_screen() {
    for id in catalogue::ids() {
        let read = snapshot(id).await;
        for lang in [Lang::En, Lang::Zh] {
            let text = Summary::new(&read, lang)
                .body(Some(80), super::Brevity::Full)
                .join("\n");
            assert!((5..=21).contains(&text.lines().count()), "{id}:\n{text}");
            assert!(text.lines().all(|line| line.width() <= 80), "{id}:\n{text}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn what_the_system_lacks_is_left_out() {
    assert_shows(&[
        (
            "gc4k+hr1=2",
            "Generator L-L 220.6 V 60.0 Hz\nLoad current 215.7 A\n",
        ),
        // On this system the BTB's second and third registers are L2-N and L1-N.
        (
            "btb-ats-standard+hr2=2+ai1=1102+ai2=1101",
            "Mains L-L 221.3 V 59.9 Hz\nMains L-N 110.1 V 110.2 V\n",
        ),
        ("btb-ats-standard+di22=1+ai8=0x086D", "Load current 215.7 A"),
    ])
    .await;
    assert_omits(&[
        ("gc4k+hr1=1", "L-N"),
        ("btb-ats-standard+di22=0", "Load current"),
    ])
    .await;
}

#[tokio::test(start_paused = true)]
async fn an_engine_is_stopped_only_if_the_controller_says_so() {
    assert_shows(&[
        ("gcu-100+ai6=0+di37=1", "Engine running"),
        ("gcu-100+ai6=0", "Engine no generator output"),
        ("gcu-100+ai6=0+di5=1", "Engine stopped"),
        ("amf-10+di52=1", "Engine stopped"),
        ("gcu-100+missing=ai6", "Engine unread"),
        ("ats-245", "Generator no generator output"),
    ])
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_running_engine_never_stands_beside_a_bare_zero_speed() {
    assert_shows(&[
        ("gc4k+ai53=0", "Engine speed not measured"),
        ("gc4k+mode=off", "Engine speed 0 rpm"),
        ("gcu-5k+hr1=1+ai53=0", "ECU engine speed 1800 rpm"),
    ])
    .await;
}

#[tokio::test(start_paused = true)]
async fn cautions_are_never_left_out() {
    assert_shows(&[
        ("hgm9500+hr31=0x0001", "CAUTION: Shutdowns are inhibited"),
        ("hgm9500+hr31=0x0004", "CAUTION: Starting is inhibited"),
        ("hgm9500+hr32=0x0080", "CAUTION: AUTO mode is disabled"),
        ("hgm9500+hr32=0x0100", "CAUTION: Starting is inhibited"),
        ("acc7100+hr41=0x0200", "CAUTION: Shutdowns are inhibited"),
        (
            "acc7100+hr41=0x2000",
            "CAUTION: Automatic starting is inhibited",
        ),
        ("acc7100+hr0=0x8200", "CAUTION: The machine is locked out"),
        ("gc4k+do0=1", "CAUTION: A simulated mains failure"),
        ("gc4k-e+hr62=0x8001", "CAUTION: A simulated mains failure"),
        (
            "gcu-5k+ai21=0",
            "CAUTION: The generator's phase sequence is wrong",
        ),
        ("ats-plc+di5=1", "CAUTION: The panel is in programming mode"),
    ])
    .await;
    assert_omits(&[
        ("hgm9500", "CAUTION"),
        ("gc4k+hr62=0x8000", "CAUTION"),
        ("gcu-5k+ai21=0x80", "CAUTION"),
        ("gcu-5k+ai21=0+hr2=2", "CAUTION"),
        ("gcu-5k+mode=off+ai21=0", "CAUTION"),
    ])
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_power_factor_lags_or_leads() {
    let slave = "gcu-5k+ai22=0x8062+ai23=0x0062+ai24=0x0064+ai25=0";
    assert_shows(&[(slave, "Power factor -0.98 lag 0.98 lead 1.00 0.00\n")]).await;
}

#[tokio::test(start_paused = true)]
async fn a_users_measurements_are_shown_beside_the_built_in_ones() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.toml");
    let map = "include = ['gc4k']\nremove = ['engine.pickup.frequency']\n\
               [ai]\n'room.temperature' = { at = 20, unit = '°C', label = 'Room' }";
    std::fs::write(&path, map).unwrap();
    let mut rig = Rig::new("gc4k+ai20=31").await;
    let mut device = Device::named(Slave(1), catalogue::open(&path).unwrap());
    let text = text_of(&device.read(&mut rig.bus, &points(&device.model)).await);
    assert!(text.contains("Room 31 °C"), "{text}");
    assert_eq!(text.matches("Battery voltage 27.4 V").count(), 1, "{text}");
}
