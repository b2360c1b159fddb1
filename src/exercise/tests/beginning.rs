//! Each model's frames, by the manuals' coil numbers, and what keeps a test from beginning.

use std::time::Duration;

use super::bench::{Act, Bench};
use crate::device::DeviceError;
use crate::exercise::{Afterwards, LoadPlan, Reason};
use crate::input::Explain;
use crate::map::catalogue;

/// The coils that are sent, and whether the load is transferred at the factory's settings.
const MODELS: &[(&str, &[u16], Option<bool>)] = &[
    ("btb-ats-standard", &[3, 1], Some(true)),
    ("btb-ats-24ag", &[3, 1], Some(true)),
    ("btb-ats-nfpa", &[3, 1], Some(true)),
    ("gc4k", &[3, 1], None),
    ("gc4k-e", &[3, 1], None),
    ("gcu-5k", &[3, 1], None),
    ("ats-245", &[3, 1], Some(true)),
    ("ats-385", &[3, 1], Some(true)),
    ("ats-465", &[3, 1], Some(true)),
    ("ats-245-dc", &[3, 1], Some(true)),
    ("ats-22a-dc", &[3, 1], Some(true)),
    ("ats-245ag", &[3, 1], Some(true)),
    ("ats-plc", &[5, 11, 2], Some(false)),
    ("amf-10", &[4, 1], Some(false)),
    ("amf-11", &[4, 1], Some(false)),
    ("gcu-100", &[3, 1], None),
    ("gcu-3000", &[3, 1], None),
    ("hgm9500", &[4, 0, 3], Some(false)),
];
const NO_SAFE_WAY: [&str; 3] = ["ats-332", "ats-342", "acc7100"];

#[tokio::test(start_paused = true)]
async fn every_model_runs_for_its_time_and_comes_back() {
    assert_eq!(MODELS.len() + NO_SAFE_WAY.len(), catalogue::ids().count());
    for &(id, coils, was_on_load) in MODELS {
        let mut bench = Bench::new(&format!("{id}+mode=auto")).await;
        let ending = bench.run().await;
        assert_eq!(bench.coils(), coils, "{id}");
        assert_eq!(bench.host.write_times.len(), coils.len(), "{id}");
        assert_eq!(ending.reason, Reason::TimeUp, "{id}");
        assert_eq!(ending.afterwards, Afterwards::AtRest, "{id}");
        assert_eq!(ending.was_on_load, was_on_load, "{id}");
        assert!(
            (30..=32).contains(&ending.ran.as_secs()),
            "{id}: {ending:?}"
        );
        assert!(ending.time_to_start >= Some(Duration::from_secs(3)), "{id}");
    }
}

#[tokio::test(start_paused = true)]
async fn every_model_is_returned_at_once_when_the_mains_fail() {
    for &(id, coils, _) in MODELS {
        let mut bench = Bench::new(&format!("{id}+mode=auto+mains-failure=25s")).await;
        let ending = bench.run().await;
        assert_eq!(bench.coils(), coils, "{id}");
        assert!(
            matches!(ending.reason, Reason::Needed(_)),
            "{id}: {ending:?}"
        );
        assert_eq!(ending.afterwards, Afterwards::InService, "{id}");
        assert!(bench.host.write_times.last() <= Some(&27), "{id}");
    }
}

async fn refusal(slave: &str, wants_load: bool) -> String {
    let mut bench = Bench::new(slave).await;
    let error = bench.try_run(wants_load).await.unwrap_err();
    assert!(matches!(error, DeviceError::Refused(_)), "{slave}: {error}");
    assert_eq!(bench.coils(), [0; 0], "{slave}");
    error.problem().cause
}

#[tokio::test(start_paused = true)]
async fn it_begins_only_ready_and_at_rest() {
    for id in NO_SAFE_WAY {
        let cause = refusal(&format!("{id}+mode=auto"), false).await;
        assert!(cause.contains("no safe way"), "{cause}");
    }
    for (slave, expected) in [
        ("gc4k", "its mode is manual"),
        ("gc4k+mode=off", "its mode is off"),
        ("gc4k+mode=auto+shutdown.overspeed", "an alarm is active"),
        ("gc4k+mode=auto+input.remote_start", "running already"),
        ("gc4k+mode=auto+timer.crank", "starting or stopping"),
        ("hgm9500+mode=auto+indication.no_run_period", "inhibited"),
        ("ats-245+mode=auto+mains-failure", "may be needed"),
        ("ats-plc+mode=auto+panel.remote=off", "panel.remote is off"),
    ] {
        let cause = refusal(slave, false).await;
        assert!(cause.contains(expected), "{slave}: {cause}");
    }
}

