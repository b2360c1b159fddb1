//! A tally of what was on the line besides echoes and the replies that were asked for.

use crate::modbus::Slave;

#[derive(Debug, Default)]
pub struct Overheard {
    /// The addresses in intact frames.
    pub slaves: Vec<Slave>,
    /// Those among them that sent a reply which nobody was waiting for.
    pub unasked: Vec<Slave>,
    pub junk: usize,
    /// The junk that is not 00 or FF, which a transceiver makes as it turns around.
    pub garbage: usize,
}

impl Overheard {
    pub(super) fn add_slave(&mut self, slave: Slave) {
        if !self.slaves.contains(&slave) {
            self.slaves.push(slave);
        }
    }

    pub(super) fn add_unasked(&mut self, slave: Slave) {
        if !self.unasked.contains(&slave) {
            self.unasked.push(slave);
        }
    }

    pub(super) fn add_junk(&mut self, bytes: &[u8]) {
        self.junk += bytes.len();
        self.garbage += count_garbage(bytes);
    }
}

pub fn count_garbage(bytes: &[u8]) -> usize {
    let is_garbage = |byte: &&u8| !matches!(byte, 0x00 | 0xFF);
    bytes.iter().filter(is_garbage).count()
}
