//! How long the everyday jobs keep the line busy, and that no short window loses a slow device.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::time::Instant;

use crate::bus::{Bus, Options};
use crate::device::{Device, DeviceError, Snapshot};
use crate::link::{Line, Peer, Port, Priority};
use crate::map::{Mode, Scope, select};
use crate::modbus::{Request, Slave, Span, Table, frame};
use crate::output::status;
use crate::sim::Wire;
use crate::testing::{Rig, model};

const ONE: Slave = Slave(1);
const THREE_POINTS: [&str; 3] = ["gen.frequency", "battery.voltage", "engine.state"];

fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// As a command with no flags does.
async fn identify(bus: &mut Bus) -> Result<Device, DeviceError> {
    Device::identify(bus, ONE, &[Line::plain(38400), Line::plain(9600)]).await
}

async fn read(bus: &mut Bus, device: &mut Device, words: &[&str]) -> Snapshot {
    let points = select::any_of(&device.model, words);
    device.read(bus, &points).await
}

async fn status(bus: &mut Bus, device: &mut Device) {
    let points = status::points(&device.model);
    let snapshot = device.read_verified(bus, &points).await.unwrap();
    assert!(snapshot.failure.is_none(), "{:?}", snapshot.failure);
}

async fn set_auto(bus: &mut Bus, device: &mut Device) -> Result<(), DeviceError> {
    bus.intend_to_write();
    device.authorize(bus, Scope::Mode, false).await?;
    let mut plan = device.plan_mode(bus, Mode::Auto).await?;
    device.execute(bus, &mut plan).await
}

async fn time_of_named_status() -> Duration {
    let mut rig = Rig::new("hgm9500").await;
    let (mut device, start) = (rig.device(), Instant::now());
    status(&mut rig.bus, &mut device).await;
    start.elapsed()
}

/// Fails if a late reply has been taken for another master's, or for another read's.
async fn assert_line_is_trusted(bus: &mut Bus, device: &mut Device, case: &str) {
    bus.listen_for(ms(2000)).await.unwrap();
    let snapshot = read(bus, device, &["gen.frequency"]).await;
    let shown = snapshot.readings[0].show();
    assert!(shown == "55.5 Hz" || shown == "55.50 Hz", "{case}: {shown}");
    bus.check_line_for_write(ONE).await.expect(case);
    assert!(bus.take_notices().is_empty(), "{case}");
}

#[tokio::test(start_paused = true)]
async fn finding_a_smartgen_adds_less_than_its_status_takes() {
    let named = time_of_named_status().await;
    let mut rig = Rig::new("hgm9500").await;
    let start = Instant::now();
    let mut device = identify(&mut rig.bus).await.unwrap();
    status(&mut rig.bus, &mut device).await;
    let took = start.elapsed();
    assert!(took < named.mul_f64(1.75), "{took:?} and {named:?}");
    assert!(named < ms(620), "{named:?}");
    // Its silence to function 17 and at the wrong rate is no fault of the line.
    let counters = rig.bus.counters(ONE);
    assert_eq!(
        (counters.timeouts, counters.requests),
        (0, counters.replies)
    );
}

#[tokio::test(start_paused = true)]
async fn a_reply_that_a_named_kutai_loses_is_still_a_timeout() {
    let mut rig = Rig::new("gc4k+no-reply").await;
    rig.device().verify(&mut rig.bus).await.unwrap();
    assert_eq!(rig.bus.counters(ONE).timeouts, 1);
}

#[tokio::test(start_paused = true)]
async fn a_change_of_mode_takes_no_longer_than_a_status() {
    let named = time_of_named_status().await;
    let mut rig = Rig::new("hgm9500+mode=manual").await;
    let (mut device, start) = (rig.device(), Instant::now());
    set_auto(&mut rig.bus, &mut device).await.unwrap();
    assert!(start.elapsed() < named, "{:?}", start.elapsed());
    assert_eq!(rig.writes(), ["write do 3 = on"]);
}

