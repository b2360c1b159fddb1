use proptest::prelude::*;

use super::{Field, Format, Kind, Limits, Value, WordOrder, convert};
use crate::testing::seeded;

fn format(kind: Kind, scale: &str, unit: &str) -> Format {
    Format {
        kind,
        scale: scale.parse().unwrap(),
        unit: Some(unit.to_owned()),
        ..Format::default()
    }
}

fn shown(format: &Format, words: &[u16]) -> String {
    let state = format.decode(words);
    state
        .value()
        .map_or(state.name().to_owned(), |value| format.show(value))
}

fn written(format: &Format, text: &str) -> Result<Vec<u16>, String> {
    let encoded = format
        .parse(text, &Limits::default())
        .and_then(|value| format.encode(&value));
    encoded
        .map(|encoded| encoded.words().to_vec())
        .map_err(|error| error.to_string())
}

#[test]
fn decimals_are_exact() {
    assert_eq!(shown(&format(Kind::U32, "0.1", "V"), &[0, 2206]), "220.6 V");
    assert_eq!(shown(&format(Kind::U16, "0.1", "V"), &[0]), "0.0 V");
    assert_eq!(
        shown(&format(Kind::U16, "0.00390625", "MPa"), &[384]),
        "1.5 MPa"
    );
    assert_eq!(
        shown(&format(Kind::F32, "1", "L"), &[0x3DCC, 0xCCCD]),
        "0.1 L"
    );
    assert_eq!(shown(&format(Kind::F32, "1", "L"), &[0x7FC0, 0]), "fault");
}

#[test]
fn signs_and_word_orders() {
    assert_eq!(
        shown(&format(Kind::Sm16, "0.1", "°C"), &[0x8141]),
        "-32.1 °C"
    );
    assert_eq!(shown(&format(Kind::Sm16, "0.1", "°C"), &[0x8000]), "0.0 °C");
    assert_eq!(shown(&format(Kind::I16, "1", "V"), &[0xFFFB]), "-5 V");
    let low_first = Format {
        order: WordOrder::LowFirst,
        ..format(Kind::I32, "1", "kWh")
    };
    assert_eq!(shown(&low_first, &[0xE240, 0x0001]), "123456 kWh");
    assert_eq!(shown(&low_first, &[0xFFFE, 0xFFFF]), "-2 kWh");
}

#[test]
fn text_from_a_device_stays_text() {
    let text = Format {
        kind: Kind::Text(3),
        ..Format::default()
    };
    assert_eq!(shown(&text, &[0x411B, 0x5B42, 0x0043]), "A\u{fffd}[B");
    assert_eq!(written(&text, "ABC"), Ok(vec![0x4142, 0x4300, 0]));
}

#[test]
fn values_are_taken_as_people_type_them() {
    let volts = format(Kind::I16, "10", "V");
    for text in ["250", "250V", "250 V", " 250v", "250.0", "+250 volts"] {
        assert_eq!(written(&volts, text), Ok(vec![25]), "{text}");
    }
    assert_eq!(written(&volts, "-30V"), Ok(vec![0xFFFD]));
    assert!(
        written(&volts, "255")
            .unwrap_err()
            .ends_with("The nearest are 250 V and 260 V.")
    );
    assert!(written(&volts, "250A").unwrap_err().contains("wrong unit"));
    assert!(written(&volts, "1,500").unwrap_err().contains("ambiguous"));
    for bad in ["", "-", "1e3", "0x10", "2 50", "1_0", "NaN", "9999999"] {
        assert!(written(&volts, bad).is_err(), "{bad}");
    }
}

#[test]
fn a_field_leaves_the_rest_of_its_register() {
    let limit = Format {
        field: Field::new(0, 14),
        ..Format::default()
    };
    assert_eq!(
        limit
            .encode(&Value::Number(112.into()))
            .unwrap()
            .over(&[0x806E]),
        [0x8070]
    );
    assert!(limit.encode(&Value::Number(32768.into())).is_err());
}

#[test]
fn time_converts_only_exactly() {
    assert_eq!(convert(10.into(), Some("min"), Some("s")), Some(600.into()));
    assert_eq!(convert(120.into(), Some("s"), Some("min")), Some(2.into()));
    assert_eq!(convert(10.into(), Some("s"), Some("min")), None);
    assert_eq!(convert(10.into(), Some("V"), Some("s")), None);
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn every_reading_encodes_to_the_same_reading(
        words: [u16; 2],
        kind in 0..5usize,
        scale in "(0\\.1|0\\.03125|1|10|0\\.05)",
    ) {
        let kind = [Kind::U16, Kind::I16, Kind::Sm16, Kind::U32, Kind::I32][kind];
        let format = Format { offset: (-40).into(), ..format(kind, &scale, "V") };
        let state = format.decode(&words[..kind.words().into()]);
        let typed = format.show(state.value().unwrap());
        prop_assert_eq!(format.decode(&written(&format, &typed).unwrap()), state);
    }

    #[test]
    fn a_typed_value_is_written_exactly_or_refused_with_a_cause(
        text in "-?[0-9]{1,4}(\\.[05])?|[-+−0-9.,eE V°]{0,34}|\\PC{0,12}",
        kind in 0..2usize,
    ) {
        let format = format([Kind::U16, Kind::I32][kind], "0.05", "V");
        match written(&format, &text) {
            Ok(words) => {
                let typed = format.parse(&text, &Limits::default()).unwrap();
                prop_assert_eq!(format.decode(&words).value().cloned(), Some(typed));
            }
            Err(error) => {
                prop_assert!(error.contains(" is ") || error.contains(" has "), "{error}");
                prop_assert!(text.parse::<u8>().is_err(), "{text} was refused");
            }
        }
    }
}
