//! The built-in maps, against the manuals and against each other.

use std::collections::{BTreeMap, BTreeSet};

use crate::input::words;
use crate::map::catalogue;
use crate::map::load::built_in;
use crate::modbus::{Image, Span, Table};
use crate::testing::model;

/// Literal words and what the manuals say that they mean, written from the manuals and not from
/// the maps.
const EXPECTATIONS: [&str; 3] = [
    include_str!("../../../tests/data/kcu-05.txt"),
    include_str!("../../../tests/data/kcu-05a.txt"),
    include_str!("../../../tests/data/smartgen.txt"),
];

#[test]
fn words_mean_what_the_manuals_say() {
    let mut covered = BTreeSet::new();
    for line in EXPECTATIONS
        .iter()
        .flat_map(|file| file.lines())
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let [device, place, words, name, expected] =
            line.split(" | ").map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let (id, number) = device.split_once(" 0x").unwrap_or((device, "1"));
        let (table, address) = place.split_once(' ').unwrap();
        let words: Vec<u16> = words
            .split_whitespace()
            .map(|word| u16::from_str_radix(word, 16).unwrap())
            .collect();
        let mut image = Image::default();
        image.put(
            Span::new(
                table.parse().unwrap(),
                address.parse().unwrap(),
                words.len() as u16,
            )
            .unwrap(),
            &words,
        );
        let model = model(id).for_device_number(u16::from_str_radix(number, 16).unwrap());
        assert_eq!(
            model.point(name).expect(line).read(&image).show(),
            expected,
            "{line}"
        );
        covered.insert(id);
    }
    assert_eq!(covered.len(), 21);
}

/// Loading has already checked overlaps, ranges, defaults and references.
#[test]
fn every_built_in_map_is_valid_and_labelled() {
    let stand_in = catalogue::saved_as("btb-ats").unwrap();
    for model in catalogue::all().chain([stand_in]) {
        assert!(
            model.point("mode").is_some()
                && !model.vendor.is_empty()
                && !model.kind.is_empty()
                && !model.manual.is_empty(),
            "{}",
            model.id
        );
        for point in &model.points {
            assert!(
                point.label != point.name && point.zh.is_some(),
                "{} {} has no label",
                model.id,
                point.name
            );
            assert!(
                !model.points.iter().any(|other| other.is_under(&point.name)),
                "{} {} hides a prefix",
                model.id,
                point.name
            );
            let is_limited = point.limits.describe(&point.format).is_some()
                || point.format.kind == crate::value::Kind::Bool;
            assert!(
                is_limited || !point.is_restorable(),
                "{} {} takes any value",
                model.id,
                point.name
            );
        }
    }
    assert_eq!(catalogue::ids().count(), 21);
}

#[test]
fn a_name_has_one_meaning_on_every_model() {
    let mut meanings = BTreeMap::new();
    for point in catalogue::all().flat_map(|model| model.points.clone()) {
        // These say what one model's panel or wiring calls the same thing.
        let label = point
            .label
            .replace("STOP", "OFF")
            .replace(" (KCU-04 only)", "")
            .split(" (L")
            .next()
            .unwrap()
            .to_owned();
        let meaning = (label, point.format.kind == crate::value::Kind::Bool);
        let known = meanings
            .entry(point.name.clone())
            .or_insert_with(|| meaning.clone());
        assert!(
            *known == meaning || ["ecu.fuel.water", "panel.locked"].contains(&point.name.as_str()),
            "{}: {known:?} and {meaning:?}",
            point.name
        );
    }
    for entry in built_in::parse(built_in::VOCABULARY)
        .unwrap()
        .entries()
        .unwrap()
    {
        assert!(
            meanings.contains_key(entry.key.as_ref()),
            "{} is in the vocabulary, but in no map",
            entry.key
        );
    }
}

/// Scripts depend on these. A line may be added, but never changed or removed.
#[test]
fn released_point_names_still_exist() {
    for line in include_str!("../../../tests/data/released/point-names.txt").lines() {
        let (name, ids) = line.split_once(' ').unwrap();
        for id in ids.split(' ') {
            assert!(model(id).point(name).is_some(), "{id} has lost {name}");
        }
    }
}

