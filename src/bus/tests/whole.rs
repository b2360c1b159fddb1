//! Replies that are delivered only when whole, on a slow line.

use super::*;
use crate::link::Line;

async fn at_1200_baud(slaves: &str) -> Rig {
    let mut rig = Rig::new(slaves).await;
    rig.bus.set_line(Line::plain(1200)).unwrap();
    rig
}

#[tokio::test(start_paused = true)]
async fn a_long_reply_that_comes_whole_is_in_time() {
    let mut rig = at_1200_baud("hgm9500+baud=1200+whole-reply").await;
    // 245 bytes take 2 s, which is twice the timeout.
    let request = Request::Read(Span::new(Table::Hr, 0, 120).unwrap());
    let reply = rig.bus.call(ONE, &request).await.unwrap();
    assert_eq!(reply.words.len(), 120);
    assert_eq!(rig.heard(), [request.to_string()]);
}

#[tokio::test(start_paused = true)]
async fn a_scans_probe_hears_a_reply_that_comes_whole() {
    let mut rig = at_1200_baud("gc4k+baud=1200+whole-reply").await;
    let patience = rig.bus.patience().with_timeout(Duration::from_millis(32));
    assert_eq!(rig.bus.probe(ONE, patience).await.unwrap(), None);
}
