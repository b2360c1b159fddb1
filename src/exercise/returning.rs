//! Bringing a set back to AUTO, and watching it cool down.

use std::time::Duration;

use tokio::time::Instant;

use super::ending::{Afterwards, Reason};
use super::host::{Host, News, Stage};
use super::running::{Test, mode_before};
use super::state::State;
use crate::device::{DeviceError, Plan, Progress};
use crate::input::{Explain, Problem};
use crate::link::Priority;
use crate::map::{Mode, summary};

/// How long kmb tries to bring a set back.
pub const PATIENCE: Duration = Duration::from_secs(600);
/// How long a write that was not confirmed is given to take effect after all.
const LATE_EFFECT: Duration = Duration::from_secs(15);
/// A return that was not acknowledged is sent again, up to this many times in all.
const MOST_RETURNS: u32 = 5;
const RESEND_PAUSE: Duration = Duration::from_secs(3);

/// What became of the writes that were to bring it back.
#[derive(Default)]
struct Returns {
    count: u32,
    last: Option<Instant>,
    may_have_worked: bool,
    /// The controller has it, and so must not get it again.
    is_acknowledged: bool,
}

impl<H: Host> Test<'_, H> {
    /// Selects AUTO again, unless that would override someone. Corrects `reason` if the polls on
    /// the way show that the run ended otherwise.
    pub async fn bring_back(&mut self, reason: &mut Reason) -> Result<(), Afterwards> {
        if reason.forbids_writing() {
            return self.leave_alone(reason);
        }
        self.host.tell(News::Returning(reason.clone()));
        let began = Instant::now();
        let mut signals = self.host.signals().min(1);
        let mut returns = Returns::default();
        let mut seen_since = None;
        loop {
            self.controller.doubt_identity();
            let state = self
                .poll(Priority::High, Stage::Returning(began.elapsed()))
                .await;
            if returns.may_have_worked && state.is_in(Mode::Auto) {
                return Ok(());
            }
            if returns.count == 0 && self.running_since.is_some() {
                self.count(&state);
            }
            if let Some(takeover) = self.takeover(&state) {
                if self.ran < self.limits.duration {
                    *reason = takeover.clone();
                }
                return self.leave_alone(&takeover);
            }
            if !state.is_whole {
                seen_since = None;
            } else if state.is_in(Mode::Auto) {
                // The start is in doubt, and has not shown so far.
                if seen_since.get_or_insert(Instant::now()).elapsed() >= LATE_EFFECT {
                    return Ok(());
                }
            } else {
                if *reason == Reason::TimeUp && self.ran < self.limits.duration {
                    *reason = Reason::EngineStopped;
                }
                if self.try_return(&mut returns).await? {
                    return Ok(());
                }
            }
            if began.elapsed() >= PATIENCE {
                return Err(self.not_back());
            }
            if self.host.signals() > signals {
                signals = self.host.signals();
                self.host.tell(News::NotYet);
            }
            self.rest(|_| false).await;
        }
    }

    /// A person who selects AUTO has brought the set back.
    fn leave_alone(&self, reason: &Reason) -> Result<(), Afterwards> {
        match reason {
            Reason::ModeChanged(mode) if mode == Mode::Auto.name() => Ok(()),
            _ => Err(Afterwards::LeftAlone(reason.clone())),
        }
    }

    fn not_back(&self) -> Afterwards {
        let unknown = Problem::without_advice("the controller does not show its mode");
        Afterwards::NotBack(self.trouble.clone().unwrap_or(unknown))
    }

    /// One try, just after a poll that found the set still as kmb left it. True once it is back.
    async fn try_return(&mut self, returns: &mut Returns) -> Result<bool, Afterwards> {
        if let Some(last) = returns.last {
            let is_last = returns.is_acknowledged || returns.count >= MOST_RETURNS;
            let pause = if is_last { LATE_EFFECT } else { RESEND_PAUSE };
            if last.elapsed() < pause {
                return Ok(false);
            }
            if is_last {
                return Err(self.not_back());
            }
        }
        let mut plan = match self.plan_return().await {
            Ok(Some(plan)) => plan,
            // Something has changed since the poll, and the next one will say what.
            Ok(None) => return Ok(false),
            Err(error) => {
                self.note_trouble(error.problem());
                return Ok(false);
            }
        };
        let result = self
            .controller
            .write(&mut plan, None, self.host, |_| false)
            .await;
        let Err(error) = result else {
            return Ok(true);
        };
        self.note_trouble(error.problem());
        // A switch turned away from REMOTE, or a lock, is a person's decision.
        if !plan.obstacles.is_empty() {
            return Err(self.not_back());
        }
        if let Some(step) = plan.steps.first()
            && step.progress != Progress::NotSent
        {
            returns.count += 1;
            returns.last = Some(Instant::now());
            returns.may_have_worked |= step.may_have_written();
            returns.is_acknowledged = step.progress == Progress::Acknowledged;
        }
        Ok(false)
    }

    /// The alarms and then the mode are the last things read before the write.
    async fn plan_return(&mut self) -> Result<Option<Plan>, DeviceError> {
        let (bus, device) = (&mut self.controller.bus, &mut self.controller.device);
        bus.check_line_for_write(device.slave).await?;
        if let Some(severity) = device.model.point(summary::SEVERITY).cloned() {
            let image = device.image(bus, std::slice::from_ref(&severity)).await?;
            if State::is_shutdown(&severity.read(&image)) {
                return Ok(None);
            }
        }
        let plan = device.plan_mode(bus, Mode::Auto).await?;
        if mode_before(&plan) != Some(self.briefing.mode.value()) {
            return Ok(None);
        }
        Ok(Some(plan))
    }

    /// Only reads. The controller has the set again.
    pub async fn watch_cool_down(&mut self) -> Afterwards {
        let began = Instant::now();
        // One signal ends the run, and another the watching.
        let signals = self.host.signals().min(1);
        let mut is_told = false;
        self.mode = Mode::Auto.to_string();
        loop {
            let state = self
                .poll(Priority::Low, Stage::CoolingDown(began.elapsed()))
                .await;
            if let Some(alarm) = &state.shutdown {
                return Afterwards::LeftAlone(Reason::Shutdown(alarm.clone()));
            }
            if state.mode.is_some() && !state.is_in(Mode::Auto) {
                return Afterwards::LeftAlone(Reason::ModeChanged(self.mode.clone()));
            }
            if state.need(&self.briefing.state).is_some() {
                return Afterwards::InService;
            }
            if state.is_whole && !state.is_turning && state.starting.is_none() {
                return Afterwards::AtRest;
            }
            if began.elapsed() >= self.limits.cool_down || self.host.signals() > signals {
                if state.is_whole {
                    return Afterwards::StillRunning;
                }
                return Afterwards::OutOfSight;
            }
            if !is_told {
                is_told = true;
                self.host.tell(News::CoolingDown);
            }
            self.rest(|host| host.signals() > signals).await;
        }
    }
}
