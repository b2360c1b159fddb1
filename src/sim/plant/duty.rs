//! Two generators that take turns to carry one load.

use std::time::Duration;

use super::engine::{Engine, Phase};
use super::orders::{Delays, Facts, Orders};
use super::timer::Timer;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Duty {
    /// The generator whose turn it is: 0 or 1.
    pub on_duty: usize,
    carrying: Option<usize>,
    transfer: Timer,
    pub period: Timer,
    is_active: bool,
}

impl Duty {
    pub fn change_over(&mut self) {
        self.on_duty = 1 - self.on_duty;
        self.transfer = Timer::Idle;
        self.period = Timer::Idle;
    }

    pub fn step(&mut self, engines: &mut [Engine], orders: Orders, delays: &Delays, now: Duration) {
        self.is_active = orders.run_now;
        for (index, engine) in engines.iter_mut().enumerate() {
            let is_needed = index == self.on_duty || Some(index) == self.carrying;
            engine.step(self.is_active && is_needed, orders, delays, now);
        }
        if let Some(index) = self.carrying
            && engines[index].phase != Phase::Running
        {
            self.carrying = None;
        }

        let is_carrying = self.carrying == Some(self.on_duty);
        let is_ready = engines[self.on_duty].phase == Phase::Running && !is_carrying;
        if self
            .transfer
            .run(is_ready, delays.to_gen[self.on_duty], now)
        {
            self.carrying = Some(self.on_duty);
        }
        // A period of 0 leaves the same generator on duty.
        let period = delays.period[self.on_duty];
        let is_over = self
            .period
            .run(is_carrying && !period.is_zero(), period, now);
        if (is_over || engines[self.on_duty].is_halted()) && !engines[1 - self.on_duty].is_halted()
        {
            self.change_over();
        }
    }

    pub fn timer_ends(&self) -> [Option<Duration>; 2] {
        [self.transfer.end(), self.period.end()]
    }

    pub fn add_facts(&self, facts: &mut Facts) {
        let number = self.on_duty + 1;
        if self.is_active {
            facts.insert(format!("gen{number}_duty"));
        }
        if self.transfer.end().is_some() {
            facts.insert(format!("to_gen{number}"));
        }
        if let Some(index) = self.carrying {
            facts.insert(format!("on_gen{}", index + 1));
        }
    }
}
