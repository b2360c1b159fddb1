//! A gateway with faults by name, in either framing, on a loopback port of its own.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use socket2::SockRef;

use super::bank::Bank;
use super::command::{Ran, run};
use super::frames::framed_for;
use super::gateway::Framing;

#[derive(Debug, Clone, Copy)]
pub enum Close {
    Fin,
    Reset,
}

/// Requests are numbered from 1, over all connections.
#[derive(Debug, Clone, Copy)]
pub enum Fault {
    ClosesWhenIdle(Duration, Close),
    ClosesAfterEachReply,
    /// It closes as this request arrives, and does not pass it on.
    ClosesAtRequest(usize, Close),
    /// It passes this request on and closes, and sends the reply after the next request.
    RepliesOnNextConnection(usize),
    /// It passes a write on, and closes before the acknowledgement.
    ClosesAfterWrite(Close),
    /// It takes each connection, and closes it at once.
    TurnsClientsAway,
    /// From this request on, the connection that brought it stays open and says nothing.
    GoesMuteAt(usize),
    /// It answers this request with an exception of its own.
    ExceptionAt(usize, u8),
    /// Bytes of its own on connecting.
    Registration(&'static [u8]),
    /// Bytes of its own, every 40 ms.
    Heartbeat(&'static [u8]),
    BeforeEachReply(&'static [u8]),
    AfterEachReply(&'static [u8]),
    /// It adds to the byte at this index of each Modbus TCP header.
    HeaderByte(usize, i8),
    /// Each reply comes this late, while other requests are served.
    SlowDevice(Duration),
    /// The device answers a read of more registers than this with that exception.
    ReadLimit(u16, u8),
}

const HEARTBEAT_PERIOD: Duration = Duration::from_millis(40);

struct Shared {
    framing: Framing,
    faults: Vec<Fault>,
    bank: Mutex<Bank>,
    requests: Mutex<Vec<Vec<u8>>>,
    held_reply: Mutex<Vec<u8>>,
    connections: AtomicUsize,
    is_done: AtomicBool,
}

pub struct FaultyGateway {
    /// For `--port`.
    pub url: String,
    address: SocketAddr,
    shared: Arc<Shared>,
}

impl FaultyGateway {
    pub fn start(bank: &Bank, framing: Framing, faults: &[Fault]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let shared = Arc::new(Shared {
            framing,
            faults: faults.to_vec(),
            bank: Mutex::new(bank.clone()),
            requests: Mutex::default(),
            held_reply: Mutex::default(),
            connections: AtomicUsize::new(0),
            is_done: AtomicBool::new(false),
        });
        let server = shared.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                if server.is_done.load(Ordering::SeqCst) {
                    return;
                }
                server.connections.fetch_add(1, Ordering::SeqCst);
                let server = server.clone();
                thread::spawn(move || server.serve(client));
            }
        });
        let url = match framing {
            Framing::Rtu => format!("rtu+tcp://{address}"),
            Framing::ModbusTcp => format!("tcp://{address}"),
        };
        Self {
            url,
            address,
            shared,
        }
    }

    pub fn run(&self, words: &str) -> Ran {
        run(&format!("{words} --port {}", self.url))
    }

    pub fn connections(&self) -> usize {
        self.shared.connections.load(Ordering::SeqCst)
    }

    /// The PDUs that reached the gateway, whether or not it passed them on.
    pub fn requests(&self) -> Vec<Vec<u8>> {
        self.shared.requests.lock().unwrap().clone()
    }

    /// Puts another controller behind it, for the connections to come.
    pub fn replace(&self, bank: &Bank) {
        *self.shared.bank.lock().unwrap() = bank.clone();
    }
}

impl Drop for FaultyGateway {
    fn drop(&mut self) {
        self.shared.is_done.store(true, Ordering::SeqCst);
        // The listener sees the flag only when a client wakes it.
        let _ = TcpStream::connect(self.address);
    }
}

struct Request {
    /// The six bytes before the unit id in Modbus TCP, and none in RTU.
    header: Vec<u8>,
    slave: u8,
    pdu: Vec<u8>,
}

/// Threads take turns at it, so that a heartbeat never falls inside a reply.
type Writer = Arc<Mutex<TcpStream>>;

impl Shared {
    fn serve(&self, mut client: TcpStream) -> io::Result<()> {
        client.set_nodelay(true)?;
        let bank = self.bank.lock().unwrap().clone();
        let writer = Arc::new(Mutex::new(client.try_clone()?));
        let mut idle_close = Close::Fin;
        for &fault in &self.faults {
            match fault {
                Fault::TurnsClientsAway => return Ok(()),
                Fault::Registration(bytes) => client.write_all(bytes)?,
                Fault::Heartbeat(bytes) => start_heartbeat(&writer, bytes),
                Fault::ClosesWhenIdle(time, how) => {
                    client.set_read_timeout(Some(time))?;
                    idle_close = how;
                }
                _ => {}
            }
        }
        loop {
            let request = match self.next_request(&mut client) {
                Ok(request) => request,
                Err(_) => return close(&client, idle_close),
            };
            let mut requests = self.requests.lock().unwrap();
            requests.push(request.pdu.clone());
            let number = requests.len();
            drop(requests);
            if let Some(how) = self.handle(&bank, &request, number, &writer)? {
                return close(&client, how);
            }
        }
    }

