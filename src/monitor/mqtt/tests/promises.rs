use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::time::sleep;

use super::broker::ScriptedBroker;
use crate::modbus::Slave;
use crate::monitor::mqtt::{Broker, Publisher, Settings};

const SECOND: Duration = Duration::from_secs(1);

struct Exporter {
    publisher: Publisher,
    said: Arc<Mutex<Vec<String>>>,
}

impl Exporter {
    fn start(broker: &ScriptedBroker, source: &str) -> Self {
        let settings = Settings {
            broker: Broker::parse("mqtt://broker.invalid").unwrap(),
            password: None,
            trusted: None,
            source: source.to_owned(),
        };
        let said = Arc::new(Mutex::new(Vec::new()));
        let list = said.clone();
        let tell = Box::new(move |text: &str| list.lock().unwrap().push(text.to_owned()));
        let publisher = Publisher::start_with(broker.clone(), settings, tell).unwrap();
        Self { publisher, said }
    }

    /// Publishes one number a second for slave 1.
    async fn count(&self, numbers: Range<usize>) {
        for number in numbers {
            self.publisher.publish(Slave(1), true, number.to_string());
            sleep(SECOND).await;
        }
    }

    #[track_caller]
    fn assert_said(&self, parts: &[&str]) {
        let said = self.said.lock().unwrap();
        assert_eq!(said.len(), parts.len(), "{said:#?}");
        for (notice, part) in said.iter().zip(parts) {
            assert!(notice.contains(part), "no '{part}' in {said:#?}");
        }
    }
}

/// The numbers that reached the broker, in the order in which each first did.
fn numbers(broker: &ScriptedBroker, topic: &str) -> Vec<usize> {
    let mut numbers = Vec::new();
    for payload in &broker.state().received[topic] {
        let number = payload.trim().parse().unwrap();
        if !numbers.contains(&number) {
            numbers.push(number);
        }
    }
    numbers
}

fn availability(broker: &ScriptedBroker) -> String {
    broker.state().retained["kmb/availability"].clone()
}

#[tokio::test(start_paused = true)]
async fn a_silent_outage_loses_nothing_and_is_said_once() {
    let broker = ScriptedBroker::default();
    let exporter = Exporter::start(&broker, "a");
    exporter.count(0..5).await;
    broker.state().is_silent = true;
    exporter.count(5..200).await;
    broker.state().is_silent = false;
    exporter.count(200..230).await;

    assert_eq!(numbers(&broker, "kmb/1/state"), Vec::from_iter(0..230));
    assert_eq!(availability(&broker), "online");
    exporter.assert_said(&["connected", "has not answered", "connected"]);
}

#[tokio::test(start_paused = true)]
async fn a_restart_takes_over_the_old_session_and_its_will() {
    let broker = ScriptedBroker::default();
    let old = Exporter::start(&broker, "a");
    old.count(0..2).await;
    broker.state().is_silent = true;
    drop(old);
    sleep(SECOND).await;
    broker.state().is_silent = false;

    let new = Exporter::start(&broker, "a");
    new.count(2..4).await;
    new.publisher.stop().await;
    sleep(SECOND).await;
    // No will is left that could undo a later `online`.
    broker.state().retained.clear();
    broker.state().hang_up();
    assert!(broker.state().retained.is_empty());
}

#[tokio::test(start_paused = true)]
async fn the_will_of_another_session_is_undone() {
    let broker = ScriptedBroker::default();
    let old = Exporter::start(&broker, "a");
    let new = Exporter::start(&broker, "b");
    new.count(0..2).await;
    drop(old);
    sleep(SECOND).await;
    assert_eq!(availability(&broker), "offline");
    sleep(10 * SECOND).await;
    assert_eq!(availability(&broker), "online");
    assert_eq!(broker.state().logins, 2);
}

