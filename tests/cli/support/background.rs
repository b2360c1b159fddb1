//! Programs that keep running while a test goes on.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use super::command::kmb;
use super::wait::eventually;

/// A program in the background, ended with the test.
pub struct Background {
    pub child: Child,
    stderr: Arc<Mutex<String>>,
    stderr_reader: JoinHandle<()>,
}

impl Background {
    pub fn start(command: &mut Command) -> Self {
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = match command.spawn() {
            Ok(child) => child,
            Err(error) => panic!("cannot start {command:?}: {error}. Try `.ci/install`."),
        };
        let stderr = Arc::new(Mutex::new(String::new()));
        let log = stderr.clone();
        let pipe = BufReader::new(child.stderr.take().unwrap());
        let stderr_reader = thread::spawn(move || {
            for line in pipe.lines().map_while(Result::ok) {
                log.lock().unwrap().push_str(&format!("{line}\n"));
            }
        });
        Self {
            child,
            stderr,
            stderr_reader,
        }
    }

    pub fn first_line(&mut self) -> String {
        let mut line = String::new();
        BufReader::new(self.child.stdout.as_mut().unwrap())
            .read_line(&mut line)
            .unwrap();
        assert!(!line.is_empty(), "{}", self.stderr());
        line.trim().to_owned()
    }

    /// Waits for the program to close its stdout.
    pub fn stdout(&mut self) -> String {
        let mut text = String::new();
        let mut pipe = self.child.stdout.take().unwrap();
        pipe.read_to_string(&mut text).unwrap();
        text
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
        self.exit_code()
    }

    /// Waits for its end, and for the last of its stderr.
    pub fn exit_code(&mut self) -> Option<i32> {
        eventually("exit", || self.child.try_wait().unwrap().is_some());
        eventually("the end of stderr", || self.stderr_reader.is_finished());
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
