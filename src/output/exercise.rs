//! A test run in words: what will happen, how it goes, and how it ended.

use std::sync::Arc;
use std::time::Duration;

use super::events::EventReport;
use super::exit::Exit;
use super::json::exercise::{ExerciseDryRunObject, ExerciseObject};
use super::json::{self, Json};
use super::report::{Page, Report};
use super::table::Table;
use super::time::clock_time;
use super::writes::DryRun;
use crate::device::Snapshot;
use crate::exercise::{
    Afterwards, Briefing, Ending, Limits, LoadPlan, News, PATIENCE, Reason, Stage,
};
use crate::input::Problem;
use crate::map::Model;
use crate::modbus::Slave;
use crate::monitor::events::Event;

/// As in `1 h 30 min`.
fn spoken(time: Duration) -> String {
    let seconds = time.as_secs();
    let mut parts = Vec::new();
    for (count, unit) in [
        (seconds / 3600, "h"),
        (seconds / 60 % 60, "min"),
        (seconds % 60, "s"),
    ] {
        if count > 0 {
            parts.push(format!("{count} {unit}"));
        }
    }
    if parts.is_empty() {
        return "under 1 s".to_owned();
    }
    parts.join(" ")
}

/// What is said before the question.
pub fn briefing(briefing: &Briefing, model: &Model, limits: Limits) -> String {
    let mut name = format!("{}, slave {}", model.name, briefing.sample.slave);
    if let Some(identity) = &briefing.sample.identity
        && let Some(serial) = &identity.serial_number
    {
        name += &format!(", serial {serial}");
    }
    let mut start = format!("select {}", briefing.mode.name().to_uppercase());
    if let Some(key) = &briefing.key {
        start += &format!(" and press {}", key.command_name());
    }
    let mut text = format!("{name}, is in AUTO and at rest.\n");
    if let Some(snapshot) = &briefing.sample.snapshot {
        for alarm in snapshot.active_alarms() {
            text += &format!("- It has a warning: {}.\n", alarm.point.label);
        }
    }
    text + &format!(
        "- kmb will {start}, let the engine run for {}, and select AUTO again. Ctrl-C or a mains \
         failure ends the run early.\n\
         - {}\n\
         - If kmb is killed, or this computer sleeps or loses the line, the engine runs on until \
         someone selects AUTO. For unattended runs, use the exerciser of the controller or its \
         transfer switch.",
        spoken(limits.duration),
        load_words(&briefing.load)
    )
}

fn load_words(load: &LoadPlan) -> String {
    const MOVES: &str = "THE LOAD WILL BE TRANSFERRED to the generator and back, with a break in \
                         the supply each time";
    match load {
        LoadPlan::NoSwitch => "This controller works no transfer switch. The set carries only \
                               what is connected to it, such as a load bank."
            .to_owned(),
        LoadPlan::Stays => "The load will not be transferred.".to_owned(),
        LoadPlan::StaysBySetting(name) => {
            format!("The load will not be transferred, since {name} is off.")
        }
        LoadPlan::MovesBySetting(name) => format!("{MOVES}, since {name} is on."),
        LoadPlan::MovesByKey => format!("{MOVES}."),
        LoadPlan::Unknown => "THE LOAD MAY BE TRANSFERRED, with a break in the supply: nothing \
                              that kmb can read says whether."
            .to_owned(),
    }
}

pub fn news(news: &News, limits: Limits) -> String {
    match news {
        News::Running => format!("timing {} from now", spoken(limits.duration)),
        News::Returning(reason) => format!("{}: returning to AUTO", reason_words(reason)),
        News::Trouble(problem) => format!("{}. kmb keeps trying", problem.cause),
        News::NotYet => format!(
            "the set is not back in AUTO, so kmb goes on trying, for {} in all. Select AUTO at \
             the panel if you can",
            spoken(PATIENCE)
        ),
        News::CoolingDown => "back in AUTO; watching it cool down (Ctrl-C stops that)".to_owned(),
    }
}

