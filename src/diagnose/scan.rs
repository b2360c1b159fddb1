//! Finds the devices at a range of addresses.
//!
//! Each address gets a short window. A slower device gives itself away later: its reply carries its
//! address, or it collides with a later probe and leaves junk. Junk sends the scan back over the
//! recent addresses, giving each as long as has passed since its probe.

use std::collections::BTreeSet;
use std::time::Duration;

use tokio::time::Instant;

use crate::bus::{Bus, BusError, Fault, Patience};
use crate::device::Device;
use crate::device::identify::{self, Sighting};
use crate::link::{Line, LinkError};
use crate::modbus::Slave;

/// Enough for a prompt device behind a USB adapter that batches for 16 ms.
const WINDOW: Duration = Duration::from_millis(32);
const GATEWAY_WINDOW: Duration = Duration::from_millis(100);
/// The slowest device that the quick pass is sure to find.
const SLOWEST: Duration = Duration::from_millis(350);
const MARGIN: Duration = Duration::from_millis(40);
/// This many garbled replies in a row from one address are no accident.
const GARBLED_TRIES: usize = 3;
/// After this many searches that found nothing, junk is put down to noise.
const MOST_VAIN_SEARCHES: usize = 2;

#[derive(Debug, Clone)]
pub struct Found {
    pub slave: Slave,
    /// `None` behind a gateway.
    pub line: Option<Line>,
    pub response_time: Duration,
    pub firmware: Option<String>,
    /// What it is, or why that could not be learned.
    pub sighting: Result<Sighting, BusError>,
}

#[derive(Debug, Clone)]
pub enum Event {
    Probed,
    Found(Box<Found>),
    /// Replies that are always damaged, or come twice: two devices at one address, or noise.
    Garbled(Slave),
    /// Junk that no address accounts for.
    Noise,
}

enum Answer {
    Present,
    Garbled,
    Silent,
}

pub struct Pass<'a> {
    bus: &'a mut Bus,
    addresses: &'a [Slave],
    window: Duration,
    /// Told of each event. It returns false to end the pass.
    report: &'a mut dyn FnMut(Event) -> bool,
    is_wanted: bool,
    /// Addresses that are due a quick probe.
    waiting: Vec<Slave>,
    probed: Vec<(Slave, Instant)>,
    settled: BTreeSet<Slave>,
    /// Bursts of junk that no device has been found for yet.
    unexplained: usize,
    vain_searches: usize,
}

impl<'a> Pass<'a> {
    /// One pass at the bus's present line settings. `timeout` makes it a patient one.
    pub async fn run(
        bus: &'a mut Bus,
        addresses: &'a [Slave],
        timeout: Option<Duration>,
        report: &'a mut dyn FnMut(Event) -> bool,
    ) -> Result<(), LinkError> {
        let window = timeout.unwrap_or(if bus.port().has_line_settings() {
            WINDOW
        } else {
            GATEWAY_WINDOW
        });
        bus.take_overheard();
        let mut pass = Self {
            bus,
            addresses,
            window,
            report,
            is_wanted: true,
            waiting: Vec::new(),
            probed: Vec::new(),
            settled: BTreeSet::new(),
            unexplained: 0,
            vain_searches: 0,
        };
        for &slave in addresses {
            pass.waiting.push(slave);
            pass.probe_waiting().await?;
            pass.tell(Event::Probed);
            // Two masters spoil each other, and neither hears the truth.
            if !pass.is_wanted || pass.bus.has_other_master() {
                return Ok(());
            }
        }
        loop {
            pass.bus.listen_for(SLOWEST.saturating_sub(window)).await?;
            pass.follow_up().await?;
            if pass.waiting.is_empty() {
                return Ok(());
            }
            pass.probe_waiting().await?;
        }
    }

    async fn probe_waiting(&mut self) -> Result<(), LinkError> {
        while let Some(slave) = self.waiting.pop() {
            if !self.settled.contains(&slave) {
                self.probed.retain(|probe| probe.0 != slave);
                self.probed.push((slave, Instant::now()));
                if self.probe(slave, self.window).await? {
                    self.examine(slave).await?;
                }
                self.follow_up().await?;
            }
        }
        Ok(())
    }

    fn tell(&mut self, event: Event) {
        self.is_wanted &= (self.report)(event);
    }

    async fn probe(&mut self, slave: Slave, window: Duration) -> Result<bool, LinkError> {
        match self
            .bus
            .probe(slave, self.bus.patience().with_timeout(window))
            .await
        {
            Err(BusError::Link(error)) => Err(error),
            // An intact frame proves a device, even if it is not the reply that was asked for.
            Err(error) => Ok(matches!(error.fault(), Some(Fault::Mismatch))),
            Ok(_) => Ok(true),
        }
    }

