//! Phases, and which of them a phase system has.

use std::collections::BTreeMap;

/// What the last part of a name such as `gen.voltage.l1_l2` stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    L1,
    L2,
    L3,
    L1L2,
    L2L3,
    L3L1,
    L1N,
    L2N,
    L3N,
}

impl Phase {
    pub const LINES: [Self; 3] = [Self::L1, Self::L2, Self::L3];
    pub const LINE_TO_LINE: [Self; 3] = [Self::L1L2, Self::L2L3, Self::L3L1];
    pub const LINE_TO_NEUTRAL: [Self; 3] = [Self::L1N, Self::L2N, Self::L3N];

    /// The phase that a name ends in.
    pub(super) fn of(name: &str) -> Option<Self> {
        match name.rsplit('.').next()? {
            "l1" => Some(Self::L1),
            "l2" => Some(Self::L2),
            "l3" => Some(Self::L3),
            "l1_l2" => Some(Self::L1L2),
            "l2_l3" => Some(Self::L2L3),
            "l3_l1" => Some(Self::L3L1),
            "l1_n" => Some(Self::L1N),
            "l2_n" => Some(Self::L2N),
            "l3_n" => Some(Self::L3N),
            _ => None,
        }
    }
}

/// The phases that one phase system has.
#[derive(Debug, Clone, Default)]
pub struct Wiring {
    pub has: Vec<Phase>,
    /// Registers that hold another phase than their name says.
    pub means: BTreeMap<Phase, Phase>,
}

impl Wiring {
    /// What the register that is named for a phase really holds. `None` if the system lacks it.
    pub fn real_phase(&self, named: Phase) -> Option<Phase> {
        let phase = self.means.get(&named).copied().unwrap_or(named);
        if self.has.contains(&phase) {
            Some(phase)
        } else {
            None
        }
    }
}
