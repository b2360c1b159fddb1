//! A diagnosis rests on what was seen, and is given once.

use crate::support::faulty_gateway::{Fault, FaultyGateway};
use crate::support::{Framing, OnWrite, Slave, framed, framed_for, gc4k, run};

#[test]
fn doctor_shows_replies_that_it_cannot_explain() {
    let mut swapped_crc = framed(&[0x83, 2]);
    swapped_crc.swap(3, 4);
    for (reply, seen) in [
        (framed(&[3, 2, 0, 7]), "01 03 02 00 07"),
        (framed_for(9, &[0x83, 2]), "address 9"),
        (swapped_crc, "01 83 02 F1 C0"),
        (b"ERROR\r\n".to_vec(), r#""ERROR\r\n""#),
    ] {
        let slave = Slave::start(&[], move |_| reply.clone());
        let ran = slave
            .run("doctor --baud 38400 --timeout 200ms")
            .exits(1)
            .prints(seen);
        assert!(!ran.stdout.contains("duplicate address"), "{ran:#?}");
        assert!(!ran.stdout.contains("This works"), "{ran:#?}");
    }
}

#[test]
fn a_read_that_is_too_long_is_split_and_the_limit_is_kept() {
    for code in [0x03, 0x57] {
        let faults = [Fault::ReadLimit(10, code)];
        let gateway = FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults);
        let refusals = || {
            let mut requests = gateway.requests();
            requests.retain(|pdu| matches!(pdu[..], [3 | 4, _, _, 0, 11..=255]));
            requests.len()
        };
        gateway.run("log --count 1").exits(0).prints("24.6");
        let in_one_cycle = refusals();
        assert!(in_one_cycle > 0);
        let ran = gateway.run("log --count 3 --interval 0s").exits(0);
        assert_eq!(ran.stderr, "");
        assert_eq!(refusals(), 2 * in_one_cycle);
    }
}

#[test]
fn doctor_recommends_status_only_if_its_reads_work() {
    let faults = [Fault::ReadLimit(10, 0x03)];
    let gateway = FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults);
    gateway.run("status").exits(0);
    let of_status = gateway.requests();
    let ran = gateway.run("doctor").exits(0);
    ran.prints("This works: kmb status").prints("splits");
    let of_doctor = gateway.requests().split_off(of_status.len());
    assert!(of_doctor.ends_with(&of_status));

    let faults = [Fault::ReadLimit(10, 0x04)];
    let gateway = FaultyGateway::start(&gc4k::at_rest(), Framing::ModbusTcp, &faults);
    gateway.run("status").exits(5);
    let ran = gateway.run("doctor").exits(1).prints("0x04");
    assert!(!ran.stdout.contains("This works"), "{ran:#?}");
}

#[test]
fn a_raw_write_refused_for_its_function_suggests_the_other() {
    let bank = gc4k::at_rest().on_write(|_, _| OnWrite::Exception(1));
    let gateway = bank.on_tcp(Framing::ModbusTcp);
    for (words, advice) in [
        ("hr 6 20", "--function 16"),
        ("hr 6 20 --function 16", "--function 6"),
        ("hr 6 20 21", "one at a time"),
        ("do 1 on", "--function 15"),
        ("do 1 on --function 15", "--function 5"),
    ] {
        gateway
            .run(&format!("raw write {words}"))
            .exits(5)
            .says(advice);
    }
    assert_eq!(bank.writes().len(), 5);
}

#[test]
fn an_error_is_printed_once() {
    let silent = "--port sim:gc4k+no-reply=always --baud 38400 --timeout 20ms --interval 0s";
    for command in ["log --count 2", "wait running --within 500ms"] {
        let ran = run(&format!("{command} {silent}")).exits(4);
        assert_eq!(ran.stderr.matches("no reply").count(), 1, "{ran:#?}");
    }
    let ran = run(&format!("ping --count 1 {silent}")).exits(4);
    assert_eq!((ran.stdout + &ran.stderr).matches("within 20ms").count(), 1);

    let ran = run("doctor --port sim:gc4k+exception=0x51").exits(1);
    assert_eq!(ran.stdout.matches("0x51").count(), 1, "{ran:#?}");
}
