//! Why a port may not exist: it was meant to be another kind, or something else has taken it.

use std::net::IpAddr;

/// Why an adapter that is plugged in may be missing. Empty where no such cause is known.
pub fn hidden_adapter() -> &'static str {
    if !cfg!(target_os = "linux") {
        return "";
    }
    "On some Linux systems brltty takes CH340 and CP210x adapters. Unless you use a braille \
     display, remove that package and plug the adapter in again."
}

/// The same, for a port that was named.
pub fn vanished(path: &str) -> &'static str {
    if path.starts_with("/dev/ttyUSB") || path.starts_with("/dev/serial/") {
        hidden_adapter()
    } else {
        ""
    }
}

/// Advice for a name that looks like another kind of port, or part of one.
pub fn meant_by(name: &str) -> Option<String> {
    if let Some(advice) = gateway_advice(name) {
        return Some(advice);
    }
    let upper = name.to_uppercase();
    let number = upper.trim_start_matches("COM").parse::<u8>();
    match number {
        Ok(number) if cfg!(windows) && !upper.starts_with("COM") => {
            Some(format!("Did you mean --port COM{number}?"))
        }
        _ if cfg!(windows) => None,
        Ok(number) => Some(format!(
            "Here a port is a path, such as --port /dev/ttyUSB{number}; \
             COM{number} is how Windows names one."
        )),
        Err(_) if name.starts_with("tty") || name.starts_with("cu.") => {
            Some(format!("Did you mean --port /dev/{name}?"))
        }
        Err(_) => None,
    }
}

fn gateway_advice(name: &str) -> Option<String> {
    if name.contains(['/', '\\']) {
        return None;
    }
    let server = match name.rsplit_once(':') {
        Some((_, port)) if port.parse::<u16>().is_ok() => name.to_owned(),
        _ if name.parse::<IpAddr>().is_ok() => format!("{name}:PORT"),
        _ => return None,
    };
    Some(format!(
        "For a Modbus TCP gateway, use --port tcp://{name}. \
         For a plain serial server, use --port rtu+tcp://{server}."
    ))
}
