//! The exchanges in chapter 5 of the KCU-05 manual, byte for byte.

use crate::support::{Slave, hex};

struct Example<'a> {
    words: &'a str,
    request: &'a str,
    reply: &'a str,
    printed: &'a str,
}

#[track_caller]
fn check(example: Example<'_>) {
    let slave = Slave::with_table(&[(example.request, example.reply)]);
    slave
        .run(&format!("{} --model gc4k --echo off", example.words))
        .exits(0)
        .prints(example.printed);
    assert_eq!(slave.heard(), [example.request]);
}

#[test]
fn reading_bits() {
    check(Example {
        words: "raw read do 0 10 --format csv",
        request: "01 00 00 00 0A",
        reply: "01 02 04 00",
        printed: "1,00002,0\n2,00003,1\n3,00004,0",
    });
    check(Example {
        words: "raw read di 0 10 --format csv",
        request: "02 00 00 00 0A",
        reply: "02 02 14 00",
        printed: "2,10003,1\n3,10004,0\n4,10005,1",
    });
}

#[test]
fn reading_registers() {
    check(Example {
        words: "read mode system.phases system.nominal_voltage",
        request: "03 00 00 00 03",
        reply: "03 06 00 02 00 00 00 DC",
        printed: "off    Operating mode\n\
                  system.phases           3p4w   Phase system\n\
                  system.nominal_voltage  220 V",
    });
    check(Example {
        words: "read gen.voltage.l?_l?",
        request: "04 00 00 00 06",
        reply: "04 0C 00 00 08 9E 00 00 08 9C 00 00 08 9D",
        printed: "220.6 V  Generator voltage L1-L2\n\
                  gen.voltage.l2_l3  220.4 V  Generator voltage L2-L3\n\
                  gen.voltage.l3_l1  220.5 V",
    });
}

#[test]
fn writing_coils() {
    check(Example {
        words: "raw write do 1 on",
        request: "05 00 01 FF 00",
        reply: "05 00 01 FF 00",
        printed: "acknowledged",
    });
    check(Example {
        words: "raw write do 2 on",
        request: "05 00 02 FF 00",
        reply: "05 00 02 FF 00",
        printed: "acknowledged",
    });
}

#[test]
fn writing_registers() {
    check(Example {
        words: "raw write hr 0 2",
        request: "06 00 00 00 02",
        reply: "06 00 00 00 02",
        printed: "acknowledged",
    });
    check(Example {
        words: "raw write hr 40001 3 --reference",
        request: "06 00 00 00 03",
        reply: "06 00 00 00 03",
        printed: "acknowledged",
    });
    check(Example {
        words: "raw write hr 0x3F 0x8009 0x800E",
        request: "10 00 3F 00 02 04 80 09 80 0E",
        reply: "10 00 3F 00 02",
        printed: "acknowledged",
    });
}

#[test]
fn the_loopback_test() {
    check(Example {
        words: "ping --count 1",
        request: "08 00 00 12 34",
        reply: "08 00 00 12 34",
        printed: "1 sent, 1 received, 0% loss",
    });
}

#[test]
fn the_identity() {
    let texts = b"KUTAI Electronics\0GC4K\x00201701025678\x0002.30\x00201701021234\x0001.01\0";
    check(Example {
        words: "info --json",
        request: "11",
        reply: &format!("11 43 5A FF 00 11 00 02 {}", hex(texts)),
        printed: concat!(
            r#""product":"GC4K","serial_number":"201701025678","firmware":"02.30","#,
            r#""module_serial_number":"201701021234","module_firmware":"01.01","#,
            r#""device_type":17,"device_number":2"#
        ),
    });
}
