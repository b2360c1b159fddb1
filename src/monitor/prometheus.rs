//! A web server with one page. It is given the page's text, and never touches the bus.

use std::collections::VecDeque;
use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::{sleep, timeout};

use crate::input::{Invalid, invalid};

const LONGEST_REQUEST: usize = 8 * 1024;
const CLIENT_TIME: Duration = Duration::from_secs(5);
/// A further client pushes out the oldest, so that idle ones can't lock a scraper out.
const MOST_CLIENTS: usize = 16;

/// Reads `9502`, `:9502` or `HOST:9502`. With no host it is loopback.
pub fn address(text: &str) -> Result<SocketAddr, Invalid> {
    let full = match text.trim_start_matches(':').parse::<u16>() {
        Ok(port) => format!("127.0.0.1:{port}"),
        Err(_) => text.to_owned(),
    };
    let first = full
        .to_socket_addrs()
        .ok()
        .and_then(|addresses| addresses.min_by_key(SocketAddr::is_ipv6));
    first.ok_or_else(|| invalid!("'{text}' is not an address to listen on. Give a port (9502, for this computer only) or HOST:PORT (0.0.0.0:9502, for the network)."))
}

pub async fn serve(listener: TcpListener, page: impl Fn() -> String + Send + Sync + 'static) {
    let page = Arc::new(page);
    let mut clients: VecDeque<tokio::task::JoinHandle<_>> = VecDeque::new();
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // Out of descriptors, most likely. It passes as clients time out.
            sleep(Duration::from_millis(100)).await;
            continue;
        };
        clients.retain(|client| !client.is_finished());
        if clients.len() >= MOST_CLIENTS {
            clients.pop_front().inspect(|oldest| oldest.abort());
        }
        let page = page.clone();
        clients.push_back(tokio::spawn(async move {
            timeout(CLIENT_TIME, answer(stream, &*page)).await
        }));
    }
}

async fn answer(mut stream: TcpStream, page: &(impl Fn() -> String + Sync)) -> io::Result<()> {
    let mut request = Vec::new();
    let mut buffer = [0; 1024];
    while request.len() <= LONGEST_REQUEST
        && !request
            .windows(3)
            .any(|end| end == b"\n\r\n" || end.ends_with(b"\n\n"))
    {
        match stream.read(&mut buffer).await? {
            0 => return Ok(()),
            count => request.extend(&buffer[..count]),
        }
    }
    let text = String::from_utf8_lossy(&request);
    let mut words = text.split([' ', '?']);
    let method = words.next();
    let (status, body) = match (method, words.next()) {
        _ if request.len() > LONGEST_REQUEST => {
            ("431 Request Header Fields Too Large", String::new())
        }
        (Some("GET" | "HEAD"), Some("/metrics")) => ("200 OK", page()),
        (Some("GET" | "HEAD"), _) => (
            "404 Not Found",
            "kmb's metrics are at /metrics\n".to_owned(),
        ),
        _ => ("405 Method Not Allowed", String::new()),
    };
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
        body.len()
    );
    stream.write_all(head.as_bytes()).await?;
    if method != Some("HEAD") {
        stream.write_all(body.as_bytes()).await?;
    }
    stream.shutdown().await
}
