//! The Monitoring Plugins project's own library as the reader of `check --nagios`.

use super::programs::program;
use crate::support::{finish, run};

/// Prints each datum, with the status that the library works out from its thresholds.
const READER: &str = r#"
    use Monitoring::Plugin::Performance;
    for my $datum (Monitoring::Plugin::Performance->parse_perfstring($ARGV[0])) {
        my $status = $datum->threshold->get_status($datum->value);
        print join(" ", $datum->label, $datum->value . $datum->uom, $status), "\n";
    }"#;

#[test]
#[ignore = "needs libmonitoring-plugin-perl"]
fn the_library_reads_the_data_and_comes_to_the_same_status() {
    for (conditions, datum, status) in [
        ("battery.voltage>=24.5", "battery.voltage 24.5", 0),
        ("battery.voltage>24.6", "battery.voltage 24.5", 2),
        ("battery.voltage<=24.5", "battery.voltage 24.5", 0),
        ("battery.voltage<24.4", "battery.voltage 24.5", 2),
        ("battery.voltage=24.5", "battery.voltage 24.5", 0),
        ("battery.voltage=24", "battery.voltage 24.5", 2),
        ("fuel.level>=5 fuel.level<=30", "fuel.level 40.5%", 2),
        ("fuel.level>10 --warn fuel.level>50", "fuel.level 40.5%", 1),
        (
            "engine.coolant.temperature>=-10",
            "engine.coolant.temperature -5.5",
            0,
        ),
        ("running", "running 1", 0),
    ] {
        let set = "gc4k+battery.voltage=24.5+fuel.level=40.5+engine.coolant.temperature=-5.5";
        let line = run(&format!("check --nagios {conditions} --port sim:{set}"));
        let line = line.exits(status).stdout;
        let (_, data) = line.trim_end().split_once(" | ").unwrap();
        let read = finish(program("perl -e").args([READER, data])).exits(0);
        assert_eq!(
            read.stdout.lines().count(),
            data.split(' ').count(),
            "{line}"
        );
        read.prints(&format!("{datum} {status}\n"));
    }
}
