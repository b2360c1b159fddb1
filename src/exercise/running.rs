//! A test under way: watching the set start and run, until there is a reason to end.

use std::time::{Duration, SystemTime};

use tokio::time::{Instant, sleep_until};

use super::check::Briefing;
use super::controller::Controller;
use super::ending::{Afterwards, Ending, Reason};
use super::host::{Host, News, Stage};
use super::state::State;
use crate::device::{DeviceError, Plan, Progress};
use crate::input::{Explain, Problem};
use crate::link::Priority;
use crate::map::{Mode, Reading};
use crate::value::Value;

/// A mains failure must be seen soon, however seldom the log takes a record.
const LONGEST_PERIOD: Duration = Duration::from_secs(1);
/// How often a wait asks whether the test must end.
const TICK: Duration = Duration::from_millis(100);
/// An engine that fires and dies within this time is still being started.
const FALSE_START: Duration = Duration::from_secs(10);
/// An engine may stop a moment before its alarm, or a person's next start, shows.
const TIME_TO_EXPLAIN: Duration = Duration::from_secs(8);
/// The calendar clock runs on while a computer sleeps, and the timers do not.
const SLEEP_SIGN: Duration = Duration::from_secs(30);

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub duration: Duration,
    pub start_within: Duration,
    pub cool_down: Duration,
    pub interval: Duration,
}

/// The mode that a plan was made in.
pub(super) fn mode_before(plan: &Plan) -> Option<Value> {
    let reading: &Reading = match plan.steps.first() {
        Some(step) => &step.changes.first()?.old,
        None => plan.unchanged.first()?,
    };
    reading.value().cloned()
}

pub(super) struct Test<'a, H> {
    pub controller: &'a mut Controller,
    pub host: &'a mut H,
    pub briefing: &'a Briefing,
    pub limits: Limits,
    began: Instant,
    began_by_calendar: SystemTime,
    next_poll: Instant,
    last_seen: Instant,
    pub mode: String,
    /// Whether the controller has been seen in the mode of the test.
    pub has_taken_mode: bool,
    pub running_since: Option<Instant>,
    pub ran: Duration,
    unseen: Duration,
    was_on_load: Option<bool>,
    /// Why the last poll or write failed.
    pub trouble: Option<Problem>,
}

impl<'a, H: Host> Test<'a, H> {
    pub fn new(
        controller: &'a mut Controller,
        host: &'a mut H,
        briefing: &'a Briefing,
        limits: Limits,
        began: Instant,
    ) -> Self {
        Self {
            controller,
            host,
            briefing,
            limits,
            began,
            began_by_calendar: SystemTime::now(),
            next_poll: Instant::now(),
            last_seen: Instant::now(),
            mode: briefing.mode.to_string(),
            has_taken_mode: false,
            running_since: None,
            ran: Duration::ZERO,
            unseen: Duration::ZERO,
            was_on_load: briefing.state.is_on_load,
            trouble: None,
        }
    }

    pub fn ending(self, reason: Reason, afterwards: Afterwards) -> Ending {
        Ending {
            reason,
            afterwards,
            mode: self.mode,
            time_to_start: self.running_since.map(|time| time - self.began),
            ran: self.ran,
            unseen: self.unseen,
            was_on_load: self.was_on_load,
        }
    }

    pub async fn poll(&mut self, priority: Priority, stage: Stage) -> State {
        let period = self.limits.interval.min(LONGEST_PERIOD);
        // An extra poll, such as those around a write, must not put off the next.
        let now = Instant::now();
        if now >= self.next_poll {
            self.next_poll = (self.next_poll + period).max(now);
        }
        let poll = self.controller.poll(priority).await;
        self.host.record(&poll.sample, stage);
        if let Some(mode) = &poll.state.mode {
            self.mode = mode.to_string();
        }
        self.has_taken_mode |= poll.state.is_in(self.briefing.mode);
        if poll.state.is_on_load == Some(true) {
            self.was_on_load = Some(true);
        }
        match &poll.sample.trouble {
            Some(error) if !poll.state.is_whole => self.note_trouble(error.problem()),
            _ => {}
        }
        poll.state
    }

    /// Each cause is told once.
    pub fn note_trouble(&mut self, problem: Problem) {
        if self.trouble.as_ref() != Some(&problem) {
            self.host.tell(News::Trouble(problem.clone()));
        }
        self.trouble = Some(problem);
    }

    /// Leaves the port to others until the next poll, or until `is_over` says so.
    pub async fn rest(&mut self, is_over: impl Fn(&mut H) -> bool) {
        self.controller.bus.close();
        let end = self
            .next_poll
            .max(Instant::now() + Priority::HANDOVER_PAUSE);
        while Instant::now() < end && !is_over(self.host) {
            sleep_until(end.min(Instant::now() + TICK)).await;
        }
    }

