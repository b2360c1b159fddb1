//! Every pair of Kutai models, where the real one gives no product name.

use std::sync::{Arc, Mutex};

use tokio::time::Instant;

use crate::bus::{Bus, Options};
use crate::device::{Device, DeviceError, Plan, Step};
use crate::link::{Line, Peer, Port, Priority};
use crate::map::{Mode, Model, Point, Scope, catalogue};
use crate::modbus::{Image, Request, Slave, Table, frame};
use crate::sim::{Spec, Wire};
use crate::testing::model;
use crate::value::Value;

/// What a device does with a read of an address that its manual does not list.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Unlisted {
    Exception,
    Silence,
    Zeros,
}

/// The simulator, but silent on a read that it has no addresses for.
struct SilentOnUnlisted {
    wire: Arc<Mutex<Wire>>,
    model: Arc<Model>,
}

impl Peer for SilentOnUnlisted {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant) {
        if let Request::Read(span) = Request::parse(frame::pdu(bytes)) {
            let is_listed = |address| self.model.listed.contains(&(span.table(), address));
            if !span.addresses().all(is_listed) {
                return;
            }
        }
        self.wire.lock().unwrap().hear(bytes, line, now);
    }

    fn next_output(&self) -> Option<Instant> {
        self.wire.lock().unwrap().next_output()
    }

    fn take_output(&mut self, now: Instant) -> Vec<u8> {
        self.wire.lock().unwrap().take_output(now)
    }
}

struct Nameless {
    bus: Bus,
    wire: Arc<Mutex<Wire>>,
}

impl Nameless {
    async fn new(real: &Arc<Model>, options: &str, unlisted: Unlisted) -> Self {
        let mut simulated = Model::clone(real);
        if unlisted == Unlisted::Zeros {
            for table in Table::ALL {
                simulated
                    .listed
                    .extend((0..300).map(|address| (table, address)));
            }
        }
        let line = Line::plain(38400);
        let text = format!("+product=*****{options}");
        let specs = Spec::parse_list(
            &text,
            std::path::Path::new(""),
            &Arc::new(simulated),
            Slave(1),
            |_| line,
        )
        .unwrap();
        let wire = Arc::new(Mutex::new(Wire::new(specs).unwrap()));
        let port = match unlisted {
            Unlisted::Silence => Port::Simulated(Arc::new(Mutex::new(SilentOnUnlisted {
                wire: wire.clone(),
                model: real.clone(),
            }))),
            _ => Port::Simulated(wire.clone()),
        };
        let mut bus = Bus::new(port, line, Options::default());
        bus.open(Priority::High).await.unwrap();
        Self { bus, wire }
    }

    /// The device under that model, unless it is refused.
    async fn authorized_as(&mut self, named: &Arc<Model>) -> Option<Device> {
        let mut device = Device::named(Slave(1), named.clone());
        match device
            .authorize(&mut self.bus, Scope::Settings, false)
            .await
        {
            Ok(()) => Some(device),
            Err(DeviceError::Refused(_)) => None,
            Err(error) => panic!("as {}: {error}", named.id),
        }
    }

    async fn set_mode(&mut self, device: &mut Device, mode: Mode) -> Result<(), DeviceError> {
        let mut plan = device.plan_mode(&mut self.bus, mode).await?;
        device.execute(&mut self.bus, &mut plan).await
    }

    fn requests(&self) -> Vec<Request> {
        let wire = self.wire.lock().unwrap();
        wire.heard.iter().map(|heard| heard.1.clone()).collect()
    }

    fn writes(&self) -> Vec<Request> {
        self.requests()
            .into_iter()
            .filter(Request::writes)
            .collect()
    }
}

/// The modes that coils 1 to 5 select, as the manuals list them.
fn mode_coil(id: &str, mode: Mode) -> Option<u16> {
    let coils = match id {
        "ats-plc" => "- auto off manual test",
        "ats-332" | "ats-342" => "auto off",
        "gcu-5k" => "auto off start",
        "amf-10" | "amf-11" => "auto off manual test",
        "gc4k" | "gc4k-e" | "gcu-100" | "gcu-3000" => "auto off manual",
        _ => "auto off test",
    };
    let index = coils.split(' ').position(|name| name == mode.name())?;
    Some(index as u16 + 1)
}

/// A frame that sets one point, for each setting and key of a model.
fn every_write(model: &Model) -> Vec<(Arc<Point>, Request)> {
    let mut writes = Vec::new();
    for point in model.points.iter().filter(|point| point.access.can_write()) {
        let least = point.limits.range.map(|(least, _)| Value::Number(least));
        let first_code = point.format.codes.first().map(|code| code.1.clone());
        let value = least.or(first_code).unwrap_or(Value::Bool(true));
        let Ok(encoded) = point.format.encode(&value) else {
            continue;
        };
        let request = match point.span.table() {
            Table::Do => Request::WriteCoil(point.span.first(), true),
            _ => Request::WriteMany(point.span, encoded.words().to_vec()),
        };
        writes.push((point.clone(), request));
    }
    writes
}

