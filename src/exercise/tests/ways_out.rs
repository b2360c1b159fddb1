//! Every way that a run ends. On a GC4K coil 3 is MANU and 1 is AUTO, and it runs after 8 s.

use std::time::Duration;

use super::bench::{Act, Bench};
use crate::exercise::{Afterwards, Reason};
use crate::input::Problem;
use crate::modbus::Table::{Di, Hr};

async fn gc4k(options: &str) -> Bench {
    Bench::new(&format!("gc4k+mode=auto{options}")).await
}

fn left_in(mode: &str) -> Afterwards {
    Afterwards::LeftAlone(Reason::ModeChanged(mode.to_owned()))
}

fn is_left_to_a_shutdown(afterwards: &Afterwards) -> bool {
    matches!(afterwards, Afterwards::LeftAlone(Reason::Shutdown(_)))
}

#[tokio::test(start_paused = true)]
async fn each_request_to_stop_returns_it() {
    let disk_full = Reason::LocalFailure(Problem::without_advice("disk full"));
    for reason in [Reason::Signal, Reason::OutputClosed, disk_full] {
        for seconds in [3, 20] {
            let mut bench = gc4k("").await.at(seconds, Act::Stop(reason.clone()));
            let ending = bench.run().await;
            assert_eq!(ending.reason, reason);
            assert_eq!(ending.afterwards, Afterwards::AtRest);
            assert_eq!(bench.coils(), [3, 1]);
            assert!(bench.host.write_times[1] <= seconds + 2);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn more_signals_end_the_watching_but_never_the_return() {
    let bench = gc4k("+delay.cool_down=5").await;
    let bench = bench.at(20, Act::CutLink).at(21, Act::Signal);
    let mut bench = bench.at(30, Act::Signal).at(90, Act::MendLink);
    assert_eq!(bench.run().await.afterwards, Afterwards::StillRunning);
    assert_eq!(bench.coils(), [3, 1]);
    assert!(bench.seconds() < 100);
}

#[tokio::test(start_paused = true)]
async fn the_cool_down_is_watched_for_a_bounded_time() {
    let mut bench = gc4k("+delay.cool_down=5").await;
    let ending = bench.run().await;
    assert_eq!(ending.reason, Reason::TimeUp);
    assert_eq!(ending.afterwards, Afterwards::StillRunning);
    assert!((158..163).contains(&bench.seconds()), "{}", bench.seconds());
}

#[tokio::test(start_paused = true)]
async fn a_generator_that_does_not_start_or_dies_is_returned() {
    let mut bench = Bench::new("ats-245+mode=auto+start-failure").await;
    let ending = bench.run().await;
    assert_eq!(ending.reason, Reason::NoStart(Duration::from_secs(60)));
    assert_eq!(ending.afterwards, Afterwards::AtRest);
    assert_eq!(bench.coils(), [3, 1]);

    let mut bench = Bench::new("ats-245+mode=auto+shutdown=30s").await;
    assert_eq!(bench.run().await.reason, Reason::EngineStopped);
    assert_eq!(bench.coils(), [3, 1]);
    assert!(bench.host.write_times[1] <= 32);
}

#[tokio::test(start_paused = true)]
async fn a_starter_that_turns_the_engine_is_no_start() {
    // DI 57 is cranking.
    let mut bench = gc4k("+delay.preheat=90").await;
    bench = bench.at(2, Act::Set(Di, 57, 1));
    bench = bench.at(2, Act::Set(crate::modbus::Table::Ai, 53, 200));
    bench = bench.at(50, Act::Set(crate::modbus::Table::Ai, 53, 0));
    bench = bench.at(50, Act::Set(Di, 57, 0));
    let ending = bench.run().await;
    assert_eq!(ending.time_to_start, None);
    assert_eq!(bench.coils(), [3, 1]);
}

#[tokio::test(start_paused = true)]
async fn after_a_shutdown_nothing_is_written() {
    for (options, coils) in [
        ("+start-failure", &[3][..]),
        ("+shutdown=4s", &[3]),
        ("+shutdown=20s", &[3]),
        ("+delay.cool_down=1+shutdown=60s", &[3, 1]),
    ] {
        let mut bench = gc4k(options).await;
        let ending = bench.run().await;
        assert!(is_left_to_a_shutdown(&ending.afterwards), "{ending:?}");
        assert_eq!(bench.coils(), coils, "{options}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_trip_that_leaves_the_engine_running_is_returned() {
    // Bit 0 of register 16 is the overcurrent trip.
    let bench = Bench::new("hgm9500+mode=auto").await;
    let mut bench = bench.at(20, Act::Set(Hr, 16, 1));
    assert!(matches!(bench.run().await.reason, Reason::Trip(_)));
    assert_eq!(bench.coils(), [4, 0, 3]);
}

#[tokio::test(start_paused = true)]
async fn a_person_is_never_overridden() {
    for (options, coils) in [
        ("+panel=off@3s", &[3][..]),
        ("+panel=off@20s", &[3]),
        ("+panel=off@20s+panel=manual@23s", &[3]),
        ("+delay.cool_down=1+panel=off@60s", &[3, 1]),
    ] {
        let mut bench = gc4k(options).await;
        assert_eq!(bench.run().await.afterwards, left_in("off"), "{options}");
        assert_eq!(bench.coils(), coils, "{options}");
    }

    let mut bench = gc4k("+panel=auto@20s").await;
    let ending = bench.run().await;
    assert_eq!(ending.reason, Reason::ModeChanged("auto".to_owned()));
    assert_eq!(ending.afterwards, Afterwards::AtRest);
    assert_eq!(bench.coils(), [3]);
}

#[tokio::test(start_paused = true)]
async fn a_mode_changed_and_changed_back_between_two_polls_shows_by_the_restart() {
    let mut bench = gc4k("+panel=off@25600ms+panel=manual@25610ms").await;
    let afterwards = bench.run().await.afterwards;
    let is_noticed = matches!(afterwards, Afterwards::LeftAlone(Reason::Handled(_)));
    assert!(is_noticed, "{afterwards:?}");
    assert_eq!(bench.coils(), [3]);
}

#[tokio::test(start_paused = true)]
async fn off_just_before_the_start_key_holds_the_key_back() {
    let (mut held_back, mut pressed) = (0, 0);
    for millis in (1000..2600).step_by(100) {
        let slave = format!("hgm9500+mode=auto+panel=off@{millis}ms");
        let mut bench = Bench::new(&slave).await;
        let Ok(Some(ending)) = bench.try_run(false).await else {
            assert_eq!(bench.coils(), [0; 0], "{millis}");
            continue;
        };
        assert_eq!(ending.afterwards, left_in("off"), "{millis}");
        // Once it is too late to hold the key back, it is so for every later time.
        let has_key = bench.coils() == [4, 0];
        assert!(
            has_key || (pressed == 0 && bench.coils() == [4]),
            "{millis}"
        );
        if has_key {
            pressed += 1;
        } else {
            held_back += 1;
        }
    }
    assert!(held_back > 0 && pressed < 15, "{held_back} {pressed}");
}

/// Nothing can show what happens between the last read and the write. That gap must be short.
#[tokio::test(start_paused = true)]
async fn off_just_before_the_return_is_seen_up_to_the_last_read() {
    let (mut held_back, mut overridden, mut after) = (0, 0, 0);
    for millis in (4400..5900).step_by(20) {
        let options = format!("+delay.preheat=0+delay.cool_down=1+panel=off@{millis}ms");
        let mut bench = gc4k(&options).await;
        bench.limits.duration = Duration::from_secs(2);
        bench.limits.cool_down = Duration::from_secs(2);
        let is_left = bench.run().await.afterwards == left_in("off");
        match (&bench.coils()[..], is_left) {
            ([3], true) => held_back += 1,
            ([3, 1], true) => after += 1,
            _ => overridden += 1,
        }
    }
    assert!(held_back > 0 && after > 0, "{held_back} {after}");
    assert!(overridden <= 1, "{overridden} steps of 20 ms");
}

#[tokio::test(start_paused = true)]
async fn a_link_that_comes_back_lets_the_test_go_on() {
    let mut bench = gc4k("").await.at(12, Act::CutLink).at(25, Act::MendLink);
    let ending = bench.run().await;
    assert_eq!(ending.reason, Reason::TimeUp);
    assert!(ending.unseen >= Duration::from_secs(12), "{ending:?}");
    assert_eq!(bench.coils(), [3, 1]);

    let mut bench = gc4k("").await.at(12, Act::CutLink).at(600, Act::MendLink);
    let ending = bench.run().await;
    assert_eq!(ending.reason, Reason::TimeUp);
    assert_eq!(ending.afterwards, Afterwards::AtRest);
    assert_eq!(bench.coils(), [3, 1]);
}

#[tokio::test(start_paused = true)]
async fn a_link_that_stays_down_is_tried_for_ten_minutes() {
    let mut bench = gc4k("").await.at(12, Act::CutLink);
    assert!(matches!(
        bench.run().await.afterwards,
        Afterwards::NotBack(_)
    ));
    assert!((638..660).contains(&bench.seconds()), "{}", bench.seconds());
    assert_eq!(bench.coils(), [3]);
}

#[tokio::test(start_paused = true)]
async fn what_happened_while_the_link_was_down_is_read_before_any_write() {
    let outage = |bench: Bench| bench.at(12, Act::CutLink).at(100, Act::MendLink);
    let mut bench = outage(gc4k("+panel=off@50s").await);
    assert_eq!(bench.run().await.afterwards, left_in("off"));
    assert_eq!(bench.coils(), [3]);

    let mut bench = outage(gc4k("+shutdown=50s").await);
    assert!(is_left_to_a_shutdown(&bench.run().await.afterwards));
    assert_eq!(bench.coils(), [3]);

    let mut bench = outage(gc4k("").await).at(50, Act::Apply("product=GCU-5K"));
    assert!(matches!(
        bench.run().await.afterwards,
        Afterwards::NotBack(_)
    ));
    assert_eq!(bench.coils(), [3]);
}

#[tokio::test(start_paused = true)]
async fn replies_that_may_be_another_masters_hold_the_return_until_they_end() {
    let bench = gc4k("").await.at(20, Act::Apply("crossed-reply=always"));
    let mut bench = bench.at(100, Act::ClearFaults);
    assert_eq!(bench.run().await.afterwards, Afterwards::AtRest);
    assert_eq!(bench.coils(), [3, 1]);
    assert!(bench.host.write_times[1] >= 100);
}

#[tokio::test(start_paused = true)]
async fn a_return_that_is_acknowledged_or_refused_by_the_panel_is_sent_once() {
    // DI 0 is the selector switch at REMOTE.
    for act in [Act::Apply("ignore-writes"), Act::Set(Di, 0, 0)] {
        let mut bench = gc4k("").await.at(20, act);
        assert!(matches!(
            bench.run().await.afterwards,
            Afterwards::NotBack(_)
        ));
        assert_eq!(bench.coils(), [3, 1]);
        assert!(bench.seconds() < 70);
    }
}

#[tokio::test(start_paused = true)]
async fn a_return_that_was_lost_is_sent_again_after_a_fresh_read() {
    let bench = gc4k("").await.at(20, Act::Apply("ignore-writes"));
    let bench = bench.at(20, Act::Apply("lost-ack"));
    let mut bench = bench.at(43, Act::Apply("write-delay=0s"));
    assert_eq!(bench.run().await.afterwards, Afterwards::AtRest);
    assert_eq!(bench.coils(), [3, 1, 1]);
}

#[tokio::test(start_paused = true)]
async fn the_return_leaves_no_hole_in_the_readings() {
    let mut bench = gc4k("+delay.cool_down=5").await;
    assert_eq!(bench.run().await.reason, Reason::TimeUp);
    let times = &bench.host.poll_times;
    let longest = times.windows(2).map(|pair| pair[1] - pair[0]).max();
    assert!(
        longest.unwrap() < Duration::from_millis(1500),
        "{longest:?}"
    );
}
