//! The switch, or pair of breakers, between the mains and one generator.

use std::time::Duration;

use super::engine::{Engine, Phase};
use super::orders::{Delays, Facts, Orders};
use super::timer::Timer;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Source {
    Mains,
    Gen,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Transfer {
    pub is_on_mains: bool,
    pub is_on_gen: bool,
    to_gen: Timer,
    to_mains: Timer,
    /// Where it is going, while it pauses with both sides open.
    moving_to: Option<Source>,
    off_position: Timer,
}

impl Transfer {
    pub fn on_mains() -> Self {
        Self {
            is_on_mains: true,
            ..Self::default()
        }
    }

    /// The engine must run on until the load is off it.
    pub fn needs_engine(&self, engine: &Engine, orders: Orders) -> bool {
        let is_carrying = self.is_on_gen && engine.phase == Phase::Running;
        is_carrying && orders.transfers_by_itself && !orders.stop_at_once && !orders.mains_failed
    }

    pub fn step(&mut self, engine: &Engine, orders: Orders, delays: &Delays, now: Duration) {
        if orders.open_gen_now {
            self.is_on_gen = false;
        }
        let is_gen_ready = engine.phase == Phase::Running;
        let wants_gen = orders.gen_wanted && is_gen_ready;
        let is_free = orders.transfers_by_itself && self.moving_to.is_none();
        let is_only_on_gen = self.is_on_gen && !self.is_on_mains;
        let is_only_on_mains = self.is_on_mains && !self.is_on_gen;

        let goes_to_gen = is_free && wants_gen && !is_only_on_gen;
        let goes_to_mains = is_free && !wants_gen && !orders.mains_failed && !is_only_on_mains;
        let is_gen_due = self.to_gen.run(goes_to_gen, delays.to_gen[0], now);
        let is_mains_due = self.to_mains.run(goes_to_mains, delays.to_mains, now);
        // A load with no supply does not wait for the mains to prove itself.
        let is_load_dead = !(self.is_on_gen && is_gen_ready);
        if is_gen_due || (orders.close_gen_now && !self.is_on_gen) {
            self.begin_move(Source::Gen);
        } else if is_mains_due
            || (goes_to_mains && is_load_dead)
            || (orders.close_mains_now && !self.is_on_mains)
        {
            self.begin_move(Source::Mains);
        }

        let is_moving = self.moving_to.is_some();
        if self.off_position.run(is_moving, delays.off_position, now) {
            self.is_on_mains = self.moving_to == Some(Source::Mains);
            self.is_on_gen = self.moving_to == Some(Source::Gen);
            self.moving_to = None;
        }
    }

    fn begin_move(&mut self, source: Source) {
        self.is_on_mains = false;
        self.is_on_gen = false;
        self.moving_to = Some(source);
    }

    pub fn timer_ends(&self) -> [Option<Duration>; 3] {
        [self.to_gen, self.to_mains, self.off_position].map(Timer::end)
    }

    pub fn add_facts(&self, facts: &mut Facts) {
        for (fact, holds) in [
            ("on_mains", self.is_on_mains),
            ("on_gen", self.is_on_gen),
            ("to_gen", self.to_gen.end().is_some()),
            ("to_mains", self.to_mains.end().is_some()),
            ("off_position", self.moving_to.is_some()),
        ] {
            if holds {
                facts.insert(fact.to_owned());
            }
        }
    }
}
