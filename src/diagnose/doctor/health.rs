//! Once a slave answers: how well the line works, and what the controller says of itself.

use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::finding::BIAS_ADVICE;
use super::{Doctor, Finding, Halt, Kind};
use crate::bus::{BusError, Fault};
use crate::device::{Basis, Device, DeviceError};
use crate::input::words::{counted, show_duration};
use crate::map::Scope;

const READS: usize = 40;
/// On a slow or failing line, fewer reads will do.
const READING_TIME: Duration = Duration::from_secs(2);
const LONGEST_READING_TIME: Duration = Duration::from_secs(8);
const SECOND_REPLY_WINDOW: Duration = Duration::from_millis(120);
const FEWEST_READS: usize = 12;
const PAUSES_MS: [u64; 7] = [0, 10, 20, 50, 100, 200, 500];

impl Doctor<'_> {
    pub(super) async fn check_health(&mut self, idle_junk: usize) -> Result<(), Halt> {
        let timeout = self.bus.response_time() * 2 + Duration::from_millis(60);
        if self.bus.response_time() > self.patience.timeout {
            self.tell_slow(timeout);
        } else if self.answers_twice(timeout).await? {
            self.tell_duplicate();
            return Ok(());
        }
        self.find_pause(timeout).await?;
        self.count_errors(timeout, idle_junk).await?;
        let result = self.check_controller(timeout).await;
        self.check_alone()?;
        match result {
            Ok(()) => self.working_command = Some("status"),
            Err(DeviceError::Bus(BusError::Link(error))) => return Err(error.into()),
            Err(DeviceError::Bus(error)) => match (error.code(), error.fault()) {
                (Some(code), _) if code.is_module_alone() => {
                    (self.report)(Finding::of_error(Kind::ControllerLinkDown, &error))
                }
                (Some(_), _) => (self.report)(Finding::of_error(Kind::WrongModel, &error)),
                // Twins can answer a read alike, but not give the same serial number.
                (_, Some(Fault::BadCrc | Fault::Garbled)) if self.is_flawless(timeout).await? => {
                    self.tell_duplicate()
                }
                _ => (self.report)(Finding::of_error(Kind::UnknownModel, &error)),
            },
            Err(unknown) => {
                self.working_command = Some("ping");
                (self.report)(Finding::of_error(Kind::UnknownModel, &unknown));
            }
        }
        Ok(())
    }

    fn tell_slow(&mut self, timeout: Duration) {
        self.patience.timeout = Duration::from_secs(timeout.as_secs() + 1);
        let option = format!("--timeout {}", show_duration(self.patience.timeout));
        let message = format!(
            "slow device: slave {} takes {} ms to answer, which is longer than the timeout",
            self.slave,
            self.bus.response_time().as_millis()
        );
        self.tell(Kind::SlowDevice, message, format!("Use {option}."));
        self.extra_options.push(option);
    }

    /// Two devices at one address need not collide: one may be much slower.
    async fn answers_twice(&mut self, timeout: Duration) -> Result<bool, Halt> {
        for _ in 0..2 {
            self.bus.listen_for(SECOND_REPLY_WINDOW).await?;
            self.bus.take_overheard();
            self.knock(timeout).await?;
            self.bus.listen_for(SECOND_REPLY_WINDOW).await?;
            if !self.bus.take_overheard().unasked.contains(&self.slave) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    async fn is_flawless(&mut self, timeout: Duration) -> Result<bool, Halt> {
        for _ in 0..8 {
            if self.knock(timeout).await?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a request that follows a reply by `pause` is ignored every time, when a rested one isn't.
    async fn is_too_short(&mut self, pause: Duration, timeout: Duration) -> Result<bool, Halt> {
        for _ in 0..3 {
            self.bus.forget_pace(self.slave);
            self.patience.gap = pause;
            if self
                .knock(timeout)
                .await?
                .is_none_or(|fault| !fault.is_silence())
            {
                return Ok(false);
            }
            let mut rest = Duration::from_millis(50);
            while self.knock(timeout).await?.is_some() {
                if rest > Duration::from_millis(400) {
                    return Ok(false);
                }
                sleep(rest).await;
                rest *= 2;
            }
        }
        Ok(true)
    }

    async fn find_pause(&mut self, timeout: Duration) -> Result<(), Halt> {
        let given = self.patience.gap;
        let mut needed = given;
        // So that the first test follows a reply, however long the search for the slave took.
        self.knock(timeout).await?;
        if self.is_too_short(given, timeout).await? || self.is_too_short(given, timeout).await? {
            for pause in PAUSES_MS
                .map(Duration::from_millis)
                .into_iter()
                .filter(|&pause| pause > given)
            {
                needed = pause;
                if !self.is_too_short(pause, timeout).await? {
                    break;
                }
            }
        }
        // With a margin, since the pause that just works may not always.
        self.patience.gap = if needed > given {
            needed + needed / 2
        } else {
            given
        };
        if needed > given {
            let option = format!("--gap {}", show_duration(self.patience.gap));
            self.tell(
                Kind::NeedsPause,
                format!("slave {} needs a pause: it ignores a request that comes right after its reply", self.slave),
                format!("Use {option}. Without it, kmb loses a timeout on each run while it learns this."),
            );
            self.extra_options.push(option);
        }
        Ok(())
    }

    async fn count_errors(&mut self, timeout: Duration, idle_junk: usize) -> Result<(), Halt> {
        let start = Instant::now();
        let (mut reads, mut damaged, mut lost, mut with_junk) = (0, 0, 0, 0);
        self.bus.take_overheard();
        // Failures take time, and must not shorten the count of them.
        while reads < READS
            && start.elapsed()
                < if reads < FEWEST_READS || damaged + lost > 0 {
                    LONGEST_READING_TIME
                } else {
                    READING_TIME
                }
        {
            self.bus.forget_pace(self.slave);
            let fault = self.knock(timeout).await?;
            reads += 1;
            lost += usize::from(fault.is_some_and(Fault::is_silence));
            damaged += usize::from(fault.is_some_and(|fault| !fault.is_silence()));
            with_junk += usize::from(self.bus.take_overheard().junk > 0 && fault.is_none());
        }
        if damaged + lost > 0 {
            let message = format!(
                "noisy line: {} of {reads} reads failed ({} % error rate: {damaged} damaged, {lost} lost)",
                damaged + lost,
                100 * (damaged + lost) / reads
            );
            self.tell(Kind::NoisyLine, message, "Use shielded twisted pair, earthed at one end and away from power cables, with 120 Ω at both ends. A lower baud rate helps on long runs.");
        } else {
            self.tell(
                Kind::Ok,
                format!("{reads} of {reads} reads came back whole"),
                "",
            );
        }
        if with_junk > damaged && idle_junk == 0 {
            self.tell(
                Kind::Junk,
                format!("junk bytes came with {}", counted(with_junk, "good read")),
                format!("kmb skips them, but other masters may not. {BIAS_ADVICE}"),
            );
        }
        Ok(())
    }

    async fn check_controller(&mut self, timeout: Duration) -> Result<(), DeviceError> {
        let patience = self
            .patience
            .with_timeout(self.patience.timeout.min(timeout * 3));
        let lines = [self.bus.line()];
        let sighting = crate::device::identify::look(
            self.bus,
            self.slave,
            &lines,
            self.model.as_ref(),
            patience,
        )
        .await?;
        let named = self
            .model
            .clone()
            .filter(|model| !sighting.contradicts(model));
        if let Some(model) = self.model.as_ref().filter(|_| named.is_none()) {
            self.tell(
                Kind::WrongModel,
                format!(
                    "wrong model: slave {} is not the {} that --model names: {}",
                    self.slave,
                    model.name,
                    sighting.describe()
                ),
                sighting.advice(),
            );
        }
        let device = match named {
            Some(model) => Device::named(self.slave, model),
            None => Device::from_sighting(self.slave, sighting.clone())?,
        };
        let mut device = device.with_patience(patience);
        let model = device.model.clone();
        if !matches!(device.basis, Basis::SharedName(_))
            && crate::map::catalogue::ids().any(|id| id == model.id)
        {
            self.extra_options.push(format!("--model {}", model.id));
        }
        if let Some(model) = sighting.candidates.first() {
            self.tell(
                Kind::Ok,
                format!(
                    "slave {} is a {} {}",
                    self.slave, model.vendor, device.model.name
                ),
                "",
            );
        } else {
            self.tell(
                Kind::UnknownModel,
                format!(
                    "kmb can't confirm that this is the {}: {}",
                    model.name,
                    sighting.describe()
                ),
                "Compare some readings with the panel.",
            );
        }
        let conditions = || {
            model
                .conditions
                .iter()
                .filter(|condition| !condition.refuse && condition.scopes.contains(&Scope::Mode))
        };
        let first = model
            .points
            .iter()
            .find(|point| point.access.can_read())
            .cloned();
        let points: Vec<_> = conditions()
            .flat_map(|condition| condition.needs.points(&model))
            .chain(first)
            .collect();
        let image = device.image(self.bus, &points).await?;
        for condition in conditions() {
            if let Some(state) = condition.needs.unmet(&model, &image) {
                self.tell(
                    Kind::RemoteControlOff,
                    format!(
                        "remote control is off at the panel ({state}): reading works, but mode changes will be refused"
                    ),
                    &condition.advice,
                );
            }
        }
        Ok(())
    }
}
