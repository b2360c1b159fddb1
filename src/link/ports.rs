//! The serial ports that the system lists.

use tokio_serial::{SerialPortInfo, SerialPortType};

use super::error::LinkError;
use crate::input::words::{join, printable};

#[derive(Debug, Clone, serde::Serialize)]
pub struct ListedPort {
    pub path: String,
    pub usb: bool,
    pub description: Option<String>,
    pub serial_number: Option<String>,
}

/// USB adapters first.
pub fn list() -> Vec<ListedPort> {
    // The serial library expects this folder, which a container may lack.
    if cfg!(target_os = "linux") && !std::path::Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let mut ports = Vec::new();
    for port in tokio_serial::available_ports().unwrap_or_default() {
        ports.push(describe(port));
    }
    // macOS lists each adapter twice, and the tty. twin waits for a modem's carrier.
    ports.retain(|port| !port.path.starts_with("/dev/tty."));
    ports.sort_by_key(|port| (!port.usb, port.path.len(), port.path.clone()));
    ports
}

fn describe(port: SerialPortInfo) -> ListedPort {
    let SerialPortType::UsbPort(usb) = port.port_type else {
        return ListedPort {
            path: port.port_name,
            usb: false,
            description: None,
            serial_number: None,
        };
    };
    let mut words = Vec::new();
    words.extend(usb.manufacturer);
    words.extend(usb.product);
    words.push(format!("({:04x}:{:04x})", usb.vid, usb.pid));
    ListedPort {
        path: port.port_name,
        usb: true,
        description: Some(printable(&words.join(" "))),
        serial_number: usb.serial_number.as_deref().map(printable),
    }
}

pub fn only_adapter(ports: &[ListedPort]) -> Result<&ListedPort, LinkError> {
    let adapters: Vec<_> = ports.iter().filter(|port| port.usb).collect();
    match adapters[..] {
        [only] => Ok(only),
        [] if ports.is_empty() => Err(LinkError::NoAdapter {
            choices: "the system lists none".to_owned(),
        }),
        [] => Err(LinkError::NoAdapter {
            choices: format!("the system lists {}", first_paths(ports)),
        }),
        _ => Err(LinkError::SeveralAdapters {
            choices: first_paths(adapters),
        }),
    }
}

/// As many as a message has room for.
fn first_paths<'a>(ports: impl IntoIterator<Item = &'a ListedPort>) -> String {
    join(ports.into_iter().take(8).map(|port| &port.path), ", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_lone_usb_adapter_is_chosen() {
        let port = |path: &str, usb| ListedPort {
            path: path.to_owned(),
            usb,
            description: None,
            serial_number: None,
        };
        let ports = [
            port("/dev/ttyS0", false),
            port("/dev/ttyUSB0", true),
            port("/dev/ttyUSB1", true),
        ];
        assert_eq!(only_adapter(&ports[..2]).unwrap().path, "/dev/ttyUSB0");
        assert!(
            only_adapter(&ports)
                .unwrap_err()
                .to_string()
                .contains("/dev/ttyUSB0, /dev/ttyUSB1")
        );
        assert!(
            only_adapter(&ports[..1])
                .unwrap_err()
                .to_string()
                .contains("the system lists /dev/ttyS0")
        );
    }
}
