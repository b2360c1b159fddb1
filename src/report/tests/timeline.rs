//! Gaps, clocks, events and the times to start.

use super::support::{Sheet, events, gaps, read, refusal, stretches};
use crate::report::time::{MINUTE, Time};
use crate::report::{Cause, Request};

const HERTZ: &str = "gen.frequency (Hz)";

#[test]
fn a_gap_is_judged_by_the_period_around_it() {
    let test = Sheet::new("gc4k", HERTZ)
        .rows((0..10).chain(11..=20), "60.0")
        .rows(80..=100, "60.0")
        .rows((3700..=4000).step_by(30), "60.0")
        .rows([9000, 20_000], "60.0")
        .test();
    let expected = [[20, 60], [100, 3600], [4000, 5000], [9000, 11_000]];
    assert_eq!(gaps(&test), expected);
    assert_eq!(test.running, Some(340_000));
    assert_eq!(test.period, Some(1000));
}

#[test]
fn unread_records_are_a_gap_even_at_either_end() {
    let test = Sheet::new("gc4k", HERTZ)
        .rows_with_status(0..5, "unread", "")
        .rows(5..10, "60.0")
        .rows_with_status(10..12, "unread", "")
        .test();
    assert_eq!(gaps(&test), [[0, 5], [9, 2]]);
    let expected = ["0 link down", "5 link up", "5 running on", "10 link down"];
    assert_eq!(events(&test), expected);
}

#[test]
fn a_log_of_changes_holds_its_values_only_when_told_to() {
    let sheet = Sheet::new("gcu-5k", "gen.frequency (Hz),load.power.active.total (W)")
        .rows(0..5, "60.0,0")
        .rows([5], "60.0,50000")
        .rows(605..610, "0.0,0");
    assert_eq!(gaps(&sheet.test()), [[5, 600]]);
    let test = sheet.test_with(&Request {
        rated: Some("100kW".parse().unwrap()),
        max_gap: Some(15 * MINUTE),
        ..Request::default()
    });
    assert_eq!(test.running, Some(605_000));
    assert_eq!(stretches(&test), [600, 600, 0, 0]);
}

#[test]
fn a_change_of_offset_is_no_gap() {
    let log = "time,slave,model,status,gen.frequency (Hz)
2026-10-25T02:59:58.000+02:00,1,gc4k,ok,50.0
2026-10-25T02:59:59.000+02:00,1,gc4k,ok,50.0
2026-10-25T02:00:00.000+01:00,1,gc4k,ok,50.0
";
    let test = read(log).tests.remove(0);
    assert_eq!(test.running, Some(2000));
    assert!(test.gaps.is_empty() && test.setbacks.is_empty());
}

#[test]
fn nothing_is_counted_across_a_clock_that_went_back() {
    let sheet = Sheet::new("gc4k", HERTZ).rows(100..=110, "60.0");
    let test = sheet.rows(50..=55, "60.0").test();
    assert_eq!(test.running, Some(15_000));
    assert_eq!(test.setbacks.len(), 1);

    let newest_first = Sheet::new("gc4k", HERTZ).rows((0..10).rev(), "60.0");
    assert!(refusal(newest_first.text).contains("not in order of time"));
}

#[test]
fn from_and_to_narrow_it_by_the_clock_of_the_log() {
    let test = Sheet::new("gc4k", HERTZ)
        .rows(0..300, "60.0")
        .test_with(&Request {
            from: Some(Time::typed("2026-12-20 09:01").unwrap()),
            to: Some(Time::typed("2026-12-20T01:02:30Z").unwrap()),
            ..Request::default()
        });
    assert_eq!(test.running, Some(90_000));
}

#[test]
fn start_and_transfer_are_timed_from_their_cause() {
    let columns = "mains.dead,gen.frequency (Hz),mains.closed,gen.closed";
    let failed = || {
        Sheet::new("ats-245", columns)
            .rows((0..10).step_by(2), "false,0.0,true,false")
            .rows((10..18).step_by(2), "true,0.0,true,false")
    };
    let test = failed()
        .rows((18..24).step_by(2), "true,60.0,true,false")
        .rows((24..30).step_by(2), "true,60.0,false,true")
        .test();
    let (start, transfer) = (test.timings.starts[0], test.timings.transfers[0]);
    assert_eq!(start.cause, Cause::MainsFailure);
    assert_eq!([start.length, start.uncertainty], [8000, 2000]);
    assert_eq!([transfer.length, transfer.uncertainty], [14_000, 2000]);

    let after_a_gap = failed().rows(100..110, "true,60.0,false,true").test();
    assert!(after_a_gap.timings.starts.is_empty());
    assert!(after_a_gap.timings.transfers.is_empty());
}

#[test]
fn an_unread_alarm_is_not_cleared_and_an_unnamed_one_is_told() {
    let name = "warning.unnamed.hr21_bit3";
    let test = Sheet::new("acc7100", "shutdown.overspeed,unnamed_alarms")
        .rows([0], "false,")
        .rows([1], &format!("true,{name}"))
        .rows_with_status([2], "partial", ",")
        .rows([3], "false,")
        .test();
    let expected = [
        "1 shutdown.overspeed on".to_owned(),
        format!("1 {name} on"),
        "3 shutdown.overspeed off".to_owned(),
        format!("3 {name} off"),
    ];
    assert_eq!(events(&test), expected);
}

#[test]
fn the_table_of_readings_holds_real_records_at_round_times() {
    let test = Sheet::new("gc4k", HERTZ).rows(7..=7210, "60.0").test();
    assert_eq!(test.readings.step, 5 * MINUTE);
    let rows = &test.readings.rows;
    let time = |row: usize| rows[row].moment.time.format("%H:%M:%S");
    assert_eq!([0, 1, 25].map(time), ["09:00:07", "09:05:00", "11:00:10"]);
}
