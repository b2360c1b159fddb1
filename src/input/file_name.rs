//! Names that Windows takes without complaint, but not for an ordinary file.

use std::path::Path;

use super::error::{Invalid, invalid};

const DEVICES: [&str; 4] = ["CON", "PRN", "AUX", "NUL"];
/// Each followed by one digit.
const NUMBERED_DEVICES: [&str; 2] = ["COM", "LPT"];

/// Checks the name of a file that kmb is to write.
pub fn check(path: &Path) -> Result<(), Invalid> {
    match path.file_name() {
        Some(name) if cfg!(windows) => check_for_windows(&name.to_string_lossy()),
        _ => Ok(()),
    }
}

fn check_for_windows(name: &str) -> Result<(), Invalid> {
    // After a colon, NTFS would put the records in a hidden stream of an empty file.
    if let Some(sign) = name.chars().find(|&c| r#":*?"<>|"#.contains(c)) {
        let error = invalid!("on Windows, a file's name can't have the {sign} of {name}");
        return Err(error.advise("Choose another name. Write a time as 09-30."));
    }
    // Before Windows 11, even COM3.csv is the port.
    let stem = name.split('.').next().unwrap_or_default().to_uppercase();
    if is_device(stem.trim_end()) {
        let error = invalid!("on Windows, {name} is the device {stem} and no file");
        return Err(error.advise("Choose a name that begins otherwise."));
    }
    Ok(())
}

fn is_device(stem: &str) -> bool {
    match stem.strip_suffix(|c: char| c.is_ascii_digit()) {
        Some(kind) => NUMBERED_DEVICES.contains(&kind),
        None => DEVICES.contains(&stem),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_takes_no_stream_and_no_device_for_a_file() {
        for name in ["log-09:30.csv", "a?.csv", "NUL", "com3.csv", "aux.a.toml"] {
            assert!(check_for_windows(name).is_err(), "{name}");
        }
        for name in ["log-09-30.csv", "COM12.csv", "console.csv", "泵房 1.toml"] {
            assert_eq!(check_for_windows(name), Ok(()), "{name}");
        }
    }
}
