//! The options that `--port dump:FILE` implies.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::given::Given;
use super::resolved::Options;
use super::targets::Target;
use crate::dump;
use crate::link::Address;

/// Opens the dump, and takes its slave and line settings. Only a source as strong as the port's
/// overrides those: a profile describes its own port, and not a dump that a flag names.
pub fn adopt_dump(options: &mut Options, given: &BTreeMap<&'static str, Given>) {
    let Some(port) = given.get("port") else {
        return;
    };
    let Ok(Address::Dump(path)) = port.text().parse() else {
        return;
    };
    let opened = dump::open(&port.folder.join(path)).map(Arc::new);
    options.replay = Some(opened.clone());
    // A command that needs no port must not fail for it.
    let Ok(dump) = opened else {
        return;
    };
    let is_open = |name: &str| match given.get(name) {
        Some(option) => option.source > port.source,
        None => true,
    };
    if is_open("slave") {
        options.targets = vec![Target::unknown(dump.slave)];
    }
    if let Some(line) = dump.line {
        if is_open("baud") {
            options.baud = Some(line.baud);
        }
        if is_open("parity") {
            options.parity = Some(line.parity);
        }
        if is_open("stop-bits") {
            options.stop_bits = Some(line.stop_bits);
        }
    }
    if is_open("timeout") {
        options.bus.patience.timeout = dump.replay_timeout();
    }
}
