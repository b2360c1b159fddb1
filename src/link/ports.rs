//! The serial ports that the system lists.

use tokio_serial::{SerialPortInfo, SerialPortType};

use super::error::LinkError;
use crate::input::words::{join, printable};

/// What macOS calls an adapter under Apple's own drivers.
const APPLE_NAMES: [&str; 2] = ["/dev/cu.usbserial", "/dev/cu.usbmodem"];
/// The same under the drivers from Silicon Labs, WCH and Prolific.
const MAKER_NAMES: [&str; 3] = [
    "/dev/cu.SLAB_USBtoUART",
    "/dev/cu.wchusbserial",
    "/dev/cu.PL2303",
];

#[derive(Debug, Clone, serde::Serialize)]
pub struct ListedPort {
    pub path: String,
    pub usb: bool,
    pub description: Option<String>,
    pub serial_number: Option<String>,
}

impl ListedPort {
    fn looks_like(&self, other: &Self) -> bool {
        self.description == other.description && self.serial_number == other.serial_number
    }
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
    let mut ports = without_twins(ports);
    ports.sort_by_key(|port| (!port.usb, port.path.len(), port.path.clone()));
    ports
}

/// macOS lists each adapter as cu.NAME and as tty.NAME, which waits for a modem's carrier. With
/// its maker's driver installed beside Apple's, an adapter has two such names.
fn without_twins(mut ports: Vec<ListedPort>) -> Vec<ListedPort> {
    ports.retain(|port| !port.path.starts_with("/dev/tty."));
    // Cheap adapters share a serial number, so each of Apple's ports explains only one twin.
    let mut unpaired = ports.clone();
    unpaired.retain(|port| port.usb && begins_with_any(&port.path, &APPLE_NAMES));
    let mut kept = Vec::new();
    for port in ports {
        if begins_with_any(&port.path, &MAKER_NAMES)
            && let Some(twin) = unpaired.iter().position(|other| other.looks_like(&port))
        {
            unpaired.remove(twin);
        } else {
            kept.push(port);
        }
    }
    kept
}

fn begins_with_any(path: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| path.starts_with(prefix))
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
    fn an_adapter_that_macos_lists_four_times_counts_once() {
        let listed = |names: &[&str]| {
            let mut ports = Vec::new();
            for name in names {
                ports.push(ListedPort {
                    path: format!("/dev/{name}"),
                    usb: true,
                    description: Some("CP2102 (10c4:ea60)".to_owned()),
                    serial_number: Some("0001".to_owned()),
                });
            }
            first_paths(&without_twins(ports))
        };
        let one = [
            "cu.SLAB_USBtoUART",
            "tty.SLAB_USBtoUART",
            "cu.usbserial-0001",
            "tty.usbserial-0001",
        ];
        assert_eq!(listed(&one), "/dev/cu.usbserial-0001");
        assert_eq!(listed(&one[..2]), "/dev/cu.SLAB_USBtoUART");
        // Two adapters of one make stay two, or kmb would choose one of them unasked.
        assert_eq!(
            listed(&["cu.usbserial-1", "cu.usbserial-2", "cu.SLAB_USBtoUART"]),
            "/dev/cu.usbserial-1, /dev/cu.usbserial-2"
        );
        assert_eq!(
            listed(&["cu.usbserial-1", "cu.SLAB_USBtoUART", "cu.SLAB_USBtoUART2"]),
            "/dev/cu.usbserial-1, /dev/cu.SLAB_USBtoUART2"
        );
    }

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