fn is_allowed(device: &Device, request: &Request) -> bool {
    let plan = Plan {
        scope: Scope::Settings,
        steps: vec![Step::new(vec![request.clone()], Vec::new())],
        unchanged: Vec::new(),
        obstacles: Vec::new(),
    };
    device.prove(&plan).is_ok()
}

/// Whether the real controller takes the frame for the same value of the same point.
fn does_what_was_meant(real: &Model, point: &Arc<Point>, request: &Request) -> bool {
    let (span, words) = request.written().unwrap();
    let mut image = Image::default();
    image.put(span, &words);
    let Some(own) = real.point(&point.name) else {
        return false;
    };
    let (meant, taken) = (point.read(&image), own.read(&image));
    taken.state == meant.state && taken.unit() == meant.unit()
}

/// Tries every mode, setting and key of every wrong model. Gives the number of pairs tried.
async fn assert_no_harm(real: &Arc<Model>, mode: Mode, options: &str, unlisted: Unlisted) -> usize {
    let options = format!("+mode={mode}{options}");
    let mut slave = Nameless::new(real, &options, unlisted).await;
    let settled = real.for_device_number(1);
    let mut pairs = 0;
    for named in catalogue::named_by_product().filter(|named| named.id != real.id) {
        pairs += 1;
        let case = format!("{}{options} ({unlisted:?}) as {}", real.id, named.id);
        let Some(mut device) = slave.authorized_as(&named).await else {
            assert_eq!(slave.writes(), [], "{case}");
            continue;
        };
        for (point, request) in every_write(&device.model) {
            let is_harmless = does_what_was_meant(&settled, &point, &request);
            assert!(
                is_harmless || !is_allowed(&device, &request),
                "{case}: {}",
                point.name
            );
        }
        let mut present = mode;
        for wanted in named.settable_modes() {
            let before = slave.writes().len();
            let result = slave.set_mode(&mut device, wanted).await;
            let sent = slave.writes().split_off(before);
            if result.is_ok() && present != wanted {
                let coil = mode_coil(&real.id, wanted).expect(&case);
                assert_eq!(sent, [Request::WriteCoil(coil, true)], "{case}");
                present = wanted;
            } else {
                assert_eq!(sent, [], "{case}");
            }
        }
        slave = Nameless::new(real, &options, unlisted).await;
    }
    pairs
}

async fn assert_no_harm_in(mode: Mode, unlisted: Unlisted) -> usize {
    let mut pairs = 0;
    for real in catalogue::named_by_product() {
        if real.modes.contains_key(&mode) {
            pairs += assert_no_harm(&real, mode, "", unlisted).await;
        }
    }
    pairs
}

#[tokio::test(start_paused = true)]
async fn no_wrong_pair_does_harm_in_auto() {
    assert_eq!(
        assert_no_harm_in(Mode::Auto, Unlisted::Exception).await,
        342
    );
}

#[tokio::test(start_paused = true)]
async fn no_wrong_pair_does_harm_in_off() {
    assert_eq!(assert_no_harm_in(Mode::Off, Unlisted::Exception).await, 342);
}

#[tokio::test(start_paused = true)]
async fn no_wrong_pair_does_harm_in_the_other_modes() {
    for (mode, models) in [(Mode::Manual, 7), (Mode::Test, 12), (Mode::Start, 1)] {
        assert_eq!(
            assert_no_harm_in(mode, Unlisted::Exception).await,
            models * 18
        );
    }
}

#[tokio::test(start_paused = true)]
async fn no_wrong_pair_does_harm_where_unlisted_addresses_bring_silence() {
    assert_eq!(assert_no_harm_in(Mode::Auto, Unlisted::Silence).await, 342);
}

#[tokio::test(start_paused = true)]
async fn no_wrong_pair_does_harm_where_unlisted_addresses_bring_zeros() {
    assert_eq!(assert_no_harm_in(Mode::Off, Unlisted::Zeros).await, 342);
}

/// Two settings out of range, and this in the address register.
fn neglected(model: &Model, address: u16) -> String {
    let mut options = String::new();
    let ranged = model
        .restorable()
        .filter(|point| point.limits.range.is_some());
    for point in ranged.filter(|point| point.bit().is_none()).take(2) {
        options += &format!("+hr{}=60000", point.span.first());
    }
    if let Some(point) = model.point("modbus.address") {
        options += &format!("+hr{}={address}", point.span.first());
    }
    options
}

