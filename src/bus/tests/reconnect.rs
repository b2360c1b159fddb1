//! A connection that has died without a word.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::time::Duration;

use crate::bus::{Bus, Options};
use crate::link::{Line, Port, Priority};
use crate::modbus::{Request, Slave};

#[tokio::test]
async fn a_forgotten_connection_is_found_by_a_read_and_costs_no_write() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = Port::ModbusTcp(listener.local_addr().unwrap().to_string());
    let gateway = std::thread::spawn(move || {
        let mut functions = Vec::new();
        let mut request = [0; 12];
        let (mut forgotten, _) = listener.accept().unwrap();
        forgotten.read_exact(&mut request).unwrap();
        functions.push(request[7]);
        drop(forgotten);
        let (mut client, _) = listener.accept().unwrap();
        while client.read_exact(&mut request).is_ok() {
            functions.push(request[7]);
            let reply = match request[7] {
                6 => request.to_vec(),
                _ => [&request[..5], &[3, 1, 0x83, 2]].concat(),
            };
            client.write_all(&reply).unwrap();
        }
        functions
    });

    let mut bus = Bus::new(port, Line::plain(9600), Options::default());
    bus.open(Priority::High).await.unwrap();
    tokio::time::sleep(Duration::from_millis(1100)).await;
    let write = Request::WriteRegister(6, 20);
    bus.call(Slave(1), &write).await.unwrap();
    drop(bus);
    assert_eq!(gateway.join().unwrap(), [3, 3, 6]);
}
