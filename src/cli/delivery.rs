//! Waiting for a slow reader to take what has been printed. Nobody may hold the port meanwhile.

use std::time::Duration;

use tokio::time::{sleep, timeout};

use super::stop;
use crate::bus::Bus;
use crate::link::{LinkError, Priority};
use crate::output::{self, Interrupted};

const CHECK_EVERY: Duration = Duration::from_millis(10);
/// What a reader still gets, once kmb has been told to stop.
const GRACE: Duration = Duration::from_secs(1);

/// Waits until the reader has taken every result.
pub async fn of_results() {
    while output::is_behind() {
        sleep(CHECK_EVERY).await;
    }
}

/// The same, with the port free for others meanwhile.
pub async fn of_results_without_port(bus: &mut Bus) -> Result<(), LinkError> {
    bus.close();
    of_results().await;
    bus.open(Priority::High).await
}

/// Waits for the notes too, before the process ends. Fails if a signal left some of it unread.
pub async fn of_everything() -> Result<(), Interrupted> {
    let delivered = || async {
        while !output::is_delivered() {
            sleep(CHECK_EVERY).await;
        }
    };
    if stop::unless_stopped(delivered()).await.is_ok() {
        return Ok(());
    }
    timeout(GRACE, delivered()).await.map_err(|_| Interrupted)
}