#[tokio::test(start_paused = true)]
async fn no_wrong_pair_does_harm_on_a_neglected_controller() {
    for real in catalogue::named_by_product() {
        assert_no_harm(&real, Mode::Off, &neglected(&real, 0), Unlisted::Zeros).await;
    }
}

/// Zero in every holding register but the mode's.
fn blank(model: &Model) -> String {
    let mode = model.mode_point().unwrap().span;
    let mut options = String::new();
    for &(table, address) in &model.listed {
        if table == Table::Hr && (table, address) != (mode.table(), mode.first()) {
            options += &format!("+hr{address}=0");
        }
    }
    options
}

#[tokio::test(start_paused = true)]
async fn no_wrong_pair_does_harm_where_the_settings_read_as_zeros() {
    for real in catalogue::named_by_product() {
        assert_no_harm(&real, Mode::Auto, &blank(&real), Unlisted::Zeros).await;
    }
}

#[tokio::test(start_paused = true)]
async fn settings_that_read_as_zeros_do_not_keep_the_right_model_from_stopping() {
    for real in catalogue::named_by_product() {
        for unlisted in [Unlisted::Exception, Unlisted::Zeros] {
            let case = format!("{} ({unlisted:?})", real.id);
            let options = format!("+mode=auto{}", blank(&real));
            let mut slave = Nameless::new(&real, &options, unlisted).await;
            let mut device = slave.authorized_as(&real).await.expect(&case);
            slave.set_mode(&mut device, Mode::Off).await.expect(&case);
            let coil = mode_coil(&real.id, Mode::Off).unwrap();
            assert_eq!(slave.writes(), [Request::WriteCoil(coil, true)], "{case}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn every_mode_of_every_model_is_set_when_it_is_named_rightly() {
    for real in catalogue::named_by_product() {
        for (options, unlisted) in [
            (String::new(), Unlisted::Exception),
            (neglected(&real, 0), Unlisted::Silence),
            (neglected(&real, 17), Unlisted::Zeros),
        ] {
            let case = format!("{}{options} ({unlisted:?})", real.id);
            let mut slave = Nameless::new(&real, &format!("+mode=off{options}"), unlisted).await;
            let mut expected = Vec::new();
            for mode in real.settable_modes() {
                let mut device = slave.authorized_as(&real).await.expect(&case);
                slave.set_mode(&mut device, mode).await.expect(&case);
                // The second finds it in that mode already.
                slave.set_mode(&mut device, mode).await.expect(&case);
                expected.push(Request::WriteCoil(mode_coil(&real.id, mode).unwrap(), true));
            }
            assert_eq!(slave.writes(), expected, "{case}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_rightly_named_model_is_refused_only_what_its_twin_takes_otherwise() {
    for unlisted in [Unlisted::Exception, Unlisted::Silence, Unlisted::Zeros] {
        let mut refused = Vec::new();
        for real in catalogue::named_by_product() {
            let mut slave = Nameless::new(&real, "", unlisted).await;
            let device = slave.authorized_as(&real).await.expect(&real.id);
            for (point, request) in every_write(&device.model) {
                if !is_allowed(&device, &request) {
                    refused.push(format!("{} {}", real.id, point.location()));
                }
            }
        }
        // Only these four registers tell the two apart, and their ranges overlap.
        let twins = "ats-332 hr 3, ats-332 hr 4, ats-332 hr 5, ats-332 hr 6, \
                     ats-342 hr 3, ats-342 hr 4, ats-342 hr 5, ats-342 hr 6";
        assert_eq!(refused.join(", "), twins, "{unlisted:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn probing_takes_few_requests_and_little_silence() {
    for real in catalogue::named_by_product() {
        for (unlisted, seconds) in [(Unlisted::Exception, 0.5), (Unlisted::Silence, 3.0)] {
            let mut slave = Nameless::new(&real, "", unlisted).await;
            let start = Instant::now();
            slave.authorized_as(&real).await.unwrap();
            let (requests, took) = (slave.requests().len(), start.elapsed().as_secs_f64());
            assert!(
                requests <= 20 && took < seconds,
                "{}: {requests}, {took} s",
                real.id
            );
        }
    }
}

#[tokio::test(start_paused = true)]
async fn lost_replies_do_not_make_a_model_pass_for_its_shorter_twin() {
    // The eighth piece is hr 55, which the AMF-11 has and the AMF-10 lacks.
    let faults = "+no-reply=9+no-reply=10";
    let mut slave = Nameless::new(&model("amf-11"), faults, Unlisted::Exception).await;
    let device = slave.authorized_as(&model("amf-10")).await.unwrap();
    assert_eq!(slave.requests()[9].to_string(), "read hr 55");
    // That is "input 1 action" on the AMF-10, and the switch type on the AMF-11.
    assert!(!is_allowed(&device, &Request::WriteRegister(45, 1)));
    assert!(is_allowed(&device, &Request::WriteCoil(2, true)));
}
