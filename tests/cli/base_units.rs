//! Prometheus's names and base units, for InfluxDB and for a user's map.

use crate::support::{Folder, SCRAPE, eventually, export, http, run};

const MAP: &str = r#"format = 1
[model]
id = "tank"
name = "Tank"
[protocol]
functions = [3, 4]
[ai]
"oil.temperature" = { at = 0, unit = "°F" }
"fuel.volume" = { at = 1, unit = "gal" }
"cell.voltage" = { at = 2, unit = "volts" }
"#;
const PRESETS: &str = "+ai0=212+ai1=10+ai2=2";

#[test]
fn a_quantity_has_one_field_and_unit_on_every_model() {
    for slave in [
        "gcu-5k+load.power.active.total=12000",
        "hgm9500+load.power.active.total=12",
    ] {
        let words = "log load.power.active.total mode --count 1 --format influx --base-units";
        run(&format!("{words} --port sim:{slave}"))
            .exits(0)
            .prints(" kmb_up=true,kmb_load_power_active_overall_watts=12000,mode=\"");
    }
}

#[test]
fn a_phase_is_a_tag() {
    let words = "log gen.voltage.l1_l2 --count 1 --format influx --base-units";
    run(&format!("{words} --port sim:gc4k+gen.voltage.l1_l2=380.5"))
        .exits(0)
        .prints("\nkmb,model=gc4k,phase=l1_l2,simulated=true,slave=1 kmb_gen_voltage_volts=380.5 ");
    run("log --base-units --port sim")
        .exits(2)
        .says("--format influx");
}

#[test]
fn a_users_units_are_converted_and_keep_their_old_metrics() {
    let folder = Folder::new();
    folder.write("tank.toml", MAP);
    let map = folder.path("tank.toml");
    let source = format!("--map {0} --port sim:{0}{PRESETS}", map.display());
    run(&format!(
        "log --count 1 --format influx --base-units {source}"
    ))
    .exits(0)
    .prints("kmb_oil_temperature_celsius=100,kmb_fuel_volume_liters=37.85411784,");

    let (_exporter, address) = export(&source);
    eventually("a poll", || http(&address, SCRAPE).contains("kmb_fuel"));
    let page = http(&address, SCRAPE);
    for (name, value) in [
        ("oil_temperature_celsius", "100"),
        ("oil_temperature__f", "212"),
        ("fuel_volume_liters", "37.85411784"),
        ("fuel_volume_gal", "10"),
        ("cell_voltage_volts", "2"),
    ] {
        let line = format!("kmb_{name}{{slave=\"1\",simulated=\"true\",model=\"tank\"}} {value}\n");
        assert_eq!(page.matches(&line).count(), 1, "{line}{page}");
    }
}
