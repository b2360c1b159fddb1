//! Lines that kmb does not have to itself.

use super::*;
use crate::bus::intrusion::Intrusion;
use crate::bus::leftovers::{Hidden, Leftovers};

const AUTO: Request = Request::WriteCoil(1, true);

/// A read as a command makes it: the call, then the question whether it stands.
async fn vouched(bus: &mut Bus, request: &Request) -> Result<Vec<u16>, BusError> {
    let start = Instant::now();
    let reply = bus.call(ONE, request).await?;
    bus.vouch_for(ONE, start).await?;
    Ok(reply.words)
}

#[track_caller]
fn refusal(result: Result<Reply, BusError>) -> Intrusion {
    match result {
        Err(BusError::WriteRefused(intrusion)) => intrusion,
        other => panic!("not refused: {other:?}"),
    }
}

#[tokio::test(start_paused = true)]
async fn vouching_for_a_healthy_read_takes_no_time_and_no_request() {
    for faults in ["", "+echo", "+trailing-zero", "+leading-ff"] {
        let mut rig = Rig::new(&format!("gc4k{faults}")).await;
        let start = Instant::now();
        rig.bus.call(ONE, &read(0, 6)).await.unwrap();
        let answered = Instant::now();
        rig.bus.vouch_for(ONE, start).await.unwrap();
        assert_eq!(Instant::now(), answered, "{faults}");
        assert_eq!(rig.heard(), ["read ai 0-5"]);
    }
}

