//! A GC4K as a bank of words, with the addresses of the KCU-05 manual.

use super::bank::{Bank, OnWrite, Table};
use super::frames::kutai_identity;

/// Holding register: 1 is auto, 2 off and 3 manual.
pub const MODE: u16 = 0;
/// Input registers, in tenths.
pub const GEN_FREQUENCY: u16 = 12;
pub const BATTERY_VOLTAGE: u16 = 16;
pub const FUEL_LEVEL: u16 = 17;
/// Discrete inputs.
pub const OVERSPEED_SHUTDOWN: u16 = 9;
pub const BATTERY_LOW_WARNING: u16 = 49;

/// At slave 1, stopped in AUTO, with 24.6 V, 80.5 % of fuel and no alarm.
pub fn at_rest() -> Bank {
    Bank::new(1)
        .with_identity(&kutai_identity("GC4K", 0x11, 2))
        .with(Table::Do, 0, &[0; 4])
        .with(Table::Di, 0, &[0; 200])
        .with(Table::Ai, 0, &[0; 300])
        .with(Table::Hr, 0, &[0; 120])
        .with(Table::Hr, MODE, &[1])
        .with(Table::Ai, BATTERY_VOLTAGE, &[246, 805])
}

/// The same, and coils 1 to 3 select the modes with those codes.
pub fn with_mode_keys() -> Bank {
    at_rest().on_write(|bank, write| {
        if write.table != Table::Do {
            return OnWrite::Store;
        }
        bank.set(Table::Hr, MODE, &[write.address]);
        OnWrite::Acknowledge
    })
}
