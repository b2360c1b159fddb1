use proptest::prelude::*;

use super::*;
use crate::device::{Device, DeviceError, Snapshot};
use crate::input::document;
use crate::map::{Class, catalogue};
use crate::modbus::Request;
use crate::testing::{Rig, model, seeded};

async fn read(rig: &mut Rig) -> (Device, Snapshot) {
    let mut device = rig.authorized().await;
    let points: Vec<_> = device.model.settings().cloned().collect();
    let snapshot = device.read(&mut rig.bus, &points).await;
    (device, snapshot)
}

async fn backup(rig: &mut Rig) -> String {
    let (device, snapshot) = read(rig).await;
    render(&snapshot, device.identity.as_ref())
}

fn parse(text: &str) -> Result<Settings, String> {
    let backup = document::parse("site.toml", text.to_owned())
        .and_then(Backup::from_document)
        .map_err(|error| error.to_string())?;
    let model = catalogue::saved_as(&backup.model_id).ok_or("unknown model")?;
    backup
        .settings(&model)
        .map(|settings| settings.0)
        .map_err(|error| error.to_string())
}

async fn restore(rig: &mut Rig, text: &str) -> Result<(), DeviceError> {
    let (mut device, present) = read(rig).await;
    let values = Settings::of_readings(&present.readings).writes_towards(&parse(text).unwrap())?;
    let mut plan = device.plan_write(&mut rig.bus, &values).await?;
    device.execute(&mut rig.bus, &mut plan).await
}

fn settings_of(text: &str) -> &str {
    text.split("[settings]")
        .nth(1)
        .and_then(|rest| rest.split("[read_only]").next())
        .unwrap()
}

/// Sets every setting that the rules let change to one end of its range, or to another choice.
async fn scramble(rig: &mut Rig, seed: usize) {
    let mut device = rig.authorized().await;
    for (index, point) in device
        .model
        .clone()
        .points
        .iter()
        .filter(|point| point.is_restorable())
        .enumerate()
    {
        let ends = point
            .limits
            .range
            .into_iter()
            .flat_map(|(min, max)| [min, max])
            .chain(point.limits.values.iter().copied())
            .map(Value::Number);
        let mut choices: Vec<_> = ends
            .chain(point.format.codes.iter().map(|code| code.1.clone()))
            .collect();
        choices.extend(
            [Value::Bool(false), Value::Bool(true)]
                .into_iter()
                .filter(|_| point.format.kind == crate::value::Kind::Bool),
        );
        let value = point
            .accept_value(&choices[(seed >> (index % 24)) % choices.len()])
            .unwrap();
        if let Ok(mut plan) = device
            .plan_write(&mut rig.bus, &[(point.clone(), value)])
            .await
        {
            device.execute(&mut rig.bus, &mut plan).await.unwrap();
        }
    }
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn a_restored_backup_reproduces_the_settings(seed: usize) {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
        for model in catalogue::all().filter(|model| model.settings().count() > 0) {
            runtime.block_on(async {
                let (mut source, mut target) = (Rig::new(&model.id).await, Rig::new(&model.id).await);
                scramble(&mut source, seed).await;
                let saved = backup(&mut source).await;
                assert_ne!(settings_of(&backup(&mut target).await), settings_of(&saved));
                restore(&mut target, &saved).await.unwrap();
                assert_eq!(settings_of(&backup(&mut target).await), settings_of(&saved), "{}", model.id);

                let written: Vec<_> = target.wire().heard.iter().filter_map(|heard| heard.1.written()).collect();
                let forbidden = |point: &&Arc<Point>| point.name == "mode" || point.is_under("clock") || point.is_under("modbus") || point.command.is_some() || point.class != Class::Parameter;
                assert!(model.points.iter().filter(forbidden).all(|point| written.iter().all(|(span, _)| !span.overlaps(point.span))));
            });
        }
    }
}

#[tokio::test(start_paused = true)]
async fn values_outside_their_range_survive_but_are_not_written() {
    let mut odd = Rig::new("gc4k+hr6=500+hr16=7").await;
    let saved = backup(&mut odd).await;
    assert!(
        saved.contains("\"protect.overvoltage.delay\" = 500  # 1 to 99 s")
            && saved.contains("\"system.frequency\" = \"code 7\"")
    );
    restore(&mut odd, &saved).await.unwrap();

    let mut other = Rig::new("gc4k").await;
    let error = restore(&mut other, &saved).await.unwrap_err().to_string();
    assert!(
        error.contains("500 s is out of range") && error.contains("code 7"),
        "{error}"
    );
    assert!(odd.writes().is_empty() && other.writes().is_empty());
}

