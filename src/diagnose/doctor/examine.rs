//! The doctor's steps, in order.

use std::time::Duration;

use tokio::time::{Instant, timeout_at};

use super::finding::{Finding, Kind, ONE_MASTER_ADVICE};
use super::idle::IdleLine;
use super::state::{Doctor, Halt, Subject};
use crate::bus::Bus;
use crate::diagnose::suggestion::Suggestion;
use crate::link::{Line, Port, Priority, latency};

/// With the program's start and end, this is within 20 s.
const TIME_LIMIT: Duration = Duration::from_millis(19_500);
/// A user who raises the timeout expects to wait, and gets time for this many.
const TIMEOUTS_ALLOWED: u32 = 19;
/// Once a slave has answered, it is given twice as long as it took, and this much more.
const TIMEOUT_MARGIN: Duration = Duration::from_millis(60);

impl<'a> Doctor<'a> {
    /// Returns a command with the options that make it work, if one was found.
    pub async fn examine(
        bus: &'a mut Bus,
        subject: Subject<'_>,
        report: &'a mut dyn FnMut(Finding),
    ) -> Option<Suggestion> {
        let limit = TIME_LIMIT.max(bus.patience().timeout * TIMEOUTS_ALLOWED);
        let mut doctor = Self {
            patience: bus.patience(),
            bus,
            report,
            slave: subject.slave,
            model: subject.model,
            timing_options: Vec::new(),
            working_model: None,
            working_command: None,
            gateway_verdict: None,
            damage: None,
            held_junk: None,
            told: Vec::new(),
            status_points: subject.status_points,
            deadline: Instant::now() + limit,
        };
        let result = timeout_at(doctor.deadline, doctor.run_steps(subject.lines)).await;
        doctor.tell_gateways_bytes();
        let Ok(result) = result else {
            doctor.tell_out_of_time();
            return None;
        };
        match result {
            Ok(()) => return doctor.recommended_command(),
            Err(Halt::Link(error)) => doctor.tell_error(Kind::of_link(&error), &error),
            Err(Halt::OtherMaster) => doctor.tell(
                Kind::OtherMaster,
                "another master is talking on this line, so kmb has stopped sending",
                ONE_MASTER_ADVICE,
            ),
        }
        None
    }

    async fn run_steps(&mut self, lines: &[Line]) -> Result<(), Halt> {
        self.bus.open(Priority::High).await?;
        self.tell_ok(format!("port {} is open", self.bus.port()));
        if let Port::Serial(path) = self.bus.port()
            && let Some(advice) = latency::advice(path)
        {
            let message = "this FTDI adapter holds each reply until its latency timer runs out";
            self.tell(Kind::Ok, message, advice);
        }
        if let Some(program) = self.bus.other_program() {
            // It would take some of the replies, and the line would look noisy.
            self.tell_error(Kind::PortBusy, &program);
            return Ok(());
        }
        let idle_line = self.check_idle_line().await?;
        if idle_line == IdleLine::OtherMaster {
            return Ok(());
        }

        let is_reached = self.reach(lines).await?;
        if self.bus.echo() == Some(true) {
            let fix = "kmb strips the echo by itself. Other Modbus programs may fail on this \
                       adapter; some have a switch that turns echo off.";
            self.tell(Kind::Echo, "the adapter echoes each request", fix);
        }
        if !is_reached {
            return Ok(());
        }

        let timeout = self.bus.response_time() * 2 + TIMEOUT_MARGIN;
        if self.bus.response_time() > self.patience.timeout {
            self.raise_timeout(timeout);
        } else if self.answers_twice(timeout).await? {
            self.tell_duplicate("come twice");
            return Ok(());
        }
        self.find_pause(timeout).await?;
        self.count_errors(timeout, idle_line).await?;
        self.check_controller(timeout).await
    }

    fn tell_out_of_time(&mut self) {
        let message = "the time is up, and not every check was made";
        let fix = "Run `kmb doctor` again with the options found above. A longer --timeout gives \
                   it more time.";
        self.tell(Kind::OutOfTime, message, fix);
    }

    fn recommended_command(&self) -> Option<Suggestion> {
        Some(Suggestion {
            command: self.working_command?,
            line: self.bus.known_line(),
            slave: self.slave,
            timing: self.timing_options.clone(),
            model: self.working_model.clone(),
        })
    }
}
