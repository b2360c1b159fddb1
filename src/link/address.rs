//! A port as people type it.

use std::str::FromStr;

use crate::input::{Invalid, invalid};

const MODBUS_TCP_PORT: u16 = 502;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Address {
    Serial(String),
    /// `rtu+tcp://HOST:PORT`, kept as `HOST:PORT`.
    RtuOverTcp(String),
    /// `tcp://HOST[:PORT]`, kept as `HOST:PORT`.
    ModbusTcp(String),
    /// `sim`, or `sim:LIST` with its list of slaves.
    Simulated(Option<String>),
    /// `dump:FILE`, kept as the path.
    Dump(String),
}

impl Address {
    pub fn is_gateway(&self) -> bool {
        matches!(self, Self::RtuOverTcp(_) | Self::ModbusTcp(_))
    }
}

impl FromStr for Address {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        if text.eq_ignore_ascii_case("sim") {
            return Ok(Self::Simulated(None));
        }
        if let Some((head, list)) = text.split_once(':')
            && head.eq_ignore_ascii_case("sim")
        {
            return Ok(Self::Simulated(Some(list.to_owned())));
        }
        if let Some((head, path)) = text.split_once(':')
            && head.eq_ignore_ascii_case("dump")
        {
            if path.is_empty() {
                return Err(invalid!("'{text}' names no file").advise("Write dump:FILE."));
            }
            return Ok(Self::Dump(path.to_owned()));
        }
        let Some((scheme, rest)) = text.split_once("://") else {
            return Ok(Self::Serial(serial_name(text)));
        };
        match gateway(scheme, rest.trim_end_matches('/')) {
            Some(address) => Ok(address),
            None => Err(invalid!("'{text}' is not a gateway address").advise(
                "Write rtu+tcp://HOST:PORT for a serial server, \
                 or tcp://HOST[:PORT] for Modbus TCP.",
            )),
        }
    }
}

fn serial_name(text: &str) -> String {
    if cfg!(windows)
        && let Some(number) = com_number(text)
    {
        return format!("COM{number}");
    }
    text.to_owned()
}

/// `com3`, `COM3:` and `\\.\COM3` are one port, and must share what one kmb hands on to the next.
fn com_number(text: &str) -> Option<u16> {
    let name = text.trim_start_matches(r"\\.\").trim_end_matches(':');
    name.to_uppercase().strip_prefix("COM")?.parse().ok()
}

fn gateway(scheme: &str, authority: &str) -> Option<Address> {
    // The colons of an IPv6 address stand inside its brackets.
    let (host, port) = match authority.rsplit_once(':') {
        Some((host, port)) if !authority.ends_with(']') => (host, Some(port.parse::<u16>().ok()?)),
        _ => (authority, None),
    };
    if host.is_empty() || host.contains(['/', '@', ' ']) || port == Some(0) {
        return None;
    }
    match scheme.to_lowercase().as_str() {
        "tcp" => {
            let port = port.unwrap_or(MODBUS_TCP_PORT);
            Some(Address::ModbusTcp(format!("{host}:{port}")))
        }
        "rtu+tcp" => Some(Address::RtuOverTcp(format!("{host}:{}", port?))),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_port_is_told_apart() {
        let cases = [
            ("COM12", Address::Serial("COM12".into())),
            ("SIM", Address::Simulated(None)),
            ("sim:gc4k@2", Address::Simulated(Some("gc4k@2".into()))),
            (r"dump:C:\a b.dump", Address::Dump(r"C:\a b.dump".into())),
            ("Dump:C://a", Address::Dump("C://a".into())),
            ("tcp://gw/", Address::ModbusTcp("gw:502".into())),
            ("TCP://[::1]", Address::ModbusTcp("[::1]:502".into())),
            ("rtu+tcp://gw:4001", Address::RtuOverTcp("gw:4001".into())),
        ];
        for (text, expected) in cases {
            assert_eq!(text.parse(), Ok(expected));
        }
    }

    #[test]
    fn every_spelling_of_a_com_port_has_one_number() {
        for text in ["COM12", "com12", "COM12:", r"\\.\COM12"] {
            assert_eq!(com_number(text), Some(12), "{text}");
        }
        assert_eq!(com_number("CNCA0"), None);
    }

    #[test]
    fn a_malformed_gateway_is_refused() {
        for text in [
            "tcp://",
            "tcp://gw:0",
            "tcp://me@gw",
            "rtu+tcp://gw",
            "udp://gw:502",
        ] {
            assert!(text.parse::<Address>().is_err(), "{text}");
        }
    }
}
