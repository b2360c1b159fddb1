//! Opens a connection to the broker, with or without TLS.

use std::io;
use std::path::Path;
use std::sync::Arc;

use rumqttc::tokio_rustls::TlsConnector;
use rustls::pki_types::ServerName;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;

use super::broker::Broker;
use super::tls;
use crate::input::{Invalid, invalid};

pub trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Stream for T {}

/// A way to the broker. Tests have one in memory.
pub trait Dial: Send + Sync + 'static {
    fn dial(&self) -> impl Future<Output = io::Result<Box<dyn Stream>>> + Send;
}

pub struct Network {
    host: String,
    port: u16,
    tls: Option<Tls>,
}

struct Tls {
    connector: TlsConnector,
    name: ServerName<'static>,
}

impl Network {
    /// `trusted` is a file of certificates to trust, in place of the system's.
    pub fn new(broker: &Broker, trusted: Option<&Path>) -> Result<Self, Invalid> {
        let mut network = Self {
            host: broker.host.clone(),
            port: broker.port,
            tls: None,
        };
        if broker.is_tls {
            let Ok(name) = ServerName::try_from(broker.host.clone()) else {
                return Err(
                    invalid!("the MQTT URL's host is no name that a certificate can have")
                        .advise("Give the broker's name or IP address."),
                );
            };
            let connector = TlsConnector::from(Arc::new(tls::config(trusted)?));
            network.tls = Some(Tls { connector, name });
        } else if trusted.is_some() {
            return Err(invalid!(
                "--mqtt-ca is for TLS, so the URL must begin with mqtts://"
            ));
        }
        Ok(network)
    }
}

impl Dial for Network {
    async fn dial(&self) -> io::Result<Box<dyn Stream>> {
        let stream = TcpStream::connect((self.host.as_str(), self.port)).await?;
        stream.set_nodelay(true)?;
        match &self.tls {
            Some(tls) => Ok(Box::new(
                tls.connector.connect(tls.name.clone(), stream).await?,
            )),
            None => Ok(Box::new(stream)),
        }
    }
}
