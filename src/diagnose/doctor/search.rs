//! Reaches the slave: as given, else at other line settings, else at another address.

use std::time::Duration;

use tokio::time::{Instant, timeout_at};

use super::{Doctor, Finding, Halt, Kind};
use crate::bus::Fault;
use crate::diagnose::scan::{Event, Found, Pass};
use crate::input::words::join;
use crate::link::Line;
use crate::modbus::Slave;

/// With the listening before it and the checks after, this keeps the doctor within 20 s.
const SEARCH_TIME: Duration = Duration::from_millis(16_500);
/// The settings that are one change from the given ones get time for a slow device.
const NEAR_WINDOW: Duration = Duration::from_millis(200);
const FAR_WINDOW: Duration = Duration::from_millis(50);

/// For a device, or a gateway's own timeout, that is slower than the usual timeout.
const PATIENT_WINDOW: Duration = Duration::from_millis(1800);

const CHECKLIST: &str = "Check, in this order:
- the controller is powered, and its module's status light blinks
- the module's address is not 0, which switches it off
- A and B are not swapped (makers label them differently: try both ways)
- the cable is unbroken, with 120 Ω at both ends";

impl Doctor<'_> {
    pub(super) async fn reach(&mut self, lines: &[Line]) -> Result<bool, Halt> {
        let deadline = Instant::now() + SEARCH_TIME;
        for &line in lines {
            self.bus.set_line(line)?;
            match self.knock(self.patience.timeout).await? {
                None => return Ok(self.reached()),
                Some(fault) if !fault.is_silence() && self.answers_now_and_then().await? => {
                    return Ok(self.reached());
                }
                Some(fault) if !fault.is_silence() => return self.explain_garbling(lines).await,
                Some(_) => {}
            }
        }
        if self.try_other_lines(lines).await? || self.try_other_addresses(lines, deadline).await? {
            return Ok(true);
        } else if self.bus.port().has_line_settings() {
            self.bus.set_line(lines[0])?;
            if self.knock(PATIENT_WINDOW).await?.is_none() {
                return Ok(self.reached());
            }
        }
        self.tell_silence(lines);
        Ok(false)
    }

    fn tell_silence(&mut self, lines: &[Line]) {
        let (message, further) = match (self.gateway_verdict.clone(), self.bus.port().other_framing()) {
            (Some(verdict), _) => return (self.report)(Finding::of_error(Kind::Silence, &verdict)),
            (_, Some(advice)) => ("nothing answered behind the gateway".to_owned(), format!("Check the gateway's baud rate and parity too. {advice}")),
            _ => (
                format!("slave {} is silent at every line setting, and a quick scan at {} found no other", self.slave, join(lines, " and ")),
                "If the address and the line settings may both be wrong, run `kmb scan --sweep`; a SmartGen may be beyond 99, which `kmb scan 1-255` covers.".to_owned(),
            ),
        };
        self.tell(
            Kind::Silence,
            format!("silence: {message}"),
            format!("{CHECKLIST}\n{further}"),
        );
    }

    /// After a timeout, an answer may be the late one. This waits it out, and asks afresh.
    async fn answers_patiently(&mut self) -> Result<bool, Halt> {
        self.bus.listen_for(PATIENT_WINDOW).await?;
        Ok(self.knock(PATIENT_WINDOW).await?.is_none() && self.reached())
    }

    fn reached(&mut self) -> bool {
        self.tell(
            Kind::Ok,
            format!("slave {} answers{}", self.slave, self.bus.at_line()),
            "",
        );
        true
    }

    async fn answers_now_and_then(&mut self) -> Result<bool, Halt> {
        for _ in 0..8 {
            if self.knock(NEAR_WINDOW).await?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Replies that are never whole come from wrong settings, two devices at once, or constant noise.
    async fn explain_garbling(&mut self, lines: &[Line]) -> Result<bool, Halt> {
        let garbled_at = self.bus.line();
        if self.try_other_lines(lines).await? {
            return Ok(true);
        }
        self.bus.set_line(garbled_at)?;
        self.bus.listen_for(2 * PATIENT_WINDOW).await?;
        self.check_alone()?;
        let unused = Slave(if self.slave.0 == 247 { 246 } else { 247 });
        let elsewhere = self
            .bus
            .probe(unused, self.patience.with_timeout(NEAR_WINDOW))
            .await
            .err()
            .and_then(|error| error.fault());
        if elsewhere.is_none_or(Fault::is_silence) {
            self.tell_duplicate();
        } else {
            self.tell(
                Kind::Junk,
                "junk bytes come back whichever address is asked, and no reply gets through",
                super::finding::BIAS_ADVICE,
            );
        }
        Ok(false)
    }

    pub(super) fn tell_duplicate(&mut self) {
        self.tell(
            Kind::DuplicateAddress,
            format!("replies from slave {} are garbled or come twice: most likely a duplicate address, shared by two devices", self.slave),
            "Disconnect all devices but one, and give each its own address at its panel. If a lone device is garbled too, it is noise: check termination and shielding.",
        );
    }

    async fn try_other_lines(&mut self, given: &[Line]) -> Result<bool, Halt> {
        if !self.bus.port().has_line_settings() {
            return self.answers_patiently().await;
        }
        let is_near = |line: &Line| {
            given.iter().any(|own| {
                own.baud == line.baud
                    || *line
                        == Line {
                            baud: line.baud,
                            ..*own
                        }
            })
        };
        let mut others = Line::all();
        others.retain(|line| !given.contains(line));
        others.sort_by_key(|line| !is_near(line));
        // The given ones again first, in case a single reply was lost.
        for &line in given.iter().chain(&others) {
            self.bus.set_line(line)?;
            if self
                .knock(if is_near(&line) {
                    NEAR_WINDOW
                } else {
                    FAR_WINDOW
                })
                .await?
                .is_some()
            {
                continue;
            } else if given.contains(&line) {
                return Ok(self.answers_patiently().await? || self.reached());
            }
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
            self.tell(
                Kind::WrongLineSettings,
                message,
                format!(
                    "Use {}, or change the setting at the panel.",
                    line.options()
                ),
            );
            return Ok(true);
        }
        Ok(false)
    }

    async fn try_other_addresses(
        &mut self,
        lines: &[Line],
        deadline: Instant,
    ) -> Result<bool, Halt> {
        let last = if lines.len() == 1 { 255 } else { 99 };
        let addresses: Vec<_> = (1..=last)
            .map(Slave)
            .filter(|&slave| slave != self.slave)
            .collect();
        let wanted = self.model.clone();
        let mut found: Vec<Found> = Vec::new();
        let fits = |found: &Found| {
            wanted.as_ref().is_none_or(|model| {
                !found
                    .sighting
                    .as_ref()
                    .is_ok_and(|sighting| sighting.contradicts(model))
            })
        };
        for &line in lines {
            self.bus.set_line(line)?;
            let mut collect = |event| {
                if let Event::Found(device) = event {
                    found.push(*device);
                }
                !found.iter().any(fits)
            };

            // A gateway works through its requests one by one, at the pace of its own timeout.
            let window = self
                .gateway_verdict
                .as_ref()
                .map(|_| self.bus.response_time() + NEAR_WINDOW);
            timeout_at(
                deadline,
                Pass::run(self.bus, &addresses, window, &mut collect),
            )
            .await
            .unwrap_or(Ok(()))?;
            self.check_alone()?;

            if let Some(device) = found.iter().find(|device| fits(device)).or(found.first()) {
                let message = format!(
                    "wrong address: slave {} is silent, but slave {} answers",
                    self.slave, device.slave
                );
                self.tell(
                    Kind::WrongAddress,
                    message,
                    format!(
                        "If that is the controller you want, use --slave {}. `kmb scan` lists every device.",
                        device.slave
                    ),
                );
                self.slave = device.slave;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
