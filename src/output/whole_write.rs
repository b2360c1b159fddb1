//! Adding to a file that others may add to as well, and that a full disk must not leave with half
//! a record: the audit file, and stdout when the shell has sent it to one.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::sync::LazyLock;

/// `None` unless stdout is an ordinary file.
pub fn stdout_file() -> Option<&'static File> {
    static FILE: LazyLock<Option<File>> = LazyLock::new(duplicate);
    FILE.as_ref()
}

#[cfg(unix)]
fn duplicate() -> Option<File> {
    use std::os::fd::AsFd;
    let file = File::from(io::stdout().as_fd().try_clone_to_owned().ok()?);
    if !file.metadata().ok()?.is_file() {
        return None;
    }
    Some(file)
}

#[cfg(not(unix))]
fn duplicate() -> Option<File> {
    None
}

/// Adds all of the bytes, or takes back those that fitted.
pub fn write_whole(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    let mut written = 0;
    while written < bytes.len() {
        let error = match file.write(&bytes[written..]) {
            Ok(0) => io::ErrorKind::WriteZero.into(),
            Ok(count) => {
                written += count;
                continue;
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => error,
        };
        // The first failure is the one to tell.
        let _ = take_back(file, written as u64);
        return Err(error);
    }
    Ok(())
}

fn take_back(mut file: &File, count: u64) -> io::Result<()> {
    let end = file.stream_position()?;
    // Whatever another program has added since then is not kmb's to remove.
    if count > 0 && end >= count && end == file.metadata()?.len() {
        file.set_len(end - count)?;
        file.seek(SeekFrom::Start(end - count))?;
    }
    Ok(())
}