#[tokio::test(start_paused = true)]
async fn a_device_number_converts_a_unit_or_refuses() {
    let in_minutes = backup(&mut Rig::new("ats-245+device-number=0x36+hr3=2").await).await;
    let mut in_seconds = Rig::new("ats-245").await;
    let ten_seconds = backup(&mut in_seconds).await;
    restore(&mut in_seconds, &in_minutes).await.unwrap();
    assert_eq!(in_seconds.writes(), ["write hr 3 = 120"]);

    for slaves in ["ats-245+device-number=0x36", "ats-245+device-number=0x39"] {
        let mut rig = Rig::new(slaves).await;
        assert!(
            restore(&mut rig, &ten_seconds)
                .await
                .unwrap_err()
                .to_string()
                .contains("Device Number")
        );
        assert!(rig.writes().is_empty());
    }
}

#[tokio::test(start_paused = true)]
async fn a_file_that_breaks_a_rule_is_refused_with_its_registers() {
    let mut rig = Rig::new("gc4k").await;
    let text = "format = 1\nmodel = 'gc4k'\n[settings]\nengine.crank_attempts = 5\nprotect.overspeed.warning.enabled = false\nprotect.overspeed.shutdown.enabled = false";
    let error = restore(&mut rig, text).await.unwrap_err().to_string();
    assert!(
        error.contains("(hr 17.15)") && error.contains("(hr 18.15)") && rig.writes().is_empty(),
        "{error}"
    );
}

#[tokio::test(start_paused = true)]
async fn a_cut_off_restore_is_finished_by_the_next() {
    let saved = backup(&mut Rig::new("gc4k+hr6=20+hr9=21+hr15=22+hr19=23").await).await;
    let mut rig = Rig::new("gc4k+no-reply=5..").await;
    assert!(matches!(
        restore(&mut rig, &saved).await,
        Err(DeviceError::Unconfirmed(_))
    ));
    let sent = rig.writes().len();
    assert!((1..4).contains(&sent));
    rig.wire().controller().spec.faults.clear();
    restore(&mut rig, &saved).await.unwrap();
    assert!(
        rig.wire()
            .heard
            .iter()
            .all(|heard| !matches!(heard.1, Request::WriteCoil(..)))
    );
    // The write whose reply was lost took effect, so it is not sent again.
    assert_eq!(rig.writes().len(), 4);
    assert_eq!(settings_of(&backup(&mut rig).await), settings_of(&saved));
}

#[test]
fn a_released_backup_opens_whole() {
    let settings = parse(include_str!("../../tests/data/released/backup-1.toml")).unwrap();
    assert_eq!(settings.len(), 132);
    let differences = Settings::factory(&model("gc4k")).differences(&settings);
    let shown: Vec<_> = differences
        .iter()
        .map(|difference| {
            format!(
                "{} {}",
                difference.point.name,
                difference.sides[1].as_ref().unwrap().show()
            )
        })
        .collect();
    assert_eq!(
        shown,
        [
            "protect.overvoltage.delay 500 s",
            "system.frequency code 7",
            "display.temperature_trim -3 °C"
        ]
    );
}

#[test]
fn slips_in_a_backup_are_named_with_their_line() {
    for (line, expected) in [
        (
            "'engine.crank_atempts' = 3",
            "line 4: engine.crank_atempts is no setting of the GC4K. Did you mean engine.crank_attempts?",
        ),
        (
            "'delay.crank' = '6 V'",
            "line 4: delay.crank: '6 V' has the wrong unit",
        ),
        ("'delay.crank' = '1,5'", "ambiguous"),
    ] {
        let error = parse(&format!("format = 1\nmodel = 'GC4K'\n[settings]\n{line}")).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    assert!(
        parse("format = 2\nmodel = 'gc4k'\n[settings]")
            .unwrap_err()
            .contains("Upgrade kmb")
    );
    assert!(
        parse("format = 1\nmodel = 'ats-245'\n[settings]")
            .unwrap_err()
            .contains("needs `device_number`")
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_damaged_backup_panics(cut: prop::sample::Index, junk in "[-=\\[\\]\"'#.,\n0-9a-z{}]{0,6}") {
        let whole = include_str!("../../tests/data/released/backup-1.toml");
        let (head, tail) = whole.split_at(whole.floor_char_boundary(cut.index(1200)));
        let text = format!("{head}{junk}{}", &tail[..tail.floor_char_boundary(200)]);
        if let Err(error) = parse(&text) {
            prop_assert!(error.starts_with("site.toml") || error == "unknown model");
        }
    }
}
