//! The signals that ask kmb to end, as something that any part of a command can wait for.
//!
//! The first ends a command at once, unless a write is in flight. That write is finished and read
//! back, so that the next command finds the state that it left. Only a second signal cuts it off.

use std::io;
use std::pin::pin;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use tokio::sync::watch;

use crate::device::DeviceError;
use crate::input::Problem;
use crate::output::{self, Interrupted};

/// Signals this close together are one request: `timeout` and a closing terminal each send two.
const SAME_REQUEST: Duration = Duration::from_millis(50);

#[derive(Default)]
struct State {
    first_signal: Option<Instant>,
    has_second_signal: bool,
    is_writing: bool,
}

static STATE: LazyLock<watch::Sender<State>> = LazyLock::new(watch::Sender::default);

/// Takes over the signals, so that the port is closed before the process ends.
#[cfg(unix)]
pub fn listen(owns_terminal: bool) -> io::Result<()> {
    use nix::libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};

    for number in [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2] {
        // nohup ignores the hang-up. A shell ignores Ctrl-C for every job in a script's
        // background, and `kill -INT` should stop those all the same.
        let is_always_taken = matches!(number, SIGINT | SIGTERM | SIGQUIT);
        if !is_always_taken && !owns_terminal && is_ignored(number) {
            continue;
        }
        take(number)?;
    }
    Ok(())
}

#[cfg(unix)]
fn take(number: i32) -> io::Result<()> {
    let mut signals = tokio::signal::unix::signal(number.into())?;
    tokio::spawn(async move {
        while signals.recv().await.is_some() {
            note_signal();
        }
    });
    Ok(())
}

#[cfg(unix)]
fn is_ignored(number: i32) -> bool {
    use nix::libc;
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(number, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(windows)]
pub fn listen(_owns_terminal: bool) -> io::Result<()> {
    use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close, ctrl_shutdown};

    use super::windows::session;

    let mut interrupts = ctrl_c()?;
    let mut breaks = ctrl_break()?;
    let mut closes = ctrl_close()?;
    let mut shutdowns = ctrl_shutdown()?;
    session::keep_awake();
    session::watch();
    tokio::spawn(async move {
        loop {
            tokio::select! {
                Some(()) = interrupts.recv() => note_signal(),
                Some(()) = breaks.recv() => note_signal(),
                Some(()) = closes.recv() => note_last_seconds(),
                Some(()) = shutdowns.recv() => note_last_seconds(),
                () = session::ending() => note_last_seconds(),
            }
        }
    });
    Ok(())
}

/// Windows will end kmb in about five seconds. That never counts as a second signal: the write
/// in flight gets what time there is.
#[cfg(windows)]
fn note_last_seconds() {
    if !is_requested() {
        note_signal();
    }
}

/// Has a write beyond `ulimit -f` fail as on a full disk, where SIGXFSZ would kill the process in
/// the middle of a record. A handler, unlike ignoring, is not inherited by `--exec` commands.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    {
        use nix::sys::signal::{SigHandler, Signal, signal};
        extern "C" fn do_nothing(_: i32) {}
        // SAFETY: a handler that does nothing is safe at any moment.
        let _ = unsafe { signal(Signal::SIGXFSZ, SigHandler::Handler(do_nothing)) };
    }
}

fn note_signal() {
    STATE.send_modify(|state| match state.first_signal {
        None => state.first_signal = Some(Instant::now()),
        Some(first) => state.has_second_signal |= first.elapsed() > SAME_REQUEST,
    });
}

async fn until(holds: fn(&State) -> bool) {
    // The sender is static, so this can't fail.
    let _ = STATE.subscribe().wait_for(holds).await;
}

pub fn is_requested() -> bool {
    STATE.borrow().first_signal.is_some()
}

/// 0, 1, or 2 for two or more.
pub fn count() -> u8 {
    let state = STATE.borrow();
    u8::from(state.first_signal.is_some()) + u8::from(state.has_second_signal)
}

/// For a command that must not be suspended or ended behind its back: takes Ctrl-Z and the limits
/// on time and file size as requests to stop too.
#[cfg(unix)]
pub fn listen_to_all() -> io::Result<()> {
    use nix::libc::{SIGTSTP, SIGXCPU, SIGXFSZ};

    [SIGTSTP, SIGXCPU, SIGXFSZ].into_iter().try_for_each(take)
}

#[cfg(not(unix))]
pub fn listen_to_all() -> io::Result<()> {
    Ok(())
}

/// Waits until a stop is requested and no write is in flight.
pub async fn requested() {
    until(|state| state.first_signal.is_some() && !state.is_writing).await;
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

/// Runs a write and its read-back through a first signal. `awaited` completes "waiting for ...".
/// The work should ask [`is_requested`] before each step that it could still leave out.
pub async fn finish_write<T>(
    awaited: &str,
    work: impl Future<Output = Result<T, DeviceError>>,
) -> Result<T, DeviceError> {
    // A signal is noticed only while the runtime waits, and one may have come as a file was saved.
    tokio::time::sleep(Duration::from_millis(1)).await;
    let _writing = Writing::begin();
    let mut work = pin!(work);
    tokio::select! {
        biased;
        result = &mut work => return result,
        () = until(|state| state.first_signal.is_some()) => {}
    }
    output::note(&format!(
        "Stopping: waiting for {awaited}. A second signal or Ctrl-C ends kmb at once."
    ));
    tokio::select! {
        biased;
        result = &mut work => result,
        () = until(|state| state.has_second_signal) => Err(DeviceError::Unconfirmed(Problem::new(
            "aborted by a second signal, so the write is unconfirmed and may be incomplete",
            "It may yet take effect. Look at the panel or `kmb status` before you go on.",
        ))),
    }
}

/// Holds off [`requested`] for as long as it lives.
struct Writing;

impl Writing {
    fn begin() -> Self {
        STATE.send_modify(|state| state.is_writing = true);
        Self
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        STATE.send_modify(|state| state.is_writing = false);
    }
}
