//! What a report plots, by the names that all maps share.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Load,
    Voltage,
    Frequency,
    Current,
    Temperature,
    OilPressure,
    Battery,
    AirPressure,
}

impl Quantity {
    pub const ALL: [Self; 8] = [
        Self::Load,
        Self::Voltage,
        Self::Frequency,
        Self::Current,
        Self::Temperature,
        Self::OilPressure,
        Self::Battery,
        Self::AirPressure,
    ];

    /// Sets of points that show it. The first set that a log has is plotted.
    pub(super) fn choices(self) -> &'static [&'static [&'static str]] {
        match self {
            Self::Load => &[],
            Self::Voltage => &[
                &[
                    "gen.voltage.l1_l2",
                    "gen.voltage.l2_l3",
                    "gen.voltage.l3_l1",
                ],
                &["gen.voltage.l1_n", "gen.voltage.l2_n", "gen.voltage.l3_n"],
                &[
                    "gen1.voltage.l1_l2",
                    "gen1.voltage.l2_l3",
                    "gen1.voltage.l3_l1",
                    "gen2.voltage.l1_l2",
                    "gen2.voltage.l2_l3",
                    "gen2.voltage.l3_l1",
                ],
            ],
            Self::Frequency => &[&["gen.frequency"], &["gen1.frequency", "gen2.frequency"]],
            Self::Current => &[&["load.current.l1", "load.current.l2", "load.current.l3"]],
            Self::Temperature => &[
                &["engine.coolant.temperature"],
                &["ecu.coolant.temperature"],
            ],
            Self::OilPressure => &[&["engine.oil.pressure"], &["ecu.oil.pressure"]],
            Self::Battery => &[&["battery.voltage"], &["ecu.battery.voltage"]],
            Self::AirPressure => &[&["discharge.pressure"]],
        }
    }

    pub(super) fn is_plotted(name: &str) -> bool {
        let mut sets = Self::ALL.iter().flat_map(|quantity| quantity.choices());
        sets.any(|names| names.contains(&name))
    }
}

/// Figures of these are listed after those that are plotted.
pub const ALSO_LISTED: [&str; 13] = [
    "gen.voltage.l1_n",
    "gen.voltage.l2_n",
    "gen.voltage.l3_n",
    "load.power.active.total",
    "load.power.apparent.total",
    "load.power.reactive.total",
    "load.power_factor.total",
    "engine.speed",
    "ecu.speed",
    "ecu.oil.temperature",
    "ecu.exhaust.temperature",
    "charger.voltage",
    "discharge.temperature",
];

/// The first that has a value is shown.
pub const FUEL: [&str; 2] = ["fuel.level", "ecu.fuel.level"];
/// The points under this name add up to the hour meter.
pub const RUN_TIME: &str = "engine.run_time.";
pub const MODE: &str = "mode";
pub const MAINS_DEAD: &str = "mains.dead";
pub const MAINS: &str = "mains";
