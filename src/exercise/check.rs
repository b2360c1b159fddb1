//! Whether a test run may begin, and what it would do.

use std::sync::Arc;

use super::controller::Controller;
use super::state::State;
use crate::device::DeviceError;
use crate::input::Problem;
use crate::link::Priority;
use crate::map::exercise::{Load, Start};
use crate::map::summary::{READY, RUNNING};
use crate::map::{Mode, Model, Point, Scope};
use crate::modbus::Request;
use crate::monitor::Sample;
use crate::value::Value;

/// What will become of the load.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LoadPlan {
    NoSwitch,
    Stays,
    /// Because this setting is off.
    StaysBySetting(String),
    /// Because this setting is on.
    MovesBySetting(String),
    /// Because kmb asks for a test on load.
    MovesByKey,
    Unknown,
}

/// A test that may begin.
#[derive(Debug, Clone)]
pub struct Briefing {
    pub mode: Mode,
    pub key: Option<Arc<Point>>,
    pub load: LoadPlan,
    /// Every write, the return last.
    pub requests: Vec<Request>,
    /// The set as it was found.
    pub sample: Sample,
    pub(super) state: State,
}

fn refusal(cause: impl Into<String>, advice: &str) -> DeviceError {
    DeviceError::Refused(Problem::new(cause, advice).advise("Nothing was written."))
}

/// Refuses a model that has no safe way to be started and brought back.
pub fn start_of(model: &Model) -> Result<&Start, DeviceError> {
    let reason = match (&model.exercise.start, &model.exercise.refusal) {
        (_, Some(reason)) => reason,
        (None, None) => "its map has no [exercise] that says how it is started",
        (Some(_), _) if model.point(RUNNING).is_none() || model.point(READY).is_none() => {
            "its map does not show whether it is ready and whether it runs"
        }
        (Some(start), _) => return Ok(start),
    };
    Err(refusal(
        format!(
            "kmb has no safe way to exercise the {}: {reason}",
            model.name
        ),
        "Work it at the panel, and record it with `kmb log report --output FILE`.",
    ))
}

impl Controller {
    /// Checks all that can be checked without writing. `wants_load` is `--on-load`.
    pub async fn check(&mut self, wants_load: bool) -> Result<Briefing, DeviceError> {
        start_of(&self.model())?;
        self.authorize().await?;
        self.check_state(wants_load).await
    }

    /// After a pause, such as a question. It must be the same controller, with the same plan.
    pub async fn check_again(&mut self, earlier: &Briefing) -> Result<Briefing, DeviceError> {
        self.doubt_identity();
        let briefing = self
            .check_state(earlier.load == LoadPlan::MovesByKey)
            .await?;
        if briefing.load != earlier.load {
            return Err(refusal(
                "the setting that says whether the load is transferred changed just now",
                "Run the command again, to see what it would do now.",
            ));
        }
        Ok(briefing)
    }

    async fn check_state(&mut self, wants_load: bool) -> Result<Briefing, DeviceError> {
        let model = self.model();
        let start = start_of(&model)?;
        let poll = self.poll(Priority::High).await;
        if !poll.state.is_whole {
            let unknown = refusal("the mode or the engine's state is not shown", SEE_STATUS);
            return Err(poll.sample.trouble.unwrap_or(unknown));
        }
        check_at_rest(&poll.state)?;
        self.check_remote_control(start).await?;
        let (key, load) = match &start.key_on_load {
            Some(key) if wants_load => (Some(key.clone()), LoadPlan::MovesByKey),
            _ => (start.key.clone(), self.load_plan(&start.load).await?),
        };
        if wants_load {
            check_moves_load(&load, &model)?;
        }

        // A set is started only if kmb may also send each frame that is to follow.
        let mut plan = self.device.plan_mode(&mut self.bus, start.mode).await?;
        let Some(step) = plan.steps.first_mut() else {
            return Err(changed_just_now());
        };
        for point in key.iter().chain(model.mode_key(Mode::Auto)) {
            step.requests
                .push(Request::WriteCoil(point.span.first(), true));
        }
        let requests = step.requests.clone();
        self.device.prove(&plan)?;
        Ok(Briefing {
            mode: start.mode,
            key,
            load,
            requests,
            sample: poll.sample,
            state: poll.state,
        })
    }

