use std::path::Path;

use clap::{CommandFactory, Parser};
use proptest::prelude::*;

use super::args::{Cli, Shared, with_safe_minus};
use super::{commands, options, profile};
use crate::input::{document, encoding, words};
use crate::testing::seeded;

#[test]
fn the_generated_files_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("completions");
    for (name, text) in commands::generated().unwrap() {
        if std::env::var_os("UPDATE_COMPLETIONS").is_some() {
            std::fs::write(folder.join(name), &text).unwrap();
        }
        let stored = std::fs::read_to_string(folder.join(name))
            .unwrap()
            .replace("\r\n", "\n");
        assert!(
            stored == text,
            "completions/{name} is stale. Run UPDATE_COMPLETIONS=1 cargo test"
        );
        let completes = ["gcu-3000", "manual", "j1939", "kmb points --names"];
        assert!(
            name == "kmb.1" || completes.iter().all(|word| text.contains(word)),
            "{name}"
        );
    }
}

/// The command of each example, as a shell would split it.
fn examples(help: &str) -> Vec<Vec<&str>> {
    let commands = help
        .lines()
        .filter_map(|line| {
            line.strip_prefix("  ")?
                .split("  ")
                .next()?
                .split_once("kmb ")
        })
        .filter(|(before, _)| !before.contains('`'));
    let commands = commands.filter_map(|(_, command)| command.split([')', '|', '<', '>']).next());
    commands
        .map(|command| {
            ["kmb"]
                .into_iter()
                .chain(command.split_whitespace())
                .collect()
        })
        .collect()
}

#[test]
fn every_help_has_examples_that_parse_and_its_own_options_first() {
    let mut root = Cli::command();
    root.build();
    let mut pending = vec![root];
    while let Some(mut command) = pending.pop() {
        let examples = words::join(command.get_after_help(), "");
        let help = command.render_help().to_string();
        assert!(
            examples.lines().all(|line| line.chars().count() <= 80),
            "{help}"
        );
        assert!(
            help.find("\nOptions:") < help.find("\nConnection options:"),
            "{help}"
        );
        assert!(!self::examples(&examples).is_empty(), "{help}");
        for example in self::examples(&examples) {
            assert!(
                Cli::try_parse_from(with_safe_minus(example.iter().map(Into::into))).is_ok(),
                "{example:?}"
            );
        }
        pending.extend(
            command
                .get_subcommands()
                .filter(|command| command.get_name() != "help")
                .cloned(),
        );
    }
}

#[test]
fn slave_lists_take_ranges_and_models() {
    let listed = |text| {
        words::join(
            options::slaves(text).unwrap().iter().map(|(slave, model)| {
                format!(
                    "{slave}{}",
                    words::join(model.iter().map(|model| &model.id), "")
                )
            }),
            " ",
        )
    };
    assert_eq!(listed("1,3,7-9"), "1 3 7 8 9");
    assert_eq!(listed("GC4K@1-2,hgm9510@7"), "1gc4k 2gc4k 7hgm9500");
    for bad in ["", "256", "1,1", "9-7", "0-3", "x@1", "1,"] {
        assert!(options::slaves(bad).is_err(), "{bad}");
    }
}

fn from_profile(
    root: &document::Node,
    name: Option<&str>,
    ignores_narrowing: bool,
) -> Result<Shared, crate::input::FileError> {
    let mut layers = options::Layers::new(
        Shared {
            profile: name.map(str::to_owned),
            ..Shared::default()
        },
        ignores_narrowing,
    );
    profile::apply_document(root, Path::new(""), &mut layers).map(|()| layers.options)
}

#[test]
fn a_released_profile_opens_whole() {
    let root = document::parse(
        "config.toml",
        include_str!("../../tests/data/released/config-1.toml").to_owned(),
    )
    .unwrap();
    let site = from_profile(&root, None, false).unwrap();
    assert_eq!(
        (
            site.port.as_deref(),
            site.model.as_deref(),
            site.slave.as_deref(),
            site.baud
        ),
        (Some("sim"), Some("hgm9500"), Some("7"), Some(19200))
    );
    let bench = from_profile(&root, Some("Bench"), false).unwrap();
    assert!(
        bench.read_only
            && bench.map.is_some()
            && bench.stop_bits == Some(2)
            && bench.retries == Some(5)
    );
    assert_eq!(from_profile(&root, None, true).unwrap().baud, None);
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_option_or_profile_panics(key in "(slave|baud|timeout|gap|parity|echo|read_only|lang|port)", text in "[-0-9.,@x a-z]{0,12}|\\PC{0,8}") {
        let direct = options::Layers::new(Shared::default(), false).fill(&key, &text).is_ok();
        if let Ok(root) = document::parse("f", format!("[profiles.default]\n{key} = {}", toml::Value::from(text.as_str()))) {
            let from_file = from_profile(&root, None, false).is_ok();
            prop_assert!(direct == from_file || text != words::printable(text.trim()));
        }
        let broker = crate::monitor::mqtt::Broker::parse(&format!("mqtt://{text}"));
        prop_assert!(broker.iter().all(|broker| !broker.prefix.contains('#')));
    }

    #[test]
    fn no_bytes_panic_as_a_file(bytes in proptest::collection::vec(prop_oneof![Just(0xFF), Just(0xFE), Just(b'#'), Just(b'"'), Just(b'\n'), any::<u8>()], 0..40)) {
        if let Ok(text) = encoding::decode("f", &bytes) {
            prop_assert!(!text.contains('\r'));
            prop_assert!(document::parse("f", text).err().is_none_or(|error| error.line.is_some()));
        }
    }

    #[test]
    fn no_simulator_list_panics(text in "(gc4k|amf-10|@|[0-9]{1,3}|-|,|\\+|=|%|slow|hr|mode|mixed|missing|é){0,8}") {
        let line = |_: &_| crate::link::Line::plain(9600);
        let specs = crate::sim::Spec::parse_list(&text, &crate::testing::model("gc4k"), crate::modbus::Slave(1), line).unwrap_or_default();
        prop_assert!(specs.iter().all(|spec| spec.slave.0 > 0));
    }
}
