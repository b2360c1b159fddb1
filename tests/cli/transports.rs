//! The same reads and writes over a serial port and through both kinds of gateway.

use crate::support::{Bank, Framing, OnWrite, Table, framed_for, hex, kutai_identity, run};

/// Serves a new bank in each way, and gives the test its `--port`.
fn on_each_transport(new_bank: impl Fn() -> Bank, test: impl Fn(&Bank, &str)) {
    let bank = new_bank();
    test(&bank, &bank.on_pty().path);
    for framing in [Framing::Rtu, Framing::ModbusTcp] {
        let bank = new_bank();
        test(&bank, &bank.on_tcp(framing).url);
    }
}

/// A GC4K in OFF mode (2), as slave 7.
fn gc4k() -> Bank {
    Bank::new(7)
        .with_identity(&kutai_identity("GC4K", 0x11, 2))
        .with(Table::Hr, 0, &[2, 0, 220, 220, 0, 0, 15])
        .with(Table::Do, 0, &[0; 10])
        .with(Table::Di, 0, &[1, 0, 1, 0, 0, 0, 0, 0, 0, 1])
        .with(Table::Ai, 16, &[120])
}

#[test]
fn every_table_is_read_and_written() {
    on_each_transport(gc4k, |bank, port| {
        let on = |words: &str| run(&format!("{words} --slave 7 --model gc4k --port {port}"));
        on("read battery.voltage").exits(0).prints("12.0 V");
        on("raw read di 1 9 --format csv")
            .exits(0)
            .prints("1,10002,0\n2,10003,1\n")
            .prints("8,10009,0\n9,10010,1\n");
        on("raw read ai 17").exits(5).says("0x02");
        on("raw write hr 2 380 400").exits(0);
        on("raw write do 3 1 0 1").exits(0);
        assert_eq!(
            bank.writes(),
            ["10 00 02 00 02 04 01 7C 01 90", "0F 00 03 00 03 01 05"]
        );
        assert_eq!(bank.get(Table::Hr, 3), 400);
        assert_eq!(bank.get(Table::Do, 5), 1);
    });
}

#[test]
fn a_mode_is_set_with_one_write() {
    let with_mode_keys = || {
        gc4k().on_write(|bank, write| {
            // Coils 1 to 3 select the modes with those codes.
            bank.set(Table::Hr, 0, &[write.address]);
            OnWrite::Acknowledge
        })
    };
    on_each_transport(with_mode_keys, |bank, port| {
        run(&format!("set-mode auto --slave 7 --port {port}"))
            .exits(0)
            .prints("off -> auto (confirmed)");
        assert_eq!(bank.writes(), ["05 00 01 FF 00"]);
    });
}

#[test]
fn a_refused_write_is_not_sent_again() {
    let bank = gc4k().on_write(|_, _| OnWrite::Exception(0x55));
    bank.on_tcp(Framing::ModbusTcp)
        .run("set-mode auto --slave 7")
        .exits(5)
        .says("0x55");
    assert_eq!(bank.writes(), ["05 00 01 FF 00"]);
}

#[test]
fn a_write_whose_acknowledgement_is_lost_is_not_sent_again() {
    let bank = gc4k().on_write(|_, _| OnWrite::StoreSilently);
    bank.on_tcp(Framing::Rtu)
        .run("raw write hr 6 20 --slave 7 --echo off")
        .exits(7);
    assert_eq!(bank.writes(), ["06 00 06 00 14"]);
    assert_eq!(bank.get(Table::Hr, 6), 20);
}

#[test]
fn our_crc_is_that_of_the_specifications_example() {
    assert_eq!(hex(&framed_for(2, &[7])), "02 07 41 12");
}
