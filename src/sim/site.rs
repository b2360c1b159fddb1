//! A plant, what goes on around it, and the registers that show it, moved through time.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use super::behaviour::Behaviour;
use super::display::Levels;
use super::memory;
use super::plant::{Delays, Facts, Orders, Plant};
use super::rule::World;
use super::scenario::{Incident, Scheduled};
use crate::map::{Level, Mode, Model};
use crate::modbus::Image;
use crate::value::Value;

const MAINS_FAILED: &str = "mains_failed";
/// No chain of steps that take no time is longer. It bounds a circle in the rules.
const MOST_STEPS: usize = 40;

pub struct Site {
    model: Arc<Model>,
    pub behaviour: Behaviour,
    plant: Plant,
    /// Simulated time since the simulator began.
    now: Duration,
    schedule: VecDeque<Scheduled>,
    /// In percent of the rating.
    load: f64,
    /// What is so outside the controller, such as a mains failure.
    pub surroundings: Facts,
    /// What keys have set since the mode was selected.
    latches: Facts,
    /// The alarms that the scenario raised, which a reset clears.
    raised: Vec<String>,
    facts: Facts,
    /// The seconds last stored for each of the plant's times.
    times_shown: BTreeMap<&'static str, f64>,
}

impl Site {
    pub fn new(model: Arc<Model>, behaviour: Behaviour, schedule: &[Scheduled]) -> Self {
        Self {
            model,
            plant: Plant::new(behaviour.layout),
            now: Duration::ZERO,
            schedule: schedule.iter().cloned().collect(),
            load: behaviour.usual_load,
            behaviour,
            surroundings: Facts::new(),
            latches: Facts::new(),
            raised: Vec::new(),
            facts: Facts::new(),
            times_shown: BTreeMap::new(),
        }
    }

    /// Puts the plant where it would long since have come to rest. `restore` puts back the raw
    /// words that were preset, since the rules may read them.
    pub fn warm_start(&mut self, image: &mut Image, restore: impl Fn(&mut Image)) {
        let delays = Delays {
            period: self.behaviour.delays(&self.model, image).period,
            ..Delays::default()
        };
        self.settle_with(&delays, image, &restore);
        for engine in &mut self.plant.engines {
            engine.heat = if engine.is_turning() { 1.0 } else { 0.0 };
        }
        for counter in &mut self.behaviour.counters {
            counter.carry = 0.0;
        }
        self.show_passing_time(image);
        restore(image);
    }

    /// Runs on to `time`, through everything that falls due on the way.
    pub fn advance(&mut self, time: Duration, image: &mut Image) {
        loop {
            let scheduled = self.schedule.front().map(|next| next.time);
            let changes = [scheduled, self.plant.next_change()];
            let due = match changes.into_iter().flatten().min() {
                Some(due) if due <= time => due,
                _ => break,
            };
            self.run_until(due, image);
            if scheduled == Some(due)
                && let Some(next) = self.schedule.pop_front()
            {
                self.undergo(next.incident, image);
            }
            self.settle(image);
        }
        self.run_until(time, image);
        self.show_passing_time(image);
    }

    fn run_until(&mut self, time: Duration, image: &mut Image) {
        let passed = time.saturating_sub(self.now);
        let levels = self.levels(image);
        for counter in &mut self.behaviour.counters {
            counter.count(passed, levels, image);
        }
        for engine in &mut self.plant.engines {
            engine.run_for(passed);
        }
        self.now += passed;
    }

    fn undergo(&mut self, incident: Incident, image: &mut Image) {
        match incident {
            Incident::Load(percent) => self.load = percent,
            Incident::MainsFailure => {
                self.surroundings.insert(MAINS_FAILED.to_owned());
            }
            Incident::MainsReturn => {
                self.surroundings.remove(MAINS_FAILED);
            }
            Incident::StartFailure => {
                for engine in &mut self.plant.engines {
                    engine.will_not_fire = true;
                }
            }
            Incident::Shutdown(alarm) => {
                let alarm = alarm.unwrap_or(self.behaviour.usual_shutdown.clone());
                self.set(&alarm, &Value::Bool(true), image);
                self.raised.push(alarm);
                self.plant.break_down();
            }
            Incident::Panel(mode) => self.enter(mode, image),
        }
    }

    /// Sets a point, if this model has registers for it.
    pub fn set(&self, name: &str, value: &Value, image: &mut Image) {
        if let Some(point) = self.model.point(name)
            && point.flags.is_empty()
        {
            memory::store(point, value, image);
        }
    }

    pub fn enter(&mut self, mode: Mode, image: &mut Image) {
        for (&other, points) in &self.model.modes {
            let is_selected = Value::Bool(other == mode);
            for point in points.key.iter().chain(&points.flag) {
                memory::store(point, &is_selected, image);
            }
            self.set(&format!("panel.{other}"), &is_selected, image);
        }
        self.set("mode", &mode.value(), image);
        self.latches.clear();
        // MANUAL leaves an engine as it finds it.
        if mode == Mode::Manual && self.facts.contains("running") {
            self.latches.insert("started".to_owned());
        }
        if mode == Mode::Off {
            self.reset(image);
        }
    }

