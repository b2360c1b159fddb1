//! `decode` and `sniff`.

use crate::support::{Slave, bytes, finish, framed, kmb, run};

#[test]
fn decode_reads_our_own_trace() {
    let trace = run("read battery.voltage --port sim:gc4k+echo --trace")
        .exits(0)
        .stderr;
    finish(kmb("decode").arg(trace))
        .exits(0)
        .prints("identity: GC4K")
        .prints("battery.voltage  27.4 V");
}

#[test]
fn sniff_decodes_without_transmitting() {
    let traffic = [
        framed(&bytes("04 00 10 00 01")),
        vec![0xFF],
        framed(&bytes("04 02 00 78")),
    ]
    .concat();
    let slave = Slave::start(&traffic, |_| Vec::new());
    slave
        .run("sniff --model gc4k --count 2 --duration 30s")
        .exits(0)
        .prints("battery.voltage  12.0 V")
        .prints("1 stray byte");
    assert_eq!(slave.stop(), [""; 0]);
}

#[test]
fn sniff_takes_its_count_before_the_command_too() {
    run("--count 1 sniff --duration 30s --port sim:gc4k+other-master")
        .exits(0)
        .says("Heard 1 valid frame ");
}
