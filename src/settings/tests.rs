use proptest::prelude::*;

use super::*;
use crate::device::{Device, DeviceError, Snapshot};
use crate::input::document;
use crate::map::{Class, catalogue};
use crate::modbus::Request;
use crate::testing::{Rig, model, seeded};
use crate::value::{Kind, Value};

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

/// Moves every setting that the rules let change to one end of its range, or to another choice.
async fn scramble(rig: &mut Rig) {
    let mut device = rig.authorized().await;
    let model = device.model.clone();
    for (index, point) in model.restorable().enumerate() {
        let mut numbers = point.limits.values.clone();
        if let Some((min, max)) = point.limits.range {
            numbers.extend([min, max]);
        }
        let mut choices: Vec<_> = numbers.into_iter().map(Value::Number).collect();
        choices.extend(point.format.codes.iter().map(|(_, value)| value.clone()));
        if point.format.kind == Kind::Bool {
            choices.extend([Value::Bool(false), Value::Bool(true)]);
        }
        if choices.len() > 1 {
            choices.retain(|choice| point.default.as_ref() != Some(choice));
        }
        let value = point.accept_value(&choices[index % choices.len()]).unwrap();
        match device
            .plan_write(&mut rig.bus, &[(point.clone(), value)])
            .await
        {
            Ok(mut plan) => device.execute(&mut rig.bus, &mut plan).await.unwrap(),
            Err(error) => assert!(matches!(error, DeviceError::Invalid(_)), "{error}"),
        }
    }
}

#[tokio::test(start_paused = true)]
async fn on_every_model_a_restored_backup_reproduces_the_settings() {
    for model in catalogue::all().filter(|model| model.settings().count() > 0) {
        let mut source = Rig::new(&model.id).await;
        let mut target = Rig::new(&model.id).await;
        scramble(&mut source).await;
        let saved = backup(&mut source).await;
        assert_ne!(settings_of(&backup(&mut target).await), settings_of(&saved));
        restore(&mut target, &saved).await.unwrap();
        let restored = backup(&mut target).await;
        assert_eq!(settings_of(&restored), settings_of(&saved), "{}", model.id);

        let mut forbidden = model.points.clone();
        forbidden.retain(|point| {
            ["mode", "clock", "modbus"].contains(&point.name.split('.').next().unwrap())
                || point.command.is_some()
                || point.class != Class::Parameter
        });
        for (span, _) in target
            .wire()
            .heard
            .iter()
            .filter_map(|heard| heard.1.written())
        {
            assert!(
                !forbidden.iter().any(|point| span.overlaps(point.span)),
                "{span}"
            );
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
    let text = "format = 1\nmodel = 'gc4k'\n[settings]\nengine.crank_attempts = 5\n\
                protect.overspeed.warning.enabled = false\n\
                protect.overspeed.shutdown.enabled = false";
    let error = restore(&mut rig, text).await.unwrap_err().to_string();
    assert!(
        error.contains("(hr 17.15)") && error.contains("(hr 18.15)") && rig.writes().is_empty(),
        "{error}"
    );
}

#[tokio::test(start_paused = true)]
async fn a_cut_off_restore_is_finished_by_the_next() {
    let saved = backup(&mut Rig::new("gc4k+hr6=20+hr9=21+hr15=22+hr19=23").await).await;
    let mut rig = Rig::new("gc4k").await;
    let (mut device, present) = read(&mut rig).await;
    let wanted = parse(&saved).unwrap();
    let values = Settings::of_readings(&present.readings)
        .writes_towards(&wanted)
        .unwrap();
    let mut plan = device.plan_write(&mut rig.bus, &values).await.unwrap();
    let wire = rig.wire.clone();
    let has_written_two = || {
        let heard = &wire.lock().unwrap().heard;
        heard.iter().filter(|(_, request)| request.writes()).count() == 2
    };
    let result = device
        .execute_until(&mut rig.bus, &mut plan, has_written_two)
        .await;
    assert!(matches!(result, Err(DeviceError::Unconfirmed(_))));
    assert_eq!(rig.writes(), ["write hr 6 = 20", "write hr 9 = 21"]);
    let error = with_next_step(result.unwrap_err(), &plan, &wanted);
    assert!(error.to_string().ends_with("Running it again finishes it."));
    restore(&mut rig, &saved).await.unwrap();
    assert!(
        rig.wire()
            .heard
            .iter()
            .all(|heard| !matches!(heard.1, Request::WriteCoil(..)))
    );
    assert_eq!(rig.writes()[2..], ["write hr 15 = 22", "write hr 19 = 23"]);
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
            "line 4: engine.crank_atempts is no setting of the GC4K. \
             Did you mean engine.crank_attempts?",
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
    fn no_damaged_backup_panics(
        cut: prop::sample::Index,
        junk in "[-=\\[\\]\"'#.,\n0-9a-z{}]{0,6}",
    ) {
        let whole = include_str!("../../tests/data/released/backup-1.toml");
        let (head, tail) = whole.split_at(whole.floor_char_boundary(cut.index(1200)));
        let text = format!("{head}{junk}{}", &tail[..tail.floor_char_boundary(200)]);
        if let Err(error) = parse(&text) {
            prop_assert!(error.starts_with("site.toml") || error == "unknown model");
        }
    }
}