    fn reset(&mut self, image: &mut Image) {
        for alarm in std::mem::take(&mut self.raised) {
            self.set(&alarm, &Value::Bool(false), image);
        }
        for engine in &mut self.plant.engines {
            engine.reset();
        }
    }

    /// Does one of the things that `[keys]` lists.
    pub fn act(&mut self, action: &str, image: &mut Image) {
        let transfer = &mut self.plant.transfer;
        if let Some(Ok(mode)) = action.strip_prefix("mode=").map(str::parse) {
            self.enter(mode, image);
        } else if let Some(latch) = action.strip_prefix('!') {
            self.latches.remove(latch);
        } else {
            match action {
                "toggle_gen" => transfer.is_on_gen = !transfer.is_on_gen,
                "toggle_mains" => transfer.is_on_mains = !transfer.is_on_mains,
                "change_over" => self.plant.change_over(),
                "reset" => self.reset(image),
                latch => {
                    self.latches.insert(latch.to_owned());
                }
            }
        }
    }

    /// Lets the plant and its registers follow a change.
    pub fn settle(&mut self, image: &mut Image) {
        let delays = self.behaviour.delays(&self.model, image);
        self.settle_with(&delays, image, &|_| {});
    }

    fn settle_with(&mut self, delays: &Delays, image: &mut Image, restore: &dyn Fn(&mut Image)) {
        for _ in 0..MOST_STEPS {
            self.gather_facts(image);
            let has_shown_news = self.show(image);
            restore(image);
            let before = self.plant.clone();
            self.plant.step(self.orders(image), delays, self.now);
            if self.plant == before && !has_shown_news {
                break;
            }
        }
        let world = World {
            facts: &self.facts,
            defined: &self.behaviour.facts,
            model: &self.model,
            image,
        };
        for counter in &mut self.behaviour.counters {
            counter.follow(&world);
        }
    }

    fn gather_facts(&mut self, image: &Image) {
        self.facts = self.plant.facts();
        self.facts.extend(self.surroundings.iter().cloned());
        self.facts.extend(self.latches.iter().cloned());
        if self.load == 0.0 {
            self.facts.insert("no_load".to_owned());
        }
        for point in self.model.points.iter().chain(&self.model.unnamed_alarms) {
            // A common flag follows the other alarms, and would otherwise keep itself set.
            if let Some(level) = point.level
                && point.sums_up.is_empty()
                && point.read(image).is_active_alarm()
            {
                self.facts.insert(level.name().to_owned());
            }
        }
    }

    fn world<'a>(&'a self, image: &'a Image) -> World<'a> {
        World {
            facts: &self.facts,
            defined: &self.behaviour.facts,
            model: &self.model,
            image,
        }
    }

    fn orders(&self, image: &Image) -> Orders {
        let world = self.world(image);
        let has = |fact| world.has_fact(fact);
        Orders {
            run_now: has("run_now"),
            run_after_delay: has("run_after_delay"),
            stop_at_once: has("stop_at_once"),
            shutdown: has(Level::Shutdown.name()) || has(Level::TripStop.name()),
            mains_failed: has(MAINS_FAILED),
            transfers_by_itself: has("transfers_by_itself"),
            gen_wanted: has("gen_wanted"),
            close_gen_now: has("close_gen_now"),
            close_mains_now: has("close_mains_now"),
            open_gen_now: has("open_gen_now"),
        }
    }

    fn levels(&self, image: &Image) -> Levels {
        let engine = self.plant.engine();
        Levels {
            load: self.load / self.behaviour.usual_load,
            speed: engine.speed(),
            heat: engine.heat,
            is_engine_loaded: self.world(image).has_fact("gen_loaded"),
        }
    }

    /// Brings every indicator up to date, and returns whether any changed.
    fn show(&mut self, image: &mut Image) -> bool {
        let mut has_changed = false;
        let levels = self.levels(image);
        for index in 0..self.behaviour.indicators.len() {
            let value = self.behaviour.indicators[index].value(&self.world(image), levels);
            has_changed |= self.behaviour.indicators[index].show(value, image);
        }
        has_changed
    }

    /// Brings up to date what changes within a phase.
    fn show_passing_time(&mut self, image: &mut Image) {
        let levels = self.levels(image);
        for index in 0..self.behaviour.indicators.len() {
            let indicator = &self.behaviour.indicators[index];
            if indicator.is_moved_by_heat() {
                let value = indicator.value(&self.world(image), levels);
                self.behaviour.indicators[index].show(value, image);
            }
        }
        let engine = self.plant.engine();
        let left = |end: Option<Duration>| end.unwrap_or_default().saturating_sub(self.now);
        for (name, time) in [
            ("countdown", left(engine.phase_end)),
            ("duty_left", left(self.plant.duty.period.end())),
            ("this_run", engine.this_run),
        ] {
            let Some(amount) = self.behaviour.times.get(name) else {
                continue;
            };
            let seconds = time.as_secs_f64().ceil();
            if self.times_shown.insert(name, seconds) != Some(seconds) {
                amount.set(seconds, image);
            }
        }
    }
}