    fn next_request(&self, client: &mut TcpStream) -> io::Result<Request> {
        if let Framing::ModbusTcp = self.framing {
            let mut header = [0; 7];
            client.read_exact(&mut header)?;
            let mut pdu = vec![0; usize::from(header[5]) - 1];
            client.read_exact(&mut pdu)?;
            return Ok(Request {
                header: header[..6].to_vec(),
                slave: header[6],
                pdu,
            });
        }
        let mut frame = Vec::new();
        loop {
            let mut byte = [0];
            client.read_exact(&mut byte)?;
            frame.push(byte[0]);
            if let [slave, pdu @ .., _, _] = &frame[..]
                && pdu.len() == request_length(pdu)
            {
                if framed_for(*slave, pdu) != frame {
                    return Err(ErrorKind::InvalidData.into());
                }
                return Ok(Request {
                    header: Vec::new(),
                    slave: *slave,
                    pdu: pdu.to_vec(),
                });
            }
        }
    }

    /// Says how to close the connection, if it is to be closed now.
    fn handle(
        &self,
        bank: &Bank,
        request: &Request,
        number: usize,
        writer: &Writer,
    ) -> io::Result<Option<Close>> {
        let pdu = &request.pdu;
        let held_reply = std::mem::take(&mut *self.held_reply.lock().unwrap());
        writer.lock().unwrap().write_all(&held_reply)?;
        let mut exception = None;
        for &fault in &self.faults {
            match fault {
                Fault::ClosesAtRequest(at, how) if at == number => return Ok(Some(how)),
                Fault::GoesMuteAt(at) if at == number => {
                    io::copy(&mut *writer.lock().unwrap(), &mut io::sink())?;
                    return Ok(Some(Close::Fin));
                }
                Fault::ExceptionAt(at, code) if at == number => exception = Some(code),
                Fault::ReadLimit(most, code) if registers_asked(pdu) > most => {
                    exception = Some(code);
                }
                _ => {}
            }
        }
        let reply = match exception {
            Some(code) => Some(vec![pdu[0] | 0x80, code]),
            None => bank.answer(request.slave, pdu),
        };
        let Some(reply) = reply else {
            return Ok(None);
        };

        let mut bytes = self.frame(request, &reply);
        let mut delay = None;
        let mut ending = None;
        for &fault in &self.faults {
            match fault {
                Fault::ClosesAfterWrite(how) if matches!(pdu[0], 5 | 6 | 15 | 16) => {
                    return Ok(Some(how));
                }
                Fault::RepliesOnNextConnection(at) if at == number => {
                    *self.held_reply.lock().unwrap() = bytes;
                    return Ok(Some(Close::Fin));
                }
                Fault::ClosesAfterEachReply => ending = Some(Close::Fin),
                Fault::HeaderByte(index, by) => bytes[index] = bytes[index].wrapping_add_signed(by),
                Fault::BeforeEachReply(own) => bytes = [own, &bytes].concat(),
                Fault::AfterEachReply(own) => bytes.extend(own),
                Fault::SlowDevice(time) => delay = Some(time),
                _ => {}
            }
        }
        if let Some(delay) = delay {
            let writer = writer.clone();
            thread::spawn(move || {
                thread::sleep(delay);
                writer.lock().unwrap().write_all(&bytes)
            });
        } else {
            writer.lock().unwrap().write_all(&bytes)?;
        }
        Ok(ending)
    }

    fn frame(&self, request: &Request, reply: &[u8]) -> Vec<u8> {
        match self.framing {
            Framing::Rtu => framed_for(request.slave, reply),
            Framing::ModbusTcp => {
                let length = reply.len() as u8 + 1;
                [&request.header[..5], &[length, request.slave], reply].concat()
            }
        }
    }
}

/// The length of the PDU that begins with these bytes, as far as they tell.
fn request_length(pdu: &[u8]) -> usize {
    match pdu {
        [0x11, ..] => 1,
        [0x0F | 0x10, _, _, _, _, count, ..] => 6 + usize::from(*count),
        [0x0F | 0x10, ..] => 6,
        _ => 5,
    }
}

fn registers_asked(pdu: &[u8]) -> u16 {
    match *pdu {
        [3 | 4, _, _, high, low] => u16::from_be_bytes([high, low]),
        _ => 0,
    }
}

fn start_heartbeat(writer: &Writer, bytes: &'static [u8]) {
    let writer = Arc::downgrade(writer);
    thread::spawn(move || {
        loop {
            thread::sleep(HEARTBEAT_PERIOD);
            let Some(writer) = writer.upgrade() else {
                return;
            };
            let _ = writer.lock().unwrap().write_all(bytes);
        }
    });
}

/// It takes effect when the socket is dropped.
fn close(client: &TcpStream, how: Close) -> io::Result<()> {
    match how {
        Close::Fin => Ok(()),
        Close::Reset => SockRef::from(client).set_linger(Some(Duration::ZERO)),
    }
}
