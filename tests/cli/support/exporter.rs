//! `kmb export --prometheus`, and a client for it.

use std::io::{Read, Write};
use std::net::TcpStream;

use super::background::Background;
use super::command::kmb;

pub const SCRAPE: &str = "GET /metrics HTTP/1.0\r\n\r\n";

/// The whole reply, or nothing if there was none.
pub fn http(address: &str, request: &str) -> String {
    let mut reply = String::new();
    if let Ok(mut stream) = TcpStream::connect(address) {
        // A server may close on a request that it refuses.
        let _ = stream.write_all(request.as_bytes());
        let _ = stream.read_to_string(&mut reply);
    }
    reply
}

/// An exporter on a free loopback port, and its address.
pub fn export(words: &str) -> (Background, String) {
    let exporter = Background::start(&mut kmb(&format!("export --prometheus 0 {words}")));
    exporter.wait_to_say("/metrics");
    let said = exporter.stderr();
    let (_, url) = said.split_once("http://").unwrap();
    let (address, _) = url.split_once('/').unwrap();
    (exporter, address.to_owned())
}
