//! Running time, means and load.

use super::support::{Sheet, figures, series, stretches};
use crate::report::{Measure, Rated};

const WATTS: &str = "gen.frequency (Hz),load.power.active.total (W)";
const VOLTS_AND_AMPS: &str = "gen.frequency (Hz),gen.voltage.l1_l2 (V),gen.voltage.l2_l3 (V),\
    gen.voltage.l3_l1 (V),load.current.l1 (A),load.current.l2 (A),load.current.l3 (A)";

fn load(sheet: &Sheet) -> String {
    let test = sheet.test();
    let series = &test.series[test.load.as_ref().unwrap().series];
    series.show(series.in_whole_log().unwrap().max)
}

#[test]
fn figures_cover_only_the_time_that_it_ran() {
    let test = Sheet::new("gcu-5k", WATTS)
        .rows(0..10, "0.0,0")
        .rows(10..20, "59.8,0")
        .rows(20..30, "60.2,0")
        .rows(30..40, "0.0,0")
        .test();
    assert_eq!(test.running, Some(20_000));
    assert_eq!(figures(&test, "gen.frequency"), ["59.8", "60.0", "60.2"]);
}

#[test]
fn a_mean_is_over_time_and_not_over_records() {
    let test = Sheet::new("gcu-5k", WATTS)
        .rows(0..100, "50.0,0")
        .rows((100..=200).step_by(10), "60.0,0")
        .test();
    assert!(test.gaps.is_empty());
    assert_eq!(figures(&test, "gen.frequency")[1], "55.0");
}

#[test]
fn running_follows_the_signs_of_the_map() {
    let idling = Sheet::new("hgm9500", "gen.frequency (Hz),engine.state");
    let test = idling
        .rows(0..5, "0.00,start_idle")
        .rows(5..9, "0.00,standby");
    assert_eq!(test.test().running, Some(5000));
    let unknown_model = Sheet::new("my-set", "engine.speed (rpm)").rows(0..=7, "1500");
    assert_eq!(unknown_model.test().running, Some(7000));
    let no_sign = Sheet::new("gc4k", "battery.voltage (V)").rows(0..5, "27.4");
    assert_eq!(no_sign.test().running, None);
}

#[test]
fn watts_and_kilowatts_give_the_same_stretches() {
    let in_watts = Sheet::new("gcu-5k", WATTS)
        .rows(0..=60, "60.0,30000")
        .rows(61..=70, "60.0,29999")
        .rows(71..=100, "60.0,75000");
    let in_kilowatts = Sheet::new("hgm9500", "gen.frequency (Hz),load.power.active.total (kW)")
        .rows(0..=60, "60.00,30.0")
        .rows(61..=70, "60.00,29.9")
        .rows(71..=100, "60.00,75.0");
    for rating in ["100kW", "0.1 MW", "100000w"] {
        assert_eq!(stretches(&in_watts.rated(rating)), [60, 29, 29, 0]);
        assert_eq!(stretches(&in_kilowatts.rated(rating)), [60, 29, 29, 0]);
    }
}

#[test]
fn a_rating_needs_a_unit_of_power() {
    for bad in ["100", "0kW", "-5kW", "1,000kW", "100kWh", "100mW", "kW", ""] {
        assert!(bad.parse::<Rated>().is_err(), "{bad}");
    }
}

#[test]
fn the_rating_chooses_between_real_and_apparent_power() {
    let columns = format!("{WATTS},load.power.apparent.total (kVA)");
    let sheet = Sheet::new("my-set", &columns).rows(0..=10, "60.0,40000,50.0");
    assert_eq!(stretches(&sheet.rated("100kW")), [10, 0, 0, 0]);
    assert_eq!(stretches(&sheet.rated("100kVA")), [10, 10, 0, 0]);
}

#[test]
fn a_gap_or_an_unread_record_breaks_a_stretch() {
    let start = || Sheet::new("gcu-5k", WATTS).rows(0..=20, "60.0,50000");
    let silent = start();
    let unread = start().rows_with_status(21..=29, "unread", ",");
    let partial = start().rows_with_status(21..=29, "partial", "60.0,");
    for sheet in [silent, unread, partial] {
        let test = sheet.rows(30..=45, "60.0,50000").rated("100kW");
        assert_eq!(stretches(&test), [20, 20, 0, 0]);
    }
}

