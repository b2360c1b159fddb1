//! Takes a test run's readings and news to the screen, the log and the audit file.

use std::time::Duration;

use jiff::ZonedDateTime;
use tokio::time::{Instant, sleep};

use super::recorder::Recorder;
use super::screen::Screen;
use crate::bus::Bus;
use crate::cli::options::{Format, Options};
use crate::cli::steps::audit::{self, Recipient};
use crate::cli::steps::guarded;
use crate::cli::stop;
use crate::device::{Device, DeviceError, Plan};
use crate::exercise::{Host, Limits, News, Reason, Stage};
use crate::input::Problem;
use crate::map::{Point, summary};
use crate::monitor::Sample;
use crate::monitor::events::{Detector, Event};
use crate::output::events::EventReport;
use crate::output::writes::Job;
use crate::output::{self, Page, exercise};

/// Where progress can't be drawn in place, it is a line this often.
const LINE_PERIOD: Duration = Duration::from_secs(60);
/// A poll that is this much early still counts as due, since polls are never quite on time.
const SLACK: Duration = Duration::from_millis(500);
/// After a signal, output that nobody reads is waited for no longer than this.
const LAST_WAIT: Duration = Duration::from_secs(2);
const FIGURE_GAP: &str = "   ";

pub struct Session<'a> {
    options: &'a Options,
    page: Page,
    limits: Limits,
    screen: Screen,
    recorder: Option<Recorder>,
    detector: Detector,
    pub events: Vec<Event>,
    audit_trouble: Option<Problem>,
    next_record: Instant,
    next_line: Instant,
}

impl<'a> Session<'a> {
    /// `first` is the set as it was found, which is no news.
    pub fn new(
        options: &'a Options,
        page: Page,
        limits: Limits,
        recorder: Option<Recorder>,
        first: &Sample,
    ) -> Self {
        let mut detector = Detector::default();
        Self {
            options,
            page,
            limits,
            screen: Screen::start(),
            recorder,
            events: detector.observe_sample(first),
            detector,
            audit_trouble: None,
            next_record: Instant::now(),
            next_line: Instant::now() + LINE_PERIOD,
        }
    }

    /// With --json or CSV, stdout is kept for the result.
    fn say(&self, time: &ZonedDateTime, words: &str) {
        let time = time.strftime("%H:%M:%S").to_string();
        if matches!(self.options.format, None | Some(Format::Table)) {
            let indent = " ".repeat(time.len() + 2);
            let wrapped = self.page.paragraph(&format!("{indent}{words}"));
            self.screen
                .print(format!("{time}  {}", wrapped.trim_start()));
        } else {
            self.screen.note(format!("{time}  {words}"));
        }
    }

    fn show_progress(&mut self, sample: &Sample, stage: Stage) {
        let words = exercise::stage(stage, self.limits);
        let figures = sample.snapshot.iter().flat_map(exercise::figures);
        let figures: Vec<String> = figures.collect();
        if self.screen.is_live {
            let done = match stage {
                Stage::Starting(_) => 0.0,
                Stage::Running(time) => time.div_duration_f64(self.limits.duration),
                Stage::Returning(_) | Stage::CoolingDown(_) => 1.0,
            };
            self.screen.progress(words, done, in_lines(&figures));
        } else if Instant::now() + SLACK >= self.next_line {
            self.next_line = Instant::now() + LINE_PERIOD;
            self.say(&sample.time, &format!("{words}: {}", figures.join(", ")));
        }
    }

    /// What kept the log, the audit file or the output from being written.
    pub fn local_failure(&self) -> Option<Problem> {
        let log = self.recorder.as_ref().and_then(Recorder::failure);
        let files = self.audit_trouble.clone().or(log);
        files.or(self.screen.failure())
    }

    /// Waits until all is written. False if a signal has come and something is still blocked.
    pub async fn finish(&mut self) -> bool {
        let deadline = Instant::now() + LAST_WAIT;
        loop {
            let is_logged = self.recorder.iter_mut().all(Recorder::finish);
            if self.screen.finish() && is_logged {
                return true;
            }
            if stop::is_requested() && Instant::now() >= deadline {
                return false;
            }
            sleep(Duration::from_millis(10)).await;
        }
    }
}

/// Fills the terminal's lines, and never breaks a group.
fn in_lines(groups: &[String]) -> String {
    let width = usize::from(output::width_of(&std::io::stderr()).unwrap_or(u16::MAX));
    let mut lines: Vec<String> = Vec::new();
    for group in groups {
        match lines.last_mut() {
            Some(line) if line.len() + FIGURE_GAP.len() + group.len() < width => {
                *line += &format!("{FIGURE_GAP}{group}");
            }
            _ => lines.push(group.clone()),
        }
    }
    lines.join("\n")
}

impl Host for Session<'_> {
    fn record(&mut self, sample: &Sample, stage: Stage) {
        let events = self.detector.observe_sample(sample);
        let model = sample.snapshot.as_ref().map(|snapshot| &*snapshot.model);
        // A set under test is never ready, which is no news to the person who asked for it.
        for event in events.iter().filter(|event| event.name != summary::READY) {
            self.say(
                &event.time,
                &EventReport { event, model }.words(self.page.lang),
            );
        }
        let is_due = Instant::now() + SLACK >= self.next_record;
        if is_due {
            self.next_record = Instant::now() + self.limits.interval;
        }
        if let Some(recorder) = &self.recorder
            && (is_due || !events.is_empty() || matches!(stage, Stage::Returning(_)))
        {
            recorder.record(sample);
        }
        self.events.extend(events);
        self.show_progress(sample, stage);
    }

    fn tell(&mut self, news: News) {
        let words = exercise::news(&news, self.limits);
        match news {
            News::Trouble(_) | News::NotYet => self.screen.note(format!("Note that {words}.")),
            _ => self.say(&ZonedDateTime::now(), &words),
        }
    }

    fn audit(
        &mut self,
        bus: &Bus,
        device: &Device,
        plan: &Plan,
        key: Option<&Point>,
        result: &Result<(), DeviceError>,
    ) {
        let job = match key {
            Some(key) => Job::Press {
                command: key.command_name().to_owned(),
                saved: None,
            },
            None => Job::Values,
        };
        let writes = output::audit::of_plan(&guarded::report_of(device, plan.clone(), job));
        let recipient = Recipient::of(bus, device);
        let recorded = audit::record(self.options, &recipient, writes, result.clone());
        if let Some(trouble) = recorded.trouble {
            // The advice has the line that the file lacks.
            if let Some(earlier) = self.audit_trouble.replace(trouble) {
                self.screen.note(earlier.to_string());
            }
        }
    }

    fn stop_reason(&mut self) -> Option<Reason> {
        if let Some(problem) = self.local_failure() {
            return Some(Reason::LocalFailure(problem));
        }
        if stop::is_requested() {
            return Some(Reason::Signal);
        }
        if self.screen.is_closed() {
            return Some(Reason::OutputClosed);
        }
        None
    }

    fn signals(&self) -> u8 {
        stop::count()
    }
}
