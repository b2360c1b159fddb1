//! Logs as kmb, a kill and a spreadsheet leave them.

use super::support::{Sheet, events, figures, read, refusal, series};
use crate::modbus::Slave;

const LOG: &str = "\
time,slave,model,status,engine.speed (rpm),warning.battery_low,engine.coolant.temperature (°C)
2026-12-20T13:00:01.000+08:00,1,gc4k,ok,1800,false,-2.5
2026-12-20T13:00:02.000+08:00,1,gc4k,ok,1801,true,80.5
2026-12-20T13:00:03.000+08:00,1,gc4k,ok,1802,true,82.5
";
const COOLANT: &str = "engine.coolant.temperature";

#[track_caller]
fn assert_reads_as_the_original(bytes: impl AsRef<[u8]>) {
    let test = read(bytes).tests.remove(0);
    assert_eq!(test.running, Some(2000));
    let start = test.whole.start.time.format("%Y-%m-%d %H:%M:%S");
    assert_eq!(start, "2026-12-20 13:00:01");
    assert_eq!(figures(&test, COOLANT), ["-2.5", "39.0", "82.5"]);
    assert_eq!(figures(&test, "engine.speed")[2], "1802");
    assert_eq!(series(&test, COOLANT).channel.unit.as_deref(), Some("°C"));
    assert_eq!(events(&test), ["0 running on", "1 warning.battery_low on"]);
}

fn with_times(start: &str, end: &str) -> String {
    let log = LOG.replace("2026-12-20T13:00:", start);
    log.replace(".000+08:00", end)
}

#[test]
fn a_spreadsheets_separators_and_words_change_nothing() {
    assert_reads_as_the_original(LOG);
    let german = LOG.replace(',', ";").replace(".5", ",5");
    assert_reads_as_the_original(german.replace("true", "WAHR").replace("false", "FALSCH"));
    assert_reads_as_the_original(format!("sep=;\r\n{}", german.replace('\n', "\r\n")));
    assert_reads_as_the_original(LOG.replace(',', "\t").replace("true", "TRUE"));
    assert_reads_as_the_original(LOG.replace("true", "1").replace("false", "0"));
    assert_reads_as_the_original(LOG.replace(",1,", ",1.0,").replace("(°C)", "（℃）"));
    assert_reads_as_the_original(LOG.replace("1802", "\"1,802\""));
    assert_reads_as_the_original(format!("2026 tests,,\n\n{LOG},,,\n"));
}

#[test]
fn nor_do_its_dates() {
    assert_reads_as_the_original(with_times("2026/12/20 13:00:", ""));
    assert_reads_as_the_original(with_times("20.12.2026 13:00:", ""));
    assert_reads_as_the_original(with_times("20/12/2026 13:00:", ""));
    assert_reads_as_the_original(with_times("12/20/2026 1:00:", " PM"));
    assert_reads_as_the_original(with_times("2026年12月20日 下午 1:00:", ""));
}

#[test]
fn nor_does_its_encoding() {
    let little: Vec<u8> = LOG.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_reads_as_the_original([b"\xFF\xFE", &little[..]].concat());
    assert_reads_as_the_original(little);
    assert_reads_as_the_original(encoding_rs::GBK.encode(LOG).0);
    assert_reads_as_the_original(encoding_rs::WINDOWS_1252.encode(LOG).0);
    assert_reads_as_the_original(format!("ï»¿{}", LOG.replace('°', "Â°")));
    assert_reads_as_the_original(LOG.replace('°', "?"));
}

#[test]
fn what_is_lost_or_ambiguous_is_named() {
    let no_seconds = with_times("2026/12/20 13:00#", "");
    let no_seconds = no_seconds.replace("#01", "").replace("#02", "");
    for (log, cause) in [
        (no_seconds, "line 3: the times have lost their seconds"),
        (
            with_times("03/04/2026 13:00:", ""),
            "day or its month first",
        ),
        (with_times("00:", ".0"), "line 2: '00:01.0' is not a date"),
        (LOG.replace("1800", "\"1,800\""), "decimals or thousands"),
        (LOG.replace("80.5", "27.Apr"), "'27.Apr' is not a number"),
        (LOG.replace("true", "SANT"), "'SANT' is not true or false"),
        (
            LOG.replace("80.5", "80,5"),
            "line 3: the row has more cells",
        ),
        ("kmb,slave=1 kmb_up=true 1\n".to_owned(), "InfluxDB"),
        (
            Sheet::new("gc4k", "mode").rows([0], "Auto.").text,
            "'Auto.' is not one of its",
        ),
        ("a,b\n1,2\n".to_owned(), "is not a kmb log"),
        ("{\"a\":1}\n".to_owned(), "not a record of a kmb log"),
        ("time,slave,model,status\n".to_owned(), "no whole record"),
        (String::new(), "is empty"),
    ] {
        let refusal = refusal(log);
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_log_cut_anywhere_in_its_last_line_never_gives_part_of_a_number() {
    let last = "2026-12-20T13:00:04.000+08:00,1,gc4k,ok,1802,true,82.4";
    for length in 1..=last.len() {
        let log = format!("{LOG}{}", &last[..length]);
        assert_eq!(read(&log).cut_line, Some(5));
        assert_reads_as_the_original(log);
    }
    let json = include_str!("../../../tests/data/released/log-1.jsonl").trim_end();
    let second = json.find('\n').unwrap() + 1;
    for length in second + 1..json.len() {
        let findings = read(&json.as_bytes()[..length]);
        assert_eq!(findings.cut_line, Some(2));
        assert_eq!(findings.tests[0].records, 1);
    }
}

#[test]
fn each_slave_keeps_its_own_columns_under_a_header_that_grows() {
    let log = "\
time,slave,model,status,gen.frequency (Hz),engine.oil.pressure (psi)
2026-12-20T09:00:00.000Z,7,,unread,,
2026-12-20T09:00:00.000Z,1,gc4k,ok,60.0,50.0
time,slave,model,status,gen.frequency (Hz),engine.oil.pressure (psi),engine.oil.pressure (kPa)
2026-12-20T09:00:01.000Z,7,hgm9500,ok,50.00,,400
2026-12-20T09:00:01.000Z,1,gc4k,ok,60.0,52.0,
2026-12-20T09:00:02.000Z,1,gcu-100,ok,60.0,10.0,
";
    let tests = read(log).tests;
    let slaves: Vec<Slave> = tests.iter().map(|test| test.slave).collect();
    assert_eq!(slaves, [Slave(1), Slave(1), Slave(7)]);
    let maximum = |test| figures(&tests[test], "engine.oil.pressure")[2].clone();
    assert_eq!([0, 1, 2].map(maximum), ["52.0", "10.0", "400"]);
}

#[test]
fn a_number_may_have_an_exponent() {
    let sheet = Sheet::new("gc4k", "gen.frequency (Hz)")
        .rows([0], "5.98E+01")
        .rows([1, 2], "\"6,02E+01\"");
    let found = figures(&sheet.test(), "gen.frequency");
    assert_eq!(found, ["59.8", "60.0", "60.2"]);
    assert!(refusal(sheet.rows([3], "7E+28").text).contains("is not a number"));
}