#[test]
fn apparent_power_is_worked_out_for_each_phase_system() {
    let sheet = |cells| Sheet::new("gcu-100", VOLTS_AND_AMPS).rows(0..3, cells);
    let three_phase = sheet("50.0,400.0,400.0,400.0,100.0,100.0,100.0");
    assert_eq!(load(&three_phase), "69.3");
    assert_eq!(three_phase.test().load.unwrap().measure, Measure::WorkedOut);
    assert_eq!(load(&sheet("50.0,230.0,0.0,0.0,100.0,0.0,0.0")), "23.0");
    assert_eq!(
        load(&sheet("60.0,240.0,120.0,120.0,100.0,50.0,0.0")),
        "18.0"
    );
}

#[test]
fn a_phase_that_the_system_lacks_is_left_out() {
    let columns = format!("{VOLTS_AND_AMPS},system.phases");
    let sheet = Sheet::new("gc4k", &columns).rows(0..3, "50.0,230.0,3.0,3.0,100.0,100.0,0.0,1p");
    assert_eq!(load(&sheet), "23.0");
    assert!(series(&sheet.test(), "gen.voltage.l2_l3").first.is_none());
}

#[test]
fn a_load_on_the_mains_is_not_the_generators() {
    let live = "50.0,400.0,400.0,400.0,100.0,100.0,100.0";
    let columns = format!("{VOLTS_AND_AMPS},mains.closed,gen.closed");
    let test = Sheet::new("btb-ats-nfpa", &columns)
        .rows(0..=50, &format!("{live},true,false"))
        .rows(51..=61, &format!("{live},false,true"))
        .rated("100kVA");
    assert_eq!(stretches(&test), [10, 10, 0, 0]);
    assert!(!test.load.unwrap().may_be_on_mains);

    let no_position = Sheet::new("btb-ats-nfpa", VOLTS_AND_AMPS).rows(0..5, live);
    assert!(no_position.test().load.unwrap().may_be_on_mains);
}

#[test]
fn a_current_with_no_transformer_is_no_load() {
    let columns = format!("{VOLTS_AND_AMPS},state.ct_module");
    let cells = "50.0,400.0,400.0,400.0,100.0,100.0,100.0,false";
    let test = Sheet::new("btb-ats-nfpa", &columns)
        .rows(0..5, cells)
        .test();
    assert!(test.load.is_none());
}

#[test]
fn the_hour_meter_adds_up_its_parts() {
    let columns = "engine.run_time.hours (h),engine.run_time.minutes (min)";
    let sheet = Sheet::new("gcu-100", columns)
        .rows(0..2, "99,45")
        .rows(2..4, "100,15");
    let meter = sheet.test().hour_meter.unwrap();
    assert_eq!([meter.first, meter.last], [99.75, 100.25]);
}

#[test]
fn thinning_keeps_a_dip_of_one_record_and_a_gap_of_one() {
    let test = Sheet::new("gcu-5k", WATTS)
        .rows(0..7001, "60.0,0")
        .rows([7001], "52.5,0")
        .rows(7002..9000, "60.0,0")
        .rows_with_status([9000], "unread", ",")
        .rows(9001..12_000, "60.0,0")
        .test();
    let lines = series(&test, "gen.frequency")
        .trace
        .as_ref()
        .unwrap()
        .lines();
    let dots = lines.concat();
    assert!(lines.len() > 1 && dots.len() < 3000);
    let dip = dots.iter().find(|dot| dot.value == 52.5).unwrap();
    assert_eq!(dip.elapsed, 7_001_000);
}

#[test]
fn a_load_that_was_measured_counts_whatever_the_ct_setting_says() {
    let columns = format!("{WATTS},load.current.l1 (A),ct.primary (A)");
    let measured = Sheet::new("gcu-5k", &columns).rows(0..=10, "60.0,40000,105.0,0");
    assert_eq!(stretches(&measured.rated("100kW")), [10, 0, 0, 0]);

    let unmeasured = Sheet::new("gcu-5k", &columns).rows(0..=10, "60.0,0,0.0,0");
    let test = unmeasured.rated("100kW");
    assert!(test.load.is_none());
    assert!(series(&test, "load.current.l1").while_running().is_none());
}
