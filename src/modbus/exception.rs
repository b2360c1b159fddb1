//! Exception codes, with what each means and what to do about it.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exception(pub u8);

impl Exception {
    pub const ILLEGAL_FUNCTION: Self = Self(0x01);
    pub const ILLEGAL_ADDRESS: Self = Self(0x02);
    pub const ILLEGAL_VALUE: Self = Self(0x03);
    pub const BUSY: Self = Self(0x06);
    pub const CONTROLLER_LINK_DOWN: Self = Self(0x51);
    pub const NOT_READY: Self = Self(0x52);
    pub const CONTROLLER_UNSUPPORTED: Self = Self(0x54);
    pub const MODE_REFUSED: Self = Self(0x55);
    pub const WRITE_REFUSED: Self = Self(0x56);
    pub const BAD_COUNT: Self = Self(0x57);

    /// A gateway's own word that nothing answered behind it.
    pub fn is_from_gateway(self) -> bool {
        matches!(self.0, 0x0A | 0x0B)
    }

    /// A Kutai module's word that it has no controller to speak for.
    pub fn is_module_alone(self) -> bool {
        matches!(
            self,
            Self::CONTROLLER_LINK_DOWN | Self::NOT_READY | Self::CONTROLLER_UNSUPPORTED
        )
    }

    pub fn meaning(self) -> &'static str {
        self.text().0
    }

    pub fn remedy(self) -> &'static str {
        self.text().1
    }

    fn text(self) -> (&'static str, &'static str) {
        match self.0 {
            0x01 => (
                "illegal function",
                "The device lacks this function. Check --model against `kmb info`.",
            ),
            0x02 => (
                "illegal data address",
                "The device has nothing at this address. Check --model against `kmb info`; older firmware may lack some registers.",
            ),
            0x03 => (
                "illegal data value",
                "The device does not take this value or count. Look up the allowed range at the panel or in `kmb points`.",
            ),
            0x04 => (
                "device failure",
                "The device failed while it handled the request. Look for a fault at its panel.",
            ),
            0x05 => (
                "accepted, still working",
                "The device needs more time. Read its state again in a moment.",
            ),
            0x06 => ("device busy", "Try again in a moment."),
            0x08 => (
                "memory parity error",
                "The device's memory is damaged. Have it serviced.",
            ),
            0x0A => (
                "gateway path unavailable",
                "The gateway has no serial line for this address. Check its routing table and serial port settings.",
            ),
            0x0B => (
                "gateway target failed to respond",
                "The gateway is up, but nothing answered behind it. Check --slave, the gateway's baud rate and parity, and the RS-485 wiring.",
            ),
            0x51 => (
                "module has no link to the controller",
                "Check that the controller is powered. Then switch it off, reseat the KCU module and switch it on.",
            ),
            0x52 => (
                "controller not ready",
                "The KCU module is still loading data from the controller. Wait a few seconds; if it persists, switch off and reseat the module.",
            ),
            0x53 => (
                "module's buffer overflowed",
                "The request was too large for the KCU module. Ask for fewer points at a time.",
            ),
            0x54 => (
                "module does not support this controller",
                "Check that the module (KCU-05 or KCU-05A) is the right one for this controller, and ask Kutai whether its firmware is recent enough.",
            ),
            0x55 => (
                "mode change refused",
                "Allow remote mode switching at the panel: put its switch in the REMOTE position, or enable that setting.",
            ),
            0x56 => (
                "write refused",
                "Allow remote settings at the panel, or put the controller in OFF mode, as its manual asks.",
            ),
            0x57 => (
                "wrong register count",
                "The request had no registers, or too many. Check --model, or ask for fewer.",
            ),
            _ => ("not a standard code", "Look it up in the device's manual."),
        }
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "exception 0x{:02X} ({})", self.0, self.meaning())
    }
}
