//! How long a person has waited, and the notice that is then due.

use std::pin::Pin;
use std::time::Duration;

use tokio::time::{Instant, timeout_at};

pub const LONG_WAIT: Duration = Duration::from_secs(1);
/// After a longer pause between tries, as for a question or a poll period, a new wait begins.
pub const LONGEST_PAUSE: Duration = Duration::from_millis(300);

/// Told what kmb is waiting for, in words that complete "waiting for ...".
pub type WaitListener = fn(&str);

#[derive(Default)]
pub struct Waiting {
    pub listener: Option<WaitListener>,
    pub current: Option<Wait>,
}

/// Tries that follow one another.
pub struct Wait {
    pub notice_due: Instant,
    pub last_try_ended: Instant,
    pub is_told: bool,
}

/// What to say of some work, if it is not done in time.
pub struct WaitNotice {
    pub listener: WaitListener,
    pub due: Instant,
    pub awaited: String,
}

impl WaitNotice {
    pub async fn during<T>(notice: Option<Self>, mut work: Pin<&mut impl Future<Output = T>>) -> T {
        let Some(notice) = notice else {
            return work.await;
        };
        if let Ok(result) = timeout_at(notice.due, &mut work).await {
            return result;
        }
        (notice.listener)(&notice.awaited);
        work.await
    }
}
