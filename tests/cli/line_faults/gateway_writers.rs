//! Two kmb processes that write through one gateway.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::support::{
    Background, Bank, Framing, OnWrite, Table, eventually, kmb, kutai_identity, run,
};

#[test]
fn writers_take_turns_from_the_first_check_to_the_read_back() {
    for framing in [Framing::Rtu, Framing::ModbusTcp] {
        // A GC4K in OFF mode, which acknowledges its AUTO key only when the test lets it.
        let may_answer = Arc::new(AtomicBool::new(false));
        let is_released = may_answer.clone();
        let bank = Bank::new(1)
            .with_identity(&kutai_identity("GC4K", 0x11, 2))
            .with(Table::Hr, 0, &[2, 0, 220, 220])
            .with(Table::Ai, 16, &[274])
            .on_write(move |bank, write| {
                eventually("release", || is_released.load(Ordering::SeqCst));
                bank.set(Table::Hr, 0, &[write.address]);
                OnWrite::Acknowledge
            });
        let gateway = bank.on_tcp(framing);
        let url = &gateway.url;
        let respelt = url.replace("127.0.0.1", "LocalHost");
        let set_auto = "set-mode auto --timeout 60s --wait 60s";

        let mut first = Background::start(&mut kmb(&format!("{set_auto} --port {url}")));
        eventually("the first write", || !bank.writes().is_empty());
        let heard = bank.heard();
        let mut second = Background::start(&mut kmb(&format!("{set_auto} --port {respelt}")));
        for words in ["set-mode manual", "raw write do 3 on"] {
            run(&format!("{words} --wait 50ms --port {respelt}"))
                .exits(3)
                .says("another kmb is writing");
        }
        assert_eq!(bank.heard(), heard);

        for words in ["read battery.voltage", "log battery.voltage --count 1"] {
            gateway
                .run(&format!("{words} --wait 0s"))
                .exits(0)
                .prints("27.4");
        }
        gateway.run("set-mode manual --dry-run --wait 0s").exits(0);

        may_answer.store(true, Ordering::SeqCst);
        assert!(first.stdout().contains("off -> auto (confirmed)"));
        assert!(second.stdout().contains("already auto"));
        assert_eq!(bank.writes(), ["05 00 01 FF 00"]);
    }
}
