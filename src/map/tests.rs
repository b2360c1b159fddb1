use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use super::load::built_in;
use super::load::merge::Merged;
use super::load::model::build;
use super::*;
use crate::input::words;
use crate::modbus::Table;
use crate::modbus::{Image, Span};
use crate::testing::{model, seeded};

/// Literal words and what the manuals say that they mean, written from the manuals and not from the maps.
const EXPECTATIONS: [&str; 3] = [
    include_str!("../../tests/data/kcu-05.txt"),
    include_str!("../../tests/data/kcu-05a.txt"),
    include_str!("../../tests/data/smartgen.txt"),
];

fn from_text(text: &str) -> Result<Model, String> {
    Merged::from_text(text)
        .and_then(|merged| build(&merged, "test.toml", "test"))
        .map_err(|error| error.to_string())
}

fn plan_of(id: &str, words: &[&str]) -> Vec<String> {
    let model = model(id);
    plan::blocks(&model, &select::any_of(&model, words))
        .iter()
        .map(|block| block.span.to_string())
        .collect()
}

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
            .split(" (L")
            .next()
            .unwrap()
            .to_owned();
        let meaning = (label, point.format.kind == crate::value::Kind::Bool);
        let known = meanings
            .entry(point.name.clone())
            .or_insert_with(|| meaning.clone());
        assert!(
            *known == meaning || point.name == "ecu.fuel.water",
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
            meanings.contains_key(&entry.key),
            "{} is in the vocabulary, but in no map",
            entry.key
        );
    }
}

