use crate::map::select;
use crate::testing::Rig;
use crate::value::State;

#[tokio::test(start_paused = true)]
async fn a_refused_block_is_split_and_the_rest_kept() {
    let mut rig = Rig::new("gc4k+missing=ai16").await;
    let mut device = rig.device();
    let points = select::any_of(&device.model, &["ai"]);
    let snapshot = device.read(&mut rig.bus, &points).await;
    let unread: Vec<_> = snapshot
        .readings
        .iter()
        .filter(|reading| reading.state == State::Unread)
        .map(|reading| &reading.point.name)
        .collect();
    assert_eq!(unread, ["battery.voltage"]);
    assert!(
        snapshot
            .failure
            .unwrap()
            .to_string()
            .contains("\"read ai 16\" with exception 0x02")
    );
}

#[tokio::test(start_paused = true)]
async fn function_17_is_asked_only_where_a_scale_depends_on_it() {
    let mut rig = Rig::new("ats-245+device-number=0x36").await;
    assert_eq!(
        [
            rig.shown("delay.to_gen").await,
            rig.shown("delay.to_mains").await
        ],
        ["10 s", "10 min"]
    );
    assert_eq!(
        rig.heard(),
        ["read hr 4", "identify (function 17)", "read hr 3"]
    );
    assert_eq!(
        Rig::new("ats-245+no-reply=1+no-reply=2+no-reply=3")
            .await
            .shown("delay.to_mains")
            .await,
        "unread"
    );
}
