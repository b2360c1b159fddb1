//! What kmb says of a write is true, whatever the gateway, the panel or a signal does.

use super::bench::{Bench, Fate, NONE, refused, unconfirmed};
use crate::device::{DeviceError, Plan, Progress};
use crate::map::Mode;
use crate::modbus::Table::Hr;

fn progress(plan: &Plan) -> Vec<Progress> {
    plan.steps.iter().map(|step| step.progress).collect()
}

#[tokio::test(start_paused = true)]
async fn an_exception_that_proves_nothing_is_read_back() {
    // 0x55 is a refusal only from a Kutai.
    for code in [0x04, 0x05, 0x08, 0x0B, 0x55, 0x7F] {
        let mut bench = Bench::always("hgm9500+gen.closed=off", Fate::CarriedOutWith(code)).await;
        let plan = bench.press("gen_breaker", Some(true)).await.unwrap();
        assert_eq!(progress(&plan), [Progress::Confirmed]);
        assert_eq!(bench.writes(), ["write do 6 = on"]);

        let mut bench = Bench::always("hgm9500+gen.closed=off", Fate::DroppedWith(code)).await;
        let message = unconfirmed(bench.press("gen_breaker", Some(true)).await);
        assert!(message.contains(&format!("0x{code:02X}")), "{message}");
        assert_eq!(bench.writes(), ["write do 6 = on"]);

        let mut bench = Bench::always("hgm9500", Fate::CarriedOutWith(code)).await;
        assert!(unconfirmed(bench.press("mute", None).await).contains("may have taken effect"));
        assert_eq!(bench.writes(), ["write do 12 = on"]);
    }
}

