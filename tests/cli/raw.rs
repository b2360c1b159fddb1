//! `raw`, on the simulator in process.

use crate::support::run;

#[test]
fn raw_values_have_a_type_and_a_word_order() {
    for (options, expected) in [
        ("", "49184"),
        ("-t i16", "-16352"),
        ("-t hex", r#""0xC020""#),
        ("-t bits", r#""1100 0000 0010 0000""#),
        ("-t f32", "-2.5"),
        ("-t i32", "-1071644672"),
        ("-t u32 --word-order low-first", "49184"),
    ] {
        let words = format!("raw read hr 2 --json --port sim:gc4k+hr2=0xC020+hr3=0 {options}");
        let json = run(&words).exits(0).json();
        assert_eq!(json["values"][0]["value"].to_string(), expected);
    }
}

#[test]
fn a_raw_dry_run_needs_no_port() {
    run("raw write hr 10 -2.5 --type f32 --dry-run --port ./no-such-port")
        .exits(0)
        .prints("01 10 00 0A 00 02 04 C0 20 00 00");
    run("raw write do 0 1 0 1 --dry-run --port ./no-such-port")
        .exits(0)
        .prints("01 0F 00 00 00 03 01 05");
}

#[test]
fn a_reference_taken_for_an_address_is_pointed_out() {
    run("raw read hr 40001 --port sim")
        .exits(5)
        .says("add --reference");
}
