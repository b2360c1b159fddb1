//! The serial ports that the system lists.

use tokio_serial::SerialPortType;

use super::LinkError;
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
    let describe = |port: tokio_serial::SerialPortInfo| match port.port_type {
        SerialPortType::UsbPort(usb) => {
            let ids = format!("({:04x}:{:04x})", usb.vid, usb.pid);
            let description = join(
                [usb.manufacturer, usb.product, Some(ids)]
                    .into_iter()
                    .flatten(),
                " ",
            );
            ListedPort {
                path: port.port_name,
                usb: true,
                description: Some(printable(&description)),
                serial_number: usb.serial_number.as_deref().map(printable),
            }
        }
        _ => ListedPort {
            path: port.port_name,
            usb: false,
            description: None,
            serial_number: None,
        },
    };
    let mut ports: Vec<_> = tokio_serial::available_ports()
        .unwrap_or_default()
        .into_iter()
        .map(describe)
        .collect();
    // macOS lists each adapter twice, and the tty. twin waits for a modem's carrier.
    ports.retain(|port| !port.path.starts_with("/dev/tty."));
    ports.sort_by_key(|port| (!port.usb, port.path.len(), port.path.clone()));
    ports
}

pub fn only_adapter(ports: &[ListedPort]) -> Result<&ListedPort, LinkError> {
    let paths = |ports: &[&ListedPort]| join(ports.iter().take(8).map(|port| &port.path), ", ");
    match ports.iter().filter(|port| port.usb).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] if ports.is_empty() => Err(LinkError::NoAdapter {
            choices: "the system lists none".to_owned(),
        }),
        [] => Err(LinkError::NoAdapter {
            choices: format!(
                "the system lists {}",
                paths(&ports.iter().collect::<Vec<_>>())
            ),
        }),
        ref several => Err(LinkError::SeveralAdapters {
            choices: paths(several),
        }),
    }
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
