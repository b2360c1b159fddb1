//! Ctrl-C and SIGTERM, as something that any part of a command can wait for.

use std::sync::LazyLock;

use tokio::sync::watch;

static IS_REQUESTED: LazyLock<watch::Sender<bool>> = LazyLock::new(|| watch::Sender::new(false));

#[derive(Debug, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted;

/// Takes over the signals, so that the port is closed before the process ends.
#[cfg(unix)]
pub fn listen(owns_terminal: bool) -> std::io::Result<()> {
    use tokio::signal::unix::{SignalKind, signal};
    // Otherwise a hang-up is left alone, so that nohup works.
    let hangup = owns_terminal.then(SignalKind::hangup);
    for kind in [SignalKind::interrupt(), SignalKind::terminate()]
        .into_iter()
        .chain(hangup)
    {
        let mut signals = signal(kind)?;
        tokio::spawn(async move { signals.recv().await.inspect(|()| request()) });
    }
    Ok(())
}

#[cfg(not(unix))]
pub fn listen(_owns_terminal: bool) -> std::io::Result<()> {
    tokio::spawn(async { tokio::signal::ctrl_c().await.inspect(|()| request()) });
    Ok(())
}

fn request() {
    IS_REQUESTED.send_replace(true);
}

pub fn is_requested() -> bool {
    *IS_REQUESTED.borrow()
}

pub async fn requested() {
    // The sender is static, so this can't fail.
    let _ = IS_REQUESTED
        .subscribe()
        .wait_for(|&is_requested| is_requested)
        .await;
}

/// Runs some work, unless a stop is requested first. Nested in another, the inner one notices first.
pub async fn unless_stopped<T>(work: impl Future<Output = T>) -> Result<T, Interrupted> {
    tokio::select! {
        biased;
        result = work => Ok(result),
        () = requested() => Err(Interrupted),
    }
}
