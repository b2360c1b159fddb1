//! Makes the kmb processes on one computer take turns to write through a gateway.
//!
//! A serial port has one owner, but a gateway takes many connections. Two commands could both read
//! "breaker open" and both press its toggle. So a writer locks an empty file that is named after
//! the gateway's address. The system releases the lock when the process ends, however it ends.

use std::fs::{File, TryLockError};
use std::io;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::error::LinkError;
use super::port::Port;
use super::tcp::resolve;

const RETRY_AFTER: Duration = Duration::from_millis(10);

/// Held until it is dropped.
pub struct WriteLock {
    _files: Vec<File>,
}

impl WriteLock {
    /// Waits up to `wait` for other writers. It takes no time on a port that is no gateway.
    pub async fn take(port: &Port, wait: Duration) -> Result<Self, LinkError> {
        let deadline = Instant::now() + wait;
        let mut files = Vec::new();
        for name in lock_names(port).await? {
            let path = folder().join(name);
            let failed = |error: io::Error| LinkError::NoWriteLock {
                path: path.display().to_string(),
                cause: error.to_string(),
            };
            let file = open(&path).map_err(failed)?;
            while !try_lock(&file).map_err(failed)? {
                if Instant::now() >= deadline {
                    return Err(LinkError::GatewayBusy {
                        port: port.to_string(),
                        waited: wait,
                    });
                }
                sleep(RETRY_AFTER).await;
            }
            files.push(file);
        }
        Ok(Self { _files: files })
    }
}

/// One for each address that the host has. All processes lock them in the same order.
async fn lock_names(port: &Port) -> Result<Vec<String>, LinkError> {
    let (Port::RtuOverTcp(host) | Port::ModbusTcp(host)) = port else {
        return Ok(Vec::new());
    };
    let addresses = match resolve(host).await {
        Ok(addresses) => addresses,
        Err(error) => return Err(LinkError::unreachable(port, &error)),
    };
    let mut names: Vec<String> = addresses.into_iter().map(lock_name).collect();
    names.sort();
    names.dedup();
    Ok(names)
}

fn lock_name(address: SocketAddr) -> String {
    let ip = address.ip().to_canonical();
    let host = if ip.is_loopback() || ip.is_unspecified() {
        "localhost".to_owned()
    } else {
        ip.to_string().replace(':', "-")
    };
    format!("kmb-writing-{host}-{}", address.port())
}

/// /tmp where there is one, since a cron job and a shell may differ in their TMPDIR.
fn folder() -> PathBuf {
    let shared = PathBuf::from("/tmp");
    if cfg!(unix) && shared.is_dir() {
        shared
    } else {
        std::env::temp_dir()
    }
}

/// Reading is enough for a lock, so another user's file serves as well. None is ever written to.
fn open(path: &Path) -> io::Result<File> {
    match File::create_new(path) {
        Ok(file) => {
            let_everyone_read(&file)?;
            Ok(file)
        }
        Err(_) if path.is_file() => File::open(path),
        Err(error) => Err(error),
    }
}

fn try_lock(file: &File) -> io::Result<bool> {
    match file.try_lock() {
        Ok(()) => Ok(true),
        Err(TryLockError::WouldBlock) => Ok(false),
        Err(TryLockError::Error(error)) => Err(error),
    }
}

#[cfg(unix)]
fn let_everyone_read(file: &File) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    file.set_permissions(std::fs::Permissions::from_mode(0o644))
}

#[cfg(not(unix))]
fn let_everyone_read(_file: &File) -> io::Result<()> {
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_an_address_has_one_lock() {
        let name = |address: &str| lock_name(address.parse().unwrap());
        assert_eq!(name("192.0.2.7:502"), "kmb-writing-192.0.2.7-502");
        assert_eq!(name("[::ffff:192.0.2.7]:502"), name("192.0.2.7:502"));
        assert_eq!(name("[::1]:502"), name("127.0.0.1:502"));
        assert_ne!(name("192.0.2.7:503"), name("192.0.2.7:502"));
    }
}