fn reason_words(reason: &Reason) -> String {
    match reason {
        Reason::TimeUp => "the time is up".to_owned(),
        Reason::NoStart(limit) => format!("it did not start within {}", spoken(*limit)),
        Reason::StartFailed(problem) => format!("the start failed ({})", problem.cause),
        Reason::EngineStopped => "the generator stopped, with no alarm to say why".to_owned(),
        Reason::Needed(sign) => format!("the mains failed or the set was called for ({sign})"),
        Reason::Trip(alarm) => format!("a protection opened the breaker ({alarm})"),
        Reason::Signal => "kmb was told to stop".to_owned(),
        Reason::OutputClosed => "the output was closed".to_owned(),
        Reason::LocalFailure(problem) => problem.cause.clone(),
        Reason::Slept => "this computer slept, or its clock jumped".to_owned(),
        Reason::ModeChanged(mode) => format!("someone changed the mode to {mode}"),
        Reason::Handled(sign) => format!("someone stopped or restarted the engine ({sign})"),
        Reason::Shutdown(alarm) => format!("a shutdown is active ({alarm})"),
    }
}

fn reason_name(reason: &Reason) -> &'static str {
    match reason {
        Reason::TimeUp => "time_up",
        Reason::NoStart(_) | Reason::StartFailed(_) => "no_start",
        Reason::EngineStopped => "stopped",
        Reason::Needed(_) => "needed",
        Reason::Trip(_) => "trip",
        Reason::Signal => "signal",
        Reason::OutputClosed => "output_closed",
        Reason::LocalFailure(_) => "local_failure",
        Reason::Slept => "slept",
        Reason::ModeChanged(_) | Reason::Handled(_) => "person",
        Reason::Shutdown(_) => "shutdown",
    }
}

pub fn stage(stage: Stage, limits: Limits) -> String {
    let (what, time, limit) = match stage {
        Stage::Starting(time) => ("Starting", time, limits.start_within),
        Stage::Returning(time) => ("Returning to AUTO", time, PATIENCE),
        Stage::CoolingDown(time) => ("Cooling down", time, limits.cool_down),
        Stage::Running(time) => {
            let whole = limits.duration;
            return format!("Running {} of {}", clock_time(time), clock_time(whole));
        }
    };
    format!("{what} {} (limit {})", clock_time(time), clock_time(limit))
}

/// Groups of live values, as in `generator 220.6 V 60.0 Hz`.
pub fn figures(snapshot: &Snapshot) -> Vec<String> {
    if !snapshot.has_any_value() {
        return vec!["NO READINGS".to_owned()];
    }
    let mut groups = Vec::new();
    for group in &snapshot.model.exercise.figures {
        let mut text = group.title.clone();
        let mut units = Vec::new();
        for point in &group.points {
            if let Some(reading) = snapshot.get(&point.name)
                && reading.value().is_some()
                && reading.ignored.is_none()
                && !units.contains(&reading.unit())
            {
                units.push(reading.unit());
                text += &format!(" {}", reading.show());
            }
        }
        if !units.is_empty() {
            groups.push(text);
        }
    }
    groups
}

pub struct ExerciseDryRun {
    pub model: Arc<Model>,
    pub slave: Slave,
    pub frames: DryRun,
}

impl Report for ExerciseDryRun {
    fn text(&self, page: &Page) -> String {
        self.frames.text(page)
    }

    fn json(&self, _: &Page) -> Json {
        json::encode(&ExerciseDryRunObject {
            model: &self.model.id,
            slave: self.slave,
            dry_run: true,
            frames: self.frames.hex(),
        })
    }
}

pub struct ExerciseReport {
    pub model: Arc<Model>,
    pub slave: Slave,
    pub limits: Limits,
    pub ending: Ending,
    pub events: Vec<Event>,
    pub log: Option<String>,
}

impl ExerciseReport {
    /// For a set that is back.
    pub fn exit(&self) -> Exit {
        Exit::no_if(self.ending.reason != Reason::TimeUp)
    }

