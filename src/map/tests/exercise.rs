//! `[exercise]` in a user's map.

use super::support::from_text;
use crate::map::Mode;

#[test]
fn a_users_map_keeps_changes_or_loses_the_way_to_start() {
    let start = |text: &str| from_text(text).unwrap().exercise.start;
    assert_eq!(start("include = ['amf-10']").unwrap().mode, Mode::Test);
    let by_key = "include = ['amf-10']\n[exercise]\nmode = 'manual'\nkey = 'key.start'";
    assert_eq!(start(by_key).unwrap().key.unwrap().span.first(), 6);
    assert!(start("include = ['gc4k']\n[exercise]\nrefusal = 'it feeds a hospital'").is_none());
    assert!(start("include = ['ats-plc']\nremove = ['key.test_off_load']").is_none());
}

#[test]
fn an_unsafe_way_to_start_is_a_mistake() {
    for (line, cause) in [
        ("mode = 'off'", "must be manual, test or start"),
        ("mode = 'test'", "needs a key in [modes]"),
        ("key = 'key.gen_breaker'", "must be a coil with press"),
        (
            "load_setting = 'battery.voltage'",
            "must be a readable flag",
        ),
        ("mod = 'manual'", "unknown key 'mod'"),
    ] {
        let error = from_text(&format!("include = ['hgm9500']\n[exercise]\n{line}")).unwrap_err();
        assert!(error.contains(cause), "{line}: {error}");
    }
}
