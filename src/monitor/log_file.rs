//! A file of whole lines that only grows, and stays whole through a kill or a full disk.

use std::fs::{File, TryLockError};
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
        let can_lock = cfg!(unix) && file.metadata()?.is_file();
        if can_lock && let Err(TryLockError::WouldBlock) = file.try_lock() {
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

    /// Replaces a CSV file's header with a wider one, and pads its rows. All or nothing.
    pub fn widen(&mut self, header: &str, added_columns: usize) -> io::Result<()> {
        if self.len()? == 0 {
            return self.append(header);
        }
        let path = self.path.canonicalize()?;
        let folder = path.parent().unwrap_or(Path::new("."));
        let draft = tempfile::Builder::new()
            .prefix(".kmb")
            .make_in(folder, |path| File::create_new(path))?;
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
        draft.persist(&path)?;
        *self = Self::open(&self.path)?;
        Ok(())
    }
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
