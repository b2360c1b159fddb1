//! Every shared option: its flag, its help, where else it may come from, and what it sets.

use super::audit_file::AuditFile;
use super::format::Format;
use super::given::Given;
use super::named_model::NamedModel;
use super::resolved::Options;
use super::targets::parse_slaves;
use crate::input::{Invalid, file_name, invalid, words};
use crate::link::Line;

type Setter = fn(&mut Options, &Given) -> Result<(), Invalid>;

pub struct Declaration {
    /// The flag without its dashes. The variable and the profile key are made from it.
    pub name: &'static str,
    pub short: Option<char>,
    /// What the help calls its value. `None` for a switch.
    pub value: Option<&'static str>,
    pub help: &'static str,
    pub heading: &'static str,
    pub has_variable: bool,
    pub has_profile_key: bool,
    /// `scan` takes it from a flag only, so that a profile can't narrow the search.
    pub narrows_scan: bool,
    pub set: Setter,
}

impl Declaration {
    pub fn key(&self) -> String {
        self.name.replace('-', "_")
    }

    pub fn variable(&self) -> String {
        format!("KMB_{}", self.key().to_uppercase())
    }
}

const CONNECTION: Declaration = Declaration {
    name: "",
    short: None,
    value: None,
    help: "",
    heading: "Connection options",
    has_variable: false,
    has_profile_key: false,
    narrows_scan: false,
    set: |_, _| Ok(()),
};
/// Which slave is meant, and how it is reached.
const SLAVE: Declaration = Declaration {
    has_variable: true,
    has_profile_key: true,
    narrows_scan: true,
    ..CONNECTION
};
const TIMING: Declaration = Declaration {
    heading: "Timing options",
    value: Some("TIME"),
    has_profile_key: true,
    ..CONNECTION
};
const OUTPUT: Declaration = Declaration {
    heading: "Output options",
    ..CONNECTION
};
const SAFETY: Declaration = Declaration {
    heading: "Safety options",
    ..CONNECTION
};

