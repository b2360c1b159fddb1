//! A simulated set through time, on the paused clock.

use std::time::Duration;

use tokio::time::Instant;

use super::wire::Wire;
use crate::map::{Mode, Model, Reading, catalogue};
use crate::modbus::{Request, Slave, Span, Table};
use crate::testing::{Rig, model};

/// One controller, looked at without a bus.
struct Set {
    wire: Wire,
    began: Instant,
    seconds: u64,
}

impl Set {
    fn new(slave: &str) -> Self {
        Self {
            wire: Rig::wire_of(slave),
            began: Instant::now(),
            seconds: 0,
        }
    }

    fn ask(&mut self, request: Request) {
        let now = self.began + Duration::from_secs(self.seconds);
        self.wire.controller().answer(&request, now);
    }

    fn at(&mut self, seconds: u64) -> &mut Self {
        self.seconds = seconds;
        self.ask(Request::Read(Span::single(Table::Hr, 0)));
        self
    }

    fn press(&mut self, coil: u16) -> &mut Self {
        self.ask(Request::WriteCoil(coil, true));
        self.at(self.seconds)
    }

    fn reading(&mut self, name: &str) -> Option<Reading> {
        let machine = &self.wire.controller().machine;
        Some(machine.model.point(name)?.read(&machine.image))
    }

    /// A number above 0, or a flag that is set. `None` if the model lacks it.
    fn is_on(&mut self, name: &str) -> Option<bool> {
        let reading = self.reading(name)?;
        match reading.number() {
            Some(number) => Some(!number.is_zero()),
            None => Some(reading.is_on()),
        }
    }

    /// The values of several points, with spaces between them.
    fn shows(&mut self, names: &str) -> String {
        let mut values = Vec::new();
        for name in names.split(' ') {
            values.push(self.reading(name).unwrap().value().unwrap().to_string());
        }
        values.join(" ")
    }
}

#[tokio::test(start_paused = true)]
async fn a_set_starts_and_stops_by_its_own_settings() {
    let mut set = Set::new("gcu-5k+delay.warm_up=1+delay.cool_down=2+mode=auto");
    let phases = "timer.preheat timer.crank timer.warm_up timer.cool_down timer.stop";
    set.press(3);
    assert_eq!(set.at(5).shows(phases), "on off off off off");
    assert_eq!(set.shows("engine.state_countdown running"), "1 off");
    assert_eq!(set.at(7).shows(phases), "off on off off off");
    assert_eq!(set.at(67).shows(phases), "off off on off off");
    assert_eq!(set.shows("engine.speed load.current.l1"), "1800 0.0");
    assert_eq!(set.at(69).shows("load.current.l1"), "215.7");
    set.at(100).press(1);
    assert_eq!(set.at(219).shows(phases), "off off off on off");
    assert_eq!(set.shows("gen.frequency load.current.l1"), "60.0 0.0");
    assert_eq!(set.at(221).shows(phases), "off off off off on");
    assert_eq!(set.at(231).shows("running timer.stop ready"), "off off on");
}

#[tokio::test(start_paused = true)]
async fn it_warms_up_burns_fuel_and_counts() {
    let mut set = Set::new("gc4k+mode=auto+panel=manual@1s+panel=off@3610s");
    let totals = "engine.run_time.total fuel.level engine.coolant.temperature";
    assert_eq!(set.shows(totals), "24576 90.5 32.1");
    assert_eq!(set.at(189).shows(totals), "24579 90.3 64.0");
    assert_eq!(set.at(3611).shows(totals), "24636 86.5 82.5");
    assert_eq!(set.at(90_000).shows(totals), "24636 86.5 32.1");

    let mut set = Set::new("hgm9500+mode=manual");
    let totals = "engine.starts engine.run_time.hours engine.run_time.minutes";
    set.press(0).at(10).press(6);
    assert_eq!(set.at(3610).shows(totals), "153 410 36");
    assert_eq!(set.shows("load.energy.active"), "18308");
}

