use super::families::{Families, Labels};
use super::names::{self, Parts};
use super::page;
use super::units::BaseUnit;
use crate::link::Origin;
use crate::testing::sample;

#[tokio::test(start_paused = true)]
async fn readings_are_in_base_units() {
    let slaves = "gc4k+gen.voltage.l1_l2=380.5+engine.oil.pressure=58+engine.run_time.total=90\
                  +load.energy.active=2.5+warning.battery_low";
    let samples = [sample(slaves, &["ai", "mode", "alarms"]).await];
    let page = page(&samples, false, Origin::Real);
    for line in [
        r#"kmb_up{slave="1"} 1"#,
        r#"kmb_gen_voltage_volts{slave="1",model="gc4k",phase="l1_l2"} 380.5"#,
        r#"kmb_engine_oil_pressure_pascals{slave="1",model="gc4k"} 399895.906"#,
        r#"kmb_engine_run_time_seconds{slave="1",model="gc4k",part="total"} 5400"#,
        r#"kmb_load_energy_active_joules{slave="1",model="gc4k"} 9000000"#,
        r#"kmb_mode{slave="1",model="gc4k",mode="manual"} 1"#,
        r#"kmb_alarm{slave="1",model="gc4k",name="warning.battery_low",level="warning"} 1"#,
        r#"kmb_active_alarms{slave="1",model="gc4k"} 1"#,
        "# TYPE kmb_requests_total counter",
    ] {
        assert!(page.lines().any(|own| own == line), "{line}\n{page}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_reading_vanishes_when_absent_or_stale() {
    let present = [sample("gc4k", &["fuel"]).await];
    assert!(page(&present, false, Origin::Real).contains("kmb_fuel_level_ratio"));
    let absent = [sample("gc4k+ai17=0xFFFF", &["fuel"]).await];
    assert!(!page(&absent, false, Origin::Real).contains("fuel"));
    let stale = page(&present, true, Origin::Real);
    assert!(stale.contains("kmb_up{slave=\"1\"} 0"), "{stale}");
    assert!(!stale.contains("model="), "{stale}");
}

#[tokio::test(start_paused = true)]
async fn unread_alarms_are_not_counted_as_none() {
    let samples = [sample("gc4k+missing=di9", &["battery", "alarms"]).await];
    let page = page(&samples, false, Origin::Real);
    assert!(page.contains("kmb_battery_voltage_volts"), "{page}");
    assert!(!page.contains("kmb_active_alarms"), "{page}");
}

#[test]
fn a_points_metric_avoids_reserved_names() {
    for (point, unit, metric) in [
        (
            "load.power.active.total",
            "watts",
            "load_power_active_overall_watts",
        ),
        ("pump.start_count", "", "pump_start_count_value"),
        ("input.h", "", "inputh"),
        ("up", "", "up_value"),
        ("requests_total", "", "requests_total_value"),
        ("flow", "Gal/min", "flow_gal_min"),
    ] {
        assert_eq!(Parts::of(point).metric_name(unit), metric);
    }
}

#[test]
fn text_stays_inside_its_label() {
    let mut families = Families::default();
    families.add(
        names::STATE,
        &Labels::default().with("state", "a\"\\\nb"),
        1,
    );
    let page = families.to_string();
    assert_eq!(
        page.lines().last(),
        Some(r#"kmb_state{state="a\"\\\nb"} 1"#)
    );
}

/// The factors are those of NIST Special Publication 811.
#[test]
fn a_users_unit_has_a_base_unit() {
    for (spellings, number, expected) in [
        ("°F degF ℉ F", 212, "100 celsius"),
        ("°F", -40, "-40 celsius"),
        ("gal Gal gallons", 10, "37.85411784 liters"),
        ("gal/min GPM", 60, "3.785411784 liters_per_second"),
        ("m3/h m³/hr", 36, "10 liters_per_second"),
        ("mV mv", 1500, "1.5 volts"),
        ("kV KV kVAC", 11, "11000 volts"),
        ("mW", 2, "0.002 watts"),
        ("MW", 2, "2000000 watts"),
        ("Wh", 2, "7200 joules"),
        ("MWh", 1, "3600000000 joules"),
        ("kVAr KVAR", 3, "3000 vars"),
        ("inHg", 1, "3386.389 pascals"),
        ("mbar hPa", 1013, "101300 pascals"),
        ("PSI psig", 1, "6894.757 pascals"),
        ("ms", 250, "0.25 seconds"),
        ("Ah", 1, "3600 coulombs"),
    ] {
        for unit in spellings.split(' ') {
            let base = BaseUnit::of(unit).expect(unit);
            let value = base.convert(number.into()).unwrap().normalize();
            assert_eq!(format!("{value} {}", base.name), expected, "{unit}");
        }
    }
}

#[test]
fn a_doubtful_unit_is_not_converted() {
    for unit in [
        "", "m", "rpm", "MA", "MV", "MBAR", "mw", "mpa", "mwh", "m/s", "V/s", "kg",
    ] {
        assert!(BaseUnit::of(unit).is_none(), "{unit}");
    }
}
