//! A file of whole lines that only grows, and stays whole through a kill or a full disk.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::input::saving;

/// Longer than any record or header.
const LONGEST_LINE: u64 = 1024 * 1024;

pub struct LogFile {
    path: PathBuf,
    file: File,
}

impl LogFile {
    /// Fails with `WouldBlock` if another logger has the file.
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)?;
        if file.metadata()?.is_file() {
            lock_out_other_loggers(&file)?;
        }
        Ok(Self {
            path: path.to_owned(),
            file,
        })
    }

    /// 0 for a pipe or a device.
    fn len(&self) -> io::Result<u64> {
        Ok(self.file.metadata()?.len())
    }

    /// The first line, with its line end if it has one.
    pub fn first_line(&mut self) -> io::Result<String> {
        let mut line = Vec::new();
        if self.len()? > 0 {
            self.file.rewind()?;
            BufReader::new((&self.file).take(LONGEST_LINE)).read_until(b'\n', &mut line)?;
        }
        Ok(String::from_utf8_lossy(&line).into_owned())
    }

    /// The last records.
    pub fn tail(&mut self) -> io::Result<Vec<u8>> {
        let length = self.len()?;
        let mut tail = Vec::new();
        if length > 0 {
            self.file
                .seek(SeekFrom::Start(length.saturating_sub(LONGEST_LINE)))?;
            self.file.read_to_end(&mut tail)?;
        }
        Ok(tail)
    }

    /// Removes a last line that was cut short, and returns its length.
    pub fn drop_partial_line(&mut self) -> io::Result<usize> {
        let length = self.len()?;
        let tail = self.tail()?;
        let partial = tail.iter().rev().take_while(|&&byte| byte != b'\n').count();
        if partial > 0 {
            self.file.set_len(length - partial as u64)?;
        }
        Ok(partial)
    }

    /// Adds whole lines, or nothing.
    pub fn append(&mut self, lines: &str) -> io::Result<()> {
        let length = self.len()?;
        // The end is sought each time, since log rotation may have emptied the file.
        if self.file.metadata()?.is_file() {
            self.file.seek(SeekFrom::End(0))?;
        }
        let result = self.file.write_all(lines.as_bytes());
        if result.is_err() {
            // If this fails too, the next run drops the partial line.
            let _ = self.file.set_len(length);
        }
        result
    }

    /// Whether the log begins anew: log rotation may have emptied, moved or removed the file.
    pub fn starts_afresh(&mut self) -> io::Result<bool> {
        let is_same_file = match self.path.metadata() {
            Ok(named) => named.len() == self.len()?,
            Err(_) => false,
        };
        if !is_same_file {
            *self = Self::open(&self.path)?;
        }
        Ok(self.file.metadata()?.is_file() && self.len()? == 0)
    }

    /// Replaces a CSV file's header with a wider one, and pads its rows. No row can be lost.
    pub fn widen(&mut self, header: &str, added_columns: usize) -> io::Result<()> {
        if self.len()? == 0 {
            return self.append(header);
        }
        let path = self.path.canonicalize()?;
        let draft = saving::draft_beside(&path)?;
        let mut writer = BufWriter::new(draft.as_file());
        writer.write_all(header.as_bytes())?;
        self.file.rewind()?;
        for line in BufReader::new(&self.file).lines().skip(1) {
            writeln!(writer, "{}{}", line?, ",".repeat(added_columns))?;
        }
        writer.flush()?;
        drop(writer);
        let permissions = self.file.metadata()?.permissions();
        draft.as_file().set_permissions(permissions)?;
        draft.as_file().sync_all()?;
        lock_out_other_loggers(draft.as_file())?;
        let (widened, draft_path) = draft.into_parts();
        // Windows can't replace a file that is open, so this closes the old one first.
        self.file = widened;
        match draft_path.persist(&path) {
            Ok(()) => Ok(()),
            Err(failure) => self.copy_in(failure.path),
        }
    }

    /// For a file that can't be replaced, as on Windows while another program is reading it.
    /// The draft, which is longer, stays on the disk until all of it has been copied.
    fn copy_in(&mut self, mut draft_path: TempPath) -> io::Result<()> {
        *self = Self::open(&self.path)?;
        let mut draft = File::open(&draft_path)?;
        let copied = io::copy(&mut draft, &mut self.file).and_then(|_| self.file.sync_all());
        if let Err(error) = copied {
            draft_path.disable_cleanup(true);
            let whole = draft_path.display();
            return Err(io::Error::other(format!(
                "{error}; the whole log is in {whole}"
            )));
        }
        Ok(())
    }
}

/// Fails with `WouldBlock` if another logger has the file. Some file systems have no locks.
#[cfg(unix)]
fn lock_out_other_loggers(file: &File) -> io::Result<()> {
    match file.try_lock() {
        Err(std::fs::TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
        _ => Ok(()),
    }
}

/// Windows keeps readers from locked bytes too, so the lock is on one far beyond the end.
#[cfg(windows)]
fn lock_out_other_loggers(file: &File) -> io::Result<()> {
    use std::os::windows::io::AsRawHandle;

    use windows_sys::Win32::Foundation::{ERROR_LOCK_VIOLATION, FALSE};
    use windows_sys::Win32::Storage::FileSystem::LockFile;

    const OFFSET_HIGH_HALF: u32 = 1 << 30;

    // SAFETY: the handle is open, and the rest are plain numbers.
    let is_refused = unsafe { LockFile(file.as_raw_handle(), 0, OFFSET_HIGH_HALF, 1, 0) } == FALSE;
    let code = io::Error::last_os_error().raw_os_error();
    if is_refused && code == Some(ERROR_LOCK_VIOLATION as i32) {
        return Err(io::ErrorKind::WouldBlock.into());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_file_keeps_whole_lines() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log.csv");
        std::fs::write(&path, "a,b\n1,2\n3,").unwrap();
        let mut file = LogFile::open(&path).unwrap();
        assert_eq!(file.first_line().unwrap(), "a,b\n");
        assert_eq!(file.drop_partial_line().unwrap(), 2);
        file.append("5,6\n").unwrap();
        file.widen("a,b,c\n", 1).unwrap();
        file.append("7,8,9\n").unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!(text, "a,b,c\n1,2,\n5,6,\n7,8,9\n");
    }
}