#[tokio::test(start_paused = true)]
async fn acknowledgements_out_of_order_stop_nothing() {
    let broker = ScriptedBroker::default();
    let exporter = Exporter::start(&broker, "a");
    exporter.count(0..2).await;
    broker.state().swaps_acknowledgements = true;
    exporter.count(2..21).await;
    broker.state().hang_up();
    exporter.count(21..60).await;
    assert_eq!(numbers(&broker, "kmb/1/state"), Vec::from_iter(0..60));
}

#[tokio::test(start_paused = true)]
async fn a_size_limit_is_named_once_and_stops_no_other_topic() {
    let broker = ScriptedBroker::default();
    broker.state().size_limit = Some(1000);
    let exporter = Exporter::start(&broker, "a");
    for number in 0..600 {
        exporter
            .publisher
            .publish(Slave(2), true, format!("{number:2000}"));
        exporter.count(number..number + 1).await;
    }
    assert_eq!(numbers(&broker, "kmb/1/state"), Vec::from_iter(0..600));
    assert!(broker.state().logins < 20);
    let refusal = "2000 bytes for kmb/2/state";
    exporter.assert_said(&["closed the connection", refusal, "connected"]);

    broker.state().size_limit = None;
    sleep(70 * SECOND).await;
    assert_eq!(numbers(&broker, "kmb/2/state").last(), Some(&599));
    exporter.assert_said(&["closed", refusal, "connected", "accepts kmb/2/state again"]);
}

#[tokio::test(start_paused = true)]
async fn one_message_that_is_too_large_does_not_block_its_topic() {
    let broker = ScriptedBroker::default();
    broker.state().size_limit = Some(1000);
    let exporter = Exporter::start(&broker, "a");
    exporter.publisher.publish(Slave(1), true, "x".repeat(2000));
    exporter.count(0..40).await;
    assert_eq!(numbers(&broker, "kmb/1/state"), Vec::from_iter(0..40));
}

#[tokio::test(start_paused = true)]
async fn a_broker_that_keeps_hanging_up_is_not_reported_each_time() {
    let broker = ScriptedBroker::default();
    let exporter = Exporter::start(&broker, "a");
    for number in 0..100 {
        exporter.count(number..number + 1).await;
        broker.state().hang_up();
    }
    exporter.assert_said(&["connected", "closed", "connected", "closed"]);
    sleep(20 * SECOND).await;
    assert_eq!(numbers(&broker, "kmb/1/state"), Vec::from_iter(0..100));
    exporter.assert_said(&["connected", "closed", "connected", "closed", "connected"]);
}

#[tokio::test(start_paused = true)]
async fn each_new_cause_is_said() {
    let broker = ScriptedBroker::default();
    broker.state().is_down = true;
    broker.state().refuses_login = true;
    let exporter = Exporter::start(&broker, "a");
    exporter.count(0..30).await;
    broker.state().is_down = false;
    exporter.count(30..60).await;
    exporter.assert_said(&["connection refused", "refused the login"]);

    let said = exporter.said.clone();
    exporter.publisher.stop().await;
    assert!(said.lock().unwrap()[2].contains("60 messages not acknowledged"));
}

#[tokio::test(start_paused = true)]
async fn stopping_sends_the_rest_and_marks_all_offline() {
    let broker = ScriptedBroker::default();
    let exporter = Exporter::start(&broker, "a");
    exporter.count(0..2).await;
    assert_eq!(broker.state().retained["kmb/1/availability"], "online");
    for number in 2..50 {
        exporter
            .publisher
            .publish(Slave(1), true, number.to_string());
    }
    exporter.publisher.stop().await;
    sleep(SECOND).await;
    assert_eq!(numbers(&broker, "kmb/1/state"), Vec::from_iter(0..50));
    assert_eq!(availability(&broker), "offline");
    assert_eq!(broker.state().retained["kmb/1/availability"], "offline");
    assert_eq!(broker.state().goodbyes, 1);
}
