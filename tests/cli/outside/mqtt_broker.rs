//! A mosquitto with one listener and no password, and a record of what it passes on.

use std::io::{BufRead, BufReader};
use std::net::TcpStream;
use std::sync::{Arc, Mutex};
use std::thread;

use super::programs::{free_port, program};
use crate::support::{Background, Folder, eventually, finish};

pub struct Mosquitto {
    pub port: u16,
    _process: Background,
    _folder: Folder,
}

pub struct Messages {
    lines: Arc<Mutex<Vec<String>>>,
    _subscriber: Background,
}

impl Mosquitto {
    /// `settings` are further lines of its configuration.
    pub fn start(settings: &str) -> Self {
        let folder = Folder::new();
        let port = free_port();
        let user = nix::unistd::User::from_uid(nix::unistd::geteuid()).unwrap();
        let user = user.unwrap().name;
        folder.write(
            "broker.conf",
            format!("user {user}\nallow_anonymous true\nlistener {port} 127.0.0.1\n{settings}\n"),
        );
        let process =
            Background::start(program("mosquitto -c broker.conf").current_dir(folder.path("")));
        eventually("the broker", || {
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        Self {
            port,
            _process: process,
            _folder: folder,
        }
    }

    /// Returns once the subscription is in force.
    pub fn subscribe(&self) -> Messages {
        let address = format!("-h 127.0.0.1 -p {}", self.port);
        finish(&mut program(&format!(
            "mosquitto_pub {address} -r -t ready -m yes"
        )))
        .exits(0);
        let mut subscriber =
            Background::start(&mut program(&format!("mosquitto_sub {address} -v -t #")));
        let output = BufReader::new(subscriber.child.stdout.take().unwrap());
        let lines = Arc::new(Mutex::new(Vec::new()));
        let list = lines.clone();
        thread::spawn(move || {
            for line in output.lines().map_while(Result::ok) {
                list.lock().unwrap().push(line);
            }
        });
        let messages = Messages {
            lines,
            _subscriber: subscriber,
        };
        eventually("the subscription", || !messages.on("ready").is_empty());
        messages
    }
}

impl Messages {
    /// The payloads so far.
    pub fn on(&self, topic: &str) -> Vec<String> {
        let start = format!("{topic} ");
        let mut payloads = Vec::new();
        for line in self.lines.lock().unwrap().iter() {
            if let Some(payload) = line.strip_prefix(&start) {
                payloads.push(payload.to_owned());
            }
        }
        payloads
    }
}
