//! mosquitto as our MQTT broker.

use std::net::TcpStream;

use nix::sys::signal::Signal;

use super::programs::{free_port, program};
use crate::support::{Background, Folder, Ran, eventually, finish};

/// A broker that wants a password, with a plain listener and a TLS one.
struct Broker {
    folder: Folder,
    plain: u16,
    tls: u16,
}

impl Broker {
    const PASSWORD: &str = "s3cret-word";

    fn new() -> Self {
        let folder = Folder::new();
        let plain = free_port();
        let tls = free_port();
        let key = "-x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2";
        for words in [
            format!("openssl req {key} -subj /CN=test-ca -keyout ca.key -out ca.pem"),
            format!(
                "openssl req {key} -subj /CN=localhost -CA ca.pem -CAkey ca.key \
                 -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE \
                 -keyout key.pem -out cert.pem"
            ),
            format!("mosquitto_passwd -b -c passwords site {}", Self::PASSWORD),
        ] {
            finish(program(&words).current_dir(folder.path(""))).exits(0);
        }
        let user = nix::unistd::User::from_uid(nix::unistd::geteuid()).unwrap();
        let lines = [
            format!("user {}", user.unwrap().name),
            "password_file passwords".to_owned(),
            format!("listener {plain} 127.0.0.1"),
            format!("listener {tls} 127.0.0.1"),
            "certfile cert.pem".to_owned(),
            "keyfile key.pem\n".to_owned(),
        ];
        folder.write("broker.conf", lines.join("\n"));
        Self { folder, plain, tls }
    }

    fn start(&self) -> Background {
        let broker = Background::start(
            program("mosquitto -c broker.conf").current_dir(self.folder.path("")),
        );
        eventually("the broker", || {
            TcpStream::connect(("127.0.0.1", self.tls)).is_ok()
        });
        broker
    }

    fn next_message(&self, topic: &str) -> Ran {
        finish(&mut program(&format!(
            "mosquitto_sub -h 127.0.0.1 -p {} -u site -P {} -C 1 -W 30 -t {topic}",
            self.plain,
            Self::PASSWORD
        )))
        .exits(0)
    }

    #[track_caller]
    fn wait_for(&self, topic: &str, payload: &str) {
        eventually(&format!("{topic} {payload}"), || {
            self.next_message(topic).stdout.trim() == payload
        });
    }

    fn exporter(&self, url: &str, password: &str) -> Background {
        let words = "export --port sim:gc4k-e --slave 1,2 --timeout 50ms --interval 100ms";
        let mut command = self.folder.kmb(&format!("{words} --mqtt {url}"));
        Background::start(command.env("KMB_MQTT_PASSWORD", password))
    }
}

#[test]
#[ignore = "needs mosquitto and openssl"]
fn mosquitto_gets_readings_availability_and_the_last_will() {
    let broker = Broker::new();
    let mut exporter = broker.exporter(
        &format!("mqtt://site@127.0.0.1:{}/fleet/a", broker.plain),
        Broker::PASSWORD,
    );
    exporter.wait_to_say("no connection");
    for _restart in 0..2 {
        let _running = broker.start();
        let state = broker.next_message("fleet/a/1/state").json();
        assert_eq!(state["model"], "gc4k-e");
        let points = state["points"].as_array().unwrap();
        let voltage = points
            .iter()
            .find(|point| point["name"] == "gen.voltage.l1_l2");
        assert_eq!(voltage.unwrap()["value"], 220.6);
        for (topic, payload) in [
            ("availability", "online"),
            ("1/availability", "online"),
            ("2/availability", "offline"),
        ] {
            broker.wait_for(&format!("fleet/a/{topic}"), payload);
        }
    }
    let _running = broker.start();
    broker.wait_for("fleet/a/availability", "online");
    exporter.stop(Signal::SIGKILL);
    broker.wait_for("fleet/a/availability", "offline");
    assert!(!exporter.stderr().contains(Broker::PASSWORD));
}

#[test]
#[ignore = "needs mosquitto and openssl"]
fn mosquitto_over_tls() {
    let broker = Broker::new();
    let _running = broker.start();
    let url = format!("mqtts://site@127.0.0.1:{}", broker.tls);
    broker
        .exporter(&url, Broker::PASSWORD)
        .wait_to_say("certificate");
    broker
        .exporter(&format!("{url} --mqtt-ca ca.pem"), "wrong")
        .wait_to_say("NotAuthorized");
    let mut exporter = broker.exporter(&format!("{url} --mqtt-ca ca.pem"), Broker::PASSWORD);
    broker.wait_for("kmb/1/availability", "online");
    assert_eq!(exporter.stop(Signal::SIGTERM), Some(0));
    broker.wait_for("kmb/1/availability", "offline");
}
