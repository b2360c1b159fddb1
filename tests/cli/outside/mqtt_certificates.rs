//! Which of a broker's certificates are trusted, and what is said of the others.

use super::mqtt_broker::Mosquitto;
use super::programs::{free_port, program};
use crate::support::{Background, Folder, eventually, finish};

const NEW_KEY: &str = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
const THIS_HOST: &str = "-addext subjectAltName=IP:127.0.0.1";
const CONNECTED: &str = "connected to the MQTT broker";

/// A folder with a CA, and the broker's key and request for a certificate.
struct Site(Folder);

impl Site {
    fn new() -> Self {
        let site = Self(Folder::new());
        site.openssl(&format!(
            "req -x509 {NEW_KEY} -subj /CN=ca -keyout ca.key -out ca.pem"
        ));
        site.openssl(&format!(
            "req {NEW_KEY} -subj /CN=127.0.0.1 -keyout broker.key -out request"
        ));
        site
    }

    fn openssl(&self, words: &str) {
        finish(program(&format!("openssl {words}")).current_dir(self.0.path(""))).exits(0);
    }

    /// Makes the broker's certificate, which is self-signed unless the options name a CA.
    fn certify(&self, options: &str) {
        self.openssl(&format!(
            "req -x509 -key broker.key -subj /CN=broker -out broker.pem {options}"
        ));
    }

    fn exporter(&self, port: u16, trusted: &str) -> Background {
        let words =
            format!("export --port sim --mqtt mqtts://127.0.0.1:{port} --mqtt-ca {trusted}");
        Background::start(&mut self.0.kmb(&words))
    }

    /// What kmb first says of the broker, when it trusts this file.
    fn verdict(&self, trusted: &str) -> String {
        let certificate = self.0.path("broker.pem");
        let key = self.0.path("broker.key");
        let settings = format!(
            "certfile {}\nkeyfile {}",
            certificate.display(),
            key.display()
        );
        let broker = Mosquitto::start(&settings);
        first_verdict(&self.exporter(broker.port, trusted))
    }

    #[track_caller]
    fn expect(&self, trusted: &str, text: &str) {
        let verdict = self.verdict(trusted);
        assert!(verdict.contains(text), "{verdict}");
    }
}

fn first_verdict(exporter: &Background) -> String {
    eventually("a verdict", || {
        let said = exporter.stderr();
        said.contains(CONNECTED) || said.contains("keeps trying")
    });
    exporter.stderr()
}

#[test]
#[ignore = "needs mosquitto and openssl"]
fn a_self_signed_certificate_is_trusted_when_it_is_given() {
    let site = Site::new();
    for options in [
        THIS_HOST,
        "",
        "-addext basicConstraints=CA:FALSE",
        "-days 20000",
    ] {
        site.certify(options);
        site.expect("broker.pem", CONNECTED);
    }
    // OpenSSL before 3.2 makes this one of version 1.
    site.openssl("x509 -req -in request -signkey broker.key -out broker.pem");
    site.expect("broker.pem", CONNECTED);
}

#[test]
#[ignore = "needs openssl"]
fn a_self_signed_certificate_is_trusted_in_tls_1_2() {
    let site = Site::new();
    site.certify(THIS_HOST);
    let port = free_port();
    let words = format!(
        "openssl s_server -tls1_2 -rev -accept 127.0.0.1:{port} -cert broker.pem -key broker.key"
    );
    let server = Background::start(program(&words).current_dir(site.0.path("")));
    let _exporter = site.exporter(port, "broker.pem");
    server.wait_to_say("CONNECTION ESTABLISHED");
}

#[test]
#[ignore = "needs mosquitto and openssl"]
fn a_given_certificate_must_be_the_brokers_in_date_and_for_this_host() {
    let site = Site::new();
    site.certify(THIS_HOST);
    std::fs::rename(site.0.path("broker.pem"), site.0.path("earlier.pem")).unwrap();
    site.certify(THIS_HOST);
    site.expect("earlier.pem", "is not in --mqtt-ca");

    site.certify("-addext subjectAltName=DNS:broker.example");
    site.expect(
        "broker.pem",
        "is not for 127.0.0.1: its subjectAltName has broker.example",
    );

    site.openssl("x509 -req -in request -signkey broker.key -days -1 -out broker.pem");
    site.expect("broker.pem", "has expired");
}

#[test]
#[ignore = "needs mosquitto and openssl"]
fn a_refused_certificate_comes_with_a_recipe_that_works() {
    let site = Site::new();
    site.openssl("x509 -req -in request -CA ca.pem -CAkey ca.key -out broker.pem");
    site.expect("ca.pem", "subjectAltName=IP:127.0.0.1");

    site.certify("-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE");
    let verdict = site.verdict("ca.pem");
    assert!(verdict.contains("has no subjectAltName"), "{verdict}");
    let recipe = verdict.split('`').nth(1).unwrap();
    site.openssl(recipe.strip_prefix("openssl ").unwrap());
    site.expect("broker.pem", CONNECTED);
}