    async fn examine(&mut self, slave: Slave) -> Result<(), LinkError> {
        let line = self.bus.line();
        let response_time = self.bus.response_time();
        let timeout = self.window.max(response_time * 2 + 3 * MARGIN);
        let patience = self.bus.patience().with_timeout(timeout).with_retries(1);
        let sighting = identify::look(self.bus, slave, &[line], None, patience).await;
        let firmware = self.firmware(slave, sighting.as_ref().ok(), patience).await;
        self.settled.insert(slave);
        match sighting {
            Err(BusError::Link(error)) => return Err(error),
            // Twins can answer a read alike, but not give the same serial number.
            Err(error) if matches!(error.fault(), Some(Fault::BadCrc | Fault::Garbled)) => {
                self.tell(Event::Garbled(slave))
            }
            sighting => {
                let line = self.bus.known_line();
                self.tell(Event::Found(Box::new(Found {
                    slave,
                    line,
                    response_time,
                    firmware,
                    sighting,
                })));
            }
        }
        Ok(())
    }

    /// From function 17, or else from the model's version register.
    async fn firmware(
        &mut self,
        slave: Slave,
        sighting: Option<&Sighting>,
        patience: Patience,
    ) -> Option<String> {
        let (None, [model]) = (&sighting?.identity, &sighting?.candidates[..]) else {
            return sighting?.identity.as_ref()?.firmware.clone();
        };
        let point = model.point("info.software_version")?;
        let image = Device::named(slave, model.clone())
            .with_patience(patience)
            .image(self.bus, std::slice::from_ref(point))
            .await
            .ok()?;
        point.read(&image).value().map(ToString::to_string)
    }

    /// Examines the senders of late replies. True if there was junk too.
    async fn take_in_overheard(&mut self) -> Result<bool, LinkError> {
        let overheard = self.bus.take_overheard();
        if self.bus.has_other_master() {
            self.vain_searches = MOST_VAIN_SEARCHES;
            return Ok(false);
        }
        for slave in overheard
            .unasked
            .into_iter()
            .filter(|slave| self.settled.contains(slave))
            .collect::<Vec<_>>()
        {
            self.tell(Event::Garbled(slave));
        }
        for slave in overheard
            .slaves
            .into_iter()
            .filter(|slave| self.addresses.contains(slave))
        {
            if !self.settled.contains(&slave) {
                let waited = self
                    .probed
                    .iter()
                    .find(|probe| probe.0 == slave)
                    .map_or(SLOWEST, |probe| probe.1.elapsed());
                for _ in 0..2 {
                    if self
                        .probe(slave, self.window.max(waited + 2 * MARGIN))
                        .await?
                    {
                        self.examine(slave).await?;
                        break;
                    }
                }
            }
        }
        Ok(overheard.garbage > 0 || overheard.junk > 3)
    }

    async fn follow_up(&mut self) -> Result<(), LinkError> {
        let heard_at = Instant::now();
        if !self.take_in_overheard().await? || self.vain_searches >= MOST_VAIN_SEARCHES {
            return Ok(());
        }
        self.unexplained = 1;
        let reach = (SLOWEST.as_millis()
            / (self.window + self.bus.line().time_of(8))
                .as_millis()
                .max(1)) as usize
            + 2;
        let recent: Vec<_> = self.probed.iter().rev().take(reach).copied().collect();
        let settled_before = self.settled.len();
        for (slave, probed_at) in recent {
            if self.vain_searches >= MOST_VAIN_SEARCHES || self.settled.contains(&slave) {
                continue;
            } else if self.unexplained == 0 {
                // Its own late reply may have been hidden under the one that was found.
                self.waiting.push(slave);
                continue;
            }
            let window = self
                .window
                .max(heard_at.duration_since(probed_at).min(SLOWEST) + MARGIN);
            match self.ask_again(slave, window).await? {
                Answer::Silent => continue,
                // A prompt device was only a victim of the collision.
                Answer::Present if self.bus.response_time() < self.window => {
                    self.examine(slave).await?
                }
                Answer::Present => {
                    self.unexplained -= 1;
                    self.examine(slave).await?;
                }
                Answer::Garbled => self.blame(slave).await?,
            }
        }
        if self.settled.len() == settled_before {
            self.vain_searches += 1;
            self.tell(Event::Noise);
        }
        Ok(())
    }

    async fn ask_again(&mut self, slave: Slave, window: Duration) -> Result<Answer, LinkError> {
        for tries in 0..GARBLED_TRIES {
            let is_present = self.probe(slave, window).await?;
            let response_time = self.bus.response_time();
            if is_present {
                self.unexplained += usize::from(tries > 0 && response_time > self.window);
                return Ok(Answer::Present);
            } else if !self.take_in_overheard().await? {
                // Junk that stopped by itself was yet another late reply.
                self.unexplained += usize::from(tries > 0);
                return Ok(Answer::Silent);
            }
        }
        Ok(Answer::Garbled)
    }

    /// Junk that comes only when this address is asked is its own. Otherwise the line is noisy.
    async fn blame(&mut self, slave: Slave) -> Result<(), LinkError> {
        self.unexplained = 0;
        if self.bus.listen_for(3 * MARGIN).await?.is_empty() {
            self.settled.insert(slave);
            self.tell(Event::Garbled(slave));
        } else {
            self.vain_searches = MOST_VAIN_SEARCHES;
        }
        Ok(())
    }
}
