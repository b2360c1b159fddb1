//! A tally of what was on the line besides echoes and the replies that were asked for.

use crate::modbus::Slave;

const MOST_PIECES: usize = 16;

#[derive(Debug, Default)]
pub struct Overheard {
    /// The addresses in intact frames.
    pub slaves: Vec<Slave>,
    /// Those among them that sent a reply which nobody was waiting for.
    pub unasked: Vec<Slave>,
    pub junk: usize,
    /// The junk that is not 00 or FF, which a transceiver makes as it turns around.
    pub garbage: usize,
    /// The first pieces of that junk.
    pub pieces: Vec<Vec<u8>>,
    /// The last bytes that came and were no usable reply.
    pub last_unusable: Vec<u8>,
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
        self.last_unusable = bytes.to_vec();
        if self.pieces.len() < MOST_PIECES {
            self.pieces.push(bytes.to_vec());
        }
    }

    /// Takes back the junk that has since proved to be something else.
    pub(super) fn excuse(&mut self, is_explained: impl Fn(&[u8]) -> bool) {
        for piece in self.pieces.extract_if(.., |piece| is_explained(piece)) {
            self.junk -= piece.len();
            self.garbage -= count_garbage(&piece);
        }
    }
}

pub fn count_garbage(bytes: &[u8]) -> usize {
    let is_garbage = |byte: &&u8| !matches!(byte, 0x00 | 0xFF);
    bytes.iter().filter(is_garbage).count()
}
