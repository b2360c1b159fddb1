//! The poll schedule, on the paused clock.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::time::Instant;

use super::{Cycle, Poller, Sample, Target};
use crate::link::Line;
use crate::modbus::Slave;
use crate::sim::Wire;
use crate::testing::{Rig, model};
use crate::value::State;

const SECOND: Duration = Duration::from_secs(1);

/// A poller of the battery once a second, and the simulated line that it polls.
struct Site {
    poller: Poller,
    wire: Arc<Mutex<Wire>>,
}

impl Site {
    async fn new(slaves: &str, polled: impl IntoIterator<Item = u8>, id: Option<&str>) -> Self {
        let Rig { bus, wire } = Rig::new(slaves).await;
        let mut targets = Vec::new();
        for slave in polled {
            targets.push(Target {
                slave: Slave(slave),
                model: id.map(model),
                lines: vec![Line::plain(38400), Line::plain(9600)],
                is_forced: false,
            });
        }
        let poller = Poller::new(bus, targets, vec!["battery".to_owned()], SECOND, false);
        Self { poller, wire }
    }

    async fn cycles(&mut self, count: usize) -> Vec<Cycle> {
        let mut cycles = Vec::new();
        for _ in 0..count {
            self.poller.rest().await;
            cycles.push(self.poller.poll().await);
        }
        cycles
    }

    /// Gives the first simulated slave a fault or an option.
    fn apply(&self, option: &str) {
        let mut wire = self.wire.lock().unwrap();
        wire.controller().spec.apply(option).unwrap();
    }

    fn clear_faults(&self) {
        self.wire.lock().unwrap().controller().spec.faults.clear();
    }
}

fn notices(cycles: &[Cycle]) -> Vec<String> {
    cycles
        .iter()
        .flat_map(|cycle| cycle.notices.clone())
        .collect()
}

fn are_up(cycle: &Cycle) -> Vec<bool> {
    cycle.samples.iter().map(Sample::is_up).collect()
}

#[tokio::test(start_paused = true)]
async fn mixed_models_are_identified_and_the_grid_does_not_drift() {
    let start = Instant::now();
    let mut site = Site::new("gc4k,hgm9500@7", [1, 7], None).await;
    let last = site.cycles(500).await.pop().unwrap();
    let model_of = |index: usize| {
        last.samples[index]
            .snapshot
            .as_ref()
            .unwrap()
            .model
            .id
            .clone()
    };
    assert_eq!([model_of(0), model_of(1)], ["gc4k", "hgm9500"]);
    assert_eq!(are_up(&last), [true, true]);
    site.poller.rest().await;
    assert!(start.elapsed().subsec_millis() < 5, "{:?}", start.elapsed());
}

#[tokio::test(start_paused = true)]
async fn dead_slaves_do_not_starve_the_living() {
    let mut site = Site::new("gc4k", 1..=6, Some("gc4k")).await;
    let start = Instant::now();
    assert_eq!(notices(&site.cycles(1).await).len(), 5);
    assert!(start.elapsed() < 5 * SECOND, "{:?}", start.elapsed());

    let start = Instant::now();
    let later = site.cycles(100).await;
    assert!(start.elapsed() < 110 * SECOND, "{:?}", start.elapsed());
    assert!(notices(&later).is_empty());
    for cycle in &later {
        assert_eq!(are_up(cycle), [true, false, false, false, false, false]);
    }
}

#[tokio::test(start_paused = true)]
async fn slaves_that_die_together_cost_one_wait() {
    let mut site = Site::new("gc4k@1-8", 1..=8, None).await;
    assert_eq!(are_up(&site.cycles(1).await[0]), [true; 8]);
    *site.wire.lock().unwrap() = Rig::wire_of("gc4k@8");
    site.poller.rest().await;
    let start = Instant::now();
    let are_up = are_up(&site.poller.poll().await);
    assert_eq!(are_up[..7], [false; 7]);
    assert!(are_up[7]);
    assert!(start.elapsed() < 5 * SECOND, "{:?}", start.elapsed());
}

