use super::status::Summary;
use super::*;
use crate::device::{LocalTime, Snapshot};
use crate::link::Origin;
use crate::map::select;
use crate::testing::{Rig, sample};

async fn snapshot(slaves: &str, words: &[&str]) -> Snapshot {
    let mut rig = Rig::new(slaves).await;
    let mut device = rig.device();
    let points = if words.is_empty() {
        status::points(&device.model)
    } else {
        select::any_of(&device.model, words)
    };
    Snapshot {
        time: LocalTime::fixed("2026-12-20T09:30:15.12+08:00[+08:00]"),
        ..device.read(&mut rig.bus, &points).await
    }
}

#[tokio::test(start_paused = true)]
async fn the_json_of_a_read_is_as_promised() {
    let read = snapshot(
        "gc4k+ai17=0xFFFF+ai18=0xAAAA+hr16=7",
        &[
            "gen.voltage.l1_l2",
            "fuel",
            "engine.oil",
            "system.frequency",
        ],
    )
    .await;
    assert_eq!(
        json::Document {
            report: Some(read::ReadReport { snapshot: read }.json(&Page::default())),
            origin: Origin::Real,
            error: None
        }
        .text(),
        r#"{"model":"gc4k","slave":1,"time":"2026-12-20T09:30:15.120+08:00","points":[
  {"name":"gen.voltage.l1_l2","label":"Generator voltage L1-L2","table":"ai","address":0,"bit":null,"raw":[0,2206],"value":220.6,"unit":"V","state":"ok"},
  {"name":"fuel.level","label":"Fuel level","table":"ai","address":17,"bit":null,"raw":[65535],"value":null,"unit":"%","state":"absent"},
  {"name":"engine.oil.pressure","label":"Oil pressure","table":"ai","address":18,"bit":null,"raw":[43690],"value":null,"unit":"psi","state":"fault"},
  {"name":"system.frequency","label":"Rated frequency","table":"hr","address":16,"bit":null,"raw":[7],"value":7,"unit":null,"state":"ok"}
]}
"#
    );
}

#[tokio::test(start_paused = true)]
async fn alarms_come_gravest_first_with_the_unnamed_ones() {
    let read = snapshot("hgm9500+hr20=0x0800+hr16=1+hr3=0x0002", &["alarms"]).await;
    let names: Vec<_> = read
        .active_alarms()
        .iter()
        .map(|alarm| alarm.point.name.as_str())
        .collect();
    assert_eq!(
        names,
        [
            "shutdown.unnamed.hr3_bit1",
            "trip.overcurrent",
            "warning.battery_low"
        ]
    );
    let unread = snapshot("gc4k+missing=di9", &["alarms"]).await;
    assert_eq!(
        Summary::new(&unread, Lang::En).alarm_remark(),
        Some("Alarms are unread: some may be active.")
    );
}

#[test]
fn chinese_columns_line_up() {
    let mut table = Table::default();
    table.row(["电瓶电压".to_owned(), "x".to_owned()]);
    table.row(["MPU 频率".to_owned(), "y".to_owned()]);
    table.row(["a".to_owned(), "z".to_owned()]);
    assert_eq!(
        table.text_within(Some(80)),
        "电瓶电压  x\nMPU 频率  y\na         z\n"
    );
}

#[test]
fn a_squeezed_label_goes_below_its_row() {
    let mut table = Table::new(["POINT", "LABEL"]).wrapping(&[1]);
    table.row(["a.rather.long.name".to_owned(), "Short".to_owned()]);
    table.row(["b".to_owned(), "A label that does not fit".to_owned()]);
    assert_eq!(
        table.text_within(Some(30)),
        "POINT               LABEL\na.rather.long.name  Short\nb\n    A label that does not fit\n"
    );
}

#[test]
fn text_stays_text_in_a_spreadsheet_and_a_terminal() {
    assert_eq!(
        csv_line(["=cmd()", "-32.1", "-x", "a,\"b\""]),
        "'=cmd(),-32.1,'-x,\"a,\"\"b\"\"\"\n"
    );
    assert_eq!(wrapped("a\x1b[2Jb", None), "a\u{fffd}[2Jb\n");
}

#[tokio::test(start_paused = true)]
async fn log_records_leave_out_what_is_no_value() {
    let sample = sample(
        "gc4k+ai17=0xFFFF",
        &["battery", "fuel", "mode", "shutdown.overspeed"],
    )
    .await;
    let columns = records::Columns::of(std::slice::from_ref(&sample));
    assert_eq!(
        columns.header() + &columns.row(&sample, Origin::Real),
        "time,slave,model,status,battery.voltage (V),fuel.level (%),mode,shutdown.overspeed\n\
         2026-12-20T09:30:15.120+08:00,1,gc4k,ok,27.4,,manual,false\n"
    );
    assert_eq!(
        records::influx(&sample, Origin::Real),
        "kmb,model=gc4k,slave=1 kmb_up=true,battery.voltage=27.4,mode=\"manual\",\
         shutdown.overspeed=false 1797730215120000000\n"
    );
}

#[tokio::test(start_paused = true)]
async fn metrics_are_in_base_units_and_vanish_when_absent_or_stale() {
    let samples = [sample(
        "gc4k+ai17=0xFFFF+warning.battery_low",
        &["ai", "mode", "alarms"],
    )
    .await];
    let page = metrics::page(&samples, false, Origin::Real);
    for line in [
        r#"kmb_up{slave="1"} 1"#,
        r#"kmb_gen_voltage_volts{slave="1",model="gc4k",phase="l1_l2"} 220.6"#,
        r#"kmb_engine_oil_pressure_pascals{slave="1",model="gc4k"} 399895.906"#,
        r#"kmb_engine_run_time_seconds{slave="1",model="gc4k",part="total"} 1474560"#,
        r#"kmb_load_energy_active_joules{slave="1",model="gc4k"} 65644200000"#,
        r#"kmb_mode{slave="1",model="gc4k",mode="manual"} 1"#,
        r#"kmb_alarm{slave="1",model="gc4k",name="warning.battery_low",level="warning"} 1"#,
    ] {
        assert!(page.lines().any(|own| own == line), "{line}\n{page}");
    }
    assert!(!page.contains("fuel_level"));
    let stale = metrics::page(&samples, true, Origin::Real);
    assert!(stale.contains("kmb_up{slave=\"1\"} 0") && !stale.contains("model="));
}

#[tokio::test(start_paused = true)]
async fn a_status_explains_its_mark_of_doubt_if_it_has_one() {
    let mut marked = 0;
    for id in crate::map::catalogue::ids() {
        for mode in ["off", "auto"] {
            let snapshot = snapshot(&format!("{id}+mode={mode}"), &[]).await;
            let summary = Summary::new(&snapshot, Lang::En);
            let body = summary.body(None, status::Brevity::Full).concat();
            assert_eq!(summary.has_mark(), body.contains(" ?"), "{id}:\n{body}");
            marked += usize::from(summary.has_mark());
        }
    }
    assert!(marked > 0);
}
