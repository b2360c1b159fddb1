//! Replies that are never whole: names the cause that their bytes prove, or else shows them.

use std::time::Duration;

use super::damage::{Damage, show_bytes};
use super::finding::{BIAS_ADVICE, Kind};
use super::state::{Answer, Doctor, HeldFinding};
use crate::bus::{Fault, is_text};
use crate::modbus::Slave;

const UNUSED_ADDRESS_WINDOW: Duration = Duration::from_millis(200);

const OWN_BYTES_ADVICE: &str = "kmb skips these bytes, but other Modbus programs may fail on \
    them. Switch off the heartbeat and registration packets in the gateway's settings.";

impl Doctor<'_> {
    pub(super) async fn tell_damage(&mut self, damage: &Damage) {
        let bytes = show_bytes(&damage.bytes);
        let is_junk = matches!(damage.fault, Fault::BadCrc | Fault::Garbled);
        if is_junk && !is_text(&damage.bytes) && self.is_junk_at_unused_address().await {
            let message = format!(
                "junk bytes come back whichever address is asked, and no reply gets through: \
                 {bytes}"
            );
            let framing = self.bus.other_framing().unwrap_or_default();
            self.tell(
                Kind::Junk,
                message,
                format!("{BIAS_ADVICE} {framing}").trim_end(),
            );
            return;
        }
        if damage.may_be_collision() {
            self.tell_duplicate(&format!("are always garbled, as in {bytes}"));
            return;
        }
        let mut problem = damage.problem.clone();
        if !damage.bytes.is_empty() {
            problem.cause += &format!(". It received {bytes}");
        }
        if damage.has_swapped_crc() {
            let advice = "The CRC's two bytes are swapped, which no noise does. Look for a CRC \
                          order setting on the device, or ask its maker.";
            problem.advice = Some(advice.to_owned());
        } else if is_text(&damage.bytes) {
            let advice = "That is text, not Modbus RTU. Check that this is the right port, and \
                          that the device is not set to Modbus ASCII or a console.";
            problem.advice = Some(advice.to_owned());
        }
        let kind = match damage.fault {
            Fault::Header(_) => Kind::WrongHeader,
            _ => Kind::UnusableReply,
        };
        self.tell_problem(kind, problem);
    }

    async fn is_junk_at_unused_address(&mut self) -> bool {
        let unused = match self.slave {
            Slave(247) => Slave(246),
            _ => Slave(247),
        };
        let patience = self.patience.with_timeout(UNUSED_ADDRESS_WINDOW);
        match self.bus.probe(unused, patience).await {
            Ok(_) => false,
            Err(error) => Answer::of(error.fault()) == Answer::Damaged,
        }
    }

    /// Behind a gateway this waits for the end, by when the bytes may have proved to be its own.
    pub(super) fn tell_junk(&mut self, bytes: Vec<u8>, message: String, fix: String) {
        if self.bus.port().is_gateway() {
            self.held_junk = Some(HeldFinding { bytes, message });
        } else {
            self.tell(Kind::Junk, message, fix);
        }
    }

    pub(super) fn tell_gateways_bytes(&mut self) {
        if let Some(HeldFinding { bytes, message }) = self.held_junk.take()
            && !self.bus.is_gateways_own(&bytes)
        {
            let fix = "If they are the same on every run, they are a heartbeat or a registration \
                       packet: see the gateway's settings. If not, they are noise on its serial \
                       line: check termination, bias and the baud rate.";
            self.tell(
                Kind::Junk,
                format!("{message}: {}", show_bytes(&bytes)),
                fix,
            );
        }
        for packet in self.bus.gateway_packets() {
            let kind = if packet.comes_later() {
                Kind::Heartbeat
            } else {
                Kind::Registration
            };
            // One of each kind will do.
            if self.told.contains(&kind) {
                continue;
            }
            let what = match kind {
                Kind::Heartbeat => {
                    "between or with replies, like a heartbeat or a repeated registration"
                }
                _ => "on connecting, like a registration packet",
            };
            let bytes = show_bytes(&packet.bytes);
            let message = format!("the gateway sends bytes of its own {what}: {bytes}");
            self.tell(kind, message, OWN_BYTES_ADVICE);
        }
    }
}