#[tokio::test(start_paused = true)]
async fn it_says_what_becomes_of_the_load() {
    let setting = || "test.on_load".to_owned();
    for (slave, expected) in [
        ("gcu-5k", LoadPlan::NoSwitch),
        ("amf-10", LoadPlan::Stays),
        ("ats-245+hr28=1", LoadPlan::MovesBySetting(setting())),
        ("ats-245+hr28=0", LoadPlan::StaysBySetting(setting())),
        ("btb-ats-nfpa+hr29=0", LoadPlan::StaysBySetting(setting())),
        ("ats-245ag", LoadPlan::Unknown),
    ] {
        let mut bench = Bench::new(&format!("{slave}+mode=auto")).await;
        let briefing = bench.controller.check(false).await.unwrap();
        assert_eq!(briefing.load, expected, "{slave}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_test_on_load_is_asked_for_or_refused() {
    let mut bench = Bench::new("ats-plc+mode=auto").await;
    let ending = bench.try_run(true).await.unwrap().unwrap();
    assert_eq!(bench.coils(), [5, 10, 2]);
    assert_eq!(ending.was_on_load, Some(true));
    for slave in ["ats-245+hr28=0", "ats-245ag", "hgm9500", "gc4k"] {
        let cause = refusal(&format!("{slave}+mode=auto"), true).await;
        assert!(cause.contains("cannot promise a test on load"), "{cause}");
    }
}

#[tokio::test(start_paused = true)]
async fn what_changes_during_the_question_is_noticed() {
    for change in ["panel=off@20s", "mains-failure=20s", "shutdown=20s"] {
        let mut bench = Bench::new(&format!("amf-10+mode=auto+{change}")).await;
        let briefing = bench.controller.check(false).await.unwrap();
        bench.controller.bus.close();
        tokio::time::sleep(Duration::from_secs(21)).await;
        let result = bench.controller.check_again(&briefing).await;
        assert!(matches!(result, Err(DeviceError::Refused(_))), "{change}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_signal_before_the_start_writes_nothing() {
    let mut bench = Bench::new("gc4k+mode=auto").await.at(0, Act::Signal);
    assert!(bench.try_run(false).await.unwrap().is_none());
    assert_eq!(bench.coils(), [0; 0]);
}

#[tokio::test(start_paused = true)]
async fn a_start_that_is_refused_is_not_undone() {
    let mut bench = Bench::new("gc4k+mode=auto+panel.remote=off").await;
    let error = bench.try_run(false).await.unwrap_err();
    assert!(matches!(error, DeviceError::Bus(_)), "{error}");
    assert_eq!(bench.coils(), [3]);
}

#[tokio::test(start_paused = true)]
async fn a_start_in_doubt_is_never_repeated() {
    // The acknowledgement is lost, and the read-back settles it.
    let mut bench = Bench::new("gc4k+mode=auto+lost-ack").await;
    assert_eq!(bench.run().await.reason, Reason::TimeUp);
    assert_eq!(bench.coils(), [3, 1]);

    let mut bench = Bench::new("gc4k+mode=auto+ignore-writes").await;
    let ending = bench.run().await;
    assert!(matches!(ending.reason, Reason::StartFailed(_)));
    assert_eq!(ending.afterwards, Afterwards::AtRest);
    assert_eq!(bench.coils(), [3]);

    // It takes effect after kmb has given it up.
    let bench = Bench::new("gc4k+mode=auto+write-delay=10s").await;
    let mut bench = bench.at(2, Act::Apply("write-delay=0s"));
    let ending = bench.run().await;
    assert!(matches!(ending.reason, Reason::StartFailed(_)));
    assert_eq!(ending.afterwards, Afterwards::AtRest);
    assert_eq!(bench.coils(), [3, 1]);
}
