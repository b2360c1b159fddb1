//! The file of `--audit`. Only a command that is about to write opens it.

use std::cell::OnceCell;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use crate::output;

pub struct AuditFile {
    pub path: PathBuf,
    file: OnceCell<File>,
}

impl AuditFile {
    pub fn new(path: PathBuf) -> Self {
        Self {
            path,
            file: OnceCell::new(),
        }
    }

    pub fn open(&self) -> io::Result<&File> {
        if let Some(file) = self.file.get() {
            return Ok(file);
        }
        let mut options = OpenOptions::new();
        options.append(true).create(true);
        // A named pipe with no reader must fail, where it would otherwise hang.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, nix::libc::O_NONBLOCK);
        let file = options.open(&self.path)?;
        Ok(self.file.get_or_init(|| file))
    }

    /// In one piece, so that the lines of two processes don't mix.
    pub fn append(&self, lines: &str) -> io::Result<()> {
        let mut file = self.open()?;
        if !file.metadata()?.is_file() {
            return file.write_all(lines.as_bytes());
        }
        // A line that a power failure cut short must not spoil the next one.
        let line_end = match self.last_byte() {
            Ok(byte) if byte != b'\n' => "\n",
            _ => "",
        };
        output::write_whole(file, format!("{line_end}{lines}").as_bytes())?;
        file.sync_data()
    }

    /// Fails for an empty file, and for one that this user may only write to.
    fn last_byte(&self) -> io::Result<u8> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::End(-1))?;
        let mut byte = [0];
        file.read_exact(&mut byte)?;
        Ok(byte[0])
    }
}