#[tokio::test(start_paused = true)]
async fn a_wide_gap_is_skipped_unless_a_request_costs_more() {
    let apart = ["read hr 84", "read hr 142", "read hr 189"];
    let mut rig = Rig::new("hgm9500").await;
    let (mut device, start) = (rig.device(), Instant::now());
    read(&mut rig.bus, &mut device, &THREE_POINTS).await;
    assert_eq!(rig.heard(), apart);
    assert!(start.elapsed() < ms(90), "{:?}", start.elapsed());

    // The first reply shows how slow it is.
    let mut rig = Rig::new("hgm9500+slow=600ms").await;
    read(&mut rig.bus, &mut device, &THREE_POINTS).await;
    read(&mut rig.bus, &mut device, &THREE_POINTS).await;
    assert_eq!(rig.heard(), [apart[0], "read hr 142-189", "read hr 84-189"]);

    let mut rig = Rig::new("hgm9500+baud=115200").await;
    rig.bus.set_line(Line::plain(115200)).unwrap();
    read(&mut rig.bus, &mut device, &THREE_POINTS).await;
    assert_eq!(rig.heard(), ["read hr 84-189"]);

    let mut options = Options::default();
    options.patience.gap = ms(200);
    let mut rig = Rig::with_options("hgm9500", options).await;
    read(&mut rig.bus, &mut device, &THREE_POINTS).await;
    assert_eq!(rig.heard(), ["read hr 84-189"]);
}

#[tokio::test(start_paused = true)]
async fn two_blocks_share_the_tries_of_one_until_something_answers() {
    let (first, second) = ("read ai 0-20", "read ai 42-53");
    let mut rig = Rig::new("gc4k").await;
    let mut device = rig.device();
    read(&mut rig.bus, &mut device, &["ai"]).await;
    assert_eq!(rig.heard(), [first, second]);

    let mut rig = Rig::new("gc4k+no-reply=always").await;
    let start = Instant::now();
    let snapshot = read(&mut rig.bus, &mut device, &["ai"]).await;
    assert!(start.elapsed() < ms(3100), "{:?}", start.elapsed());
    assert_eq!(rig.heard(), [first, first, second]);
    let message = snapshot.failure.unwrap().to_string();
    assert!(message.contains("within 1s to 3 of 3"), "{message}");

    let mut rig = Rig::new("gc4k+slow=600ms+no-reply=1+no-reply=2").await;
    let snapshot = read(&mut rig.bus, &mut device, &["ai"]).await;
    assert!(snapshot.failure.is_none());

    // It ignores the first block altogether.
    let mut rig = Rig::new("gc4k+slow=600ms+no-reply=1+no-reply=2+no-reply=4").await;
    let snapshot = read(&mut rig.bus, &mut device, &["ai"]).await;
    assert_eq!(snapshot.get("engine.speed").unwrap().show(), "1800 rpm");
    assert_eq!(snapshot.get("gen.frequency").unwrap().show(), "unread");
}

