//! The engines and switch of one controller, taken together.

use std::str::FromStr;
use std::time::Duration;

use super::duty::Duty;
use super::engine::Engine;
use super::orders::{Delays, Facts, Orders};
use super::timer::Timer;
use super::transfer::Transfer;
use crate::input::{Invalid, words};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Layout {
    /// One engine, and no switch that the controller knows of.
    Set,
    /// The mains, one generator, and a switch between them.
    Switch,
    TwoSets,
}

impl FromStr for Layout {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let names = [
            ("set", Self::Set),
            ("switch", Self::Switch),
            ("two_sets", Self::TwoSets),
        ];
        words::one_of("a plant", text, &names)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Plant {
    layout: Layout,
    pub engines: Vec<Engine>,
    start_delay: Timer,
    pub transfer: Transfer,
    pub duty: Duty,
}

impl Plant {
    pub fn new(layout: Layout) -> Self {
        let count = if layout == Layout::TwoSets { 2 } else { 1 };
        Self {
            layout,
            engines: vec![Engine::default(); count],
            start_delay: Timer::Idle,
            transfer: Transfer::on_mains(),
            duty: Duty::default(),
        }
    }

    /// The only engine, or the one on duty.
    pub fn engine(&self) -> &Engine {
        &self.engines[self.duty.on_duty]
    }

    pub fn break_down(&mut self) {
        self.engines[self.duty.on_duty].has_broken_down = true;
    }

    pub fn change_over(&mut self) {
        if self.layout == Layout::TwoSets {
            self.duty.change_over();
        }
    }

    /// Takes the next step that is due. Several may be, so call it until nothing changes.
    pub fn step(&mut self, orders: Orders, delays: &Delays, now: Duration) {
        if self.layout == Layout::TwoSets {
            self.duty.step(&mut self.engines, orders, delays, now);
            return;
        }
        let engine = &mut self.engines[0];
        let is_called = self
            .start_delay
            .run(orders.run_after_delay, delays.start, now);
        // An engine that runs already does not stop to wait out the start delay.
        let runs_on = orders.run_after_delay && engine.is_turning();
        let is_needed = self.transfer.needs_engine(engine, orders);
        let is_wanted = orders.run_now || is_called || runs_on || is_needed;
        engine.step(is_wanted, orders, delays, now);
        if self.layout == Layout::Switch {
            self.transfer.step(engine, orders, delays, now);
        }
    }

    /// When something next happens by itself.
    pub fn next_change(&self) -> Option<Duration> {
        let mut ends = vec![self.start_delay.end()];
        ends.extend(self.engines.iter().map(|engine| engine.phase_end));
        ends.extend(self.transfer.timer_ends());
        ends.extend(self.duty.timer_ends());
        ends.into_iter().flatten().min()
    }

    pub fn facts(&self) -> Facts {
        let mut facts = Facts::new();
        match self.layout {
            Layout::Set => self.engines[0].add_facts("", &mut facts),
            Layout::Switch => {
                self.engines[0].add_facts("", &mut facts);
                self.transfer.add_facts(&mut facts);
            }
            Layout::TwoSets => {
                self.engines[0].add_facts("gen1_", &mut facts);
                self.engines[1].add_facts("gen2_", &mut facts);
                self.duty.add_facts(&mut facts);
            }
        }
        let fact = match self.start_delay {
            Timer::Idle => return facts,
            Timer::Until(_) => "start_delay",
            Timer::Done => "calling",
        };
        facts.insert(fact.to_owned());
        facts
    }
}