#[tokio::test(start_paused = true)]
async fn a_set_left_alone_runs_steadily_for_days() {
    let mut set = Set::new("gc4k+battery.voltage=24.3+engine.run_time.total=7");
    let names = "gen.voltage.l1_l2 engine.coolant.temperature battery.voltage running severity";
    assert_eq!(set.at(259_200).shows(names), "220.6 82.5 24.3 on none");
    assert_eq!(set.shows("engine.run_time.total"), "7");
    assert!(set.reading("fuel.level").unwrap().number() >= Some(30.into()));
}

#[tokio::test(start_paused = true)]
async fn a_switch_takes_the_load_through_an_outage() {
    let mut set = Set::new("btb-ats-nfpa+mode=auto+mains-failure=10s+mains-return=100s");
    let names = "source running timer.start_delay timer.to_gen timer.to_mains timer.cool_down";
    for (seconds, expected) in [
        (9, "mains off off off off off"),
        (14, "mains off on off off off"),
        (28, "mains on off on off off"),
        (33, "none on off off off off"),
        (35, "gen on off off off off"),
        (109, "gen on off off on off"),
        (116, "mains on off off off on"),
        (146, "mains off off off off off"),
    ] {
        assert_eq!(set.at(seconds).shows(names), expected, "at {seconds} s");
    }
}

#[tokio::test(start_paused = true)]
async fn two_generators_take_turns() {
    let mut set = Set::new("ats-342+mode=auto+shutdown=9h");
    let names = "source gen1.dead gen2.dead";
    assert_eq!(set.at(3600).shows(names), "gen1 off on");
    assert_eq!(set.shows("duty.remaining"), "420");
    assert_eq!(set.at(8 * 3600 + 5).shows(names), "gen1 off off");
    assert_eq!(set.at(8 * 3600 + 60).shows(names), "gen2 on off");
    assert_eq!(set.at(9 * 3600 + 60).shows(names), "gen1 off on");
}

#[tokio::test(start_paused = true)]
async fn a_failure_to_start_takes_every_attempt_and_lasts_until_off() {
    let mut set = Set::new("gc4k+mode=auto+start-failure+panel=manual");
    let names = "timer.crank timer.crank_rest shutdown.start_failure running";
    assert_eq!(set.at(11).shows(names), "on off off off");
    assert_eq!(set.at(13).shows(names), "off on off off");
    assert_eq!(set.at(35).shows(names), "on off off off");
    assert_eq!(set.at(37).shows(names), "off off on off");
    assert_eq!(set.at(60).press(1).shows("severity"), "shutdown");
    assert_eq!(set.press(2).shows("severity"), "none");
}

#[tokio::test(start_paused = true)]
async fn a_scenario_plays_at_its_speed() {
    let scenario = "speed=60+load=30%/50%@10min/100%@20min+shutdown=overspeed@30min";
    let mut set = Set::new(&format!("hgm9500+{scenario}"));
    let names = "load.power.active.total shutdown.overspeed lamp.alarm source";
    assert_eq!(set.at(9).shows(names), "30.0 off off gen");
    assert_eq!(set.at(11).shows(names), "50.0 off off gen");
    assert_eq!(set.at(29).shows(names), "100.0 off off gen");
    assert_eq!(set.at(31).shows(names), "0.0 on on none");
}

#[test]
fn a_bad_scenario_is_refused() {
    for (option, cause) in [
        ("speed=0", "'0' is not a speed of the simulator"),
        ("speed=nan", "'nan' is not a speed of the simulator"),
        ("load=30%/500%@1s", "'500%' is not a load of 0 to 150 %"),
        ("mains-failure=5", "'5' is not a duration"),
        ("panel=test@1s", "the GC4K has no test mode"),
        ("shutdown=oops@1s", "the GC4K has no shutdown 'oops'"),
    ] {
        let line = |model: &Model| crate::link::Line::plain(model.protocol.baud);
        let list = format!("gc4k+{option}");
        let error = super::Spec::parse_list(
            &list,
            std::path::Path::new(""),
            &model("gc4k"),
            Slave(1),
            line,
        )
        .unwrap_err();
        assert_eq!(error.0.cause, cause);
    }
}

