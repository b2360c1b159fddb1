//! A kmb command that `doctor` or `scan` offers for pasting.

use std::path::Path;
use std::sync::Arc;

use crate::input::shell;
use crate::link::Line;
use crate::map::Model;
use crate::modbus::Slave;

#[derive(Debug, Clone)]
pub struct Suggestion {
    /// As in `status` or `raw read hr 0`.
    pub command: &'static str,
    /// `None` behind a gateway.
    pub line: Option<Line>,
    pub slave: Slave,
    /// Timing that the slave needs, as in `--gap 50ms`.
    pub timing: Vec<String>,
    pub model: Option<Arc<Model>>,
}

impl Suggestion {
    /// `map` is the file that its model came from, if that is the user's own.
    pub fn command_line(&self, port: &str, map: Option<&Path>) -> String {
        let port = shell::quoted(port);
        format!("kmb {} --port {port} {}", self.command, self.options(map))
    }

    /// All but the port.
    pub fn options(&self, map: Option<&Path>) -> String {
        let mut options = Vec::new();
        if let Some(line) = self.line {
            options.push(line.options());
        }
        options.push(format!("--slave {}", self.slave));
        options.extend_from_slice(&self.timing);
        if let Some(path) = map {
            let path = shell::quoted(&path.to_string_lossy());
            options.push(format!("--map {path}"));
        } else if let Some(model) = &self.model {
            options.push(format!("--model {}", model.id));
        }
        options.join(" ")
    }
}
