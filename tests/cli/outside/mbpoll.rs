//! mbpoll as the master of our simulator.

use super::programs::program;
use crate::support::{finish, kmb, simulate};

#[test]
#[ignore = "needs mbpoll"]
fn mbpoll_reads_and_writes_the_simulator() {
    let (_simulator, path) = simulate("gc4k,hgm9500@7 --baud 19200 --parity even");
    let mbpoll = |options: &str, values: &str| {
        finish(&mut program(&format!(
            "mbpoll -m rtu -1 -0 -b 19200 -P even {options} {path} {values}"
        )))
    };
    let verbose = mbpoll("-v -t 3:int -B -r 0 -c 2", "")
        .exits(0)
        .prints("[0]: \t2206\n[2]: \t2204");
    finish(kmb("decode --model gc4k").arg(verbose.stdout))
        .exits(0)
        .prints("220.6 V");
    mbpoll("-a 7 -t 4 -r 142", "")
        .exits(0)
        .prints("[142]: \t274");
    mbpoll("-t 3 -r 21", "")
        .exits(1)
        .says("Illegal data address");
    mbpoll("-t 0 -r 2", "1").exits(0);
    mbpoll("-t 4 -r 0", "").exits(0).prints("[0]: \t2\n");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs mbpoll"]
fn beside_mbpoll_nothing_is_read_or_written() {
    use crate::support::{Background, Bank, Table, eventually};

    let bank = Bank::new(1).with(Table::Ai, 16, &[274, 1800]);
    let slave = bank.on_pty();
    let _mbpoll = Background::start(&mut program(&format!(
        "mbpoll -m rtu -0 -b 38400 -P none -t 3 -r 17 -l 20 {}",
        slave.path
    )));
    eventually("mbpoll's first request", || !bank.heard().is_empty());
    for _ in 0..5 {
        let read = slave.run("read battery.voltage --model gc4k --timeout 200ms --json");
        let json = read.exits(4).says("mbpoll (process").json();
        assert_eq!(json["points"][0]["state"], "unread");
    }
    slave.run("doctor").exits(1).prints("mbpoll (process");
    slave.run("raw write do 1 on --baud 38400").exits(6);
    assert_eq!(bank.writes(), [""; 0]);
}
