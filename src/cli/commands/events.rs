use std::time::Duration;

use anyhow::Result;
use tokio::time::Instant;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::Format;
use crate::cli::steps::polling::{self, Polling};
use crate::cli::stop;
use crate::input::{Invalid, Problem, invalid, words};
use crate::monitor::events::{self, Detector};
use crate::monitor::hook::{Call, Hook, Hooks};
use crate::monitor::{Poller, Sample};
use crate::output;
use crate::output::events::EventReport;

/// How long the waiting commands may still take, once kmb is told to stop.
const HOOK_GRACE: Duration = Duration::from_secs(2);

/// Print each start, stop, transfer, alarm, mode change and lost link, once
///
/// It begins with how things stand. A lost link clears no alarm and stops no engine: what changed
/// meanwhile is told when the link returns.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb events
  kmb events --slave \"gc4k@1,ats-245@2\" --json
  kmb events --exec ./notify.sh   In sh
  kmb events --exec notify.cmd    In cmd.exe or PowerShell

The command finds the event in KMB_EVENT_TIME, KMB_EVENT_SLAVE, KMB_EVENT_MODEL,
KMB_EVENT_NAME, KMB_EVENT_LABEL, KMB_EVENT_OLD, KMB_EVENT_NEW and
KMB_EVENT_LEVEL. What it prints goes to stderr.")]
pub struct Events {
    /// Run this through the system's shell for each event, in order
    #[arg(long, value_name = "COMMAND")]
    exec: Option<String>,
    /// Stop that command, and its children, after this time
    #[arg(long, value_name = "TIME", value_parser = words::duration)]
    #[arg(default_value = "30s", requires = "exec")]
    exec_timeout: Duration,
    /// Stop after this many polls; 1 gives only how things stand
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// Stop after this time
    #[arg(long, value_name = "TIME", value_parser = words::duration)]
    duration: Option<Duration>,
    #[command(flatten)]
    polling: Polling,
}

impl Run for Events {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Jsonl];
    const KIND: Kind = Kind::UntilStopped;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let hook = self.hook()?;
        let what = events::POINTS.map(str::to_owned).to_vec();
        let Some(mut poller) = self.polling.start(context, what).await? else {
            return Ok(Outcome::done());
        };
        let hooks = hook.map(|hook| Hooks::start(hook, report_hook));
        let result = self.follow(context, &mut poller, hooks.as_ref()).await;
        // The commands that are still to run may want the port.
        drop(poller);
        if let Some(hooks) = hooks {
            hooks.finish(stop::requested(), HOOK_GRACE).await;
        }
        result
    }
}

impl Events {
    fn hook(&self) -> Result<Option<Hook>, Invalid> {
        let Some(command) = &self.exec else {
            return Ok(None);
        };
        if command.trim().is_empty() {
            return Err(invalid!("--exec has no command").advise("Give one, in quotes."));
        }
        if self.exec_timeout.is_zero() {
            return Err(invalid!("no command can end within 0s")
                .advise("Give --exec-timeout a time such as 10s."));
        }
        Ok(Some(Hook {
            command: command.clone(),
            time_limit: self.exec_timeout,
        }))
    }

    async fn follow(
        &self,
        context: &Context<'_>,
        poller: &mut Poller,
        hooks: Option<&Hooks>,
    ) -> Result<Outcome> {
        let end = self.duration.map(|duration| Instant::now() + duration);
        let mut detector = Detector::default();
        let mut has_read = false;
        let mut trouble = None;
        for number in 0..self.count.unwrap_or(u64::MAX) {
            // However short the duration, there is one poll.
            let deadline = if number == 0 { None } else { end };
            let Some(cycle) = polling::next_before(poller, deadline).await else {
                break;
            };
            for notice in &cycle.notices {
                output::note(notice);
            }
            for sample in cycle.samples {
                tell(&sample, &mut detector, context, hooks)?;
                has_read |= sample.is_up();
                trouble = sample.trouble.or(trouble);
            }
            if output::is_pipe_closed() {
                break;
            }
        }
        if has_read || output::is_pipe_closed() || stop::is_requested() {
            return Ok(Outcome::done());
        }
        // Like a log, it fails if it ran its course without one value.
        Ok(Outcome::done().with_noticed_failure(trouble))
    }
}

fn tell(
    sample: &Sample,
    detector: &mut Detector,
    context: &Context<'_>,
    hooks: Option<&Hooks>,
) -> Result<(), Problem> {
    let page = context.page();
    let model = sample.snapshot.as_ref().map(|snapshot| &*snapshot.model);
    for event in &detector.observe_sample(sample) {
        let report = EventReport { event, model };
        if let Some(hooks) = hooks {
            hooks.push(Call {
                about: format!("slave {}, {}", event.slave, event.name),
                variables: report.variables(&page),
            });
        }
        context.printer.stream(&report, &page)?;
    }
    Ok(())
}

fn report_hook(problem: &Problem) {
    output::note(&format!("--exec: {}", problem.one_line()));
}
