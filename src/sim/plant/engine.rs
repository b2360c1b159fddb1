//! An engine's way from rest to running and back.

use std::time::Duration;

use super::orders::{Delays, Facts, Orders};

/// The time in which the coolant goes about two thirds of the way to hot, and to cold.
const WARMING: Duration = Duration::from_secs(180);
const COOLING: Duration = Duration::from_secs(1800);
/// Idle speed, as a share of rated speed.
const IDLE_SPEED: f64 = 0.45;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Phase {
    #[default]
    Stopped,
    Preheat,
    Crank,
    CrankRest,
    Idle,
    WarmUp,
    Running,
    CoolDown,
    Stopping,
    FaultStop,
}

impl Phase {
    fn fact(self) -> &'static str {
        match self {
            Self::Stopped => "stopped",
            Self::Preheat => "preheat",
            Self::Crank => "crank",
            Self::CrankRest => "crank_rest",
            Self::Idle => "idle",
            Self::WarmUp => "warm_up",
            Self::Running => "running",
            Self::CoolDown => "cool_down",
            Self::Stopping => "stopping",
            Self::FaultStop => "fault_stop",
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Engine {
    pub phase: Phase,
    /// When the phase ends by itself.
    pub phase_end: Option<Duration>,
    attempts: u32,
    pub will_not_fire: bool,
    has_failed_to_start: bool,
    pub has_broken_down: bool,
    /// From 0 for cold to 1 for working temperature.
    pub heat: f64,
    pub this_run: Duration,
}

impl Engine {
    /// Whether it stays stopped until it is reset.
    pub fn is_halted(&self) -> bool {
        self.has_failed_to_start || self.has_broken_down
    }

    pub fn reset(&mut self) {
        self.has_failed_to_start = false;
        self.has_broken_down = false;
    }

    /// Its speed, as a share of rated speed.
    pub fn speed(&self) -> f64 {
        match self.phase {
            Phase::Idle => IDLE_SPEED,
            Phase::WarmUp | Phase::Running | Phase::CoolDown => 1.0,
            _ => 0.0,
        }
    }

    pub fn is_turning(&self) -> bool {
        self.speed() > 0.0
    }

    /// Moves on by one phase, if it is time to.
    pub fn step(&mut self, is_wanted: bool, orders: Orders, delays: &Delays, now: Duration) {
        let next = self.next_phase(is_wanted, orders, delays, now);
        if next == self.phase {
            return;
        }
        match next {
            Phase::Preheat => self.attempts = 0,
            Phase::Crank => self.attempts += 1,
            Phase::Idle => self.this_run = Duration::ZERO,
            _ => {}
        }
        let length = match next {
            Phase::Stopped | Phase::Running => None,
            Phase::Preheat => Some(delays.preheat),
            Phase::Crank if self.will_not_fire => Some(delays.crank),
            Phase::Crank => Some(delays.fire.min(delays.crank)),
            Phase::CrankRest => Some(delays.crank_rest),
            Phase::Idle => Some(delays.idle),
            Phase::WarmUp => Some(delays.warm_up),
            Phase::CoolDown => Some(delays.cool_down),
            Phase::Stopping | Phase::FaultStop => Some(delays.stop),
        };
        self.phase = next;
        self.phase_end = length.map(|length| now + length);
    }

    fn next_phase(
        &mut self,
        is_wanted: bool,
        orders: Orders,
        delays: &Delays,
        now: Duration,
    ) -> Phase {
        use Phase::*;

        let is_halted = orders.shutdown || self.is_halted();
        let may_run = is_wanted && !is_halted;
        let is_due = matches!(self.phase_end, Some(end) if end <= now);
        match self.phase {
            Stopped if may_run => Preheat,
            Stopping | FaultStop if is_due || may_run => Stopped,
            Stopped | Stopping | FaultStop => self.phase,
            _ if is_halted => FaultStop,

            Preheat | Crank | CrankRest | Idle if !is_wanted => Stopping,
            WarmUp | Running if !is_wanted => CoolDown,
            CoolDown if is_wanted => Running,
            CoolDown if orders.stop_at_once => Stopping,
            _ if !is_due => self.phase,

            Preheat | CrankRest => Crank,
            Crank if !self.will_not_fire => Idle,
            Crank if self.attempts < delays.crank_attempts => CrankRest,
            Crank => {
                self.has_failed_to_start = true;
                FaultStop
            }
            Idle => WarmUp,
            WarmUp | Running => Running,
            CoolDown => Stopping,
        }
    }

    /// Lets time pass within one phase.
    pub fn run_for(&mut self, time: Duration) {
        let (target, pace) = if self.is_turning() {
            self.this_run += time;
            (1.0, WARMING)
        } else {
            (0.0, COOLING)
        };
        self.heat = target + (self.heat - target) * (-time.div_duration_f64(pace)).exp();
    }

    pub fn add_facts(&self, prefix: &str, facts: &mut Facts) {
        facts.insert(format!("{prefix}{}", self.phase.fact()));
        if self.has_failed_to_start {
            facts.insert(format!("{prefix}start_failed"));
        }
        if self.is_halted() {
            facts.insert(format!("{prefix}halted"));
        }
    }
}
