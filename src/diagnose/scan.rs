//! Finds the devices at a range of addresses.
//!
//! Each address gets a short window. A slower device gives itself away later: its reply carries
//! its address, or it collides with a later probe and leaves junk. Junk sends the scan back over
//! the recent addresses, giving each as long as has passed since its probe.

use std::collections::BTreeSet;
use std::time::Duration;

use tokio::time::Instant;

pub use super::found::Found;
use crate::bus::{Bus, BusError, Fault};
use crate::link::LinkError;
use crate::modbus::Slave;

/// Enough for a prompt device behind a USB adapter that batches for 16 ms.
const WINDOW: Duration = Duration::from_millis(32);
const GATEWAY_WINDOW: Duration = Duration::from_millis(100);
/// Time for a gateway's registration packet to come, so that it is not put down to a device.
const GATEWAY_GREETING: Duration = Duration::from_millis(150);
/// The slowest device that the quick pass is sure to find.
const SLOWEST: Duration = Duration::from_millis(350);
const MARGIN: Duration = Duration::from_millis(40);
/// The bytes in a probe.
const PROBE_LENGTH: usize = 8;
/// A transceiver makes up to this many 00 or FF bytes as it turns around.
const MOST_TURNAROUND_BYTES: usize = 3;
/// This many garbled replies in a row from one address are no accident.
const GARBLED_TRIES: usize = 3;
/// After this many searches that found nothing, junk is put down to noise.
const MOST_FAILED_SEARCHES: usize = 2;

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

#[derive(Clone, Copy)]
struct SentProbe {
    slave: Slave,
    time: Instant,
}

pub struct Pass<'a> {
    bus: &'a mut Bus,
    addresses: &'a [Slave],
    window: Duration,
    /// Told of each event. It returns false to end the pass.
    report: &'a mut dyn FnMut(Event) -> bool,
    is_stopped: bool,
    /// Addresses that are due a quick probe.
    waiting: Vec<Slave>,
    /// The last quick probe of each address, oldest first.
    probes: Vec<SentProbe>,
    /// Addresses that have been reported, as found or as garbled.
    reported: BTreeSet<Slave>,
    /// Bursts of junk that no device has been found for yet.
    unexplained: usize,
    /// Searches for the sender of junk that found none.
    failed_searches: usize,
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        self.bus.expect_silence(false);
    }
}

