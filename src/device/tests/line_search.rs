//! Short windows across the line settings find a quick device soon, and lose no slow one.

use std::time::Duration;

use tokio::time::Instant;

use crate::bus::Options;
use crate::device::call_at_any_line;
use crate::device::line_search::find_line_short_first;
use crate::link::Line;
use crate::modbus::{Request, Slave, Span, Table};
use crate::testing::Rig;

const ONE: Slave = Slave(1);
const BAUD_RATES: [u32; 2] = [38400, 9600];

fn lines() -> [Line; 2] {
    BAUD_RATES.map(Line::plain)
}

/// An HGM9500's battery voltage, in tenths of a volt.
fn battery() -> Request {
    Request::Read(Span::single(Table::Hr, 142))
}

/// With each baud rate, as the simulator takes them.
fn slow_devices() -> Vec<(u32, String)> {
    let mut devices = Vec::new();
    for delay in (5..300).step_by(15).chain([450, 600, 750, 950]) {
        for baud in BAUD_RATES {
            let slaves = format!("hgm9500+baud={baud}+slow={delay}ms+battery.voltage=27.4");
            devices.push((baud, slaves));
        }
    }
    devices
}

#[tokio::test(start_paused = true)]
async fn the_second_setting_is_found_without_a_timeout() {
    let mut rig = Rig::new("hgm9500").await;
    let (patience, start) = (rig.bus.patience(), Instant::now());
    let found = find_line_short_first(&mut rig.bus, ONE, &lines(), patience).await;
    assert!(found.is_ok(), "{found:?}");
    assert_eq!(rig.bus.line().baud, 9600);
    assert!(start.elapsed() < Duration::from_millis(200));
    assert_eq!(rig.bus.counters(ONE).timeouts, 0);
}

#[tokio::test(start_paused = true)]
async fn a_slow_device_is_found_and_answers_the_next_request_at_once() {
    for (baud, slaves) in slow_devices() {
        let mut rig = Rig::new(&slaves).await;
        let once = rig.bus.patience().once();
        let found = find_line_short_first(&mut rig.bus, ONE, &lines(), once).await;
        assert!(found.is_ok(), "{slaves}: {found:?}");
        assert_eq!(rig.bus.line().baud, baud, "{slaves}");
        let reply = rig.bus.call_with(ONE, &battery(), once).await;
        assert_eq!(reply.expect(&slaves).words, [274], "{slaves}");
        rig.bus.check_line_for_write(ONE).await.expect(&slaves);
    }
}

#[tokio::test(start_paused = true)]
async fn a_raw_read_finds_the_second_setting_without_a_timeout() {
    let mut rig = Rig::new("hgm9500+battery.voltage=27.4").await;
    let start = Instant::now();
    let reply = call_at_any_line(&mut rig.bus, ONE, &battery(), &lines()).await;
    assert_eq!(reply.unwrap().words, [274]);
    assert!(start.elapsed() < Duration::from_millis(200));
}

#[tokio::test(start_paused = true)]
async fn a_raw_read_loses_no_slow_device() {
    for (_, slaves) in slow_devices() {
        for retries in [0, 1, 2] {
            let mut options = Options::default();
            options.patience.retries = retries;
            let mut rig = Rig::with_options(&slaves, options).await;
            let start = Instant::now();
            let reply = call_at_any_line(&mut rig.bus, ONE, &battery(), &lines()).await;
            assert_eq!(reply.expect(&slaves).words, [274], "{slaves}");
            rig.bus.vouch_for(ONE, start).await.expect(&slaves);
        }
    }
}
