//! Replies that come after their timeout.

use super::*;

#[tokio::test(start_paused = true)]
async fn a_late_reply_is_never_another_requests_answer() {
    for retries in [0, 1, 2] {
        for delay in (1030..5000).step_by(130) {
            let case = format!("{delay} ms, {retries} retries");
            let mut rig = Rig::new(&format!("gc4k+slow={delay}ms")).await;
            let hasty = rig.bus.patience().with_retries(retries);
            // The frequency, 600, is still to come when the battery is asked for.
            let frequency = rig.bus.call_with(ONE, &read(12, 1), hasty.once()).await;
            assert!(frequency.unwrap_err().is_unanswered(), "{case}");
            rig.wire().controller().spec.turnaround = Duration::from_millis(5);

            let mut values = Vec::new();
            for _ in 0..8 {
                if let Ok(reply) = rig.bus.call_with(ONE, &read(16, 1), hasty).await {
                    values.extend(reply.words);
                }
            }
            assert!(values.len() >= 4, "{case}: only {values:?}");
            assert_eq!(values, vec![274; values.len()], "{case}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_device_that_is_always_late_gives_no_value_for_the_wrong_address() {
    let mut answered = 0;
    for delay in (900..5000).step_by(130) {
        let mut rig = Rig::new(&format!("gc4k+slow={delay}ms")).await;
        for (address, expected) in [(12, 600), (16, 274), (17, 905), (12, 600)] {
            if let Ok(reply) = rig.bus.call(ONE, &read(address, 1)).await {
                assert_eq!(reply.words, [expected], "{delay} ms");
                answered += 1;
            }
        }
    }
    // A first read gets its value within three tries at 17 of these delays.
    assert!(answered >= 17, "{answered}");
}

#[tokio::test(start_paused = true)]
async fn a_late_exception_is_not_the_next_requests() {
    let mut rig = Rig::new("gc4k+late-reply").await;
    assert!(
        rig.bus
            .call_with(ONE, &read(30, 1), rig.bus.patience().once())
            .await
            .unwrap_err()
            .is_unanswered()
    );
    assert_eq!(
        rig.bus.call(ONE, &read(0, 6)).await.unwrap().words,
        VOLTAGES
    );
}

#[tokio::test(start_paused = true)]
async fn ten_thousand_transactions_with_mixed_faults_give_no_wrong_value() {
    let mut rig = Rig::new("gc4k+fuel.level=90.5+mixed=5%").await;
    let mut failures = 0;
    for (address, expected) in [(12, 600), (13, 2157), (16, 274), (17, 905)]
        .into_iter()
        .cycle()
        .take(10_000)
    {
        match rig.bus.call(ONE, &read(address, 1)).await {
            Ok(reply) => assert_eq!(reply.words, [expected]),
            Err(_) => failures += 1,
        }
        // Repeats in place of a fence must not pile up.
        assert!(rig.bus.counters(ONE).requests < 12_000);
    }
    assert!(
        failures < 10 && rig.bus.counters(ONE).requests > 10_200,
        "{failures} failures, {:?}",
        rig.bus.counters(ONE)
    );
}
