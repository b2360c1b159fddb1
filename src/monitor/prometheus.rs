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
    // IPv4 first, where a name has both.
    if let Ok(addresses) = full.to_socket_addrs()
        && let Some(address) = addresses.min_by_key(SocketAddr::is_ipv6)
    {
        return Ok(address);
    }
    let advice = "Give a port (9502, for this computer only) or HOST:PORT (0.0.0.0:9502, for the \
                  network).";
    Err(invalid!("'{text}' is not an address to listen on").advise(advice))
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
        if clients.len() >= MOST_CLIENTS
            && let Some(oldest) = clients.pop_front()
        {
            oldest.abort();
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
    while request.len() <= LONGEST_REQUEST && !has_blank_line(&request) {
        match stream.read(&mut buffer).await? {
            0 => return Ok(()),
            count => request.extend(&buffer[..count]),
        }
    }
    let text = String::from_utf8_lossy(&request);
    let mut words = text.split([' ', '?']);
    let method = words.next().unwrap_or_default();
    let path = words.next().unwrap_or_default();
    let (status, body) = if request.len() > LONGEST_REQUEST {
        ("431 Request Header Fields Too Large", String::new())
    } else if method != "GET" && method != "HEAD" {
        ("405 Method Not Allowed", String::new())
    } else if path == "/metrics" {
        ("200 OK", page())
    } else {
        (
            "404 Not Found",
            "kmb's metrics are at /metrics\n".to_owned(),
        )
    };
    let head = format!(
        "HTTP/1.1 {status}\r\n\
         Content-Type: text/plain; version=0.0.4; charset=utf-8\r\n\
         Content-Length: {}\r\n\
         Connection: close\r\n\r\n",
        body.len()
    );
    stream.write_all(head.as_bytes()).await?;
    if method != "HEAD" {
        stream.write_all(body.as_bytes()).await?;
    }
    stream.shutdown().await
}

/// A blank line ends a request's head. A person at a terminal may leave out the carriage returns.
fn has_blank_line(request: &[u8]) -> bool {
    request
        .windows(3)
        .any(|end| end == b"\n\r\n" || end.ends_with(b"\n\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn metrics_are_served_on_loopback_unless_a_host_is_given() {
        for (text, expected) in [
            ("9502", "127.0.0.1:9502"),
            (":9502", "127.0.0.1:9502"),
            ("0.0.0.0:1", "0.0.0.0:1"),
        ] {
            assert_eq!(address(text).unwrap().to_string(), expected);
        }
    }
}
