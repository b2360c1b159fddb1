//! Line faults by name.

use super::*;

#[tokio::test(start_paused = true)]
async fn a_read_is_right_through_each_line_fault() {
    for (fault, requests) in [
        ("echo", 1),
        ("leading-zero", 1),
        ("leading-ff", 1),
        ("trailing-zero", 1),
        ("pieces", 1),
        ("foreign-frame", 1),
        ("echo+leading-ff+pieces+trailing-zero", 1),
        ("bad-crc", 2),
        ("no-reply", 2),
        ("half-reply", 2),
        ("short-reply", 2),
        ("late-reply", 2),
        ("not-ready", 2),
    ] {
        let mut rig = Rig::new(&format!("gc4k+{fault}")).await;
        assert_eq!(
            rig.bus.call(ONE, &read(0, 6)).await.unwrap().words,
            VOLTAGES,
            "{fault}"
        );
        assert_eq!(rig.heard().len(), requests, "{fault}");
        assert_eq!(
            rig.bus.call(ONE, &read(12, 1)).await.unwrap().words,
            [600],
            "{fault}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_lasting_fault_is_named() {
    for (fault, expected) in [
        ("bad-crc=always", "bad CRC on 3 of 3 replies"),
        ("no-reply=always", "no reply within 1s to 3 of 3 requests"),
        ("half-reply=always", "3 of 3 replies cut short"),
        (
            "short-reply=always",
            "wrong register count or mismatched content in 3 of 3 replies",
        ),
        (
            "echo+no-reply=always",
            "only the adapter's echo and no reply to 3 of 3 requests",
        ),
        (
            "bad-crc+no-reply=2..",
            "bad CRC on 1 of 3 replies, no reply within 1s to 2 of 3 requests",
        ),
        ("not-ready=always", "exception 0x52 (controller not ready)"),
    ] {
        let error = Rig::new(&format!("gc4k+{fault}"))
            .await
            .bus
            .call(ONE, &read(0, 6))
            .await
            .unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[tokio::test(start_paused = true)]
async fn an_echo_is_never_an_acknowledgement() {
    for request in [
        Request::WriteCoil(1, true),
        Request::WriteRegister(6, 20),
        Request::Loopback(7),
    ] {
        let mut rig = Rig::new("gc4k+echo").await;
        assert_eq!(
            rig.bus.call(Slave(9), &request).await.unwrap_err().fault(),
            Some(Fault::OnlyEcho)
        );
        assert!(rig.bus.call(ONE, &request).await.is_ok());
    }
}

#[tokio::test(start_paused = true)]
async fn a_write_is_sent_once_and_never_when_read_only() {
    let mut rig = Rig::new("gc4k+lost-ack").await;
    assert!(
        rig.bus
            .call(ONE, &Request::WriteCoil(1, true))
            .await
            .unwrap_err()
            .is_unanswered()
    );
    rig.bus.options.read_only = true;
    for request in [
        Request::WriteCoil(2, true),
        Request::Other(0x41, vec![]),
        Request::Other(8, vec![0, 4, 0, 0]),
    ] {
        assert!(matches!(
            rig.bus.call(ONE, &request).await,
            Err(BusError::ReadOnly)
        ));
    }
    assert_eq!(rig.writes(), ["write do 1 = on"]);
}
