use std::collections::BTreeMap;
use std::path::Path;

use clap::{Args, FromArgMatches};
use proptest::prelude::*;
use toml_writer::ToTomlValue;

use super::resolve::resolve_in;
use super::variables::Variables;
use super::*;
use crate::input::words::{join, printable};
use crate::testing::seeded;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/released");

/// Resolves these flags, variables and profile. `MAP` stands for the path of a user's map.
fn resolved(flags: &str, variables: &[(&str, &str)], profile: &str) -> Result<Options, String> {
    let map = format!("{RELEASED}/map-1.toml");
    let folder = tempfile::tempdir().unwrap();
    let config = folder.path().join("config.toml");
    std::fs::write(
        &config,
        format!("[profiles.default]\n{}", profile.replace("MAP", &map)),
    )
    .unwrap();

    let mut environment = BTreeMap::from([("KMB_CONFIG".to_owned(), config.display().to_string())]);
    for (name, value) in variables {
        environment.insert(name.to_string(), value.replace("MAP", &map));
    }
    let words = flags
        .split_whitespace()
        .map(|word| word.replace("MAP", &map));
    resolve_in(&Variables(environment), parse_flags(words), Sources::All)
        .map_err(|error| error.to_string())
}

fn parse_flags(words: impl IntoIterator<Item = String>) -> Flags {
    let command = Flags::augment_args(clap::Command::new("kmb").no_binary_name(true));
    Flags::from_arg_matches(&command.try_get_matches_from(words).unwrap()).unwrap()
}

/// As in `1=gc4k 2=?`, where `?` is a slave to identify.
fn describe(targets: &[Target]) -> String {
    let mut described = Vec::new();
    for target in targets {
        match target.model() {
            Some(model) => described.push(format!("{}={}", target.slave, model.id)),
            None => described.push(format!("{}=?", target.slave)),
        }
    }
    join(described, " ")
}

fn targets(flags: &str, variables: &[(&str, &str)], profile: &str) -> String {
    describe(&resolved(flags, variables, profile).unwrap().targets)
}

#[test]
fn slave_lists_take_ranges_models_and_maps() {
    let listed = |text| describe(&parse_slaves(text, Path::new(RELEASED)).unwrap());
    assert_eq!(listed("1,3,7-9"), "1=? 3=? 7=? 8=? 9=?");
    assert_eq!(listed("GC4K@1-2,hgm9510@7"), "1=gc4k 2=gc4k 7=hgm9500");
    assert_eq!(listed("gc4k@1,map-1.toml@3"), "1=gc4k 3=day-tank");
    for bad in ["", "256", "1,1", "9-7", "0-3", "x@1", "1,", "none.toml@1"] {
        assert!(parse_slaves(bad, Path::new(RELEASED)).is_err(), "{bad}");
    }
}

#[test]
fn a_profiles_model_belongs_to_its_slave() {
    let profile = "model = 'ats-245'\nslave = 2";
    assert_eq!(targets("", &[], profile), "2=ats-245");
    assert_eq!(targets("-a 1", &[], profile), "1=?");
    assert_eq!(
        targets("", &[("KMB_SLAVE", "1-3")], profile),
        "1=? 2=ats-245 3=?"
    );
    assert_eq!(targets("-a 1 --model gc4k", &[], profile), "1=gc4k");
}

#[test]
fn a_profile_without_a_slave_only_suggests_its_model_for_others() {
    let options = resolved("-a 1,7", &[], "model = 'hgm9500'").unwrap();
    assert_eq!(describe(&options.targets), "1=hgm9500 7=?");
    assert_eq!(
        options.targets[1].likely_model.as_ref().unwrap().id,
        "hgm9500"
    );
}

