use super::{Columns, influx};
use crate::link::Origin;
use crate::testing::sample;

#[tokio::test(start_paused = true)]
async fn a_record_leaves_out_what_is_no_value() {
    let points = ["battery", "fuel", "mode", "shutdown.overspeed"];
    let samples = [sample("gc4k+ai16=243+ai17=0xFFFF", &points).await];
    let columns = Columns::of(&samples);
    assert_eq!(
        columns.header(),
        "time,slave,model,status,battery.voltage (V),fuel.level (%),mode,shutdown.overspeed\n"
    );
    assert_eq!(
        columns.row(&samples[0], Origin::Real),
        "2026-12-20T09:30:15.120+08:00,1,gc4k,ok,24.3,,manual,false\n"
    );
    assert_eq!(
        influx(&samples[0], Origin::Real),
        "kmb,model=gc4k,slave=1 kmb_up=true,battery.voltage=24.3,mode=\"manual\",\
         shutdown.overspeed=false 1797730215120000000\n"
    );
}

#[tokio::test(start_paused = true)]
async fn a_row_says_how_much_was_read() {
    for (slaves, end) in [
        ("gc4k+ai16=243+missing=hr0", ",partial,24.3,\n"),
        ("gc4k+exception=0x54", ",unread,,\n"),
    ] {
        let samples = [sample(slaves, &["battery", "mode"]).await];
        let row = Columns::of(&samples).row(&samples[0], Origin::Real);
        assert!(row.ends_with(end), "{row}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_code_with_no_meaning_never_changes_a_fields_type() {
    let points = ["system.phases", "system.frequency"];
    let line = influx(&sample("gc4k+hr1=9+hr16=7", &points).await, Origin::Real);
    let fields = " kmb_up=true,system.phases=\"code 9\" ";
    assert!(line.contains(fields), "{line}");
}

#[test]
fn only_a_logs_header_is_parsed() {
    let columns = Columns(vec!["a (x,y)".to_owned()]);
    assert_eq!(Columns::parse(&columns.header()), Some(columns));
    for other in ["", "time,slave", "time,slave,model,state,a"] {
        assert_eq!(Columns::parse(other), None);
    }
}
