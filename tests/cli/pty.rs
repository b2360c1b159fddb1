//! The far ends of a serial line: a scripted slave that shares no code with kmb, and background programs.

use std::io::{BufRead, BufReader};
use std::os::fd::{AsFd, OwnedFd};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use nix::fcntl::{FcntlArg, FdFlag, fcntl};
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::signal::{Signal, kill};
use nix::sys::termios;
use nix::unistd::Pid;

use crate::support::kmb;

pub fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace()
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}

pub fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .map(|byte| format!("{byte:02X}"))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Slave 1's frame for a PDU, with the CRC worked out bit by bit.
pub fn framed(pdu: &[u8]) -> Vec<u8> {
    let body = [&[1], pdu].concat();
    let shift = |crc: u16, _| {
        if crc & 1 == 1 {
            crc >> 1 ^ 0xA001
        } else {
            crc >> 1
        }
    };
    let crc = body.iter().fold(0xFFFF, |crc, &byte| {
        (0..8).fold(crc ^ u16::from(byte), shift)
    });
    [body, crc.to_le_bytes().to_vec()].concat()
}

/// Waits for something that must happen. The limit only ends a test that has already failed.
#[track_caller]
pub fn eventually(what: &str, mut has_happened: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !has_happened() {
        assert!(Instant::now() < deadline, "never happened: {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

/// A pseudo-terminal whose descriptors no child inherits. The second is the one with a path.
pub fn open_pty() -> (OwnedFd, OwnedFd, String) {
    let size = nix::pty::Winsize {
        ws_row: 24,
        ws_col: 80,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    let pair = nix::pty::openpty(&size, None).unwrap();
    for end in [&pair.master, &pair.slave] {
        fcntl(end, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC)).unwrap();
    }
    let path = nix::unistd::ttyname(&pair.slave)
        .unwrap()
        .display()
        .to_string();
    (pair.master, pair.slave, path)
}

/// What has arrived within a moment.
pub fn read_some(end: &OwnedFd) -> Vec<u8> {
    let mut buffer = [0; 4096];
    let is_ready = poll(&mut [PollFd::new(end.as_fd(), PollFlags::POLLIN)], 20u8).unwrap_or(0) > 0;
    let count = if is_ready {
        nix::unistd::read(end, &mut buffer).unwrap_or(0)
    } else {
        0
    };
    buffer[..count].to_vec()
}

pub struct Slave {
    pub path: String,
    pub far: OwnedFd,
    heard: Arc<Mutex<Vec<Vec<u8>>>>,
    is_done: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Slave {
    /// `answer` gets each request's frame, and gives the bytes to send back. `queued` waits from the start.
    pub fn start(queued: &[u8], mut answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> Self {
        let (near, far, path) = open_pty();
        let mut settings = termios::tcgetattr(&far).unwrap();
        termios::cfmakeraw(&mut settings);
        termios::tcsetattr(&far, termios::SetArg::TCSANOW, &settings).unwrap();
        nix::unistd::write(&near, queued).unwrap();
        let (heard, is_done) = (
            Arc::new(Mutex::new(Vec::new())),
            Arc::new(AtomicBool::new(false)),
        );
        let (log, should_end) = (heard.clone(), is_done.clone());
        let thread = thread::spawn(move || {
            while !should_end.load(Ordering::Relaxed) {
                let request = read_some(&near);
                if !request.is_empty() {
                    log.lock().unwrap().push(request.clone());
                    nix::unistd::write(&near, &answer(&request)).unwrap();
                }
            }
        });
        Self {
            path,
            far,
            heard,
            is_done,
            thread: Some(thread),
        }
    }

    /// Answers each of these PDUs with the one beside it, and any other with exception 02.
    pub fn with_table(table: &[(&str, &str)]) -> Self {
        let table: Vec<_> = table
            .iter()
            .map(|(request, reply)| (framed(&bytes(request)), framed(&bytes(reply))))
            .collect();
        Self::start(&[], move |request| {
            table
                .iter()
                .find(|known| known.0 == request)
                .map_or_else(|| framed(&[request[1] | 0x80, 2]), |known| known.1.clone())
        })
    }

    /// The PDUs that have reached it.
    pub fn heard(&self) -> Vec<String> {
        self.heard
            .lock()
            .unwrap()
            .iter()
            .map(|frame| hex(&frame[1..frame.len() - 2]))
            .collect()
    }

    pub fn writes(&self) -> Vec<String> {
        self.heard()
            .into_iter()
            .filter(|pdu| ["05", "06", "0F", "10"].contains(&&pdu[..2]))
            .collect()
    }
}

impl Drop for Slave {
    fn drop(&mut self) {
        self.is_done.store(true, Ordering::Relaxed);
        self.thread.take().map(JoinHandle::join);
    }
}

/// A program in the background, ended with the test.
pub struct Background {
    pub child: Child,
    stderr: Arc<Mutex<String>>,
}

impl Background {
    pub fn start(command: &mut Command) -> Self {
        let child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn();
        let mut child = child.unwrap_or_else(|error| {
            panic!(
                "cannot start {command:?}: {error}. `.ci/run` installs what the ignored tests need."
            )
        });
        let stderr = Arc::new(Mutex::new(String::new()));
        let (log, pipe) = (stderr.clone(), child.stderr.take().unwrap());
        thread::spawn(move || {
            BufReader::new(pipe)
                .lines()
                .map_while(Result::ok)
                .for_each(|line| *log.lock().unwrap() += &(line + "\n"))
        });
        Self { child, stderr }
    }

    pub fn first_line(&mut self) -> String {
        let mut line = String::new();
        BufReader::new(self.child.stdout.as_mut().unwrap())
            .read_line(&mut line)
            .unwrap();
        assert!(!line.is_empty(), "{}", self.stderr());
        line.trim().to_owned()
    }

    pub fn stderr(&self) -> String {
        self.stderr.lock().unwrap().clone()
    }

    #[track_caller]
    pub fn wait_to_say(&self, text: &str) {
        eventually(text, || self.stderr().contains(text));
    }

    /// Sends a signal, and returns the exit code.
    pub fn stop(&mut self, signal: Signal) -> Option<i32> {
        kill(Pid::from_raw(self.child.id() as i32), signal).unwrap();
        self.child.wait().unwrap().code()
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// `kmb simulate`, and its port.
pub fn simulate(words: &str) -> (Background, String) {
    let mut simulator = Background::start(&mut kmb(&format!("simulate {words}")));
    let path = simulator.first_line();
    (simulator, path)
}

/// A command on a terminal of its own, with all that it has shown.
pub struct OnTerminal {
    pub child: Child,
    near: OwnedFd,
    pub far: OwnedFd,
    pub shown: String,
}

impl OnTerminal {
    pub fn start(command: &mut Command) -> Self {
        let (near, far, _) = open_pty();
        let end = || Stdio::from(far.try_clone().unwrap());
        // A session of its own, so that it can't reach for the terminal that runs the tests.
        // SAFETY: setsid is safe to call between fork and exec.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(command, || {
                Ok(nix::unistd::setsid().map(drop)?)
            })
        };
        let child = command
            .stdin(end())
            .stdout(end())
            .stderr(end())
            .spawn()
            .unwrap();
        Self {
            child,
            near,
            far,
            shown: String::new(),
        }
    }

    #[track_caller]
    pub fn wait_to_show(&mut self, text: &str) {
        eventually(text, || {
            self.shown += &String::from_utf8_lossy(&read_some(&self.near));
            self.shown.contains(text)
        });
    }

    pub fn type_keys(&self, keys: &str) {
        nix::unistd::write(&self.near, keys.as_bytes()).unwrap();
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        eventually("exit", || {
            self.shown += &String::from_utf8_lossy(&read_some(&self.near));
            self.child.try_wait().unwrap().is_some()
        });
        self.shown += &String::from_utf8_lossy(&read_some(&self.near));
        self.child.wait().unwrap().code()
    }
}

impl Drop for OnTerminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
