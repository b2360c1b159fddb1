//! Setting the clock.

use jiff::civil::{DateTime, datetime};
use tokio::time::Instant;

use super::bench::{Bench, Fate, NONE, unconfirmed};
use crate::device::DeviceError;
use crate::device::clock::{self, Clock};
use crate::testing::model;

/// Sets the clock to a computer's time that begins at `host`.
async fn sync(
    bench: &mut Bench,
    host: DateTime,
    should_stop: impl Fn() -> bool,
) -> Result<Option<Clock>, DeviceError> {
    let start = Instant::now();
    let now = || host + start.elapsed();
    let (_, mut plan) = bench.device.plan_clock(&mut bench.bus, now).await?;
    bench
        .device
        .set_clock(&mut bench.bus, &mut plan, now, should_stop)
        .await
}

/// The clock as read back, and the frames.
async fn sync_clock(slave: &str, host: DateTime) -> (String, Vec<String>) {
    let mut bench = Bench::always(slave, Fate::CarriedOut).await;
    let clock = sync(&mut bench, host, || false).await.unwrap().unwrap();
    (clock.show(), bench.writes())
}

#[tokio::test(start_paused = true)]
async fn the_clock_is_set_safely_across_boundaries() {
    let noon = datetime(2018, 1, 14, 12, 0, 20, 0);
    assert_eq!(
        sync_clock("btb-ats-nfpa", noon).await.1,
        [format!("write hr 21-23 = {} {} {}", 0x1201, 0x0E07, 0x0C00)]
    );
    assert_eq!(
        sync_clock("ats-245", noon).await,
        (
            "12:00 sunday".to_owned(),
            vec!["write hr 20-22 = 7 12 0".to_owned()]
        )
    );
    // From the 31st into February, two seconds before the month ends.
    let (shown, writes) = sync_clock(
        "hgm9500+hr226=1+hr227=31",
        datetime(2027, 1, 31, 23, 59, 58, 0),
    )
    .await;
    assert!(
        shown.starts_with("2027-02-01 00:00:0") && shown.ends_with("monday"),
        "{shown}"
    );
    assert_eq!(
        writes[..5],
        [
            "write hr 231 = 0",
            "write hr 227 = 1",
            "write hr 225 = 27",
            "write hr 226 = 2",
            "write hr 227 = 1"
        ]
    );
    assert!(
        clock::check_settable(&model("acc7100")).is_err() && clock::points(&model("gc4k")).is_err()
    );
}

#[tokio::test(start_paused = true)]
async fn a_clock_that_stays_a_minute_slow_is_unconfirmed_at_any_second() {
    for second in [0, 30, 54, 55, 58, 59] {
        let host = datetime(2018, 1, 14, 12, 10, second, 0);
        let start = Instant::now();
        let mut bench = Bench::always("ats-245", Fate::Ignored).await;
        bench.keep_clock(move || host + start.elapsed() - jiff::SignedDuration::from_mins(1));
        let now = || host + start.elapsed();
        let (old, mut plan) = bench.device.plan_clock(&mut bench.bus, now).await.unwrap();
        assert_eq!(old.drift(now()).unwrap().as_secs(), -60);
        let result = bench
            .device
            .set_clock(&mut bench.bus, &mut plan, now, || false);
        assert!(unconfirmed(result.await).contains("but shows 12:"));
        let minute = if second < 55 { 10 } else { 11 };
        assert_eq!(bench.writes(), [format!("write hr 20-22 = 7 12 {minute}")]);
    }
}

#[tokio::test(start_paused = true)]
async fn an_exception_that_proves_nothing_leaves_it_to_the_clock() {
    let noon = datetime(2018, 1, 14, 12, 0, 20, 0);
    let mut bench = Bench::always("ats-245", Fate::CarriedOutWith(4)).await;
    let clock = sync(&mut bench, noon, || false).await.unwrap().unwrap();
    assert_eq!(clock.show(), "12:00 sunday");
    assert_eq!(bench.writes(), ["write hr 20-22 = 7 12 0"]);
}

#[tokio::test(start_paused = true)]
async fn a_signal_leaves_no_clock_half_set() {
    let host = datetime(2027, 3, 9, 8, 15, 20, 0);
    let mut bench = Bench::always("hgm9500", Fate::CarriedOut).await;
    let signal = bench.signal_after(1);
    let clock = sync(&mut bench, host, signal).await.unwrap().unwrap();
    assert!(clock.show().starts_with("2027-03-09 08:15:2"));
    let fields = [
        "225 = 27", "226 = 3", "227 = 9", "228 = 2", "229 = 8", "230 = 15", "231 = 20",
    ];
    assert!(
        bench
            .writes()
            .ends_with(&fields.map(|field| format!("write hr {field}")))
    );

    let mut bench = Bench::always("hgm9500", Fate::CarriedOut).await;
    assert!(sync(&mut bench, host, || true).await.unwrap().is_none());
    assert_eq!(bench.writes(), NONE);
}
