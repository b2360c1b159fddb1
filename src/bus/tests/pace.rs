//! The gaps between frames.

use super::*;

#[tokio::test(start_paused = true)]
async fn a_device_that_needs_a_pause_gets_one_from_then_on() {
    // The wider gap is put to one more test.
    for (needed, ignored) in [(30, 1), (120, 3)] {
        let mut rig = Rig::new(&format!("gc4k+min-gap={needed}ms")).await;
        for count in 1..=20 {
            rig.bus.call(ONE, &read(0, count)).await.unwrap();
        }
        assert_eq!(rig.bus.counters(ONE).timeouts, ignored);
    }
}

#[tokio::test(start_paused = true)]
async fn one_lost_reply_does_not_slow_a_prompt_device() {
    let mut rig = Rig::new("gc4k+no-reply=10").await;
    for _ in 0..12 {
        rig.bus.call(ONE, &read(0, 2)).await.unwrap();
    }
    let start = Instant::now();
    rig.bus.call(ONE, &read(0, 2)).await.unwrap();
    assert!(start.elapsed() < Duration::from_millis(20));
}

#[tokio::test(start_paused = true)]
async fn a_spell_of_loss_does_not_cripple_the_run() {
    let mut rig = Rig::new("gc4k+no-reply=2+no-reply=4+no-reply=6").await;
    let mut took = Duration::ZERO;
    for count in 1..=30 {
        let start = Instant::now();
        rig.bus.call(ONE, &read(0, count % 20 + 1)).await.unwrap();
        took = start.elapsed();
    }
    assert!(took < Duration::from_millis(80), "{took:?}");
}

#[tokio::test(start_paused = true)]
async fn the_silence_between_frames_is_kept() {
    for (slaves, least) in [("gc4k", 1750), ("hgm9500", 4166)] {
        let mut rig = Rig::new(slaves).await;
        for _ in 0..5 {
            rig.bus.call(ONE, &Request::probe()).await.unwrap();
        }
        assert!(rig.wire().shortest_silence.unwrap() >= Duration::from_micros(least));
    }
}