    /// Why the set is not back, if it is not.
    pub fn failure(&self) -> Option<Problem> {
        let mode = self.ending.mode.to_uppercase();
        match &self.ending.afterwards {
            Afterwards::LeftAlone(reason) => {
                let advice = match reason {
                    Reason::Shutdown(_) => {
                        "Find the cause, reset it at the panel, and see that \
                                            the set is in AUTO."
                    }
                    _ => "They may be working on the engine: ask before you select AUTO.",
                };
                Some(Problem::new(
                    format!("{}, so kmb wrote nothing more", reason_words(reason)),
                    format!("The set is in {mode}, and is NOT on standby. {advice}"),
                ))
            }
            Afterwards::NotBack(trouble) => {
                let problem = trouble.clone().about("the set is NOT back in AUTO");
                Some(problem.advise(format!(
                    "It was last seen in {mode}, and may still be running. Go to the panel, or \
                     run `kmb set-mode auto` with the same options."
                )))
            }
            _ => None,
        }
    }

    fn run_words(&self) -> String {
        let ending = &self.ending;
        let Some(time_to_start) = ending.time_to_start else {
            return "It was not seen running.".to_owned();
        };
        let mut text = format!(
            "It started in {}, and ran for {}",
            spoken(time_to_start),
            spoken(ending.ran)
        );
        if ending.reason != Reason::TimeUp {
            text += &format!(" of {}", spoken(self.limits.duration));
        }
        text += match ending.was_on_load {
            Some(true) => ". It took the load.",
            Some(false) => ". It did not take the load.",
            None => ".",
        };
        if !ending.unseen.is_zero() {
            text += &format!(
                " For {} of it there are no readings.",
                spoken(ending.unseen)
            );
        }
        text
    }

    fn object<'a>(&'a self, events: Option<Vec<json::scripts::EventObject<'a>>>) -> Json {
        let ending = &self.ending;
        json::encode(&ExerciseObject {
            model: &self.model.id,
            slave: self.slave,
            dry_run: false,
            reason: reason_name(&ending.reason),
            returned: ending.afterwards.is_back(),
            mode: &ending.mode,
            seconds_to_start: ending.time_to_start.map(|time| time.as_secs()),
            running_seconds: ending.ran.as_secs(),
            unseen_seconds: ending.unseen.as_secs(),
            on_load: ending.was_on_load,
            log: self.log.as_deref(),
            events,
        })
    }
}

impl Report for ExerciseReport {
    fn text(&self, page: &Page) -> String {
        let verdict = match &self.ending.reason {
            Reason::TimeUp if self.ending.afterwards.is_back() => "the run is complete".to_owned(),
            Reason::TimeUp => "the time is up, but the set is NOT back on standby".to_owned(),
            reason => format!("the test ended early: {}", reason_words(reason)),
        };
        let afterwards = match self.ending.afterwards {
            Afterwards::AtRest => "It is back in AUTO, and has stopped.",
            Afterwards::InService => {
                "It is back in AUTO. It is needed, and the controller has charge of it."
            }
            Afterwards::StillRunning => {
                "It is back in AUTO, but had not stopped yet. `kmb status` shows whether it has."
            }
            Afterwards::OutOfSight => {
                "It is back in AUTO, but the link was lost before it was seen to stop."
            }
            Afterwards::LeftAlone(_) | Afterwards::NotBack(_) => "",
        };
        page.title(&format!(
            "{}, slave {}: {verdict}",
            self.model.name, self.slave
        )) + &page.paragraph(&self.run_words())
            + &page.paragraph(afterwards)
    }

    fn json(&self, page: &Page) -> Json {
        let mut reports = Vec::new();
        for event in &self.events {
            let model = Some(&*self.model);
            reports.push(EventReport { event, model });
        }
        let events = reports.iter().map(|report| report.object(page));
        self.object(Some(events.collect()))
    }

    fn csv(&self, _: &Page) -> String {
        Table::of_object(&self.object(None)).csv()
    }
}
