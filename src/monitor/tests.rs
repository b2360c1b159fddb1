use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::time::Instant;

use super::*;
use crate::link::Line;
use crate::modbus::Slave;
use crate::sim::Wire;
use crate::testing::{Rig, model};
use crate::value::State;

const SECOND: Duration = Duration::from_secs(1);

async fn poller(slaves: &str, polled: &[(u8, Option<&str>)]) -> (Poller, Arc<Mutex<Wire>>) {
    let Rig { bus, wire } = Rig::new(slaves).await;
    let target = |&(slave, id): &(u8, Option<&str>)| Target {
        slave: Slave(slave),
        model: id.map(model),
        lines: vec![Line::plain(38400), Line::plain(9600)],
    };
    (
        Poller::new(
            bus,
            polled.iter().map(target).collect(),
            vec!["battery".to_owned()],
            SECOND,
            false,
        ),
        wire,
    )
}

async fn cycles(poller: &mut Poller, count: usize) -> Vec<Cycle> {
    let mut cycles = Vec::new();
    for _ in 0..count {
        poller.rest().await;
        cycles.push(poller.poll().await);
    }
    cycles
}

fn notices(cycles: &[Cycle]) -> Vec<&str> {
    cycles
        .iter()
        .flat_map(|cycle| &cycle.notices)
        .map(String::as_str)
        .collect()
}

#[tokio::test(start_paused = true)]
async fn mixed_models_are_identified_and_the_grid_does_not_drift() {
    let start = Instant::now();
    let (mut poller, _) = poller("gc4k,hgm9500@7", &[(1, None), (7, None)]).await;
    let last = cycles(&mut poller, 500).await.pop().unwrap();
    assert_eq!(
        last.samples
            .iter()
            .map(|sample| sample.snapshot.as_ref().unwrap().model.id.as_str())
            .collect::<Vec<_>>(),
        ["gc4k", "hgm9500"]
    );
    poller.rest().await;
    assert!(start.elapsed().subsec_millis() < 5, "{:?}", start.elapsed());
}

#[tokio::test(start_paused = true)]
async fn dead_slaves_do_not_starve_the_living() {
    let polled: Vec<_> = (1..=6).map(|slave| (slave, Some("gc4k"))).collect();
    let (mut poller, _) = poller("gc4k", &polled).await;
    let start = Instant::now();
    assert_eq!(notices(&cycles(&mut poller, 1).await).len(), 5);
    assert!(start.elapsed() < 5 * SECOND, "{:?}", start.elapsed());
    let start = Instant::now();
    let later = cycles(&mut poller, 100).await;
    assert!(
        start.elapsed() < 110 * SECOND && notices(&later).is_empty(),
        "{:?}",
        start.elapsed()
    );
    assert!(later.iter().all(|cycle| {
        cycle
            .samples
            .iter()
            .map(Sample::is_up)
            .eq([true, false, false, false, false, false])
    }));
}

#[tokio::test(start_paused = true)]
async fn slaves_that_die_together_cost_one_wait() {
    let polled: Vec<_> = (1..=8).map(|slave| (slave, None)).collect();
    let (mut poller, wire) = poller("gc4k@1-8", &polled).await;
    cycles(&mut poller, 1).await;
    *wire.lock().unwrap() = Rig::wire_of("gc4k@8");
    poller.rest().await;
    let start = Instant::now();
    assert!(
        poller.poll().await.samples[7].is_up() && start.elapsed() < 5 * SECOND,
        "{:?}",
        start.elapsed()
    );
}

#[tokio::test(start_paused = true)]
async fn an_outage_is_unread_said_once_and_followed_by_a_new_identification() {
    let (mut poller, wire) = poller("gc4k", &[(1, Some("gc4k"))]).await;
    assert!(cycles(&mut poller, 2).await[1].samples[0].is_up());

    wire.lock()
        .unwrap()
        .controller()
        .spec
        .apply("no-reply=always")
        .unwrap();
    let down = cycles(&mut poller, 10).await;
    assert_eq!(notices(&down).len(), 1);
    assert!(down.iter().all(
        |cycle| cycle.samples[0].snapshot.as_ref().unwrap().readings[0].state == State::Unread
    ));

    wire.lock().unwrap().controller().spec.faults.clear();
    wire.lock()
        .unwrap()
        .controller()
        .spec
        .apply("product=AMF-10")
        .unwrap();
    let swapped = cycles(&mut poller, 5).await;
    assert!(
        matches!(notices(&swapped)[..], [only] if only.contains("is not the GC4K"))
            && swapped.iter().all(|cycle| !cycle.samples[0].is_up())
    );

    wire.lock()
        .unwrap()
        .controller()
        .spec
        .apply("product=GC4K")
        .unwrap();
    assert_eq!(
        notices(&cycles(&mut poller, 3).await),
        ["slave 1 is answering again"]
    );
}

#[tokio::test(start_paused = true)]
async fn a_controller_that_is_off_at_the_start_joins_later() {
    let (mut poller, wire) = poller("gcu-100+no-reply=always,gc4k", &[(1, None), (2, None)]).await;
    assert!(
        cycles(&mut poller, 20)
            .await
            .iter()
            .all(|cycle| cycle.samples[0].snapshot.is_none())
    );
    wire.lock().unwrap().controller().spec.faults.clear();
    assert!(cycles(&mut poller, 16).await[15].samples[0].is_up());
}

#[test]
fn a_log_file_keeps_whole_lines() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log.csv");
    std::fs::write(&path, "a,b\n1,2\n3,").unwrap();
    let mut file = LogFile::open(&path).unwrap();
    assert_eq!(
        (
            file.first_line().unwrap().as_str(),
            file.drop_partial_line().unwrap()
        ),
        ("a,b\n", 2)
    );
    file.append("5,6\n").unwrap();
    file.widen("a,b,c\n", 1).unwrap();
    file.append("7,8,9\n").unwrap();
    assert_eq!(
        std::fs::read_to_string(&path).unwrap(),
        "a,b,c\n1,2,\n5,6,\n7,8,9\n"
    );
}

#[test]
fn metrics_are_served_on_loopback_unless_a_host_is_given() {
    for (text, address) in [
        ("9502", "127.0.0.1:9502"),
        (":9502", "127.0.0.1:9502"),
        ("0.0.0.0:1", "0.0.0.0:1"),
    ] {
        assert_eq!(prometheus::address(text).unwrap().to_string(), address);
    }
}
