//! `read`, `alarms`, `status`, `info`, `clock`, and the records of `log` and `export`.

use std::collections::BTreeMap;

use serde::Serialize;

use super::document::ErrorObject;
use super::scalar::Scalar;
use crate::device::identify::Evidence;
use crate::device::{Identity, Snapshot};
use crate::input::Explain;
use crate::link::Origin;
use crate::map::{Level, Point, Reading};
use crate::modbus::{Slave, Span};
use crate::monitor::Sample;
use crate::output::exit::Exit;
use crate::output::lang::Lang;
use crate::output::time::timestamp;

/// What a point is called and where it is. Both `read` and `points` begin with it.
#[derive(Serialize)]
pub struct Heading<'a> {
    name: &'a str,
    label: &'a str,
    /// Null, as `address` and `bit` are, for a point that is worked out from others.
    table: Option<&'static str>,
    address: Option<u16>,
    bit: Option<u8>,
}

impl<'a> Heading<'a> {
    pub fn of(point: &'a Point, lang: Lang) -> Self {
        Self {
            name: &point.name,
            label: lang.label(point),
            table: point.address().map(|span| span.table().name()),
            address: point.address().map(Span::first),
            bit: point.bit(),
        }
    }
}

#[derive(Serialize)]
pub struct ReadingObject<'a> {
    #[serde(flatten)]
    heading: Heading<'a>,
    raw: &'a [u16],
    value: Option<Scalar<'a>>,
    unit: Option<&'a str>,
    state: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unverified: Option<&'a str>,
}

impl<'a> ReadingObject<'a> {
    pub fn of(reading: &'a Reading, lang: Lang) -> Self {
        Self {
            heading: Heading::of(&reading.point, lang),
            raw: &reading.raw,
            value: reading.value().map(Scalar),
            unit: reading.unit(),
            state: reading.state.name(),
            level: reading.point.level.map(Level::name),
            unverified: reading.doubt(),
        }
    }

    pub fn list(readings: impl IntoIterator<Item = &'a Reading>, lang: Lang) -> Vec<Self> {
        let mut objects = Vec::new();
        for reading in readings {
            objects.push(Self::of(reading, lang));
        }
        objects
    }
}

/// `read` and `alarms`.
#[derive(Serialize)]
pub struct ReadObject<'a> {
    /// Null only in a record of a slave that was never identified.
    model: Option<&'a str>,
    slave: Slave,
    time: String,
    points: Vec<ReadingObject<'a>>,
}

impl<'a> ReadObject<'a> {
    pub fn of(
        snapshot: &'a Snapshot,
        readings: impl IntoIterator<Item = &'a Reading>,
        lang: Lang,
    ) -> Self {
        Self {
            model: Some(&snapshot.model.id),
            slave: snapshot.slave,
            time: timestamp(&snapshot.time.zoned()),
            points: ReadingObject::list(readings, lang),
        }
    }
}

#[derive(Serialize)]
pub struct StatusObject<'a> {
    #[serde(flatten)]
    pub read: ReadObject<'a>,
    pub identity: Option<IdentityObject<'a>>,
    pub alarms: Vec<ReadingObject<'a>>,
}

/// A line of a JSON Lines log, or an MQTT state message.
#[derive(Serialize)]
pub struct SampleObject<'a> {
    #[serde(flatten)]
    read: ReadObject<'a>,
    #[serde(flatten)]
    origin: Origin,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<ErrorObject>,
    /// Only in a log of the group `report`, as `firmware` is.
    #[serde(skip_serializing_if = "Option::is_none")]
    serial_number: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    firmware: Option<&'a str>,
}

impl<'a> SampleObject<'a> {
    pub fn add_identity(&mut self, identity: &'a Identity) {
        self.serial_number = identity.serial_number.as_deref();
        self.firmware = identity.firmware.as_deref();
    }

    pub fn of(sample: &'a Sample, lang: Lang, origin: Origin) -> Self {
        let read = match &sample.snapshot {
            Some(snapshot) => ReadObject::of(snapshot, snapshot.shown(), lang),
            None => ReadObject {
                model: None,
                slave: sample.slave,
                time: timestamp(&sample.time),
                points: Vec::new(),
            },
        };
        Self {
            read,
            origin,
            error: error_of(sample),
            serial_number: None,
            firmware: None,
        }
    }
}

