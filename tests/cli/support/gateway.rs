//! A slave behind a gateway, on a loopback port of its own.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::command::{Ran, run};
use super::frames::framed_for;

#[derive(Debug, Clone, Copy)]
pub enum Framing {
    /// A serial server, which passes RTU frames on as they are.
    Rtu,
    ModbusTcp,
}

/// Gets a slave address and a PDU, and gives the reply's PDU, if there is one.
pub type Answer = dyn Fn(u8, &[u8]) -> Option<Vec<u8>> + Send + Sync;

pub struct Gateway {
    /// For `--port`.
    pub url: String,
    address: SocketAddr,
    is_done: Arc<AtomicBool>,
}

impl Gateway {
    /// It serves any number of clients at once.
    pub fn start(framing: Framing, answer: Arc<Answer>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let is_done = Arc::new(AtomicBool::new(false));
        let should_end = is_done.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                if should_end.load(Ordering::SeqCst) {
                    return;
                }
                let answer = answer.clone();
                thread::spawn(move || match framing {
                    Framing::Rtu => serve_rtu(client, &*answer),
                    Framing::ModbusTcp => serve_modbus_tcp(client, &*answer),
                });
            }
        });
        let url = match framing {
            Framing::Rtu => format!("rtu+tcp://{address}"),
            Framing::ModbusTcp => format!("tcp://{address}"),
        };
        Self {
            url,
            address,
            is_done,
        }
    }

    /// Runs kmb through this gateway.
    pub fn run(&self, words: &str) -> Ran {
        run(&format!("{words} --port {}", self.url))
    }
}

impl Drop for Gateway {
    fn drop(&mut self) {
        self.is_done.store(true, Ordering::SeqCst);
        // The listener sees the flag only when a client wakes it.
        let _ = TcpStream::connect(self.address);
    }
}

/// The bytes to send back for an RTU frame. A damaged one gets none.
pub fn answer_rtu(frame: &[u8], answer: &Answer) -> Vec<u8> {
    let [slave, pdu @ .., _, _] = frame else {
        return Vec::new();
    };
    if pdu.is_empty() || framed_for(*slave, pdu) != frame {
        return Vec::new();
    }
    match answer(*slave, pdu) {
        Some(reply) => framed_for(*slave, &reply),
        None => Vec::new(),
    }
}

fn serve_rtu(mut client: TcpStream, answer: &Answer) -> io::Result<()> {
    let mut buffer = [0; 512];
    loop {
        let count = client.read(&mut buffer)?;
        if count == 0 {
            return Ok(());
        }
        client.write_all(&answer_rtu(&buffer[..count], answer))?;
    }
}

fn serve_modbus_tcp(mut client: TcpStream, answer: &Answer) -> io::Result<()> {
    loop {
        // A transaction id, a protocol id of 0, the length of the rest, and the slave's address.
        let mut header = [0; 7];
        client.read_exact(&mut header)?;
        let [_, _, 0, 0, 0, length @ 2..=254, slave] = header else {
            return Ok(());
        };
        let mut pdu = vec![0; usize::from(length) - 1];
        client.read_exact(&mut pdu)?;
        if let Some(reply) = answer(slave, &pdu) {
            header[5] = reply.len() as u8 + 1;
            client.write_all(&[&header[..], &reply].concat())?;
        }
    }
}