#[tokio::test(start_paused = true)]
async fn two_controllers_at_one_address_get_no_write() {
    for delay in [5, 8, 12, 20, 40, 60, 80, 150, 240] {
        for write in [AUTO, Request::WriteRegister(6, 20)] {
            let mut rig = Rig::new(&format!("gc4k@1,gc4k@1+hr0=2+slow={delay}ms")).await;
            refusal(rig.bus.call(ONE, &write).await);
            assert_eq!(rig.writes(), [""; 0], "{delay} ms");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_second_controller_does_not_pass_for_a_late_reply() {
    let mut rig = Rig::new("gc4k@1+no-reply,gc4k@1+no-reply+slow=40ms").await;
    rig.bus.call(ONE, &read(16, 1)).await.unwrap();
    assert_eq!(
        refusal(rig.bus.call(ONE, &AUTO).await),
        Intrusion::SecondReply(ONE)
    );
    assert_eq!(rig.writes(), [""; 0]);
}

#[tokio::test(start_paused = true)]
async fn our_own_late_reply_echo_and_junk_refuse_no_write() {
    for fault in [
        "echo",
        "leading-zero",
        "trailing-zero",
        "pieces",
        "late-reply",
        "no-reply",
        "bad-crc",
        "half-reply",
        "short-reply",
    ] {
        let mut rig = Rig::new(&format!("gc4k+{fault}")).await;
        rig.bus.intend_to_write();
        assert_eq!(
            vouched(&mut rig.bus, &read(0, 6)).await.unwrap(),
            VOLTAGES,
            "{fault}"
        );
        rig.bus.call(ONE, &AUTO).await.unwrap();
        assert_eq!(rig.writes(), ["write do 1 = on"], "{fault}");
        assert_eq!(rig.bus.take_notices(), [], "{fault}");
    }
}

#[tokio::test(start_paused = true)]
async fn the_echo_of_a_broadcast_is_no_other_master() {
    let mut rig = Rig::new("gc4k+echo").await;
    rig.bus
        .call(Slave::BROADCAST, &Request::WriteRegister(6, 20))
        .await
        .unwrap();
    assert_eq!(vouched(&mut rig.bus, &read(16, 1)).await.unwrap(), [274]);
}

#[tokio::test(start_paused = true)]
async fn the_frames_of_one_command_share_one_short_listen() {
    let mut rig = Rig::new("gc4k").await;
    rig.bus.call(ONE, &read(16, 1)).await.unwrap();
    let start = Instant::now();
    for value in [20, 21, 22] {
        rig.bus
            .call(ONE, &Request::WriteRegister(6, value))
            .await
            .unwrap();
    }
    assert!(
        start.elapsed() < Duration::from_millis(300),
        "{:?}",
        start.elapsed()
    );
    assert_eq!(rig.heard().len(), 4);
}

#[tokio::test(start_paused = true)]
async fn another_masters_request_spoils_reads_and_refuses_writes_until_it_stops() {
    let mut rig = Rig::new("gc4k@1,gc4k@2+other-master").await;
    rig.bus
        .listen_for(Duration::from_millis(100))
        .await
        .unwrap();
    let doubt = vouched(&mut rig.bus, &read(16, 1)).await.unwrap_err();
    assert!(matches!(
        doubt,
        BusError::Untrusted(Intrusion::Request(Slave(2)))
    ));
    refusal(rig.bus.call(ONE, &AUTO).await);
    refusal(rig.bus.call(Slave::BROADCAST, &AUTO).await);
    assert_eq!(rig.writes(), [""; 0]);

    *rig.wire() = Rig::wire_of("gc4k");
    rig.bus.listen_for(Duration::from_secs(4)).await.unwrap();
    vouched(&mut rig.bus, &read(16, 1)).await.unwrap_err();
    rig.bus.listen_for(Duration::from_secs(1)).await.unwrap();
    assert_eq!(vouched(&mut rig.bus, &read(16, 1)).await.unwrap(), [274]);
}

#[tokio::test(start_paused = true)]
async fn a_reply_too_many_takes_back_the_value_before_it() {
    let mut rig = Rig::new("gc4k+crossed-reply").await;
    let start = Instant::now();
    let taken = rig.bus.call(ONE, &read(16, 1)).await.unwrap();
    assert_ne!(taken.words, [274]);
    rig.bus.listen_for_second_reply().await.unwrap();
    let doubt = rig.bus.vouch_for(ONE, start).await.unwrap_err();
    assert!(matches!(
        doubt,
        BusError::Untrusted(Intrusion::SecondReply(ONE))
    ));
    rig.bus.vouch_for(Slave(2), start).await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn another_slaves_stray_reply_is_told_once_and_refuses_a_write_but_spoils_no_value() {
    let mut rig = Rig::new("gc4k+foreign-frame=always").await;
    for _ in 0..3 {
        assert_eq!(vouched(&mut rig.bus, &read(0, 6)).await.unwrap(), VOLTAGES);
    }
    let notices = rig.bus.take_notices();
    assert_eq!(notices.len(), 1);
    assert_eq!(
        notices[0].cause,
        "slave 2 sent a reply that kmb did not ask for"
    );
    assert_eq!(
        refusal(rig.bus.call(ONE, &AUTO).await),
        Intrusion::StrayReply(Slave(2))
    );
    assert_eq!(rig.writes(), [""; 0]);
}

#[tokio::test(start_paused = true)]
async fn doubt_that_arises_after_a_write_is_no_refusal() {
    let mut rig = Rig::new("gc4k+crossed-reply=2").await;
    rig.bus.intend_to_write();
    rig.bus.call(ONE, &AUTO).await.unwrap();
    rig.bus.listen_for_second_reply().await.unwrap();
    let doubt = rig.bus.call(ONE, &read(16, 1)).await.unwrap_err();
    assert!(matches!(doubt, BusError::Untrusted(_)), "{doubt:?}");
    refusal(rig.bus.call(ONE, &Request::WriteCoil(2, true)).await);
    assert_eq!(rig.writes(), ["write do 1 = on"]);
}

#[test]
fn a_frame_is_found_however_two_waits_cut_it() {
    let reply = frame::build(ONE, &[4, 2, 0x07, 0x08]);
    for cut in 1..reply.len() {
        let mut leftovers = Leftovers::default();
        assert!(leftovers.add_junk(&reply[..cut]).is_empty());
        let found = leftovers.add_junk(&reply[cut..]);
        assert!(
            matches!(&found[..], [Hidden::Reply(bytes)] if *bytes == reply),
            "{cut}"
        );
    }
    let write = frame::build(ONE, &[0x10, 0, 0x10, 0, 1, 2, 0, 7]);
    for cut in 0..write.len() {
        let mut leftovers = Leftovers::default();
        assert!(leftovers.add_junk(&write[..cut]).is_empty());
        let found = leftovers.add_junk(&write[cut..]);
        assert!(
            matches!(&found[..], [Hidden::Request(bytes)] if *bytes == write),
            "{cut}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_second_controller_whose_reply_meets_the_next_request_gets_no_write() {
    for delay in (6..=240).step_by(3) {
        for pause in [0, 5, 13, 30] {
            let mut rig = Rig::new(&format!("gc4k@1,gc4k@1+hr0=2+slow={delay}ms")).await;
            // Either may fail, and the write must be refused all the same.
            let _ = rig.bus.call(ONE, &Request::Identify).await;
            tokio::time::sleep(Duration::from_millis(pause)).await;
            let _ = rig.bus.call(ONE, &read(16, 1)).await;
            let result = rig.bus.call(ONE, &AUTO).await;
            let is_refused = matches!(result, Err(BusError::WriteRefused(_)));
            assert!(
                is_refused && rig.writes().is_empty(),
                "{delay} ms, {pause} ms"
            );
        }
    }
}
