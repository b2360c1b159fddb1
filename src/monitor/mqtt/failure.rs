//! Why a connection to the broker failed, and what to do about it.

use std::io;
use std::net::IpAddr;

use rumqttc::ConnectReturnCode;
use rustls::CertificateError;

use super::broker::{Broker, PASSWORD_VARIABLE};
use crate::input::Problem;
use crate::input::words::{join, printable};

#[derive(Debug)]
pub enum Failure {
    /// No connection could be made.
    Unreachable(io::Error),
    Tls(rustls::Error),
    /// It closed the connection before it had accepted kmb.
    NotAccepted,
    Refused(ConnectReturnCode),
    NotMqtt,
    Closed,
    Silent,
}

impl Failure {
    /// For an error before the broker has accepted kmb.
    pub fn of_connecting(error: io::Error) -> Self {
        if let Some(inner) = error.get_ref()
            && let Some(tls) = inner.downcast_ref::<rustls::Error>()
        {
            return Self::Tls(tls.clone());
        }
        match error.kind() {
            io::ErrorKind::UnexpectedEof
            | io::ErrorKind::ConnectionReset
            | io::ErrorKind::ConnectionAborted
            | io::ErrorKind::BrokenPipe => Self::NotAccepted,
            _ => Self::Unreachable(error),
        }
    }

    pub fn problem(&self, broker: &Broker) -> Problem {
        let scheme_advice = if broker.is_tls {
            "Check the port. If it is one without TLS, write mqtt://."
        } else {
            "Check the port. If it is one for TLS, write mqtts://."
        };
        match self {
            Self::Unreachable(error) => Problem::new(
                error.to_string(),
                "Check the URL's host and port, and that the broker is running.",
            ),
            Self::Tls(rustls::Error::InvalidCertificate(error)) => {
                certificate_problem(error, &broker.host)
            }
            Self::Tls(rustls::Error::AlertReceived(
                rustls::AlertDescription::CertificateRequired,
            )) => Problem::new(
                "it asks for a client certificate, which kmb can't give",
                "Use a port of the broker that takes a user name and a password.",
            ),
            Self::Tls(error) => Problem::new(format!("TLS failed: {error}"), scheme_advice),
            Self::NotAccepted => Problem::new("it hung up without an answer", scheme_advice),
            Self::NotMqtt => Problem::new("what it sent is not MQTT 3.1.1", scheme_advice),
            Self::Refused(code) => refusal_problem(*code),
            Self::Closed => Problem::new(
                "it closed the connection",
                "If this goes on, see the broker's log, and check that no other kmb exports the \
                 same slaves under this prefix.",
            ),
            Self::Silent => Problem::new(
                "it has not answered in time",
                "Check the network between here and the broker.",
            ),
        }
    }
}

fn refusal_problem(code: ConnectReturnCode) -> Problem {
    match code {
        ConnectReturnCode::BadUserNamePassword | ConnectReturnCode::NotAuthorized => Problem::new(
            format!("it refused the login ({code:?})"),
            format!("Check the user in the URL (mqtt://USER@HOST), and {PASSWORD_VARIABLE}."),
        ),
        _ => Problem::new(
            format!("it refused the connection ({code:?})"),
            "See the broker's log. kmb speaks MQTT 3.1.1.",
        ),
    }
}

fn certificate_problem(error: &CertificateError, host: &str) -> Problem {
    let clock_advice = "Check this computer's clock. If that is right, the broker needs a new one.";
    match error {
        CertificateError::UnknownIssuer | CertificateError::BadSignature => untrusted(),
        CertificateError::Expired | CertificateError::ExpiredContext { .. } => {
            Problem::new("its certificate has expired", clock_advice).advise(how_to_make(host))
        }
        CertificateError::NotValidYet | CertificateError::NotValidYetContext { .. } => {
            Problem::new("its certificate is not valid yet", clock_advice)
        }
        CertificateError::NotValidForNameContext { presented, .. } if presented.is_empty() => {
            Problem::new(
                "its certificate has no subjectAltName, and a common name (CN) does not count",
                how_to_make(host),
            )
        }
        CertificateError::NotValidForNameContext { presented, .. } => Problem::new(
            format!(
                "its certificate is not for {host}: its subjectAltName has {}",
                printable(&join(presented.iter().map(|name| bare_name(name)), ", "))
            ),
            "Put one of those in the URL, or replace the certificate.",
        )
        .advise(how_to_make(host)),
        CertificateError::Other(other) => match other.0.downcast_ref() {
            Some(webpki::Error::CaUsedAsEndEntity) => Problem::new(
                "its certificate is self-signed or a CA's own, and is not in --mqtt-ca",
                "Get a copy of that very certificate, and give it with --mqtt-ca FILE.",
            ),
            Some(webpki::Error::UnsupportedCertVersion) => Problem::new(
                "its certificate is of X.509 version 1, which has no subjectAltName",
                "Give that very certificate with --mqtt-ca FILE, or replace it.",
            )
            .advise(how_to_make(host)),
            _ => unusable(error, host),
        },
        _ => unusable(error, host),
    }
}

/// rustls gives a name only as text, such as `DnsName("a.example")`.
fn bare_name(name: &str) -> &str {
    match name.split_once('(') {
        Some((_, inner)) => inner.trim_matches([')', '"']),
        None => name,
    }
}

fn untrusted() -> Problem {
    Problem::new(
        "its certificate is not signed by an authority that kmb trusts",
        "Give the CA's certificate with --mqtt-ca FILE, or the broker's own if it is self-signed.",
    )
}

fn unusable(error: &CertificateError, host: &str) -> Problem {
    Problem::new(
        format!("its certificate can't be used: {error}"),
        how_to_make(host),
    )
}

fn how_to_make(host: &str) -> String {
    let kind = if host.parse::<IpAddr>().is_ok() {
        "IP"
    } else {
        "DNS"
    };
    format!(
        "To make a certificate for the broker and for --mqtt-ca: `openssl req -x509 -newkey \
         rsa:2048 -nodes -days 3650 -keyout broker.key -out broker.pem -subj /CN={host} -addext \
         subjectAltName={kind}:{host}`."
    )
}