    /// A mode that is taken and a key that is then refused would leave the set out of AUTO for
    /// nothing. For a mode alone, the controller has the last word.
    async fn check_remote_control(&mut self, start: &Start) -> Result<(), DeviceError> {
        if start.key.is_none() {
            return Ok(());
        }
        let obstacles = self.device.obstacles(&mut self.bus, Scope::Commands).await;
        match obstacles.into_iter().next() {
            Some(obstacle) => Err(DeviceError::Refused(
                obstacle.about("the test cannot begin"),
            )),
            None => Ok(()),
        }
    }

    async fn load_plan(&mut self, load: &Load) -> Result<LoadPlan, DeviceError> {
        let setting = match load {
            Load::NoSwitch => return Ok(LoadPlan::NoSwitch),
            Load::Stays => return Ok(LoadPlan::Stays),
            Load::Unknown => return Ok(LoadPlan::Unknown),
            Load::BySetting(setting) => setting,
        };
        let points = std::slice::from_ref(setting);
        let image = self.device.image(&mut self.bus, points).await?;
        let name = setting.name.clone();
        Ok(match setting.read(&image).value() {
            Some(Value::Bool(true)) => LoadPlan::MovesBySetting(name),
            Some(Value::Bool(false)) => LoadPlan::StaysBySetting(name),
            _ => LoadPlan::Unknown,
        })
    }
}

const SEE_STATUS: &str = "`kmb status` shows how it stands.";

pub(super) fn changed_just_now() -> DeviceError {
    refusal("the mode changed just now", "Someone may be at the panel.")
}

fn check_at_rest(state: &State) -> Result<(), DeviceError> {
    if let Some(alarm) = state.shutdown.as_ref().or(state.trip.as_ref()) {
        return Err(refusal(
            format!("the set is not ready: an alarm is active ({alarm})"),
            "Find its cause, and reset it at the panel.",
        ));
    }
    if let Some(mode) = &state.mode
        && !state.is_in(Mode::Auto)
    {
        return Err(refusal(
            format!("the set is not ready: its mode is {mode}, and a test begins only from auto"),
            "Someone may be working on it. If it is safe to start, run `kmb set-mode auto` first.",
        ));
    }
    if !state.is_ready {
        return Err(refusal(
            "the set is not ready: its start is inhibited",
            SEE_STATUS,
        ));
    }
    if state.is_turning {
        return Err(refusal(
            "the set is running already",
            "To record this run, use `kmb log report --output FILE`.",
        ));
    }
    if let Some(sign) = &state.called {
        return Err(refusal(
            format!("the set may be needed: {sign}"),
            "Try again once the mains are sound and nothing calls for it.",
        ));
    }
    if let Some(sign) = state.starting.as_ref().or(state.stopping.as_ref()) {
        let cause = format!("the set is starting or stopping: {sign}");
        return Err(refusal(cause, "Try again once it is at rest."));
    }
    Ok(())
}

fn check_moves_load(load: &LoadPlan, model: &Model) -> Result<(), DeviceError> {
    let name = &model.name;
    let cause = match load {
        LoadPlan::MovesByKey | LoadPlan::MovesBySetting(_) => return Ok(()),
        LoadPlan::StaysBySetting(setting) => format!("{setting} is off"),
        LoadPlan::NoSwitch => format!("the {name} works no transfer switch"),
        LoadPlan::Stays => format!("the {name} has no test on load that Modbus can start"),
        LoadPlan::Unknown => format!("nothing says what the {name} does with the load"),
    };
    Err(refusal(
        format!("kmb cannot promise a test on load: {cause}"),
        "kmb changes no setting and works no breaker for it. Without --on-load it goes ahead.",
    ))
}