/// An MQTT state message with `--mqtt-payload compact`.
#[derive(Serialize)]
pub struct CompactSampleObject<'a> {
    model: Option<&'a str>,
    slave: Slave,
    time: String,
    /// By the point's name. Null unless its state is `ok`.
    values: BTreeMap<&'a str, Option<Scalar<'a>>>,
    #[serde(flatten)]
    origin: Origin,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<ErrorObject>,
}

impl<'a> CompactSampleObject<'a> {
    pub fn of(sample: &'a Sample, origin: Origin) -> Self {
        let mut model = None;
        let mut values = BTreeMap::new();
        if let Some(snapshot) = &sample.snapshot {
            model = Some(snapshot.model.id.as_str());
            for reading in snapshot.shown() {
                values.insert(reading.point.name.as_str(), reading.value().map(Scalar));
            }
        }
        Self {
            model,
            slave: sample.slave,
            time: timestamp(&sample.time),
            values,
            origin,
            error: error_of(sample),
        }
    }
}

fn error_of(sample: &Sample) -> Option<ErrorObject> {
    let trouble = sample.trouble.as_ref()?;
    Some(ErrorObject {
        code: Exit::of_device(trouble) as u8,
        message: trouble.problem().cause,
    })
}

/// A function 17 reply.
#[derive(Serialize)]
pub struct IdentityObject<'a> {
    manufacturer: Option<&'a str>,
    product: Option<&'a str>,
    serial_number: Option<&'a str>,
    firmware: Option<&'a str>,
    module_serial_number: Option<&'a str>,
    module_firmware: Option<&'a str>,
    device_type: u16,
    device_number: u16,
    /// The reply's run indicator, which says nothing about the engine.
    running: Option<bool>,
}

impl<'a> IdentityObject<'a> {
    pub fn of(identity: &'a Identity) -> Self {
        Self {
            manufacturer: identity.manufacturer.as_deref(),
            product: identity.product.as_deref(),
            serial_number: identity.serial_number.as_deref(),
            firmware: identity.firmware.as_deref(),
            module_serial_number: identity.module_serial_number.as_deref(),
            module_firmware: identity.module_firmware.as_deref(),
            device_type: identity.device_type,
            device_number: identity.device_number,
            running: identity.running,
        }
    }
}

/// What a device is, in `info` and `scan`.
#[derive(Serialize)]
pub struct DeviceFields<'a> {
    /// Null unless exactly one model fits.
    model: Option<&'a str>,
    /// The models that fit, where there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    candidates: Vec<&'a str>,
    #[serde(flatten)]
    identity: IdentityFields<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum IdentityFields<'a> {
    Whole(IdentityObject<'a>),
    /// For a device that gave no function 17 reply that kmb can read.
    Partial {
        product: Option<&'a str>,
        serial_number: Option<&'a str>,
        firmware: Option<&'a str>,
    },
}

impl<'a> DeviceFields<'a> {
    /// `firmware` is a version that was read from a register.
    pub fn of(evidence: Option<&'a Evidence>, firmware: Option<&'a str>) -> Self {
        let mut fields = Self {
            model: None,
            candidates: Vec::new(),
            identity: IdentityFields::Partial {
                product: evidence.and_then(|evidence| evidence.foreign.as_deref()),
                serial_number: None,
                firmware,
            },
        };
        let Some(evidence) = evidence else {
            return fields;
        };
        match &evidence.candidates[..] {
            [only] => fields.model = Some(&only.id),
            several => fields.candidates = several.iter().map(|model| model.id.as_str()).collect(),
        }
        if let Some(identity) = &evidence.identity {
            fields.identity = IdentityFields::Whole(IdentityObject::of(identity));
        }
        fields
    }
}

#[derive(Serialize)]
pub struct InfoObject<'a> {
    pub slave: Slave,
    /// Null behind a gateway.
    pub baud: Option<u32>,
    #[serde(flatten)]
    pub device: DeviceFields<'a>,
    pub points: Vec<ReadingObject<'a>>,
}

#[derive(Serialize)]
pub struct ClockObject<'a> {
    /// Only for `clock sync`, as are `frames` and `old`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dry_run: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frames: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub old: Option<String>,
    pub model: &'a str,
    pub slave: Slave,
    /// The computer's time.
    pub time: String,
    /// The computer's. Null if it was not found.
    pub time_zone: Option<String>,
    pub clock: String,
    pub drift_seconds: Option<i64>,
    pub points: Vec<ReadingObject<'a>>,
}
