//! Reaches the slave: as given, else at other line settings, else at another address.

use std::time::Duration;

use tokio::time::{Instant, timeout_at};

use super::finding::Kind;
use super::state::{Answer, Doctor, Halt};
use crate::diagnose::scan::{Event, Found, Pass};
use crate::input::words::join;
use crate::link::Line;
use crate::map::Model;
use crate::map::catalogue;
use crate::modbus::Slave;

/// With the listening before it and the checks after, this keeps the doctor within 20 s.
const SEARCH_TIME: Duration = Duration::from_millis(16_500);
/// The settings that are one change from the given ones get time for a slow device.
const NEAR_WINDOW: Duration = Duration::from_millis(200);
const FAR_WINDOW: Duration = Duration::from_millis(50);
/// For a device, or a gateway's own timeout, that is slower than the usual timeout.
const PATIENT_WINDOW: Duration = Duration::from_millis(1800);
/// A slave whose replies are damaged is asked this many times more.
const NOISY_TRIES: usize = 8;

const CHECKLIST: &str = "Check, in this order:
- the controller is powered, and its module's status light blinks
- the module's address is not 0, which switches it off
- A and B are not swapped (makers label them differently: try both ways)
- the cable is unbroken, with 120 Ω at both ends";

impl Doctor<'_> {
    /// Whether a slave was reached. If so, the bus is left at its line settings.
    pub(super) async fn reach(&mut self, lines: &[Line]) -> Result<bool, Halt> {
        let deadline = Instant::now() + SEARCH_TIME;
        for &line in lines {
            self.bus.set_line(line)?;
            let answer = self.probe(self.patience.timeout).await?;
            if answer == Answer::Silence {
                continue;
            }
            if answer == Answer::Whole || self.answers_now_and_then().await? {
                self.tell_reached();
                return Ok(true);
            }
            return self.explain_garbling(lines).await;
        }
        if self.try_other_lines(lines).await? {
            return Ok(true);
        }
        if self.try_other_addresses(lines, deadline).await? {
            return Ok(true);
        }
        if self.bus.port().has_line_settings() {
            let mut unlikely = Line::all();
            unlikely.retain(|&line| is_unlikely(line, lines));
            if self.try_lines(&unlikely, lines).await? {
                return Ok(true);
            }
            self.bus.set_line(lines[0])?;
            let time_left = self.deadline.saturating_duration_since(Instant::now());
            let window = PATIENT_WINDOW.min(time_left.saturating_sub(NEAR_WINDOW));
            if self.answers(window).await? {
                self.tell_reached();
                return Ok(true);
            }
        }
        self.tell_silence(lines);
        Ok(false)
    }

    fn tell_reached(&mut self) {
        self.tell_ok(format!(
            "slave {} answers{}",
            self.slave,
            self.bus.at_line()
        ));
    }

    /// With the way to the address at the named model's panel, or else at each that has one.
    fn checklist(&self) -> String {
        let models = match &self.model {
            Some(model) => vec![model.clone()],
            None => catalogue::all().collect(),
        };
        let mut menus = Vec::new();
        for model in &models {
            if let Some(menu) = &model.menus.address
                && !menus.contains(&menu)
            {
                menus.push(menu);
            }
        }
        if menus.is_empty() {
            return CHECKLIST.to_owned();
        }
        format!(
            "{CHECKLIST}\nThe address is set at the panel:\n- {}",
            join(menus, "\n- ")
        )
    }

    fn tell_silence(&mut self, lines: &[Line]) {
        if let Some(verdict) = self.gateway_verdict.clone() {
            self.tell_error(Kind::Silence, &verdict);
            return;
        }
        let checklist = self.checklist();
        if let Some(advice) = self.bus.port().other_framing() {
            let message = "silence: nothing answered behind the gateway";
            let fix =
                format!("{checklist}\nCheck the gateway's baud rate and parity too. {advice}");
            self.tell(Kind::Silence, message, fix);
            return;
        }
        let message = format!(
            "silence: slave {} is silent at every line setting, and a quick scan at {} found \
             no other",
            self.slave,
            join(lines, " and ")
        );
        let fix = format!(
            "{checklist}\nIf the address and the line settings may both be wrong, run \
             `kmb scan --sweep`; a SmartGen may be beyond 99, which `kmb scan 1-255` covers."
        );
        self.tell(Kind::Silence, message, fix);
    }

    /// After a timeout, an answer may be the late one. This waits it out, and asks afresh.
    async fn answers_patiently(&mut self) -> Result<bool, Halt> {
        self.bus.listen_for(PATIENT_WINDOW).await?;
        self.answers(PATIENT_WINDOW).await
    }

    async fn answers_now_and_then(&mut self) -> Result<bool, Halt> {
        for _ in 0..NOISY_TRIES {
            if self.answers(NEAR_WINDOW).await? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Replies that are never whole come from wrong settings, two devices, or constant noise.
    async fn explain_garbling(&mut self, lines: &[Line]) -> Result<bool, Halt> {
        let garbled_at = self.bus.line();
        let damage = self.damage.clone();
        let may_be_of_line = !matches!(&damage, Some(damage) if damage.is_understood());
        if may_be_of_line {
            if self.try_other_lines(lines).await? {
                return Ok(true);
            }
            self.bus.set_line(garbled_at)?;
            self.bus.listen_for(2 * PATIENT_WINDOW).await?;
            self.check_no_other_master()?;
        }
        if let Some(damage) = damage {
            self.tell_damage(&damage).await;
        }
        Ok(false)
    }

    /// A gateway may leave one connection mute, and serve the next.
    async fn answers_on_new_connection(&mut self) -> Result<bool, Halt> {
        self.bus.reconnect().await?;
        if !self.answers(NEAR_WINDOW.max(self.patience.timeout)).await? {
            return Ok(false);
        }
        let message = "the gateway passed no reply on the first connection, but does on a second";
        let fix = "A poller reconnects by itself. If this recurs, restart the gateway, and look \
                   for another client that keeps it busy.";
        self.tell(Kind::NoConnection, message, fix);
        Ok(true)
    }

    async fn try_other_lines(&mut self, given: &[Line]) -> Result<bool, Halt> {
        if !self.bus.port().has_line_settings() {
            let mut is_reached = self.answers_patiently().await?;
            if !is_reached && self.gateway_verdict.is_none() {
                is_reached = self.answers_on_new_connection().await?;
            }
            if is_reached {
                self.tell_reached();
            }
            return Ok(is_reached);
        }
        let mut others = Line::all();
        others.retain(|line| !given.contains(line) && !is_unlikely(*line, given));
        others.sort_by_key(|&line| !is_near(line, given));
        // The given ones again first, in case a single reply was lost.
        self.try_lines(&[given, &others].concat(), given).await
    }

    async fn try_lines(&mut self, lines: &[Line], given: &[Line]) -> Result<bool, Halt> {
        for &line in lines {
            self.bus.set_line(line)?;
            let window = if is_near(line, given) {
                NEAR_WINDOW
            } else {
                FAR_WINDOW
            };
            if !self.answers(window).await? {
                continue;
            }
            if given.contains(&line) {
                // That may have been a late reply. A fresh one gives the true response time.
                self.answers_patiently().await?;
                self.tell_reached();
            } else {
                self.tell_wrong_line(line, given);
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn tell_wrong_line(&mut self, line: Line, given: &[Line]) {
        let what = if given.iter().any(|own| own.baud == line.baud) {
            "parity or stop bits"
        } else {
            "baud rate"
        };
        let message = format!(
            "wrong {what}: slave {} answers at {line}, not at {}",
            self.slave,
            join(given, " or ")
        );
        let fix = format!(
            "Use {}, or change the setting at the panel.",
            line.options()
        );
        self.tell(Kind::WrongLineSettings, message, fix);
    }

    async fn try_other_addresses(
        &mut self,
        lines: &[Line],
        deadline: Instant,
    ) -> Result<bool, Halt> {
        // There is time for all addresses at one line setting only.
        let last = if lines.len() == 1 { 255 } else { 99 };
        let mut addresses: Vec<Slave> = (1..=last).map(Slave).collect();
        addresses.retain(|&slave| slave != self.slave);
        for &line in lines {
            self.bus.set_line(line)?;
            let Some(other) = self.scan_for_slave(&addresses, deadline).await? else {
                continue;
            };
            let message = format!(
                "wrong address: slave {} is silent, but slave {other} answers",
                self.slave
            );
            let fix = format!(
                "If that is the controller you want, use --slave {other}. `kmb scan` lists \
                 every device."
            );
            self.tell(Kind::WrongAddress, message, fix);
            self.slave = other;
            return Ok(true);
        }
        Ok(false)
    }

    /// The first slave that could be the named model, or else the first that answers.
    async fn scan_for_slave(
        &mut self,
        addresses: &[Slave],
        deadline: Instant,
    ) -> Result<Option<Slave>, Halt> {
        let wanted = self.model.clone();
        let mut first = None;
        let mut first_fitting = None;
        let mut collect = |event| {
            if let Event::Found(found) = event {
                first.get_or_insert(found.slave);
                if could_be(&found, wanted.as_deref()) {
                    first_fitting.get_or_insert(found.slave);
                }
            }
            first_fitting.is_none()
        };
        // A gateway works through its requests one by one, at the pace of its own timeout.
        let mut window = None;
        if self.gateway_verdict.is_some() {
            window = Some(self.bus.response_time() + NEAR_WINDOW);
        }
        let pass = Pass::run(self.bus, addresses, window, &mut collect);
        // At the deadline, what has been found so far stands.
        if let Ok(result) = timeout_at(deadline, pass).await {
            result?;
        }
        self.check_no_other_master()?;
        Ok(first_fitting.or(first))
    }
}

/// Whether a line differs from a given one in its baud rate alone, or in all but that.
fn is_near(line: Line, given: &[Line]) -> bool {
    for &own in given {
        let at_own_baud = Line {
            baud: own.baud,
            ..line
        };
        if line.baud == own.baud || at_own_baud == own {
            return true;
        }
    }
    false
}

/// Nearly every device that is set to two stop bits answers at one too, so these come last.
fn is_unlikely(line: Line, given: &[Line]) -> bool {
    line.stop_bits == 2 && !is_near(line, given)
}

fn could_be(found: &Found, wanted: Option<&Model>) -> bool {
    match (&found.evidence, wanted) {
        (Ok(evidence), Some(model)) => !evidence.contradicts(model),
        _ => true,
    }
}