#[tokio::test(start_paused = true)]
async fn an_outage_is_unread_said_once_and_followed_by_a_new_identification() {
    let mut site = Site::new("gc4k", [1], Some("gc4k")).await;
    assert_eq!(are_up(&site.cycles(2).await[1]), [true]);

    site.apply("no-reply=always");
    let down = site.cycles(10).await;
    assert_eq!(notices(&down).len(), 1);
    for cycle in &down {
        let snapshot = cycle.samples[0].snapshot.as_ref().unwrap();
        assert_eq!(snapshot.readings[0].state, State::Unread);
    }

    site.clear_faults();
    site.apply("product=AMF-10");
    let swapped = site.cycles(5).await;
    let said = notices(&swapped);
    assert_eq!(said.len(), 1, "{said:?}");
    assert!(said[0].contains("is not the GC4K"), "{said:?}");
    for cycle in &swapped {
        assert_eq!(are_up(cycle), [false]);
    }

    site.apply("product=GC4K");
    assert_eq!(
        notices(&site.cycles(3).await),
        ["slave 1 is answering again"]
    );
}

#[tokio::test(start_paused = true)]
async fn a_controller_that_is_off_at_the_start_joins_later() {
    let mut site = Site::new("gcu-100+no-reply=always,gc4k", [1, 2], None).await;
    for cycle in site.cycles(20).await {
        assert!(cycle.samples[0].snapshot.is_none());
        assert_eq!(are_up(&cycle), [false, true]);
    }
    site.clear_faults();
    assert_eq!(are_up(&site.cycles(16).await[15]), [true, true]);
}

#[tokio::test(start_paused = true)]
async fn another_clients_reply_is_never_recorded_and_the_poller_recovers() {
    let mut site = Site::new("gc4k,gc4k", [1, 2], Some("gc4k")).await;
    assert_eq!(are_up(&site.cycles(2).await[1]), [true, true]);

    site.apply("crossed-reply=always");
    let crossed = site.cycles(20).await;
    for cycle in &crossed {
        let snapshot = cycle.samples[0].snapshot.as_ref().unwrap();
        assert!(!snapshot.has_any_value());
    }
    let said = notices(&crossed);
    assert_eq!(said.len(), 1, "{said:?}");
    assert!(said[0].contains("slave 1 sent a reply that kmb did not ask for"));
    assert_eq!(are_up(&crossed[19]), [false, true]);

    site.clear_faults();
    let after = site.cycles(12).await;
    assert_eq!(notices(&after), ["slave 1 is answering again"]);
    assert_eq!(are_up(&after[11]), [true, true]);
}

#[tokio::test(start_paused = true)]
async fn a_reply_too_many_after_the_last_request_withdraws_that_cycle() {
    let mut site = Site::new("gc4k", [1], Some("gc4k")).await;
    site.cycles(1).await;
    let before = site.wire.lock().unwrap().requests;
    assert_eq!(are_up(&site.cycles(1).await[0]), [true]);
    let so_far = site.wire.lock().unwrap().requests;
    let last_of_next_cycle = so_far + (so_far - before);

    site.apply(&format!("crossed-reply={last_of_next_cycle}"));
    let cycles = site.cycles(1).await;
    assert_eq!(are_up(&cycles[0]), [false]);
    assert!(notices(&cycles)[0].starts_with("replies can't be trusted"));
}

#[tokio::test(start_paused = true)]
async fn another_master_is_one_outage_however_the_frames_collide() {
    let mut site = Site::new("gc4k+other-master", [1], None).await;
    let cycles = site.cycles(30).await;
    assert!(cycles.iter().all(|cycle| are_up(cycle) == [false]));
    let said = notices(&cycles);
    assert_eq!(said.len(), 1, "{said:?}");
    assert!(said[0].contains("another master is talking"), "{said:?}");
}
