//! A replay against the simulated controller that it is a dump of.

use std::sync::{Arc, Mutex};

use tokio::time::Instant;

use crate::bus::{Bus, Options};
use crate::device::Device;
use crate::device::identify::{Evidence, identify};
use crate::dump::parse::parse;
use crate::dump::{Capture, Plan, Replay, render};
use crate::link::{Port, Priority};
use crate::map::{catalogue, select};
use crate::modbus::{Request, Slave};
use crate::testing::{Rig, model};

async fn evidence_on(bus: &mut Bus) -> Evidence {
    let (line, patience) = (bus.line(), bus.patience());
    identify(bus, Slave(1), &[line], None, patience)
        .await
        .unwrap()
}

/// Dumps a simulated slave, and checks that its replay is identified and read as it is.
async fn check(slaves: &str, id: &str) {
    let mut rig = Rig::new(slaves).await;
    let line = rig.bus.line();
    let start = Instant::now();
    let evidence = evidence_on(&mut rig.bus).await;
    let identified = Device::from_evidence(Slave(1), evidence.clone()).ok();
    let plan = Plan::of_maps(&evidence, None, identified.map(|device| device.model));
    let mut capture = Capture::new(&mut rig.bus, Slave(1), &plan);
    capture
        .find_device(&[line], Request::probe())
        .await
        .unwrap();
    capture.read(&|_| {}).await.unwrap();
    let dump = capture.finish(start).await.unwrap();
    assert_eq!(rig.writes(), [""; 0]);

    let dump = parse("f", &render(&dump, plan.model.as_deref())).unwrap();
    let replay = Arc::new(Mutex::new(Replay::new(Arc::new(dump), String::new())));
    let mut bus = Bus::new(Port::Simulated(replay.clone()), line, Options::default());
    bus.open(Priority::High).await.unwrap();
    assert_eq!(evidence_on(&mut bus).await.describe(), evidence.describe());

    let mut device = Device::named(Slave(1), model(id));
    let all = select::any_of(&device.model, &["all", "summary"]);
    let replayed = device.read(&mut bus, &all).await;
    assert!(
        replayed.failure.is_none(),
        "{slaves}: {:?}",
        replayed.failure
    );
    let settings: Vec<_> = device.model.settings().cloned().collect();
    for real in device.read(&mut rig.bus, &settings).await.readings {
        assert_eq!(replayed.get(&real.point.name).unwrap().raw, real.raw);
    }
    assert_eq!(replay.lock().unwrap().notes(), [""; 0], "{slaves}");
}

#[tokio::test(start_paused = true)]
async fn every_model_is_replayed_whole() {
    for id in catalogue::ids() {
        check(id, id).await;
    }
}

#[tokio::test(start_paused = true)]
async fn an_unknown_name_is_replayed_with_the_registers_that_identify_it() {
    for id in ["gc4k", "gcu-5k", "ats-plc", "amf-10"] {
        check(&format!("{id}+product=XYZ"), id).await;
    }
}
