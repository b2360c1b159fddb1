//! Connecting to a gateway.

use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use socket2::{SockRef, TcpKeepalive};
use tokio::net::{TcpStream, lookup_host};
use tokio::time::{sleep, timeout};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// Shorter than the time for which a cellular router remembers an idle connection.
const KEEP_ALIVE_AFTER: Duration = Duration::from_secs(20);
const KEEP_ALIVE_INTERVAL: Duration = Duration::from_secs(5);
/// A gateway for one client refuses the next until it has seen the last one go.
const RECONNECT_TRIES: usize = 4;
const RECONNECT_PAUSE: Duration = Duration::from_millis(50);

pub async fn resolve(host: &str) -> io::Result<Vec<SocketAddr>> {
    let addresses = timeout(CONNECT_TIMEOUT, lookup_host(host)).await??;
    Ok(addresses.collect())
}

pub async fn connect(host: &str) -> io::Result<TcpStream> {
    let stream = timeout(CONNECT_TIMEOUT, TcpStream::connect(host)).await??;
    stream.set_nodelay(true)?;
    let keep_alive = TcpKeepalive::new()
        .with_time(KEEP_ALIVE_AFTER)
        .with_interval(KEEP_ALIVE_INTERVAL);
    // Without it, a dead connection is still found by its silence.
    let _ = SockRef::from(&stream).set_tcp_keepalive(&keep_alive);
    Ok(stream)
}

pub async fn connect_again(host: &str) -> io::Result<TcpStream> {
    for _ in 1..RECONNECT_TRIES {
        match connect(host).await {
            Err(error) if error.kind() == io::ErrorKind::ConnectionRefused => {
                sleep(RECONNECT_PAUSE).await;
            }
            result => return result,
        }
    }
    connect(host).await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_connection_is_kept_alive() {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let host = listener.local_addr().unwrap().to_string();
        let stream = connect(&host).await.unwrap();
        assert!(SockRef::from(&stream).keepalive().unwrap());
    }
}