#[tokio::test(start_paused = true)]
async fn an_exception_that_proves_a_refusal_is_one() {
    for code in [0x01, 0x02, 0x03, 0x06, 0x0A]
        .into_iter()
        .chain(0x51..=0x57)
    {
        let mut bench = Bench::always("gc4k", Fate::DroppedWith(code)).await;
        let mut plan = bench.plan_mode(Mode::Auto).await;
        let result = bench.execute(&mut plan).await;
        assert!(matches!(result, Err(DeviceError::Bus(_))), "{result:?}");
        assert_eq!(progress(&plan), [Progress::Rejected]);
        assert_eq!(bench.writes(), ["write do 1 = on"]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_counter_whose_second_word_is_rejected_is_incomplete() {
    let mut bench = Bench::new("hgm9500", |write, _| match write {
        "write hr 204 = 1" => Fate::DroppedWith(3),
        _ => Fate::CarriedOut,
    })
    .await;
    let mut plan = bench.plan_write(&["load.energy.active=123456"]).await;
    assert!(unconfirmed(bench.execute(&mut plan).await).contains("incomplete"));
    assert_eq!(bench.writes(), ["write hr 203 = 57920", "write hr 204 = 1"]);
    let found = plan.steps[0].changes[0].found.as_ref().unwrap();
    assert_eq!(found.show(), "57920 kWh");
}

#[tokio::test(start_paused = true)]
async fn a_signal_lets_a_step_finish_and_no_other_begin() {
    use Progress::{Confirmed, NotSent};
    let energy = "load.energy.active=123456";
    let both_words = ["write hr 203 = 57920", "write hr 204 = 1"];

    let mut bench = Bench::always("hgm9500", Fate::CarriedOut).await;
    let mut plan = bench.plan_write(&[energy, "engine.starts=7"]).await;
    let signal = bench.signal_after(1);
    let result = bench
        .device
        .execute_until(&mut bench.bus, &mut plan, signal);
    assert!(unconfirmed(result.await).contains("interrupted after 1 of 2 writes"));
    assert_eq!(progress(&plan), [Confirmed, NotSent]);
    assert_eq!(bench.writes(), both_words);

    for (after, frames, state) in [(1, &both_words[..], Confirmed), (0, &NONE[..], NotSent)] {
        let mut bench = Bench::always("hgm9500", Fate::CarriedOut).await;
        let mut plan = bench.plan_write(&[energy]).await;
        let signal = bench.signal_after(after);
        let result = bench
            .device
            .execute_until(&mut bench.bus, &mut plan, signal);
        result.await.unwrap();
        assert_eq!(progress(&plan), [state]);
        assert_eq!(bench.writes(), frames);
    }
}

#[tokio::test(start_paused = true)]
async fn a_packed_register_keeps_what_a_person_has_just_set() {
    // While the delay is written, the shutdown at 120 % is switched off at the panel.
    let mut bench = Bench::new("gc4k+hr5=0x8078", |write, panel| {
        if write == "write hr 6 = 20" {
            panel.set(Hr, 5, 0x0078);
        }
        Fate::CarriedOut
    })
    .await;
    let pairs = [
        "protect.overvoltage.delay=20",
        "protect.overvoltage.shutdown.limit=112",
    ];
    let mut plan = bench.plan_write(&pairs).await;
    bench.execute(&mut plan).await.unwrap();
    assert_eq!(bench.writes(), ["write hr 6 = 20", "write hr 5 = 112"]);
}

#[tokio::test(start_paused = true)]
async fn a_rule_is_judged_again_on_what_a_person_has_just_set() {
    let mut bench = Bench::always("gc4k+hr17=0x8069+hr18=0x806E", Fate::CarriedOut).await;
    let off = "protect.overspeed.shutdown.enabled=off";
    let mut plan = bench.plan_write(&[off]).await;
    bench.set(Hr, 17, 0x0069);
    assert!(refused(bench.execute(&mut plan).await).contains("changed while kmb was at work"));
    assert_eq!(bench.writes(), NONE);
}

#[tokio::test(start_paused = true)]
async fn a_setting_that_is_turned_back_meanwhile_is_not_confirmed() {
    // The battery protection is confirmed before the shutdown goes off, and is then undone.
    let mut bench = Bench::new("gc4k+hr5=0x8078", |write, panel| {
        if write == "write hr 5 = 120" {
            panel.set(Hr, 63, 8);
        }
        Fate::CarriedOut
    })
    .await;
    let pairs = [
        "protect.overvoltage.shutdown.enabled=off",
        "protect.battery_low.enabled=on",
    ];
    let mut plan = bench.plan_write(&pairs).await;
    let message = unconfirmed(bench.execute(&mut plan).await);
    assert!(message.contains("battery_low.enabled is off"), "{message}");
    assert_eq!(bench.writes(), ["write hr 63 = 32776", "write hr 5 = 120"]);
}

#[tokio::test(start_paused = true)]
async fn a_key_is_held_back_if_a_person_got_there_first() {
    let mut bench = Bench::always("hgm9500+gen.closed=off", Fate::CarriedOut).await;
    let mut plan = bench.plan_press("gen_breaker", Some(true)).await.unwrap();
    bench.set(Hr, 43, 0x0008);
    bench.set(Hr, 193, 3);
    bench.execute(&mut plan).await.unwrap();
    assert_eq!(plan.unchanged[0].show(), "on");
    assert_eq!(bench.writes(), NONE);

    let mut bench = Bench::always("gc4k+mode=auto", Fate::CarriedOut).await;
    let mut plan = bench.plan_mode(Mode::Manual).await;
    bench.set(Hr, 0, 2);
    assert!(refused(bench.execute(&mut plan).await).contains("mode went from auto to off"));
    assert_eq!(bench.writes(), NONE);
}

#[tokio::test(start_paused = true)]
async fn a_breaker_whose_flag_and_state_disagree_is_not_touched() {
    // Bit 3 of 43 is the flag. In 193, 3 is closed and 7 is open.
    for slave in ["hgm9500+hr43=8+hr193=7", "hgm9500+hr43=0+hr193=3"] {
        for wanted in [Some(true), Some(false), None] {
            let mut bench = Bench::always(slave, Fate::CarriedOut).await;
            let message = refused(bench.press("gen_breaker", wanted).await);
            assert!(message.contains("but gen.breaker.state is"), "{message}");
            assert_eq!(bench.writes(), NONE);
        }
    }
}
