//! Finding the readable addresses.

use std::time::Duration;

use super::device::{Device, Taken, word_at};
use crate::dump::{Ending, Failure, Heard};
use crate::modbus::{Exception, Span, Table};

const MIXED: [u16; 12] = [0, 1, 2, 3, 4, 9, 11, 20, 21, 22, 38, 39];
const LONE: [u16; 5] = [7, 9, 30, 31 + 100, 299];
const REFUSED: Failure = Failure::Exception(Exception(2));

/// Every address up to `last` holds its own word, or is a hole.
#[track_caller]
fn assert_exact(taken: &Taken, readable: &[u16], last: u16, hole: Failure) {
    assert!(
        matches!(taken.ending, Ok(Ending::Complete)),
        "{:?}",
        taken.ending
    );
    for address in 0..=last {
        let expected = if readable.contains(&address) {
            Heard::Reply(word_at(address))
        } else {
            Heard::Failed(hole)
        };
        let heard = taken.dump.addresses.get(&Span::single(Table::Hr, address));
        assert_eq!(heard, Some(&expected), "hr {address}");
    }
    assert_eq!(taken.dump.addresses.len(), usize::from(last) + 1);
    assert!(taken.dump.live.is_empty());
}

#[tokio::test(start_paused = true)]
async fn a_refused_address_takes_one_request() {
    let taken = Device::with(MIXED).dump("hr:0-499").await;
    assert_exact(&taken, &MIXED, 499, REFUSED);
    assert!(taken.heard.len() < 540, "{}", taken.heard.len());
    assert!(taken.dump.failed_reads.is_empty());
    let illegal_function = Heard::Failed(Failure::Exception(Exception(1)));
    assert_eq!(taken.dump.identity, Some(illegal_function));
}

#[tokio::test(start_paused = true)]
async fn silence_is_cheap_once_the_device_has_shown_its_speed() {
    let taken = Device::with(MIXED).silent().dump("hr:0-499").await;
    assert_exact(&taken, &MIXED, 499, Failure::Silence);
    assert!(taken.heard.len() < 2200, "{}", taken.heard.len());
    // With the usual timeout and retries, it would be 1,500 s.
    assert!(taken.time < Duration::from_secs(80), "{:?}", taken.time);
}

#[tokio::test(start_paused = true)]
async fn a_device_that_answers_only_lone_addresses_is_mapped() {
    let taken = Device::with(LONE).silent().dump("hr:0-299").await;
    assert_exact(&taken, &LONE, 299, Failure::Silence);
}

#[tokio::test(start_paused = true)]
async fn a_limit_on_the_length_of_a_read_hides_nothing() {
    let all: Vec<u16> = (0..200).collect();
    for longest in [1, 8, 32] {
        for is_silent in [false, true] {
            let device = Device {
                longest_read: Some(longest),
                is_silent,
                ..Device::with(all.clone())
            };
            let taken = device.dump("hr:0-199").await;
            assert_exact(&taken, &all, 199, REFUSED);
            let block = Span::new(Table::Hr, 0, 100).unwrap();
            assert!(taken.dump.failed_reads.contains_key(&block));
        }
    }
}

#[tokio::test(start_paused = true)]
async fn no_single_lost_reply_makes_a_hole() {
    for (is_silent, hole) in [(false, REFUSED), (true, Failure::Silence)] {
        for number in 0..80 {
            let device = Device {
                lost: [number].into(),
                is_silent,
                ..Device::with(MIXED)
            };
            assert_exact(&device.dump("hr:0-12").await, &MIXED, 12, hole);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_late_reply_goes_to_its_own_address() {
    for readable in [&MIXED[..], &LONE[..]] {
        for delay in (10..200).step_by(7).chain([400, 900]) {
            let device = Device {
                slow: Some((9, Duration::from_millis(delay))),
                ..Device::with(readable.to_vec()).silent()
            };
            let taken = device.dump("hr:0-12").await;
            assert_exact(&taken, readable, 12, Failure::Silence);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_device_that_needs_a_pause_gets_it() {
    for pause in [30, 150] {
        let device = Device {
            pause: Duration::from_millis(pause),
            ..Device::with(MIXED).silent()
        };
        assert_exact(&device.dump("hr:0-24").await, &MIXED, 24, Failure::Silence);
    }
}

#[tokio::test(start_paused = true)]
async fn an_unplugged_device_leaves_no_silent_addresses() {
    let device = Device {
        gone_from: Some(20),
        ..Device::with(MIXED)
    };
    let taken = device.dump("hr:0-99").await;
    assert!(taken.ending.unwrap_err().is_unanswered());
    let tally = taken.dump.tally();
    assert_eq!((tally.values, tally.silent), (7, 0));
}
