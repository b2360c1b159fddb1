//! How a write takes its values and flags.

use crate::support::{finish, kmb, run};

#[test]
fn a_negative_value_does_not_swallow_the_next_flag() {
    run("write protect.mains_overvoltage.reset -7V --dry-run --port sim:ats-plc")
        .exits(0)
        .prints("-5 V -> -7 V\nwould send 01 06 00 13 FF F9")
        .says("nothing was written");
}

#[test]
fn a_wrong_value_says_what_would_do() {
    let write = |value: &str| {
        finish(
            kmb("write protect.mains_overvoltage.limit --model ats-245 --port /no/such/port")
                .arg(value),
        )
        .exits(2)
    };
    write("255 V").says("The nearest are 250 V and 260 V");
    write("300").says("Allowed: 210 to 290 V");
    write("250A").says("wrong unit");
    write("1,500").says("ambiguous");
}

#[test]
fn force_overrides_only_the_identity_check() {
    run("set-mode auto --model gc4k-e --port sim:gc4k")
        .exits(6)
        .says("--force");
    run("set-mode auto --model gc4k-e --port sim:gc4k --force")
        .exits(0)
        .prints("-> auto (confirmed)");
    finish(kmb("set-mode auto --port sim --force").env("KMB_READ_ONLY", "1"))
        .exits(6)
        .says("read-only");
}
