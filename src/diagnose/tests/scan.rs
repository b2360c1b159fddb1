use std::time::Duration;

use tokio::time::Instant;

use crate::diagnose::scan::{Event, Found, Pass};
use crate::input::words::join;
use crate::link::Line;
use crate::modbus::Slave;
use crate::testing::Rig;

struct Outcome {
    /// Such as `3:gc4k 7:garbled`.
    found: String,
    /// On the simulated clock.
    time: Duration,
}

fn model_ids(found: &Found) -> String {
    match &found.evidence {
        Ok(evidence) => join(evidence.candidates.iter().map(|model| &model.id), ""),
        Err(_) => String::new(),
    }
}

/// One pass over addresses 1 to 99.
async fn scan(slaves: &str, baud: u32) -> Outcome {
    let mut rig = Rig::new(slaves).await;
    rig.bus.set_line(Line::plain(baud)).unwrap();
    let start = Instant::now();
    let mut found = Vec::new();
    let mut report = |event| {
        match event {
            Event::Found(device) => found.push((device.slave, model_ids(&device))),
            Event::Garbled(slave) => found.push((slave, "garbled".to_owned())),
            _ => {}
        }
        true
    };
    let addresses = Slave::range("1-99").unwrap();
    Pass::run(&mut rig.bus, &addresses, None, &mut report)
        .await
        .unwrap();
    assert!(rig.writes().is_empty());
    found.sort();
    Outcome {
        found: join(
            found.iter().map(|(slave, what)| format!("{slave}:{what}")),
            " ",
        ),
        time: start.elapsed(),
    }
}

#[tokio::test(start_paused = true)]
async fn a_slow_device_is_found_whatever_it_collides_with() {
    for delay in (20..340).step_by(3) {
        let slaves = format!("gc4k@40+slow={delay}ms,amf-10@43,gcu-100@44");
        let found = scan(&slaves, 38400).await.found;
        assert_eq!(found, "40:gc4k 43:amf-10 44:gcu-100", "{delay} ms");

        let found = scan(&format!("hgm9500@98+slow={delay}ms"), 9600)
            .await
            .found;
        assert_eq!(found, "98:hgm9500", "{delay} ms");
    }
}

#[tokio::test(start_paused = true)]
async fn slow_neighbours_are_both_found() {
    for delay in (130..190).step_by(2) {
        let slaves = format!("gc4k@5+slow={delay}ms,gc4k@6+slow=150ms");
        assert_eq!(
            scan(&slaves, 38400).await.found,
            "5:gc4k 6:gc4k",
            "{delay} ms"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_scan_spends_little_bus_time() {
    for delay in 145..=155 {
        let Outcome { found, time } = scan(&format!("gc4k,gc4k@50+slow={delay}ms"), 38400).await;
        assert_eq!(found, "1:gc4k 50:gc4k", "{delay} ms");
        assert!(time < Duration::from_millis(5700), "{delay} ms: {time:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn any_answer_is_a_device_and_twins_are_garbled() {
    let slaves = "gc4k@2+exception=2,gc4k@3+exception=0x51,gc4k@7,amf-10@7,gc4k@9+echo+leading-ff";
    assert_eq!(scan(slaves, 38400).await.found, "2: 3: 7:garbled 9:gc4k");
}

#[tokio::test(start_paused = true)]
async fn another_master_stops_the_scan() {
    let Outcome { found, time } = scan("gc4k@50+other-master", 38400).await;
    assert_eq!(found, "");
    assert!(time < Duration::from_secs(2), "{time:?}");
}
