//! Ctrl-C and SIGTERM, as something that any part of a command can wait for.

use std::sync::LazyLock;

use tokio::sync::watch;

use crate::output::Interrupted;

static IS_REQUESTED: LazyLock<watch::Sender<bool>> = LazyLock::new(|| watch::Sender::new(false));

/// Takes over the signals, so that the port is closed before the process ends.
#[cfg(unix)]
pub fn listen(owns_terminal: bool) -> std::io::Result<()> {
    use tokio::signal::unix::{SignalKind, signal};

    let mut kinds = vec![SignalKind::interrupt(), SignalKind::terminate()];
    // Otherwise a hang-up is left alone, so that nohup works.
    if owns_terminal {
        kinds.push(SignalKind::hangup());
    }
    for kind in kinds {
        let mut signals = signal(kind)?;
        tokio::spawn(async move {
            if signals.recv().await.is_some() {
                request();
            }
        });
    }
    Ok(())
}

#[cfg(not(unix))]
pub fn listen(_owns_terminal: bool) -> std::io::Result<()> {
    tokio::spawn(async {
        if tokio::signal::ctrl_c().await.is_ok() {
            request();
        }
    });
    Ok(())
}

fn request() {
    IS_REQUESTED.send_replace(true);
}

pub fn is_requested() -> bool {
    *IS_REQUESTED.borrow()
}

pub async fn requested() {
    let mut receiver = IS_REQUESTED.subscribe();
    // The sender is static, so this can't fail.
    let _ = receiver.wait_for(|&is_requested| is_requested).await;
}

/// Runs some work, unless a stop is requested first. Nested in another, the inner one notices
/// first.
pub async fn unless_stopped<T>(work: impl Future<Output = T>) -> Result<T, Interrupted> {
    tokio::select! {
        biased;
        result = work => Ok(result),
        () = requested() => Err(Interrupted),
    }
}