impl<'a> Pass<'a> {
    /// One pass at the bus's present line settings. `timeout` makes it a patient one.
    pub async fn run(
        bus: &'a mut Bus,
        addresses: &'a [Slave],
        timeout: Option<Duration>,
        report: &'a mut dyn FnMut(Event) -> bool,
    ) -> Result<(), LinkError> {
        let window = match timeout {
            Some(timeout) => timeout,
            None if bus.port().has_line_settings() => WINDOW,
            None => GATEWAY_WINDOW,
        };
        if bus.port().is_gateway() {
            bus.listen_for(GATEWAY_GREETING).await?;
        }
        bus.take_overheard();
        bus.expect_silence(true);
        let mut pass = Self {
            bus,
            addresses,
            window,
            report,
            is_stopped: false,
            waiting: Vec::new(),
            probes: Vec::new(),
            reported: BTreeSet::new(),
            unexplained: 0,
            failed_searches: 0,
        };
        for &slave in addresses {
            pass.waiting.push(slave);
            pass.probe_waiting().await?;
            pass.tell(Event::Probed);
            // Two masters spoil each other, and neither hears the truth.
            if pass.is_stopped || pass.bus.has_other_master() {
                return Ok(());
            }
        }
        // The last addresses have no later probes during which a slow reply could arrive.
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
            if self.reported.contains(&slave) {
                continue;
            }
            self.probes.retain(|probe| probe.slave != slave);
            self.probes.push(SentProbe {
                slave,
                time: Instant::now(),
            });
            if self.answers(slave, self.window).await? {
                self.identify(slave).await?;
            }
            self.follow_up().await?;
        }
        Ok(())
    }

    fn tell(&mut self, event: Event) {
        let wants_more = (self.report)(event);
        if !wants_more {
            self.is_stopped = true;
        }
    }

    async fn answers(&mut self, slave: Slave, window: Duration) -> Result<bool, LinkError> {
        let patience = self.bus.patience().with_timeout(window);
        match self.bus.probe(slave, patience).await {
            Ok(_) => Ok(true),
            Err(BusError::Link(error)) => Err(error),
            // An intact frame proves a device, even if it is not the reply that was asked for.
            Err(error) => match error.fault() {
                Some(Fault::Header(wrong)) if !wrong.may_be_another_slaves() => Ok(true),
                fault => Ok(fault == Some(Fault::Mismatch)),
            },
        }
    }

    /// Reports the device that has just answered a probe.
    async fn identify(&mut self, slave: Slave) -> Result<(), LinkError> {
        let timeout = self.window.max(self.bus.response_time() * 2 + 3 * MARGIN);
        let patience = self.bus.patience().with_timeout(timeout).with_retries(1);
        let found = Found::identify(self.bus, slave, patience).await?;
        self.reported.insert(slave);
        if found.is_garbled() {
            self.tell(Event::Garbled(slave));
        } else {
            self.tell(Event::Found(Box::new(found)));
        }
        Ok(())
    }

    /// Identifies the senders of late replies. True if there was junk too.
    async fn take_late_replies(&mut self) -> Result<bool, LinkError> {
        let overheard = self.bus.take_overheard();
        if self.bus.has_other_master() {
            self.failed_searches = MOST_FAILED_SEARCHES;
            return Ok(false);
        }
        for slave in overheard.unasked {
            // It has answered already, so this reply is a second device's.
            if self.reported.contains(&slave) {
                self.tell(Event::Garbled(slave));
            }
        }
        for slave in overheard.slaves {
            if !self.addresses.contains(&slave) || self.reported.contains(&slave) {
                continue;
            }
            let window = self.window.max(self.time_since_probe(slave) + 2 * MARGIN);
            // Twice, since the first try may collide with another late reply.
            if self.answers(slave, window).await? || self.answers(slave, window).await? {
                self.identify(slave).await?;
            }
        }
        Ok(overheard.garbage > 0 || overheard.junk > MOST_TURNAROUND_BYTES)
    }

    fn time_since_probe(&self, slave: Slave) -> Duration {
        match self.probes.iter().find(|probe| probe.slave == slave) {
            Some(probe) => probe.time.elapsed(),
            None => SLOWEST,
        }
    }

    /// The probes whose replies could still be on their way, newest first.
    fn recent_probes(&self) -> Vec<SentProbe> {
        let probe_time = self.window + self.bus.line().time_of(PROBE_LENGTH);
        let count = SLOWEST.as_millis() / probe_time.as_millis().max(1) + 2;
        let newest_first = self.probes.iter().rev().copied();
        newest_first.take(count as usize).collect()
    }

    /// Accounts for what was overheard. After junk, it searches the recent addresses for a sender.
    async fn follow_up(&mut self) -> Result<(), LinkError> {
        let heard_at = Instant::now();
        let heard_junk = self.take_late_replies().await?;
        if !heard_junk || self.failed_searches >= MOST_FAILED_SEARCHES {
            return Ok(());
        }
        self.unexplained = 1;
        let reported_before = self.reported.len();
        for probe in self.recent_probes() {
            if self.failed_searches >= MOST_FAILED_SEARCHES {
                break;
            }
            self.search(probe, heard_at).await?;
        }
        if self.reported.len() == reported_before {
            self.failed_searches += 1;
            self.tell(Event::Noise);
        }
        Ok(())
    }

    /// Finds out whether a late reply to this probe was the junk that came at `heard_at`.
    async fn search(&mut self, probe: SentProbe, heard_at: Instant) -> Result<(), LinkError> {
        let slave = probe.slave;
        if self.reported.contains(&slave) {
            return Ok(());
        }
        if self.unexplained == 0 {
            // Its own late reply may have been hidden under the one that was found.
            self.waiting.push(slave);
            return Ok(());
        }
        let delay = heard_at.duration_since(probe.time).min(SLOWEST);
        let window = self.window.max(delay + MARGIN);
        match self.ask_again(slave, window).await? {
            Answer::Silent => Ok(()),
            Answer::Garbled => self.attribute_junk(slave).await,
            Answer::Present => {
                // A prompt device was only a victim of the collision.
                if self.bus.response_time() >= self.window {
                    self.unexplained -= 1;
                }
                self.identify(slave).await
            }
        }
    }

    async fn ask_again(&mut self, slave: Slave, window: Duration) -> Result<Answer, LinkError> {
        for garbled_tries in 0..GARBLED_TRIES {
            if self.answers(slave, window).await? {
                // A slow device that was garbled at first collided with yet another late reply.
                if garbled_tries > 0 && self.bus.response_time() > self.window {
                    self.unexplained += 1;
                }
                return Ok(Answer::Present);
            }
            let heard_junk = self.take_late_replies().await?;
            if !heard_junk {
                // Junk that stopped by itself was yet another late reply.
                if garbled_tries > 0 {
                    self.unexplained += 1;
                }
                return Ok(Answer::Silent);
            }
        }
        Ok(Answer::Garbled)
    }

    /// Junk that comes only when this address is asked is its own. Otherwise the line is noisy.
    async fn attribute_junk(&mut self, slave: Slave) -> Result<(), LinkError> {
        self.unexplained = 0;
        let heard_when_idle = self.bus.listen_for(3 * MARGIN).await?;
        if heard_when_idle.is_empty() {
            self.reported.insert(slave);
            self.tell(Event::Garbled(slave));
        } else {
            self.failed_searches = MOST_FAILED_SEARCHES;
        }
        Ok(())
    }
}
