//! The standard exception codes. A maker's own are data in `maps/`.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exception(pub u8);

impl Exception {
    pub const ILLEGAL_FUNCTION: Self = Self(0x01);
    pub const ILLEGAL_ADDRESS: Self = Self(0x02);
    pub const ILLEGAL_VALUE: Self = Self(0x03);
    const DEVICE_FAILURE: Self = Self(0x04);
    const STILL_WORKING: Self = Self(0x05);
    pub const BUSY: Self = Self(0x06);
    const MEMORY_ERROR: Self = Self(0x08);
    const NO_GATEWAY_PATH: Self = Self(0x0A);
    const SILENCE_BEHIND_GATEWAY: Self = Self(0x0B);

    /// A gateway's own word that nothing answered behind it.
    pub fn is_from_gateway(self) -> bool {
        matches!(self, Self::NO_GATEWAY_PATH | Self::SILENCE_BEHIND_GATEWAY)
    }

    /// Whether it is given before a request is acted on. "Device failure" is not: a device gives
    /// it halfway through, and some gateways give it for a damaged reply.
    pub fn is_refusal(self) -> bool {
        matches!(
            self,
            Self::ILLEGAL_FUNCTION
                | Self::ILLEGAL_ADDRESS
                | Self::ILLEGAL_VALUE
                | Self::BUSY
                | Self::NO_GATEWAY_PATH
        )
    }

    pub fn is_standard(self) -> bool {
        matches!(self.0, 0x01..=0x06 | 0x08) || self.is_from_gateway()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::ILLEGAL_FUNCTION => "illegal function",
            Self::ILLEGAL_ADDRESS => "illegal data address",
            Self::ILLEGAL_VALUE => "illegal data value",
            Self::DEVICE_FAILURE => "device failure",
            Self::STILL_WORKING => "accepted, still working",
            Self::BUSY => "device busy",
            Self::MEMORY_ERROR => "memory parity error",
            Self::NO_GATEWAY_PATH => "gateway path unavailable",
            Self::SILENCE_BEHIND_GATEWAY => "gateway target failed to respond",
            _ => "not a standard code",
        }
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Self::ILLEGAL_FUNCTION => {
                "The device lacks this function. Check --model against `kmb info`."
            }
            Self::ILLEGAL_ADDRESS => {
                "The device has nothing at this address. Check --model against `kmb info`; older \
                 firmware may lack some registers."
            }
            Self::ILLEGAL_VALUE => {
                "The device does not take this value or count. Look up the allowed range at the \
                 panel or in `kmb points`."
            }
            Self::DEVICE_FAILURE => {
                "The device failed while it handled the request. Look for a fault at its panel."
            }
            Self::STILL_WORKING => "The device needs more time. Read its state again in a moment.",
            Self::BUSY => "Try again in a moment.",
            Self::MEMORY_ERROR => "The device's memory is damaged. Have it serviced.",
            Self::NO_GATEWAY_PATH => {
                "The gateway has no serial line for this address. Check its routing table and \
                 serial port settings."
            }
            Self::SILENCE_BEHIND_GATEWAY => {
                "The gateway is up, but nothing answered behind it. Check --slave, the gateway's \
                 baud rate and parity, and the RS-485 wiring."
            }
            _ => "Look it up in the device's manual, and check --model.",
        }
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "exception 0x{:02X} ({})", self.0, self.name())
    }
}