#[tokio::test(start_paused = true)]
async fn no_short_window_loses_a_slow_device() {
    let delays = (5..300).step_by(15).chain([450, 600, 750, 950]);
    for delay in delays {
        for (id, baud) in [
            ("gc4k", 38400),
            ("gc4k", 9600),
            ("hgm9500", 9600),
            ("hgm9500", 38400),
        ] {
            let case = format!("{id}+baud={baud}+slow={delay}ms+gen.frequency=55.5");
            for retries in [0, 2] {
                let mut options = Options::default();
                options.patience.retries = retries;
                // With no second try, a request that collides with a late reply is lost.
                if retries == 0 && delay != 600 {
                    continue;
                }
                let mut rig = Rig::with_options(&case, options).await;
                let mut device = identify(&mut rig.bus).await.expect(&case);
                assert_eq!(
                    (&*device.model.id, rig.bus.line().baud),
                    (id, baud),
                    "{case}"
                );
                status(&mut rig.bus, &mut device).await;
                assert_line_is_trusted(&mut rig.bus, &mut device, &case).await;
            }
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_named_device_that_takes_600_ms_is_verified_and_asked_nothing_twice() {
    for id in ["gc4k", "hgm9500"] {
        let mut rig = Rig::new(&format!("{id}+slow=600ms+gen.frequency=55.5")).await;
        let mut device = rig.device();
        status(&mut rig.bus, &mut device).await;
        assert_eq!(rig.bus.counters(ONE).timeouts, 0);
        assert_line_is_trusted(&mut rig.bus, &mut device, id).await;
    }
}

/// A GC4K that takes its time over function 17 alone.
struct SlowToName {
    wire: Wire,
    baud: u32,
    delay: Duration,
    /// Whether other requests queue behind function 17, or overtake it.
    is_in_order: bool,
    /// Whether it also has an HGM9500's release date, clock and battery voltage.
    looks_like_smartgen: bool,
    replies: Vec<(Instant, Vec<u8>)>,
}

impl SlowToName {
    fn answer(&mut self, request: &Request, now: Instant) -> Option<Vec<u8>> {
        let words: &[u16] = match request {
            _ if !self.looks_like_smartgen => &[],
            Request::Read(span) if Some(*span) == Span::new(Table::Hr, 220, 12) => {
                &[13, 4, 27, 0, 0, 26, 12, 20, 0, 9, 30, 15]
            }
            Request::Read(span) if *span == Span::single(Table::Hr, 142) => &[274],
            _ => &[],
        };
        if words.is_empty() {
            return self.wire.controller().answer(request, now);
        }
        Some([vec![3, 2 * words.len() as u8], frame::pack_words(words)].concat())
    }
}

impl Peer for SlowToName {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant) {
        if line != Some(Line::plain(self.baud)) {
            return;
        }
        let request = Request::parse(frame::pdu(bytes));
        let mut due = now;
        if self.is_in_order
            && let Some((last, _)) = self.replies.last()
        {
            due = due.max(*last);
        }
        due += if request == Request::Identify {
            self.delay
        } else {
            ms(15)
        };
        let pdu = self.answer(&request, now).unwrap();
        self.replies.push((due, frame::build(ONE, &pdu)));
        self.replies.sort();
    }

    fn next_output(&self) -> Option<Instant> {
        Some(self.replies.first()?.0)
    }

    fn take_output(&mut self, now: Instant) -> Vec<u8> {
        let due = self.replies.extract_if(.., |(due, _)| *due <= now);
        due.flat_map(|(_, bytes)| bytes).collect()
    }
}

#[tokio::test(start_paused = true)]
async fn a_kutai_that_is_slow_only_on_function_17_is_no_smartgen() {
    for (is_in_order, looks_like_smartgen) in [(true, false), (true, true), (false, false)] {
        for baud in [38400, 9600] {
            for delay in [110, 150, 250, 400, 600, 900] {
                for is_named in [false, true] {
                    let case = format!("{baud} baud, {delay} ms, in order: {is_in_order}");
                    let peer = SlowToName {
                        wire: Rig::wire_of("gc4k+gen.frequency=55.5"),
                        baud,
                        delay: ms(delay),
                        is_in_order,
                        looks_like_smartgen,
                        replies: Vec::new(),
                    };
                    let port = Port::Simulated(Arc::new(Mutex::new(peer)));
                    let mut bus = Bus::new(port, Line::plain(baud), Options::default());
                    bus.open(Priority::High).await.unwrap();
                    let mut device = Device::named(ONE, model("gc4k"));
                    if is_named {
                        device.verify(&mut bus).await.expect(&case);
                    } else {
                        device = identify(&mut bus).await.expect(&case);
                    }
                    assert_eq!(device.model.id, "gc4k", "{case}");
                    assert!(device.identity.is_some(), "{case}");
                    assert_line_is_trusted(&mut bus, &mut device, &case).await;
                }
            }
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_slower_controller_at_the_same_address_stops_a_change_of_mode() {
    for id in ["gc4k", "hgm9500"] {
        for delay in (6..=240).step_by(2) {
            let slaves = format!("{id}@1+mode=manual,{id}@1+mode=manual+slow={delay}ms");
            let mut rig = Rig::new(&slaves).await;
            let mut device = rig.device();
            let result = set_auto(&mut rig.bus, &mut device).await;
            assert!(result.is_err() && rig.writes().is_empty(), "{slaves}");
        }
    }
}