/// Where a model has both points, the first is on only while the second is.
const IMPLIED: &[(&str, &str)] = &[
    ("gen.frequency", "running"),
    ("gen.frequency", "gen.voltage.l1_l2"),
    ("gen.voltage.l1_l2", "gen.frequency"),
    ("gen.frequency", "engine.speed"),
    ("gen.normal", "gen.frequency"),
    ("gen.on_load", "gen.frequency"),
    ("gen.on_load", "gen.closed"),
    ("gen1.on_load", "gen1.frequency"),
    ("gen2.on_load", "gen2.frequency"),
    ("mains.on_load", "mains.frequency"),
    ("mains.on_load", "mains.closed"),
    ("mains.normal", "mains.frequency"),
    ("mains.current", "mains.closed"),
    ("engine.speed", "engine.flywheel_teeth"),
    ("engine.speed", "running"),
    ("running", "engine.speed"),
    ("running", "engine.oil.pressure"),
    ("running", "lamp.running"),
    ("lamp.running", "running"),
    ("state.running", "running"),
    ("state.loaded", "running"),
    ("load.power.active.total", "gen.closed"),
    ("load.power.active.total", "gen.frequency"),
    ("load.power.active.total", "load.current.l1"),
    ("load.current.l1", "load.power.apparent.total"),
    ("load.current.l1", "state.load_live"),
    ("shutdown.start_failure", "shutdown.common"),
    ("alarm.common", "lamp.alarm"),
];

/// Points that are never on together.
const EXCLUDED: &[(&str, &str)] = &[
    ("gen.dead", "gen.frequency"),
    ("gen1.dead", "gen1.frequency"),
    ("gen2.dead", "gen2.frequency"),
    ("mains.dead", "mains.frequency"),
    ("mains.closed", "gen.closed"),
    ("gen1.closed", "gen2.closed"),
    ("state.off_position", "gen.closed"),
    ("state.standby", "running"),
    ("timer.crank", "gen.frequency"),
    ("timer.stop", "running"),
    ("timer.cool_down", "gen.on_load"),
    ("shutdown.oil_pressure_low", "running"),
    ("shutdown.start_failure", "running"),
    ("shutdown.start_failure", "ready"),
];

fn check_agreement(set: &mut Set, place: &str) {
    for (first, second) in IMPLIED {
        let is_broken = set.is_on(first) == Some(true) && set.is_on(second) == Some(false);
        assert!(!is_broken, "{place}: {first} without {second}");
    }
    for (first, second) in EXCLUDED {
        let is_broken = set.is_on(first) == Some(true) && set.is_on(second) == Some(true);
        assert!(!is_broken, "{place}: {first} with {second}");
    }
    for side in ["mains", "gen"] {
        let Some(state) = set.reading(&format!("{side}.breaker.state")) else {
            continue;
        };
        let is_closed = set.is_on(&format!("{side}.closed"));
        assert_eq!(Some(state.show() == "closed"), is_closed, "{place}: {side}");
    }
    if set.is_on("load.current.l1") == Some(true) {
        let supply = match set.reading("source") {
            Some(source) => source.show(),
            None => "gen".to_owned(),
        };
        let frequency = format!("{supply}.frequency");
        assert_eq!(set.is_on(&frequency), Some(true), "{place}: {supply}");
    }
}

#[tokio::test(start_paused = true)]
async fn every_model_agrees_with_itself_in_every_phase() {
    for model in catalogue::all() {
        let mut scenarios = vec![
            "+mode=auto+mains-failure=2s+mains-return=50s".to_owned(),
            "+mode=auto+mains-failure=2s+shutdown=45s".to_owned(),
            "+mode=auto+mains-failure=2s+start-failure".to_owned(),
        ];
        for mode in model.modes.keys().filter(|&&mode| mode != Mode::Auto) {
            scenarios.push(format!("+panel=off@2s+panel={mode}@20s+panel=auto@60s"));
        }
        let mut has_run = false;
        for scenario in scenarios {
            let slave = format!("{}{scenario}", model.id);
            let mut set = Set::new(&slave);
            for seconds in (0..70).chain([100, 130, 200]) {
                check_agreement(set.at(seconds), &format!("{slave} at {seconds} s"));
                has_run |= set.is_on("running") == Some(true);
            }
        }
        assert!(has_run, "{}", model.id);
    }
}
