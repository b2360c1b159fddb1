//! Which reads go out after a lost reply.

use super::*;

#[tokio::test(start_paused = true)]
async fn with_no_other_address_known_the_read_is_its_own_fence() {
    // The GC4K's manual lists ai 53, but not 54.
    let mut rig = Rig::new("gc4k+no-reply+ai53=1800").await;
    assert_eq!(rig.bus.call(ONE, &read(16, 1)).await.unwrap().words, [274]);
    assert_eq!(rig.bus.call(ONE, &read(53, 1)).await.unwrap().words, [1800]);
    assert_eq!(
        rig.heard(),
        ["read ai 16", "read ai 16", "read ai 53", "read ai 53"]
    );
}

#[tokio::test(start_paused = true)]
async fn a_fence_is_part_of_the_read_or_of_one_that_was_answered() {
    let mut rig = Rig::new("gc4k+no-reply").await;
    rig.bus.call(ONE, &read(0, 2)).await.unwrap();
    assert_eq!(
        rig.bus.call(ONE, &read(2, 2)).await.unwrap().words,
        VOLTAGES[2..4]
    );
    assert_eq!(rig.heard()[2..], ["read ai 2", "read ai 2-3"]);

    let mut rig = Rig::new("gc4k+no-reply=2").await;
    rig.bus.call(ONE, &read(0, 6)).await.unwrap();
    rig.bus.call(ONE, &read(12, 1)).await.unwrap();
    assert_eq!(rig.bus.call(ONE, &read(16, 1)).await.unwrap().words, [274]);
    assert_eq!(rig.heard()[3..], ["read ai 0-1", "read ai 16"]);
}

#[tokio::test(start_paused = true)]
async fn an_ignored_fence_costs_one_timeout_and_is_not_sent_again() {
    let mut rig = Rig::new("gc4k+no-reply=1+no-reply=3").await;
    rig.bus.call(ONE, &read(0, 2)).await.unwrap();
    let start = Instant::now();
    let once = rig.bus.patience().once();
    let reply = rig.bus.call_with(ONE, &read(2, 2), once).await.unwrap();
    assert_eq!(reply.words, VOLTAGES[2..4]);
    assert!(start.elapsed() < Duration::from_millis(1200));
    assert_eq!(
        rig.heard()[2..],
        ["read ai 2", "read ai 2-3", "read ai 2-3"]
    );

    rig.bus.call(ONE, &read(2, 2)).await.unwrap();
    assert_eq!(rig.heard()[5..], ["read ai 0", "read ai 2-3"]);
}
