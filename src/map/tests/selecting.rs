//! Finding models, selecting points and planning reads.

use proptest::prelude::*;

use super::support::{plan_of, shown};
use crate::input::words;
use crate::map::{catalogue, plan, select};
use crate::modbus::Table;
use crate::testing::{model, seeded};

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
    assert!(count("hgm9500", "ai") > 50 && count("gc4k-e", "j1939") > 50);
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
    let model = model("hgm9500");
    assert_eq!(shown(&model, "hr0=0803", "mode"), "off");
    assert_eq!(shown(&model, "hr0=0003", "mode"), "absent");
    assert_eq!(shown(&model, "hr0=0600", "mode"), "fault");
}

fn check_plan(index: usize, picks: &[prop::sample::Index]) {
    let model = catalogue::all().nth(index).unwrap();
    let all = select::any_of(&model, &["all"]);
    let points: Vec<_> = picks.iter().map(|pick| pick.get(&all).clone()).collect();
    let blocks = plan::blocks(&model, &points);
    for point in &points {
        assert!(blocks.iter().any(|block| block.span.contains(point.span)));
    }
    for block in blocks {
        assert!(block.span.count() <= model.protocol.max_read);
        for address in block.span.addresses() {
            assert!(model.listed.contains(&(block.span.table(), address)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_plan_covers_its_points_and_nothing_unlisted(
        index in 0..21usize,
        picks in prop::collection::vec(any::<prop::sample::Index>(), 1..12),
    ) {
        check_plan(index, &picks);
    }
}
