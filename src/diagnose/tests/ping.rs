use tokio::time::Instant;

use crate::diagnose::ping::Ping;
use crate::modbus::Slave;
use crate::testing::Rig;

#[tokio::test(start_paused = true)]
async fn ping_counts_loss_and_crc_errors() {
    for (slaves, method) in [
        ("gc4k+echo+bad-crc=4+no-reply=6", "function 08 loopback"),
        ("hgm9500+bad-crc=2+no-reply=6", "read of hr 0"),
    ] {
        let mut rig = Rig::new(slaves).await;
        let model = rig.device().model;
        let mut ping = Ping::prepare(&mut rig.bus, Slave(1), Some(&model))
            .await
            .unwrap();
        for _ in 0..8 {
            ping.once(&mut rig.bus).await.unwrap();
        }
        assert_eq!(ping.method(), method);
        assert_eq!(ping.received(), 6);
        assert_eq!(ping.crc_errors, 1);
        assert_eq!(ping.loss_percent(), 25);
        let [shortest, median, longest] = ping.times().unwrap();
        assert!(!shortest.is_zero());
        assert!(shortest <= median && median <= longest);
    }
}

#[tokio::test(start_paused = true)]
async fn a_device_that_has_answered_gets_little_time_to_ignore_the_loopback() {
    for (slaves, method, most_milliseconds) in [
        ("hgm9500", "read of hr 0", 150),
        ("gc4k+slow=600ms", "function 08 loopback", 650),
    ] {
        let mut rig = Rig::new(slaves).await;
        let patience = rig.bus.patience();
        rig.bus.probe(Slave(1), patience).await.unwrap();
        let start = Instant::now();
        let ping = Ping::prepare(&mut rig.bus, Slave(1), None).await.unwrap();
        assert_eq!(ping.method(), method);
        assert!(start.elapsed().as_millis() < most_milliseconds, "{slaves}");
    }
}