#[test]
fn the_listed_addresses_are_the_manuals() {
    // The last address of di, do, ai and hr in each appendix.
    let ends = [
        (
            "btb-ats-standard btb-ats-24ag btb-ats-nfpa",
            [28, 3, 10, 36],
        ),
        ("gc4k", [61, 4, 53, 84]),
        ("gc4k-e", [61, 3, 285, 84]),
        ("gcu-5k", [64, 4, 285, 101]),
        (
            "ats-245 ats-385 ats-465 ats-245-dc ats-22a-dc",
            [30, 3, 7, 34],
        ),
        ("ats-245ag", [30, 3, 7, 17]),
        ("ats-plc", [56, 11, 17, 47]),
        ("ats-332 ats-342", [37, 3, 8, 24]),
        ("amf-10", [57, 9, 14, 54]),
        ("amf-11", [57, 9, 14, 55]),
        ("gcu-100", [43, 4, 12, 53]),
        ("gcu-3000", [39, 3, 16, 67]),
    ];
    for (id, ends) in ends
        .iter()
        .flat_map(|(ids, ends)| ids.split(' ').map(move |id| (id, ends)))
    {
        let is_gap = |table, address| match id {
            _ if table != Table::Ai => false,
            "gc4k" => (21..=41).contains(&address),
            "gc4k-e" => (21..=41).contains(&address) || (53..200).contains(&address),
            _ => (55..200).contains(&address),
        };
        let addresses = Table::ALL
            .into_iter()
            .zip(ends)
            .flat_map(|(table, &end)| (0..=end).map(move |address| (table, address)));
        assert_eq!(
            model(id).listed,
            addresses
                .filter(|&(table, address)| !is_gap(table, address))
                .collect(),
            "{id}"
        );
    }
}

#[test]
fn the_same_coil_is_another_mode_on_another_model() {
    let keys = |id| {
        words::join(
            model(id).modes.iter().filter_map(|(mode, points)| {
                Some(format!("{mode} {}", points.key.as_ref()?.span.first()))
            }),
            ", ",
        )
    };
    for (ids, expected) in [
        (
            "btb-ats-standard btb-ats-24ag btb-ats-nfpa \
             ats-245 ats-385 ats-465 ats-245-dc ats-22a-dc ats-245ag",
            "auto 1, off 2, test 3",
        ),
        ("gc4k gc4k-e gcu-100 gcu-3000", "auto 1, off 2, manual 3"),
        ("gcu-5k", "auto 1, off 2, start 3"),
        ("ats-332 ats-342", "auto 1, off 2"),
        ("ats-plc", "auto 2, off 3, manual 4, test 5"),
        ("amf-10 amf-11", "auto 1, off 2, manual 3, test 4"),
        ("hgm9500", "auto 3, off 1, manual 4"),
        ("acc7100", ""),
    ] {
        ids.split(' ')
            .for_each(|id| assert_eq!(keys(id), expected, "{id}"));
    }
}

/// A built-in file's names are not checked at load, since a model may lack some.
#[test]
fn every_name_that_a_built_in_table_uses_is_some_models() {
    let models: Vec<_> = catalogue::all().collect();
    let exists = |name: &str| models.iter().any(|model| model.point(name).is_some());
    let summary = built_in::parse("common/summary").unwrap();
    for table in summary.require("summary").unwrap().entries().unwrap() {
        for sign in table.entries().unwrap() {
            assert!(exists(&sign.key), "{}", sign.key);
        }
    }
    for point in models.iter().flat_map(|model| &model.points) {
        for name in &point.switches {
            let mut all = models.iter().flat_map(|model| &model.points);
            assert!(
                exists(name) || all.any(|other| other.is_under(name)),
                "{name}"
            );
            assert!(point.off_value().is_some(), "{}", point.name);
        }
    }
}

#[test]
fn every_label_of_the_vocabulary_is_found() {
    let labels = built_in::Labels::load().unwrap();
    let vocabulary = built_in::parse(built_in::VOCABULARY).unwrap();
    for entry in vocabulary.entries().unwrap() {
        let found = labels.of(&entry.key).unwrap();
        assert_eq!(found, entry.text().unwrap(), "is it in name order?");
    }
    assert_eq!(
        labels.of("aux.1.value").unwrap(),
        "Programmable sensor 1 value"
    );
    assert_eq!(labels.of("no.such.name").unwrap(), "no.such.name");
}
