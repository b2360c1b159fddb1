//! The lock files of minicom, picocom, ser2net and their kin: `LCK..ttyUSB0`, with a process id.
//!
//! kmb honours them, but makes none, so that a crash leaves nothing behind.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::holders::Process;

/// Filesystem Hierarchy Standard, section 5.9.
pub const FOLDER: &str = "/var/lock";
const LONGEST_FILE: u64 = 128;

/// The living process that has locked the port, if any.
pub fn owner(folder: &Path, path: &str) -> Option<Process> {
    if !folder.is_dir() {
        return None;
    }
    for name in names(path) {
        if let Some(id) = process_id_in(&folder.join(format!("LCK..{name}")))
            && let Some(process) = Process::with_id(id)
            && !process.is_self_or_ancestor()
        {
            return Some(process);
        }
    }
    None
}

/// Programs differ in whether they follow a link, and in how they spell a folder under /dev.
fn names(path: &str) -> Vec<String> {
    let mut spellings = vec![path.to_owned()];
    if let Ok(real_path) = fs::canonicalize(path) {
        spellings.push(real_path.display().to_string());
    }
    let mut names = Vec::new();
    for spelling in spellings {
        if let Some(name) = Path::new(&spelling).file_name() {
            names.push(name.display().to_string());
        }
        if let Some(under_dev) = spelling.strip_prefix("/dev/") {
            names.push(under_dev.replace('/', "_"));
        }
    }
    names.sort();
    names.dedup();
    names
}

/// The id is text, or in old programs a binary integer.
fn process_id_in(lock: &Path) -> Option<u32> {
    if !lock.is_file() {
        return None;
    }
    let mut bytes = Vec::new();
    let file = File::open(lock).ok()?;
    file.take(LONGEST_FILE).read_to_end(&mut bytes).ok()?;
    if let Some(word) = String::from_utf8_lossy(&bytes).split_whitespace().next()
        && let Ok(id) = word.parse()
    {
        return Some(id);
    }
    Some(u32::from_ne_bytes(bytes.try_into().ok()?))
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::process::{Command, Stdio};

    use super::*;

    #[test]
    fn a_lock_counts_while_its_process_lives() {
        let folder = tempfile::tempdir().unwrap();
        let lock = folder.path().join("LCK..ttyUSB7");
        let mut child = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
        let id = child.id();
        let texts = [format!("{id:10}\n"), format!("{id} minicom root\n")];
        for content in [texts[0].as_bytes(), texts[1].as_bytes(), &id.to_ne_bytes()] {
            fs::write(&lock, content).unwrap();
            assert_eq!(owner(folder.path(), "/dev/ttyUSB7").unwrap().id, id);
            assert_eq!(owner(folder.path(), "/dev/ttyUSB8"), None);
        }
        child.wait().unwrap();
        assert_eq!(owner(folder.path(), "/dev/ttyUSB7"), None);

        // A script may lock the port on kmb's behalf.
        fs::write(&lock, std::os::unix::process::parent_id().to_string()).unwrap();
        assert_eq!(owner(folder.path(), "/dev/ttyUSB7"), None);
    }
}
