//! A file of whole lines that only grows, and stays whole through a kill or a full disk.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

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
        // On Windows the lock would keep readers out too, and some file systems have none.
        if cfg!(unix)
            && file.metadata()?.is_file()
            && matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock))
        {
            return Err(io::ErrorKind::WouldBlock.into());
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
        let (length, tail) = (self.len()?, self.tail()?);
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
        self.file.write_all(lines.as_bytes()).inspect_err(|_| {
            // If this fails too, the next run drops the partial line.
            let _ = self.file.set_len(length);
        })
    }

    /// Whether the log begins anew: log rotation may have emptied, moved or removed the file.
    pub fn starts_afresh(&mut self) -> io::Result<bool> {
        if self.path.metadata().map(|named| named.len()).ok() != Some(self.len()?) {
            *self = Self::open(&self.path)?;
        }
        Ok(self.file.metadata()?.is_file() && self.len()? == 0)
    }

    /// Replaces a CSV file's header with a wider one, and pads its rows. All or nothing.
    pub fn widen(&mut self, header: &str, added_columns: usize) -> io::Result<()> {
        if self.len()? == 0 {
            return self.append(header);
        }
        let path = self.path.canonicalize()?;
        let draft = tempfile::Builder::new()
            .prefix(".kmb")
            .make_in(path.parent().unwrap_or(Path::new(".")), |path| {
                File::create_new(path)
            })?;
        let mut writer = BufWriter::new(draft.as_file());
        writer.write_all(header.as_bytes())?;
        self.file.rewind()?;
        for line in BufReader::new(&self.file).lines().skip(1) {
            writeln!(writer, "{}{}", line?, ",".repeat(added_columns))?;
        }
        writer.flush()?;
        drop(writer);
        draft
            .as_file()
            .set_permissions(self.file.metadata()?.permissions())?;
        draft.as_file().sync_all()?;
        draft.persist(&path)?;
        *self = Self::open(&self.path)?;
        Ok(())
    }
}