#[test]
fn a_model_in_a_slave_list_never_silently_replaces_a_map() {
    let both_flags = resolved("--map MAP -a gc4k@1", &[], "").err().unwrap();
    assert!(both_flags.contains("would not be used"), "{both_flags}");
    let both_variables = resolved("", &[("KMB_MAP", "MAP"), ("KMB_SLAVE", "gc4k@1")], "");
    assert!(both_variables.err().unwrap().contains("KMB_MAP"));

    assert_eq!(
        targets("", &[("KMB_MAP", "MAP")], "slave = 'gc4k@1'"),
        "1=day-tank"
    );
    assert_eq!(
        targets("--map MAP -a gc4k@1,2", &[], ""),
        "1=gc4k 2=day-tank"
    );

    let flag_wins = resolved("-a gc4k@1", &[("KMB_MAP", "MAP")], "").unwrap();
    assert_eq!(describe(&flag_wins.targets), "1=gc4k");
    assert!(flag_wins.notes[0].contains("KMB_MAP"));
}

#[test]
fn a_near_miss_of_a_safety_variable_refuses_writes() {
    let refusal = |flags, name, value| {
        let options = resolved(flags, &[(name, value)], "").unwrap();
        options
            .check_may_write()
            .err()
            .map(|error| error.to_string())
    };
    for name in [
        "KMB_READONLY",
        "kmb_read_only",
        "KMB_RAED_ONLY",
        "KMB_READ_ONLY_MODE",
    ] {
        assert!(
            refusal("", name, "1")
                .unwrap()
                .contains("spelt KMB_READ_ONLY"),
            "{name}"
        );
    }
    for name in ["KMB_DRY_RUN", "KMB_DRYRUN"] {
        assert!(
            refusal("", name, "yes").unwrap().contains("--dry-run"),
            "{name}"
        );
    }
    assert_eq!(refusal("--dry-run", "KMB_DRY_RUN", "1"), None);
    assert_eq!(refusal("", "KMB_READONLY", "0"), None);
    assert_eq!(refusal("", "KMB_MQTT_PASSWORD", "secret"), None);
}

#[test]
fn a_bad_value_is_blamed_on_its_source_unless_a_stronger_one_replaces_it() {
    let error = |flags, variables, profile| resolved(flags, variables, profile).err().unwrap();
    assert!(error("--baud 3", &[], "").starts_with("--baud: "));
    assert!(error("", &[("KMB_BAUD", "3")], "").starts_with("KMB_BAUD: "));
    assert!(error("", &[], "baud = 3").contains("config.toml, line 2: baud: "));
    let replaced = resolved("--baud 9600", &[("KMB_BAUD", "3")], "baud = 3").unwrap();
    assert_eq!(replaced.baud, Some(9600));
}

#[test]
fn a_released_profile_opens_whole() {
    let open = |profile: &str, sources| {
        let words = [
            format!("--config={RELEASED}/config-1.toml"),
            format!("--profile={profile}"),
        ];
        resolve_in(&Variables(BTreeMap::new()), parse_flags(words), sources).unwrap()
    };
    let site = open("site", Sources::All);
    assert_eq!(site.port.as_deref(), Some("sim"));
    assert_eq!(describe(&site.targets), "7=hgm9500");
    assert_eq!(site.baud, Some(19200));
    assert_eq!(open("site", Sources::Unnarrowed).baud, None);

    let bench = open("Bench", Sources::All);
    assert_eq!(describe(&bench.targets), "1=day-tank");
    assert_eq!(bench.first_line(None).to_string(), "38400 8E2");
    assert_eq!(bench.bus.patience.timeout.as_millis(), 300);
    assert_eq!(bench.bus.patience.retries, 5);
    assert_eq!(bench.bus.patience.gap.as_millis(), 5);
    assert_eq!(bench.bus.wait.as_secs(), 10);
    assert_eq!(bench.interval.as_secs(), 2);
    assert_eq!(bench.lang, crate::output::Lang::Zh);
    assert!(bench.bus.read_only);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_variable_and_a_profile_take_the_same_values(
        key in "(slave|baud|timeout|parity|read_only|lang|port)",
        text in "[-0-9.,@x a-z]{1,12}|[0-9]{1,4}(ms)?|\\PC{1,8}",
    ) {
        let text = printable(text.trim());
        prop_assume!(!text.is_empty());
        let variable = format!("KMB_{}", key.to_uppercase());
        let from_variable = resolved("", &[(&variable, &text)], "");
        let entry = format!("{key} = {}", text.to_toml_value());
        let from_profile = resolved("", &[], &entry);
        prop_assert_eq!(from_variable.is_ok(), from_profile.is_ok());
    }
}