pub const TABLE: &[Declaration] = &[
    Declaration {
        name: "port",
        short: Some('p'),
        value: Some("PORT"),
        help: "Serial port, rtu+tcp://HOST:PORT, tcp://HOST[:502], dump:FILE or sim \
               [default: the only USB adapter]",
        has_variable: true,
        has_profile_key: true,
        set: |options, given| {
            options.port = Some(given.text());
            options.port_folder = given.folder.clone();
            Ok(())
        },
        ..CONNECTION
    },
    Declaration {
        name: "model",
        short: Some('m'),
        value: Some("MODEL"),
        help: "Controller model, from `kmb models` [default: identify it]",
        set: |options, given| {
            options.named_model = Some(NamedModel::built_in(&given.text())?);
            Ok(())
        },
        ..SLAVE
    },
    Declaration {
        name: "map",
        value: Some("FILE"),
        help: "Your own map, in place of a model",
        set: |options, given| {
            options.map = Some(given.path());
            Ok(())
        },
        ..SLAVE
    },
    Declaration {
        name: "slave",
        short: Some('a'),
        value: Some("SLAVE"),
        help: "Slave address; log, export, watch and events take lists such as 1,3,7-9 [default: 1]",
        set: |options, given| {
            options.targets = parse_slaves(&given.text(), &given.folder)?;
            options.has_slaves = true;
            Ok(())
        },
        ..SLAVE
    },
    Declaration {
        name: "baud",
        short: Some('b'),
        value: Some("BAUD"),
        help: "Baud rate [default: the model's, else 38400, then 9600]",
        set: |options, given| {
            options.baud = Some(Line::parse_baud(&given.text())?);
            Ok(())
        },
        ..SLAVE
    },
    Declaration {
        name: "parity",
        value: Some("PARITY"),
        help: "none, even or odd [default: none]",
        set: |options, given| {
            options.parity = Some(given.text().parse()?);
            Ok(())
        },
        ..SLAVE
    },
    Declaration {
        name: "stop-bits",
        value: Some("N"),
        help: "1 or 2 [default: 1]",
        set: |options, given| {
            options.stop_bits = Some(words::integer(&given.text(), 1, 2)?);
            Ok(())
        },
        ..SLAVE
    },
    Declaration {
        name: "echo",
        value: Some("WHEN"),
        help: "Whether the adapter hears itself: auto, on or off [default: auto]",
        has_profile_key: true,
        set: |options, given| {
            options.bus.echo = echo(&given.text())?;
            Ok(())
        },
        ..CONNECTION
    },
    // These two set nothing themselves. They say where the profile is.
    Declaration {
        name: "profile",
        value: Some("NAME"),
        help: "Take options from this profile",
        has_variable: true,
        ..CONNECTION
    },
    Declaration {
        name: "config",
        value: Some("FILE"),
        help: "The file of profiles [default: kmb/config.toml in your config folder]",
        has_variable: true,
        ..CONNECTION
    },
    Declaration {
        name: "timeout",
        help: "Time to a reply's first byte [default: 1s]",
        has_variable: true,
        narrows_scan: true,
        set: set_timeout,
        ..TIMING
    },
    Declaration {
        name: "retries",
        value: Some("N"),
        help: "Extra tries of a read; a write is sent once [default: 2]",
        set: |options, given| {
            options.bus.patience.retries = words::integer(&given.text(), 0, 100)?;
            Ok(())
        },
        ..TIMING
    },
    Declaration {
        name: "gap",
        help: "Silence before a request [default: 3.5 characters]",
        set: |options, given| {
            options.bus.patience.gap = words::duration(&given.text())?;
            Ok(())
        },
        ..TIMING
    },
    Declaration {
        name: "wait",
        help: "How long to wait for a busy port [default: 5s]",
        set: |options, given| {
            options.bus.wait = words::duration(&given.text())?;
            Ok(())
        },
        ..TIMING
    },
    Declaration {
        name: "interval",
        help: "Poll period; 0s is flat out [default: 1s]",
        set: |options, given| {
            options.interval = words::duration(&given.text())?;
            Ok(())
        },
        ..TIMING
    },
    Declaration {
        name: "format",
        value: Some("FORMAT"),
        help: "table, json or csv; for log: csv, jsonl or influx",
        set: |options, given| set_format(options, given.text().parse()?),
        ..OUTPUT
    },
    Declaration {
        name: "json",
        help: "Short for --format json",
        set: |options, _| set_format(options, Format::Json),
        ..OUTPUT
    },
    Declaration {
        name: "lang",
        value: Some("LANG"),
        help: "Labels in English (en) or as the manual has them (zh)",
        has_variable: true,
        has_profile_key: true,
        set: |options, given| {
            options.lang = given.text().parse()?;
            Ok(())
        },
        ..OUTPUT
    },
    Declaration {
        name: "trace",
        help: "Show every frame on stderr",
        set: |options, given| switch(&mut options.is_traced, given),
        ..OUTPUT
    },
    Declaration {
        name: "dry-run",
        help: "Show the frames, and write nothing",
        set: |options, given| switch(&mut options.is_dry_run, given),
        ..SAFETY
    },
    Declaration {
        name: "yes",
        help: "Don't ask before something is erased or restored",
        set: |options, given| switch(&mut options.skips_questions, given),
        ..SAFETY
    },
    Declaration {
        name: "force",
        help: "Write even if the controller contradicts --model",
        set: |options, given| switch(&mut options.is_forced, given),
        ..SAFETY
    },
    Declaration {
        name: "read-only",
        help: "Refuse every write",
        has_variable: true,
        has_profile_key: true,
        set: |options, given| switch(&mut options.bus.read_only, given),
        ..SAFETY
    },
    Declaration {
        name: "audit",
        value: Some("FILE"),
        help: "Append a line of JSON to this file for every write",
        has_variable: true,
        has_profile_key: true,
        set: |options, given| {
            file_name::check(&given.path())?;
            options.audit = Some(AuditFile::new(given.path()));
            Ok(())
        },
        ..SAFETY
    },
];

fn switch(is_on: &mut bool, given: &Given) -> Result<(), Invalid> {
    *is_on = words::boolean(&given.text())?;
    Ok(())
}

/// `None` leaves it to kmb to find out.
fn echo(text: &str) -> Result<Option<bool>, Invalid> {
    if let Ok(is_on) = words::boolean(text) {
        return Ok(Some(is_on));
    }
    let settings = [("auto", None), ("on", Some(true)), ("off", Some(false))];
    words::one_of("an echo setting", text, &settings)
}

fn set_timeout(options: &mut Options, given: &Given) -> Result<(), Invalid> {
    let timeout = words::duration(&given.text())?;
    if timeout.is_zero() {
        return Err(invalid!("no reply can come within 0s").advise("Give a time such as 300ms."));
    }
    options.timeout = Some(timeout);
    options.bus.patience.timeout = timeout;
    Ok(())
}

fn set_format(options: &mut Options, format: Format) -> Result<(), Invalid> {
    if options.format.is_some() {
        return Err(invalid!("--format is given too").advise("Give only one of the two."));
    }
    options.format = Some(format);
    Ok(())
}