    /// Counts the running time, as far as a whole poll bears it out.
    pub fn count(&mut self, state: &State) {
        if !state.is_whole {
            return;
        }
        let now = Instant::now();
        let gap = now - std::mem::replace(&mut self.last_seen, now);
        match self.running_since {
            None if state.is_running() => {
                self.running_since = Some(now);
                self.host.tell(News::Running);
            }
            Some(since) if state.is_running() => {
                self.ran = now - since;
                if gap > 3 * LONGEST_PERIOD {
                    self.unseen += gap;
                }
            }
            Some(_) if state.starting.is_some() && self.ran < FALSE_START => {
                self.running_since = None;
                self.ran = Duration::ZERO;
            }
            _ => {}
        }
    }

    /// The sign that a person or a protection has taken over.
    pub fn takeover(&self, state: &State) -> Option<Reason> {
        let is_as_expected =
            state.is_in(self.briefing.mode) || (state.is_in(Mode::Auto) && !self.has_taken_mode);
        if let Some(alarm) = &state.shutdown {
            return Some(Reason::Shutdown(alarm.clone()));
        }
        if state.mode.is_some() && !is_as_expected {
            return Some(Reason::ModeChanged(self.mode.clone()));
        }
        // A mode that was changed and changed back between two polls leaves only this trace.
        // A mains failure may start the controller's timers too.
        let is_needed = state.need(&self.briefing.state).is_some();
        if self.running_since.is_some() && state.is_whole && !is_needed {
            let sign = state.stopping.as_ref().or(state.starting.as_ref())?;
            return Some(Reason::Handled(sign.clone()));
        }
        None
    }

    fn has_slept(&self) -> bool {
        let by_calendar = self.began_by_calendar.elapsed().unwrap_or_default();
        by_calendar > self.began.elapsed() + SLEEP_SIGN
    }

    pub async fn watch_run(&mut self) -> Reason {
        let mut is_key_due = self.briefing.key.is_some();
        let mut stopped_since = None;
        loop {
            let stage = match self.running_since {
                Some(since) => Stage::Running(since.elapsed()),
                None => Stage::Starting(self.began.elapsed()),
            };
            let state = self.poll(Priority::Low, stage).await;
            self.count(&state);
            if state.is_whole {
                self.trouble = None;
                let has_stopped = self.running_since.is_some() && !state.is_running();
                if !has_stopped {
                    stopped_since = None;
                } else if stopped_since.is_none() {
                    stopped_since = Some(Instant::now());
                }
            }
            if let Some(reason) = self.reason_to_end(&state, stopped_since) {
                return reason;
            }
            if is_key_due && state.is_whole {
                is_key_due = false;
                if let Err(reason) = self.press_key().await {
                    return reason;
                }
            }
            if let Some(since) = self.running_since {
                self.next_poll = self.next_poll.min(since + self.limits.duration);
            }
            self.rest(|host| host.stop_reason().is_some()).await;
        }
    }

    fn reason_to_end(&mut self, state: &State, stopped_since: Option<Instant>) -> Option<Reason> {
        if let Some(reason) = self.takeover(state) {
            return Some(reason);
        }
        if let Some(sign) = state.need(&self.briefing.state) {
            return Some(Reason::Needed(sign));
        }
        if let Some(alarm) = &state.trip {
            return Some(Reason::Trip(alarm.clone()));
        }
        if let Some(reason) = self.host.stop_reason() {
            return Some(reason);
        }
        if self.has_slept() {
            return Some(Reason::Slept);
        }
        if let Some(since) = stopped_since {
            // A transfer switch sees no engine, so it has nothing more to show.
            let sees_engine = !self.controller.device.model.exercise.stopping.0.is_empty();
            if sees_engine && since.elapsed() < TIME_TO_EXPLAIN {
                return None;
            }
            return Some(Reason::EngineStopped);
        }
        match self.running_since {
            Some(since) if since.elapsed() >= self.limits.duration => Some(Reason::TimeUp),
            None if self.began.elapsed() >= self.limits.start_within => {
                Some(Reason::NoStart(self.limits.start_within))
            }
            _ => None,
        }
    }

    async fn press_key(&mut self) -> Result<(), Reason> {
        let Some(key) = &self.briefing.key else {
            return Ok(());
        };
        let failed = |error: DeviceError| Reason::StartFailed(error.problem());
        let (bus, device) = (&mut self.controller.bus, &mut self.controller.device);
        let planned = device.plan_press_in(bus, key, self.briefing.mode).await;
        let mut plan = planned.map_err(failed)?;
        let pressing = self
            .controller
            .write(&mut plan, Some(key), self.host, |signals| signals > 0);
        let Err(error) = pressing.await else {
            return Ok(());
        };
        // A turning engine shows that a start key has worked, whatever its state register says.
        // It does not bear out a key that sets something, such as a test with or without load.
        if let [step] = &plan.steps[..]
            && step.progress == Progress::Acknowledged
            && step.changes.is_empty()
        {
            let stage = Stage::Starting(self.began.elapsed());
            let state = self.poll(Priority::Low, stage).await;
            if state.is_turning {
                self.count(&state);
                return Ok(());
            }
        }
        Err(failed(error))
    }
}