/// Scripts depend on these. A line may be added, but never changed or removed.
#[test]
fn released_point_names_still_exist() {
    for line in include_str!("../../tests/data/released/point-names.txt").lines() {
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
            "btb-ats-standard btb-ats-24ag btb-ats-nfpa ats-245 ats-385 ats-465 ats-245-dc ats-22a-dc ats-245ag",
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

#[test]
fn reads_are_the_fewest_that_are_legal() {
    assert_eq!(plan_of("gc4k", &["ai"]), ["ai 0-20", "ai 42-53"]);
    assert_eq!(plan_of("gc4k", &["hr"]), ["hr 0-84"]);
    assert_eq!(
        plan_of("gc4k", &["gen.frequency", "battery.voltage", "mode"]),
        ["ai 12-16", "hr 0"]
    );
    assert_eq!(
        plan_of("gc4k-e", &["ai"]),
        ["ai 0-19", "ai 42-52", "ai 200-285"]
    );
    // 119 and 120 are one value, and 120 registers is the most.
    assert_eq!(plan_of("hgm9500", &["all"]), ["hr 0-118", "hr 119-236"]);
}

#[test]
fn models_are_found_in_any_spelling() {
    for (word, id) in [
        ("GCU5K", "gcu-5k"),
        ("gc4k_e", "gc4k-e"),
        ("GC4K", "gc4k"),
        ("HGM9520", "hgm9500"),
    ] {
        assert_eq!(model(word).id, id);
    }
    assert!(
        catalogue::find("gc5k")
            .unwrap_err()
            .to_string()
            .contains("Did you mean gc4k")
    );
    let by_product = |name| {
        words::join(
            catalogue::by_product(name).iter().map(|model| &model.id),
            " ",
        )
    };
    assert_eq!(by_product("ats 245 dc"), "ats-245-dc");
    assert_eq!(by_product("BTB2B1XD"), "btb-ats-nfpa btb-ats-standard");
    assert_eq!(by_product("HGM9500"), "");
}

#[test]
fn words_select_tables_groups_prefixes_and_globs() {
    let count = |id, word| {
        select::any_of(&model(id), &[word])
            .iter()
            .filter(|point| !point.is_unnamed)
            .count()
    };
    assert_eq!(
        (
            count("gc4k", "gen.voltage"),
            count("gc4k", "*.l1_*"),
            count("gc4k", "MODE"),
            count("gc4k", "gen.volt")
        ),
        (6, 2, 1, 0)
    );
    assert!(
        select::any_of(&model("hgm9500"), &["ai"])
            .iter()
            .all(|point| point.span.table() == Table::Hr && point.level.is_none())
    );
    assert!(
        select::any_of(&model("gc4k-e"), &["j1939"])
            .iter()
            .all(|point| point.span.first() >= 200)
    );
    let error = select::check(&[model("gc4k")], &["batery.voltage".to_owned()]).unwrap_err();
    assert!(
        error.to_string().contains("Did you mean battery.voltage"),
        "{error}"
    );
}

#[test]
fn a_derived_mode_needs_exactly_one_flag() {
    let mode = |word| {
        let mut image = Image::default();
        image.put(Span::single(Table::Hr, 0), &[word]);
        model("hgm9500").point("mode").unwrap().read(&image).show()
    };
    assert_eq!(
        [mode(0x0803), mode(0x0003), mode(0x0600)],
        ["off", "absent", "fault"]
    );
}

#[test]
fn a_users_map_changes_a_built_in_one() {
    let own = from_text("include = ['GC4K']\nremove = ['fuel.level']\n[hr]\nprotect.overvoltage.delay = { range = [5, 30] }\n[ai]\nown = { at = 30, type = 'F32' }").unwrap();
    assert_eq!(
        own.point("protect.overvoltage.delay").unwrap().limits.range,
        Some((5.into(), 30.into()))
    );
    assert!(own.point("fuel.level").is_none() && own.listed.contains(&(Table::Ai, 17)));
    assert_eq!(own.point("own").unwrap().span.count(), 2);
}

#[test]
fn mistakes_are_reported_with_line_and_cause() {
    for (text, expected) in [
        (
            "[hr]\na = { at = 0, scael = 1 }",
            "line 2: unknown key 'scael'. Did you mean scale?",
        ),
        (
            "[hr]\na = { at = 0, type = 'u32' }\nb = { at = 1 }",
            "line 3: b overlaps a at hr 1",
        ),
        (
            "[hr]\na = { at = 0, bits = [0, 3], range = [0, 16] }",
            "line 2: a: 16 is out of range",
        ),
        (
            "[hr]\na = { at = 0, range = [1, 9], default = 10 }",
            "line 2: a: the default 10 is out of range",
        ),
        (
            "[hr]\na = { at = 65535, type = 'u32' }",
            "line 2: a runs past address 65535",
        ),
        ("[hr]\na = { at = 0, scale = 0 }", "line 2: scale must be"),
        (
            "[hr]\na = { at = 0, scale = '0,1' }",
            "line 2: scale has a comma",
        ),
        (
            "[hr]\na = { at = 0, special = 'x' }",
            "line 2: special names [specials.x]",
        ),
        ("[hr]\na = { unit = 'V' }", "line 2: a needs an address"),
        (
            "[ai]\na = { at = 0, access = 'rw' }",
            "line 2: a: inputs can't be written",
        ),
        (
            "[hrr]\na = { at = 0 }",
            "line 1: unknown key 'hrr'. Did you mean hr?",
        ),
        ("format = 2", "line 1: format is newer than this kmb reads"),
        (
            "\ninclude = ['gc5k']",
            "line 2: include 'gc5k' is no built-in map",
        ),
        ("", "has no points"),
    ] {
        let error = from_text(text).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_map_panics(lines in proptest::collection::vec(MAP_LINE, 1..6), word: u16) {
        if let Ok(model) = from_text(&format!("[hr]\n{}", lines.join("\n"))) {
            let mut image = Image::default();
            for block in plan::blocks(&model, &model.points) {
                prop_assert!(block.span.count() <= 125);
                image.put(block.span, &[word; 125]);
            }
            prop_assert!(model.points.iter().all(|point| point.read(&image).state != crate::value::State::Unread));
        }
    }

    #[test]
    fn a_plan_covers_its_points_and_nothing_unlisted(index in 0..21usize, picks in proptest::collection::vec(any::<prop::sample::Index>(), 1..12)) {
        let model = catalogue::all().nth(index).unwrap();
        let all = select::any_of(&model, &["all"]);
        let points: Vec<_> = picks.iter().map(|pick| pick.get(&all).clone()).collect();
        let spans: Vec<_> = plan::blocks(&model, &points).iter().map(|block| block.span).collect();
        prop_assert!(points.iter().all(|point| spans.iter().any(|span| span.contains(point.span))));
        prop_assert!(spans.iter().all(|span| span.count() <= model.protocol.max_read && span.addresses().all(|address| model.listed.contains(&(span.table(), address)))));
    }
}

const MAP_LINE: &str = concat!(
    "[a-z]{1,3} = \\{ at = (0|[1-9][0-9]{0,2}|6553[4-6])(, (type = '(u32|i16|f32|sm16|text|bool)'|words = [0-9]|bit = 1?[0-9]|bits = \\[[0-9], 1?[0-9]\\]",
    "|scale = -?[0-9](\\.[0-9]{1,14}|e[0-9]{1,2})?|offset = -?[1-9][0-9]{0,7}|range = \\[-?[0-9], [1-9][0-9]{0,18}\\]|default = [0-9]|enum = \\{ [0-9]{1,6} = 'x' \\})){0,3} \\}",
    "|\\[\\[?(modes|rules|reserved|conditions|model|wiring)\\]\\]?|\\PC{0,8}"
);
