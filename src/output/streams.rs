//! The bytes of stdout, stderr and a log's named pipe, and what happens when nobody reads them.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{LazyLock, OnceLock};

use super::outlet::Outlet;
use super::whole_write::{stdout_file, write_whole};
use crate::input::Problem;

static MAY_BLOCK: AtomicBool = AtomicBool::new(true);
static IS_PIPE_CLOSED: AtomicBool = AtomicBool::new(false);
/// A terminal that has hung up no longer says that it is one, so this is asked early.
static IS_ON_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
static DROPPED_BYTES: AtomicUsize = AtomicUsize::new(0);

static STDOUT: OnceLock<Outlet> = OnceLock::new();
static STDERR: OnceLock<Outlet> = OnceLock::new();
static DEVICE: OnceLock<Outlet> = OnceLock::new();

/// From now on, what a reader does not take is queued. The process must not end while
/// [`is_behind`], and a stream of results must pause while [`is_full`].
pub fn never_block() {
    LazyLock::force(&IS_ON_TERMINAL);
    MAY_BLOCK.store(false, Ordering::Relaxed);
}

/// Starts the thread that the first result would otherwise wait for.
pub fn prepare_stdout() {
    if stdout_file().is_none() {
        stdout_outlet();
    }
}

fn stdout_outlet() -> &'static Outlet {
    STDOUT.get_or_init(|| Outlet::start(io::stdout()))
}

/// Writes to stdout. A closed pipe is no error: it must not hide how a write went.
pub fn print(text: &str) -> Result<(), Problem> {
    match write_to_stdout(text.as_bytes()) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe || *IS_ON_TERMINAL => {
            IS_PIPE_CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        Err(error) => Err(Problem::new(
            format!("cannot write the output: {error}"),
            "Check the free space where it goes, and any limit on a file's size (`ulimit -f`).",
        )),
    }
}

/// Whether whoever read the output has gone, so that a stream can end.
pub fn is_pipe_closed() -> bool {
    IS_PIPE_CLOSED.load(Ordering::Relaxed)
}

fn write_to_stdout(bytes: &[u8]) -> io::Result<()> {
    if let Some(file) = stdout_file() {
        return write_whole(file, bytes);
    }
    if !MAY_BLOCK.load(Ordering::Relaxed) {
        return stdout_outlet().write(bytes);
    }
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes)?;
    stdout.flush()
}

/// If it fails, there is nowhere left to say so. Polling must not wait for a reader of its
/// notes, so those that find no room are dropped.
pub fn write_to_stderr(text: &str) {
    if MAY_BLOCK.load(Ordering::Relaxed) {
        let _ = io::stderr().write_all(text.as_bytes());
        return;
    }
    let stderr = STDERR.get_or_init(|| Outlet::start(io::stderr()));
    if stderr.is_full() {
        DROPPED_BYTES.fetch_add(text.len(), Ordering::Relaxed);
        return;
    }
    let dropped = DROPPED_BYTES.swap(0, Ordering::Relaxed);
    if dropped > 0 {
        let note = format!("Nobody was reading stderr, so {dropped} bytes are missing here.\n");
        let _ = stderr.write(note.as_bytes());
    }
    let _ = stderr.write(text.as_bytes());
}

/// For a log that goes to a named pipe or a device. A process has at most one.
pub fn device_outlet(device: File) -> &'static Outlet {
    DEVICE.get_or_init(|| Outlet::start(device))
}

fn result_outlets() -> impl Iterator<Item = &'static Outlet> {
    STDOUT.get().into_iter().chain(DEVICE.get())
}

/// Whether some result has yet to be taken by its reader.
pub fn is_behind() -> bool {
    result_outlets().any(Outlet::is_behind)
}

/// Whether as many results are queued as there is room for.
pub fn is_full() -> bool {
    result_outlets().any(Outlet::is_full)
}

/// Whether every result and every note has been taken.
pub fn is_delivered() -> bool {
    let mut outlets = result_outlets().chain(STDERR.get());
    !outlets.any(Outlet::is_behind)
}

/// stdout for a library that draws on it. Each flush is one write.
#[derive(Default)]
pub struct Screen(Vec<u8>);

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    /// A terminal that has gone is noticed by its hang-up, or by whoever reads its keys.
    fn flush(&mut self) -> io::Result<()> {
        let _ = write_to_stdout(&std::mem::take(&mut self.0));
        Ok(())
    }
}
