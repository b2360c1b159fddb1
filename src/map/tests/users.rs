//! Users' own maps, and their mistakes.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::support::from_text;
use crate::map::plan;
use crate::modbus::{Exception, Image, Table};
use crate::testing::seeded;
use crate::value::State;

#[test]
fn a_users_map_changes_a_built_in_one() {
    let own = from_text(
        "include = ['GC4K']\nremove = ['fuel.level']\n\
         [hr]\nprotect.overvoltage.delay = { range = [5, 30] }\n\
         [ai]\nown = { at = 30, type = 'F32' }",
    )
    .unwrap();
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
        (
            "[ai]\na = { at = 0 }\n[summary]\nrunning = { b = true }",
            "line 4: b is no readable point",
        ),
        (
            "[ai]\na = { at = 0 }\n[summary]\nruning = { a = true }",
            "line 4: unknown key 'runing'",
        ),
        (
            "[ai]\na = { at = 0, enum = { 1 = 'x' } }\n[summary]\nrunning = { a = 'y' }",
            "line 4: a: y is not one of its choices",
        ),
        (
            "[ai]\na = { at = 0 }\n[[ignore]]\npoints = 'b'\nwhen = { a = 0 }\nwhy = 'x'",
            "line 4: points names 'b'",
        ),
        (
            "[hr]\na = { at = 0, off_means = 'x' }",
            "line 2: a has no value that means off",
        ),
    ] {
        let error = from_text(text).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

const MAP_LINE: &str = concat!(
    "[a-z]{1,3} = \\{ at = (0|[1-9][0-9]{0,2}|6553[4-6])",
    "(, (type = '(u32|i16|f32|sm16|text|bool)'|words = [0-9]|bit = 1?[0-9]",
    "|bits = \\[[0-9], 1?[0-9]\\]|scale = -?[0-9](\\.[0-9]{1,14}|e[0-9]{1,2})?",
    "|offset = -?[1-9][0-9]{0,7}|range = \\[-?[0-9], [1-9][0-9]{0,18}\\]|default = [0-9]",
    "|enum = \\{ [0-9]{1,6} = 'x' \\})){0,3} \\}",
    "|\\[\\[?(modes|rules|reserved|conditions|model|wiring|summary|ignore|cautions)\\]\\]?",
    "|\\PC{0,8}"
);

#[test]
fn any_map_is_refused_by_name_or_can_be_read_whole() {
    let mut runner = TestRunner::new(seeded(1));
    let maps = (prop::collection::vec(MAP_LINE, 1..4), any::<u16>());
    let mut loaded = 0;
    for _ in 0..600 {
        let (lines, word) = maps.new_tree(&mut runner).unwrap().current();
        let model = match from_text(&format!("[hr]\n{}", lines.join("\n"))) {
            Ok(model) => model,
            Err(error) => {
                assert!(error.starts_with("test.toml"), "{error}");
                continue;
            }
        };
        loaded += 1;
        let mut image = Image::default();
        for block in plan::blocks(&model, &model.points) {
            assert!(block.span.count() <= 125);
            image.put(block.span, &[word; 125]);
        }
        for point in &model.points {
            assert_ne!(point.read(&image).state, State::Unread, "{lines:?}");
        }
    }
    assert!(loaded >= 20, "only {loaded} maps loaded");
}

#[test]
fn a_map_with_no_exceptions_of_its_own_keeps_the_released_ones() {
    let explain = |text: &str, code| {
        let model = from_text(&format!("{text}\n[ai]\nown = {{ at = 900 }}")).unwrap();
        model.exceptions.explain(Exception(code))
    };
    assert!(explain("", 0x52).is_not_ready && !explain("", 0x56).is_refusal);
    assert!(explain("[model]\nproducts = ['X']", 0x56).is_refusal);
    assert!(!explain("[exceptions]", 0x52).is_not_ready);

    let changed = explain("[remedies]\n55 = 'Turn the key.'", 0x55);
    assert_eq!(changed.to_string(), "exception 0x55 (mode change refused)");
    assert_eq!(changed.remedy, "Turn the key.");
    assert!(
        explain(
            "[exceptions.60]\nname = 'warming up'\nnot_ready = true",
            0x60
        )
        .is_not_ready
    );
}
